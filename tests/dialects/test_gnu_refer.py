"""Our refer against GNU's: the same bytes, except where docs/dialects.md says otherwise."""

import json
import random
from pathlib import Path

import pytest

from random_documents import make_case, roughen
from refer_engine.checks.package_traps import MOM_TITLES
from refer_engine.cli import refer
from samples import REFS, block, cite, paper
from support import BIN, comparable, gnu_dialect, need, run, write_files

RECORDED = json.loads((Path(__file__).parent / "recorded_gnu.json").read_text())
AUTHORS = "%A Niklaus Wirth\n%A Kathleen Jensen\n%T Pascal Manual\n%D 1974\n%K manual\n"


@pytest.mark.slow
@pytest.mark.parametrize("is_rough", [False, True])
@pytest.mark.parametrize("batch", range(6))
def test_random_documents(work, capfdbinary, batch, is_rough):
    gnu = need("refer", "groff")
    for seed in range(100 * batch, 100 * batch + 100):
        rng = random.Random(seed)
        arguments = make_case(rng, work)
        arguments = roughen(rng, work, arguments) if is_rough else arguments
        theirs = run(gnu, *arguments)
        status = refer.command(["--dialect", gnu_dialect(), *arguments])
        ours = comparable(capfdbinary.readouterr().out)
        # GNU refer aborts on a few.
        if theirs.returncode >= 0:
            assert (ours, status) == (comparable(theirs.stdout), theirs.returncode), f"seed {seed}"


@pytest.mark.parametrize("case", RECORDED, ids=[case["name"] for case in RECORDED])
def test_recorded_output_of_gnu_refer(capfdbinary, case):
    write_files(case["files"])
    assert refer.command(case["arguments"]) == 0
    assert capfdbinary.readouterr().out.decode() == case["stdout"]


def test_standard_input_several_files_and_the_default_database():
    gnu = need("refer", "groff")
    write_files({"refs": AUTHORS, "one.ms": cite("manual")})
    for arguments in (
        ["-e", "one.ms", "-", "absent", "one.ms"],
        ["-n"],
        ["--", "-"],
        ["-ePprefs"],
        ["-Z"],
        ["-p"],
    ):
        env = {"REFER": "refs", "REFER_DIALECT": gnu_dialect()}
        ours, theirs = (run(p, *arguments, stdin=cite("wirth"), env=env) for p in ("refer", gnu))
        assert (comparable(ours.stdout), ours.returncode) == (comparable(theirs.stdout), theirs.returncode)


def output(*arguments, document=None, **more):
    return run(
        "refer", *arguments, stdin=cite("manual") if document is None else document, **more
    ).stdout.decode()


@pytest.mark.parametrize("option", ["-s A+D", "-a 1", "-l 3,2", "-k K", "-c A", "-i K", "-f 7", "-t 3"])
def test_a_value_may_follow_its_option(option):
    write_files({"refs": AUTHORS, "p.ms": cite("manual", "wir", "jensen")})
    assert output(*option.split(), "-prefs", "p.ms") == output(option.replace(" ", ""), "-prefs", "p.ms")
    assert output(*option.split(), "-prefs", "p.ms") != output("-prefs", "p.ms") or option == "-i K"


def test_a_word_that_names_a_file_is_no_value():
    write_files({"refs": AUTHORS, "AD": cite("manual")})
    assert output("-prefs", "-s", "AD", document="").startswith(".lf 1 AD\n")


def test_where_the_manual_is_right_and_gnu_is_not(monkeypatch, work):
    monkeypatch.setenv("HOME", str(work))
    write_files({"refs": AUTHORS, "wrapped": f".[\n{AUTHORS}.]\n.[\n%T Other\n.]\n"})
    assert "Pascal" in output("-t3", "-prefs", document=cite("man"))
    assert "Wirth/Kathleen" in output(document=block("database ~/refs", "join-authors /") + cite("manual"))
    assert output("-pwrapped") == output("-prefs")


def test_a_comment_paragraph_is_not_taken_for_a_record():
    write_files({"refs": AUTHORS, "titled": "# Books by Wirth\n\n" + AUTHORS})
    assert output("-ptitled", document=cite("wirth")) == output("-prefs", document=cite("wirth"))


def test_messages_and_exit_status():
    write_files(
        {
            "refs": REFS,
            "p.ms": paper("wirth") + ".lf 70 other.ms\n" + cite("Lesk1978"),
            "good.ms": paper("lesk"),
        }
    )
    done = run("refer", "p.ms")
    assert done.returncode == 0
    assert done.stderr.decode().split("\n") == [
        "refer: p.ms:6: error: 'wirth' matches 2 records; refer takes the first: "
        "Wirth 1971, Program Development by Stepwise Refinement [ambiguous-reference]",
        "refer: refs:16: note: Wirth 1971, Program Development by Stepwise Refinement",
        "refer: refs:21: note: Wirth 1971, The Programming Language Pascal",
        "refer: other.ms:72: error: no record matches 'Lesk1978': no record has the word 'lesk1978'. "
        "Did you mean 'Lesk78' (Lesk 1978, Some Applications of Inverted Indexes)? [missing-reference]",
        "refer: refs:10: note: near: Lesk 1978, Some Applications of Inverted Indexes",
        "",
    ]
    assert [run("refer", "--strict", name).returncode for name in ("p.ms", "good.ms", "absent.ms")] == [
        1,
        0,
        1,
    ]


def test_a_label_with_no_line_to_attach_to():
    messages = run("refer", stdin=block() + ".lf 9\n.[\n%T One\n.]\n" + cite("%T Two")).stderr.decode()
    assert messages.startswith("refer: <standard input>:9: warning: no line of text comes before")
    assert messages.count("\n") == 1


def test_refer_reads_refer_toml_but_never_guesses():
    write_files({"sub/p.ms": cite("manual"), "refs": AUTHORS, "Makefile": "a:\n\trefer -p refs sub/p.ms\n"})
    assert b"[no-database]" in run("refer", "sub/p.ms").stderr
    write_files({"refer.toml": 'databases = ["refs"]\noptions = "-l -e"\ncolour = 1\n'})
    done = run("refer", "p.ms", cwd="sub")
    assert b"Text.\\*([.Wirth1974a\\*(.]" in done.stdout
    assert b"refer.toml:3: error: unknown key 'colour'" in done.stderr
    assert "Text.\\*([.manual\\*(.]" in output("-kK")
    assert "Wirth" not in output("--no-config")
    write_files({"refer.toml": 'dialect = "utroff"\ndatabases = ["refs"]\n'})
    assert '.as [A " & Kathleen' in output()
    assert '.as [A " and Kathleen' in output(env={"REFER_DIALECT": "heirloom"})
    assert "Wirth and Kathleen" in output("--dialect", "gnu", env={"REFER_DIALECT": "heirloom"})


PREAMBLES = {
    "ms": ".PP\n",
    "me": ".pp\n",
    "mm": ".P\n",
    "mom": MOM_TITLES + ".PRINTSTYLE TYPEWRITE\n.ENDNOTE_REFS\n.START\n.PP\n.REF\n",
}


@pytest.mark.parametrize("macros", PREAMBLES)
def test_groff_typesets_through_our_refer(macros):
    gnu = need("refer", "groff")
    groff = need("groff", "groff")
    ending = ".REF\n.ENDNOTES\n" if macros == "mom" else ""
    write_files({"refs": REFS, "p.tr": block("database refs") + PREAMBLES[macros] + cite("cherry") + ending})
    command = groff, "-R", f"-m{macros[1:]}" if macros != "mom" else "-mom", "-Tutf8", "-P-cbou", "p.tr"
    ours, theirs = (
        run(*command, env={"GROFF_BIN_PATH": str(BIN)}),
        run(*command, env={"GROFF_BIN_PATH": str(Path(gnu).parent)}),
    )
    assert "A System for Typesetting" in " ".join(ours.stdout.decode().split())
    assert ours.stdout == theirs.stdout
    write_files({"p.tr": block("database refs") + PREAMBLES[macros] + cite("godel") + ending})
    assert "Gödel" in run(*command, env={"GROFF_BIN_PATH": str(BIN)}).stdout.decode()
