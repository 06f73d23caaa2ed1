"""What groff 1.24 changed in refer, and how the installed version is found and followed."""

import json
import os
import re
from pathlib import Path

import pytest

from refer_engine.cli import refer
from refer_engine.project.installed import installed_program
from refer_engine.project.workspace import Workspace
from samples import REFS, block, cite
from support import BIN, need, run, write_files

RECORDED = json.loads((Path(__file__).parent / "recorded_gnu_versions.json").read_text())
TWICE = block("accumulate") + cite("%T Tides", "%T Tides")


def without_line_numbers(output):
    return re.sub(r"(?m)^\.lf \d+", ".lf", output)


@pytest.mark.parametrize(("version", "dialect"), [("1.23.0", "gnu"), ("1.24.1", "gnu-1.24")])
@pytest.mark.parametrize("case", RECORDED, ids=[case["name"] for case in RECORDED])
def test_recorded_output(capfdbinary, case, version, dialect):
    write_files(case["files"])
    assert refer.command(["--dialect", dialect, *case["arguments"]]) == 0
    ours = capfdbinary.readouterr().out.decode()
    assert without_line_numbers(ours) == without_line_numbers(case["stdout"][version])


def test_line_numbers_are_right_in_both_dialects():
    for dialect, mark in (("gnu", b".lf 5 -\n"), ("gnu-1.24", b'.lf 5 "-\n')):
        assert mark in run("refer", "--dialect", dialect, stdin=cite("%T Tides") + "Line five\n").stdout


@pytest.mark.parametrize(("written", "name"), [('"one.ms', "one.ms"), ('"my paper.ms', "my paper.ms")])
def test_a_quote_opens_the_name_in_a_line_mark(written, name):
    done = run("refer", stdin=f".lf 20 {written}\n" + cite("tides") + "More\n")
    assert done.stderr.decode().startswith(f"refer: {name}:22: error")
    assert f".lf 24 {written}\nMore" in done.stdout.decode()


def test_refer_does_not_follow_the_installed_version(pretend_groff):
    pretend_groff("1.24.1")
    assert run("refer", stdin=TWICE).stdout.count(b"Tides") == 2


def labels():
    book = Workspace([os.getcwd()]).book(os.path.abspath("p.ms"))
    return [cited.label.text for cited in book.cited]


@pytest.mark.parametrize(
    ("version", "expected"),
    [("1.22.4", "2"), ("1.23.0", "2"), ("1.24.0.rc2", "1"), ("1.24.1", "1"), ("1.25.0.31-4c2e", "1")],
)
def test_the_editor_follows_the_installed_version(pretend_groff, version, expected):
    pretend_groff(version)
    write_files({"p.ms": TWICE})
    assert labels() == ["1", expected]


@pytest.mark.parametrize(
    "files",
    [
        {"refer.toml": 'dialect = "gnu"'},
        {"Makefile": "all:\n\trefer --dialect gnu p.ms\n"},
        {"Makefile": "all:\n\trefer --strict p.ms\n"},
        {"refer-learned.json": '{"version": 1, "runs": [{"documents": ["p.ms"], "program": "refer-ls"}]}'},
    ],
)
def test_the_project_outranks_what_is_installed(pretend_groff, files):
    pretend_groff("1.24.1")
    write_files({"p.ms": TWICE} | files)
    assert labels() == ["1", "2"]


def test_explain_names_the_installed_refer(pretend_groff):
    path = str(pretend_groff("1.24.1") / "refer")
    write_files({"p.ms": TWICE})
    assert run("refer-ls", "explain", "p.ms").stdout.startswith(
        b"dialect:   gnu-1.24  (the installed GNU refer)"
    )
    found = json.loads(run("refer-ls", "explain", "--format=json", "p.ms").stdout)
    assert found["dialectSource"] == {"kind": "installed", "path": path, "line": None}
    assert found["gnuRefer"] == {"path": path, "version": "1.24.1"}


@pytest.mark.parametrize("name", ["refer", "soelim"])
def test_the_version_is_what_the_real_program_says(name):
    found = installed_program(name)
    assert found.path == need(name, "groff")
    assert run(found.path, "-v").stdout.split()[-1].decode() == found.version


def test_other_programs_are_passed_over_and_none_is_run(pretend_groff, monkeypatch, work):
    write_files({"bin/refer": "#!/bin/sh\n: >ran\n", "near/refer": "GNU refer (groff) \01.24.1\0"})
    for folder in ("bin", "near"):
        Path(folder, "refer").chmod(0o755)
    gnu = pretend_groff("1.23.0")
    (gnu / "refer").rename(gnu / "grefer")
    monkeypatch.delenv("GROFF_BIN_PATH")
    monkeypatch.setenv("PATH", os.pathsep.join([str(BIN), str(work / "bin"), "near"]))
    assert installed_program("refer") is None
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}{gnu}")
    assert installed_program("refer") == (str(gnu / "grefer"), "1.23.0")
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    "command", [["sortbib", "refs"], ["mkey", "refs"], ["lookbib", "refs"], ["indxbib", "refs"]]
)
def test_the_other_tools_are_the_same_in_both_dialects(command):
    write_files({"refs": REFS.replace("\n\n", "\n \n")})
    new, old = (run(*command, stdin="wirth\n", env={"REFER_DIALECT": name}) for name in ("gnu-1.24", "gnu"))
    assert (new.returncode, new.stdout, new.stderr) == (0, old.stdout, old.stderr)
    assert not Path("refs.ia").exists()
