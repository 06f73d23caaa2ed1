"""What `refer-ls learn` notes of real builds, run by the real programs."""

# ruff: noqa: E501

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from support import BIN, gnu_dialect, lacking, need, run, write_files

TURING = "%A Alan Turing\n%T Computable Numbers\n%D 1936\n"
BYRON = "%A Ada Byron\n%T Notes\n%D 1843\n"
FILES = {
    "head.ms": ".TL\nA Title\n",
    "paper.ms": ".LP\nOne\n.[\nturing\n.]\n",
    "other.ms": ".LP\nOne\n.[\nbyron\n.]\n",
    "book.ms": ".so head.ms\n.so part.ms\n",
    "lib/part.ms": ".LP\nA part\n.[\nturing 1936\n.]\n",
    "a.ref": TURING,
    "b.ref": BYRON,
}


@pytest.fixture(autouse=True)
def project(monkeypatch):
    """GNU's refer is the first on the path."""
    monkeypatch.setenv("PATH", os.pathsep.join([os.path.dirname(need("refer", "groff")), os.environ["PATH"]]))
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    write_files(FILES)


def learn(*command, **options):
    return run("refer-ls", "learn", "--", *command, **options)


def runs():
    """Without the keys that are the same in nearly every test."""
    stored = json.loads(Path("refer-learned.json").read_text())["runs"]
    usual = {"folder": ".", "program": "gnu", "dialect": gnu_dialect()}
    return [
        {k: v for k, v in each.items() if k != "build_files" and (k, v) not in usual.items()}
        for each in stored
    ]


def learned_from(script, **options):
    write_files({"build.sh": script + "\n"})
    done = learn("bash", "build.sh", **options)
    assert done.returncode == 0, done.stderr
    return runs()


def build_files():
    return [
        sorted(each["build_files"]) for each in json.loads(Path("refer-learned.json").read_text())["runs"]
    ]


PAPER = {"documents": ["paper.ms"]}
BOTH = {"documents": ["head.ms", "paper.ms"]}
BOOK = {
    "documents": ["book.ms"],
    "included": ["head.ms", "lib/part.ms"],
    "soelim": True,
    "include_paths": ["lib"],
}
A = {"databases": ["a.ref"]}


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("refer -ep a.ref -pb.ref -sA -- paper.ms", PAPER | {"options": ["-e", "-sA"], "databases": ["a.ref", "b.ref"]}),
        ("REFER=$PWD/a.ref refer paper.ms", PAPER | {"default_database": "a.ref"}),
        ("REFER='refer -e' refer paper.ms", PAPER),
        ("cd lib; refer -p ../a.ref ../paper.ms", PAPER | A | {"folder": "lib"}),
        ("refer -v; refer -B a.ref; refer paper.ms", PAPER),
        ("refer < paper.ms", PAPER),
        ("cat head.ms paper.ms | refer", BOTH),
        ("cat paper.ms head.ms | refer", {"documents": ["paper.ms", "head.ms"]}),
        ("awk 1 head.ms | refer - paper.ms", BOTH),
        ("refer head.ms <(sed s/One/Two/ paper.ms)", BOTH),
        ("t=$(mktemp); cat head.ms paper.ms > $t; refer $t; rm $t", BOTH),
        ("cat head.ms paper.ms > all.tr; refer all.tr", BOTH),
        ("touch paper.ms; refer paper.ms", PAPER | {"generated": {"paper.ms": []}}),
        ("d=$(mktemp -d); cp paper.ms a.ref $d; cd $d; refer -p a.ref paper.ms; rm -r $d", PAPER | A),
        ("soelim -I lib book.ms | refer", BOOK),
        ("soelim -r -Ilib book.ms | refer", BOOK),
        ("cat book.ms | soelim -I lib | tbl | refer", BOOK),
        ("soelim -I lib book.ms > t; refer t; rm t", BOOK),
        ("$(type -ap soelim | tail -1) -I lib book.ms | refer", BOOK),
        ("{ cat head.ms; soelim paper.ms; } | refer", BOTH | {"soelim": True}),
        ("cat head.ms lib/part.ms | refer", {"documents": ["head.ms", "lib/part.ms"]}),
        ("cat book.ms paper.ms | refer", {"documents": ["book.ms", "paper.ms"]}),
        ("refer paper.ms | soelim", PAPER),
        ("soelim paper.ms | wc; cat paper.ms | refer", PAPER),
        ("soelim paper.ms | wc; preconv paper.ms | refer", PAPER | {"preconv": True}),
        ("tbl paper.ms | refer", PAPER | {"soelim": None}),
        ("preconv -e latin2 paper.ms | tbl | refer", PAPER | {"soelim": None, "preconv": True, "encoding": "latin2"}),
        ("refer -p a.ref paper.ms | tbl | groff -Klatin2 -z", PAPER | A | {"encoding": "latin2"}),
        ("groff -R -C -z paper.ms", PAPER | {"options": ["-C"]}),
        ("groff -R -Ilib -s -Kutf8 -z book.ms", BOOK | {"preconv": True, "encoding": "utf8"}),
        ("printf '.R1\\ndatabase a.ref\\n.R2\\n' | cat - paper.ms | refer", PAPER | A),
        (
            "printf '.R1\\naccumulate\\n.R2\\n' | cat - paper.ms | refer",
            PAPER | {"doubts": ["commands that the build adds to the documents"]},
        ),
        (
            "cat a.ref b.ref > all; refer -p all paper.ms",
            PAPER | {"databases": ["all"], "generated": {"all": ["a.ref", "b.ref"]}},
        ),
        ("t=$(mktemp); cat b.ref a.ref > $t; refer -p $t paper.ms", PAPER | {"databases": ["b.ref", "a.ref"]}),
        ("refer -p <(cat a.ref) paper.ms", PAPER | {"doubts": ["a database that refer read from a pipe"]}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_what_reached_refer(script, expected, tmp_path):
    assert learned_from(script, env={"TMPDIR": str(tmp_path)}) == [expected]


def test_a_temporary_file_that_is_used_twice():
    script = "soelim paper.ms > t; refer -p a.ref t; cat other.ms > t; refer -p b.ref t; rm t"
    assert learned_from(script) == [
        {"documents": ["other.ms"], "databases": ["b.ref"]},
        PAPER | A | {"soelim": True},
    ]


def test_books_that_share_most_of_their_text_stay_apart():
    macros = "".join(f".ds s{number} a string that every book has\n" for number in range(50))
    write_files(
        {"macros": macros, "one.ms": ".so macros\n.so paper.ms\n", "two.ms": ".so macros\n.so other.ms\n"}
    )
    script = "for f in one two; do soelim < $f.ms | sed s/a/a/ | preconv | eqn | tbl | refer; done"
    filters = {"soelim": True, "preconv": True}
    assert learned_from(script) == [
        {"documents": ["one.ms"], "included": ["macros", "paper.ms"]} | filters,
        {"documents": ["two.ms"], "included": ["macros", "other.ms"]} | filters,
    ]


def test_drafts_copies_and_old_outputs_are_not_taken_for_the_document():
    old_output = subprocess.run(["refer", "-p", "a.ref", "paper.ms"], capture_output=True).stdout
    text = FILES["paper.ms"]
    write_files({"a-draft.ms": text + "More\n", "old/paper.ms": text, "a.tr": old_output})
    assert learned_from("cat paper.ms | refer") == [PAPER]


def test_a_file_that_an_earlier_build_made_is_traced_too():
    write_files({"all.tr": FILES["head.ms"] + FILES["paper.ms"]})
    assert learned_from("refer all.tr") == [BOTH]


def test_a_document_and_a_database_that_only_the_build_has():
    write_files({"named.ms": ".R1\ndatabase all.tmp\n.R2\n.so figure.tr\n"})
    script = r"""printf '.[\nnobody else\n.]\n' > made.ms; echo .sp > figure.tr; cp a.ref all.tmp
        soelim named.ms made.ms | refer; rm all.tmp figure.tr"""
    generated = {"all.tmp": ["a.ref"], "figure.tr": [], "made.ms": []}
    assert learned_from(script) == [
        {"documents": ["named.ms", "made.ms"], "soelim": True, "generated": generated}
    ]


def test_text_in_another_script_and_encoding():
    text = ".LP\nВсе счастливые семьи похожи друг на друга\n.[\nturing\n.]\n"
    write_files({"роман.ms": text.encode("koi8-r")})
    script = "iconv -f koi8-r -t utf-8 роман.ms | preconv -e utf8 | refer"
    assert learned_from(script) == [{"documents": ["роман.ms"], "preconv": True}]


def test_the_passes_of_pdfmom_are_one_run():
    need("pdfmom", "groff")
    write_files({"m.mom": ".PRINTSTYLE TYPESET\n.START\n.R1\ndatabase a.ref\n.R2\n" + FILES["paper.ms"]})
    expected = [{"documents": ["m.mom"], "preconv": True, "encoding": "utf8"}]
    assert learned_from("pdfmom -R -Kutf8 m.mom > m.pdf") == expected
    assert learned_from("cat m.mom | pdfmom -R -Kutf8 > m.pdf") == expected
    assert Path("m.pdf").read_bytes().startswith(b"%PDF")


def mk():
    return shutil.which("mk") or shutil.which("mk", path="/usr/lib/plan9/bin") or lacking("mk", "9base")


@pytest.mark.parametrize(
    ("program", "name", "text"),
    [
        (lambda: need("make", "make"), "Makefile", "include rules\np: paper.ms\n\tcat $^ | refer -p $(B) > $@\n"),
        (lambda: need("bmake", "bmake"), "Makefile", '.include "rules"\np: paper.ms\n\tcat $> | refer -p $B > $@\n'),
        (mk, "mkfile", "<rules\np: paper.ms\n\tcat $prereq | refer -p $B > $target\n"),
    ],
    ids=["make", "bmake", "mk"],
)  # fmt: skip
def test_each_make(program, name, text):
    write_files({name: text, "rules": "B=a.ref\n", "deploy.sh": "make\n"})
    assert learn(program()).returncode == 0
    assert runs() == [PAPER | A]
    assert build_files() == [[name, "rules"]]
    assert "Computable Numbers" in Path("p").read_text()


def test_the_build_files_are_those_that_the_command_leads_to():
    write_files(
        {
            "Makefile": "all:\n\t$(MAKE) -C doc\nship:\n\t./ship.sh\n",
            "ship.sh": "#!/bin/sh\nrsync x y\n",
            "doc/Makefile": "all:\n\tsh ../tools/set.sh\n",
            "tools/set.sh": ". ../tools/names\nrefer $D\n",
            "tools/names": "D=../paper.ms\n",
        }
    )
    learn("make")
    assert build_files() == [["Makefile", "doc/Makefile", "tools/names", "tools/set.sh"]]


def test_a_makefile_that_configure_writes_is_known_by_its_source():
    write_files({"Makefile": "all:\n\trefer paper.ms\n", "Makefile.in": "all:\n\t@REFER@ paper.ms\n"})
    learn("make")
    assert build_files() == [["Makefile.in"]]


def test_our_own_refer_and_its_dialect(monkeypatch):
    monkeypatch.setenv("PATH", f"{BIN}{os.pathsep}{os.environ['PATH']}")
    script = """refer --dialect utroff -i --strict -p a.ref paper.ms; REFER_DIALECT=heirloom refer-ls refer head.ms
        refer -s A+D other.ms; groff -R -z book.ms; true"""
    ours = {"program": "refer-ls"}
    assert learned_from(script) == [
        {"documents": ["book.ms"]},  # groff runs its own.
        ours | {"documents": ["head.ms"], "dialect": "heirloom"},
        ours | {"documents": ["other.ms"], "options": ["-s", "A+D"]},
        ours | PAPER | A | {"dialect": "utroff", "options": ["-i", "--strict"]},
    ]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("cat # Too many hits: %s", {"program": "heirloom", "dialect": "heirloom"}),
        ("cat # Too many hits: %s .nr [E %d", {"program": "utroff", "dialect": "utroff"}),
        ("cat # Usage neatrefer", {"program": "neatrefer"}),
        ('exec {refer} "$@"', {}),
        ('exec {refer} -S "$@"', {"doubts": ["the options that the script named refer adds"]}),
    ],
)
def test_another_refer_is_known_by_its_file(script, expected, tmp_path, monkeypatch):
    write_files({"bin/refer": "#!/bin/sh\n" + script.format(refer=need("refer", "groff"))}, tmp_path)
    (tmp_path / "bin/refer").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}/bin{os.pathsep}{os.environ['PATH']}")
    assert learned_from("refer -p a.ref < paper.ms") == [PAPER | A | expected]


@pytest.mark.parametrize(("version", "dialect"), [("1.23.0", "gnu"), ("1.24.1", "gnu-1.24")])
def test_the_version_of_gnu_refer_decides_the_dialect(version, dialect, tmp_path, monkeypatch):
    write_files({"bin/refer": f"#!/bin/sh\nexec cat\nGNU refer (groff) \0{version}\0"}, tmp_path)
    (tmp_path / "bin/refer").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}/bin{os.pathsep}{os.environ['PATH']}")
    learned_from("refer -p a.ref < paper.ms")
    (stored,) = json.loads(Path("refer-learned.json").read_text())["runs"]
    assert (stored["program"], stored["dialect"]) == ("gnu", dialect)


def test_groff_can_still_be_given_our_refer(monkeypatch):
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}{BIN}")
    script = 'GROFF_BIN_PATH=$(dirname "$(command -v refer-ls)") groff -R -z paper.ms'
    assert learned_from(script) == [PAPER | {"program": "refer-ls"}]


def test_nothing_of_the_machine_is_stored(tmp_path):
    write_files(
        dict.fromkeys(["bib/x.ref", "home/y.ref", "default", "beside/z.ref", "secret/w.ref"], TURING),
        tmp_path,
    )
    write_files({"build.sh": 'refer -p $BIBDIR/x.ref -p ~/y.ref -p ../beside/z.ref -p "$1" paper.ms\n'})
    env = {
        "BIBDIR": f"{tmp_path}/bib",
        "HOME": f"{tmp_path}/home",
        "REFER": f"{tmp_path}/default",
        "KEY": "hunter2",
    }
    learn("sh", "build.sh", tmp_path / "secret/w.ref", "hunter2", env=env)
    (noted,) = runs()
    assert noted["databases"] == ["$BIBDIR/x.ref", "~/y.ref", "../beside/z.ref"]
    assert noted["default_database"] == "$REFER"
    assert noted["doubts"] == ["a file outside the project, whose path is not kept"]
    text = Path("refer-learned.json").read_text()
    assert not [word for word in (tmp_path.name, "secret", "hunter2") if word in text]


def test_the_file_is_at_the_root_wherever_the_command_is_given(work):
    learn("refer", "part.ms", cwd="lib")
    assert runs() == [{"folder": "lib", "documents": ["lib/part.ms"]}]
    learn("sh", "-c", "cd work; refer paper.ms", cwd=work.parent)
    assert runs() == [{"folder": "lib", "documents": ["lib/part.ms"]}, PAPER]


TWO_BOOKS = "all: paper.tr other.tr\n%.tr: %.ms\n\trefer $(F) head.ms $< > $@\n"


def test_a_partial_rebuild_keeps_the_other_documents():
    write_files({"Makefile": TWO_BOOKS})
    learn("make", "-j2")
    write_files({"Makefile": "F = -e\n" + TWO_BOOKS})
    done = learn("make", "-B", "paper.tr")
    assert b"noted 1 run of refer in refer-learned.json, and kept 1" in done.stderr
    assert runs() == [{"documents": ["head.ms", "other.ms"]}, BOTH | {"options": ["-e"]}]
    kept, new = json.loads(Path("refer-learned.json").read_text())["runs"]
    assert kept["build_files"] != new["build_files"]


def test_a_partial_rebuild_keeps_the_steps_that_it_left_out():
    write_files(
        {"Makefile": "out: mid\n\trefer mid > out\nmid:\n\tpreconv -elatin2 book.ms | soelim -Ilib > mid\n"}
    )
    learn("make")
    first = runs()
    os.remove("out")
    assert b"noted 1 run" in learn("make").stderr
    assert runs() == first == [BOOK | {"preconv": True, "encoding": "latin2"}]


def test_a_deleted_document_is_forgotten_and_fresh_forgets_all():
    learned_from("refer head.ms; refer other.ms; refer book.ms")
    os.remove("other.ms")
    assert learned_from("refer paper.ms") == [{"documents": ["book.ms"]}, {"documents": ["head.ms"]}, PAPER]
    run("refer-ls", "learn", "--fresh", "--", "refer", "paper.ms")
    assert runs() == [PAPER]


@pytest.mark.parametrize(("text", "message"), [("{", b"is damaged"), ('{"version": 9}', b"upgrade refer-ls")])
def test_a_damaged_or_newer_file_is_not_overwritten(text, message):
    write_files({"refer-learned.json": text})
    done = learn("touch", "built")
    assert (done.returncode, Path("refer-learned.json").read_text()) == (1, text)
    assert message in done.stderr and not Path("built").exists()


@pytest.mark.parametrize(
    ("recipe", "reason"),
    [
        ("true", b"nothing to rebuild; try 'make -B'"),
        ("{refer} paper.ms", b"Makefile:2 names {refer} by its path"),
        ("PATH={folder} refer paper.ms", b"Makefile:2 sets the search path"),
        ("false; exit 3; refer paper.ms", b"the build failed"),
        ("echo .LP | refer", b"1 run of refer on text that is in no file of the project"),
    ],
)
def test_why_nothing_was_learned(recipe, reason):
    refer = need("refer", "groff")
    write_files({"Makefile": f"all:\n\t{recipe.format(refer=refer, folder=os.path.dirname(refer))}\n"})
    assert reason.replace(b"{refer}", refer.encode()) in learn("make").stderr
    assert not Path("refer-learned.json").exists()
