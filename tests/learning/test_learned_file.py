"""refer-learned.json, as the editor and `check` read it."""

import json

import pytest

from refer_engine.learning.learned import FILE_NAME, LearnedRun, changed_files, digest, learned_files
from refer_engine.learning.storing import learned_text, read_learned
from refer_engine.text.files import Files, read_source
from refer_engine.text.source import InputError, Source
from support import write_files

# Written by the first release that had the file. It must always open.
VERSION_1 = """{
  "version": 1,
  "runs": [
    {
      "folder": "doc",
      "documents": ["doc/head.ms", "doc/paper.ms"],
      "included": ["lib/part.ms"],
      "program": "gnu",
      "dialect": "gnu",
      "options": ["-e"],
      "databases": ["refs.tmp", "$BIBDIR/all.ref"],
      "default_database": "~/papers",
      "soelim": true,
      "include_paths": ["lib"],
      "preconv": true,
      "encoding": "latin2",
      "generated": {"refs.tmp": ["refs.ref"]},
      "build_files": {"Makefile": "87428fc522803d31"}
    }
  ]
}
"""


def run_for(path, text):
    write_files({FILE_NAME: text})
    files = Files()
    (found,) = learned_files(str(path.parent), files)
    return read_learned(files.read(found)).run_for(str(path), files)


def test_version_1_opens_with_absolute_paths(work, monkeypatch):
    monkeypatch.setenv("BIBDIR", "/bib")
    monkeypatch.setenv("HOME", "/home/ann")
    run = run_for(work / "lib/part.ms", VERSION_1)
    assert run.folder == f"{work}/doc"
    assert run.documents == (f"{work}/doc/head.ms", f"{work}/doc/paper.ms")
    assert run.databases == (f"{work}/refs.tmp", "/bib/all.ref")
    assert run.default_database == "/home/ann/papers"
    assert run.generated == {f"{work}/refs.tmp": (f"{work}/refs.ref",)}
    assert run.doubts == ()
    assert run_for(work / "doc/other.ms", VERSION_1) is None


def test_what_is_read_is_written_the_same():
    assert learned_text(read_learned(Source(FILE_NAME, VERSION_1)).runs) == VERSION_1


def test_a_name_that_is_not_utf8_survives():
    run = LearnedRun(documents=("caf\udce9.ms", "thé.ms"))
    assert read_learned(Source(FILE_NAME, learned_text([run]).encode().decode())).runs == (run,)


def test_a_variable_that_is_not_set_is_a_doubt(work, monkeypatch):
    monkeypatch.delenv("BIBDIR", raising=False)
    run = run_for(work / "doc/paper.ms", VERSION_1)
    assert run.databases == (f"{work}/refs.tmp",)
    assert run.doubts == ("$BIBDIR/all.ref, whose variable is not set here",)


@pytest.mark.parametrize(
    ("content", "changed"), [("a\n", False), ("a\r\n", False), ("b\n", True), (None, True)]
)
def test_a_change_to_a_build_file_is_told_by_its_text(work, content, changed):
    write_files({"Makefile": content} if content else {})
    run = run_for(work / "doc/paper.ms", VERSION_1)
    assert changed_files(run, Files()) == ([f"{work}/Makefile"] if changed else [])


def test_the_run_that_is_up_to_date_wins_and_then_the_longest(work):
    write_files({"Makefile": "new\n"})
    current = {"Makefile": digest(read_source("Makefile"))}
    runs = [
        LearnedRun(documents=("a", "b", "c"), build_files={"Makefile": "old"}),
        LearnedRun(documents=("a",), build_files=current),
        LearnedRun(documents=("a", "b"), build_files=current),
    ]
    assert run_for(work / "a", learned_text(runs)).documents == (f"{work}/a", f"{work}/b")


def one_run(**values):
    return json.dumps({"version": 1, "runs": [{"documents": ["a"], **values}]})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n<<<<<<< HEAD\n"version": 1', ":2: is damaged (not JSON"),
        ("", "not JSON"),
        ("[" * 100_000, "not JSON"),
        ("[]", "no version"),
        ('{"version": true}', "no version"),
        ('{"version": 1}', "no list of runs"),
        ('{"version": 1, "runs": [3]}', "in run 1, there are no documents"),
        (one_run(options="-e"), "in run 1, options must be a list of strings"),
        (one_run(folder="a\0"), "folder must be a string"),
        (one_run(folder="\ud800"), "folder must be a string"),
        (one_run(dialect=["gnu"]), "dialect must be one of gnu"),
        (one_run(generated={"a": "b"}), "generated must be"),
        ('{"version": 2}', "is of version 2, and this refer-ls reads version 1; upgrade"),
    ],
    ids=lambda value: value[:30],
)
def test_a_damaged_or_newer_file_gets_a_message(text, message):
    with pytest.raises(InputError) as raised:
        read_learned(Source(FILE_NAME, text))
    assert message in str(raised.value)


def test_an_unknown_key_is_passed_over():
    assert read_learned(Source(FILE_NAME, one_run(later=1))).runs == (LearnedRun(documents=("a",)),)
