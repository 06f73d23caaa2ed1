"""An index that two processes make is the one that a single process would."""

import subprocess
import sys

import pytest

from refer_engine.database.records import ATT_LAYOUT, GNU_LAYOUT, Database
from refer_engine.search import index_process, indexed_database
from refer_engine.search.index import Index
from refer_engine.search.index_job import IndexJob
from refer_engine.search.indexed_database import SHARED_FROM
from refer_engine.text.source import Source
from support import comparable, gnu_dialect, need, run, write_files

NAMES = ["Erdős", r"M\(:uller", "Ng", "山田", "caf\udce9", "nul\0l"]
TEXT = "\n".join(f"%A Al {NAMES[n % 6]}\n%T Tides {n} of tides\n%D {1900 + n % 7}\n" for n in range(300))
DATABASE = Database(Source("refs", ""), text=TEXT)


def built(fields, is_awaited=True, database=DATABASE):
    return index_process.SharedIndexing(IndexJob(database, fields), is_awaited=is_awaited).finish().parts()


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0, 1}, raising=False)


@pytest.mark.parametrize("fields", ["", "AQ", "KL"])
def test_the_other_process_gives_the_same_index_whatever_the_folder_holds(fields, monkeypatch, tmp_path):
    (tmp_path / "typing.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(IndexJob, "build", lambda *_: pytest.fail("the other process failed"))
    expected = Index.build(DATABASE.texts(), fields).parts()
    assert built(fields) == built(fields, is_awaited=False) == expected


@pytest.mark.parametrize("layout", [GNU_LAYOUT, ATT_LAYOUT])
@pytest.mark.parametrize("gap", ["\n\n\n\n", "\n \n", "\n.]\n\n.[\n", "\n\n# note\n\n", "\n\n \n.X y\n"])
def test_the_text_is_divided_between_records_whatever_parts_them(layout, gap, monkeypatch):
    monkeypatch.setattr(IndexJob, "build", lambda *_: pytest.fail("the other process failed"))
    database = Database(Source("refs", ""), layout, text="\n\n" + TEXT.replace("\n\n", gap))
    assert built("", database=database) == Index.build(database.texts(), "", layout.dots).parts()


@pytest.mark.parametrize("script", [None, "exit 1", "echo Welcome", "true"])
def test_the_index_is_made_here_if_the_other_process_fails(script, monkeypatch, tmp_path):
    python = tmp_path / "python"
    if script:
        python.write_text(f"#!/bin/sh\n{script}\n")
        python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    assert built("") == Index.build(DATABASE.texts()).parts()


def test_a_program_that_embeds_python_is_not_started_again(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/opt/publisher/bin/publisher")
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("it was started"))
    assert built("") == Index.build(DATABASE.texts()).parts()


def test_an_index_that_was_begun_ahead_is_used_and_then_cached(monkeypatch, work):
    monkeypatch.setattr(indexed_database, "SHARED_FROM", 0)
    monkeypatch.setattr(indexed_database, "CACHED_FROM", 0)
    monkeypatch.setattr(IndexJob, "build", lambda *_: pytest.fail("the other process failed"))
    first, later = (indexed_database.IndexedDatabase(DATABASE, saved=True) for _ in range(2))
    first.begin_index()
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("another was started"))
    expected = Index.build(DATABASE.texts()).parts()
    assert first.index().parts() == expected
    later.begin_index()
    assert later.index().parts() == expected


@pytest.mark.slow
def test_a_large_database_gives_what_gnu_refer_does_with_and_without_the_cache():
    count = SHARED_FROM // 300
    records = (f"%A Al Bo{n}x\n%T Tides {n % 7}\n%D 1990\n%X {'note ' * 60}\n" for n in range(count))
    citations = (f"Text\n.[\nbo{n}x tides\n.]\n" for n in (*range(0, count, 97), count - 1))
    write_files({"refs": "\n".join(records), "paper.ms": "".join(citations)})
    expected = run(need("refer", "groff"), "-p", "refs", "paper.ms").stdout
    for _ in range(2):
        done = run("refer", "--dialect", gnu_dialect(), "-p", "refs", "paper.ms")
        assert (done.stderr, comparable(done.stdout)) == (b"", comparable(expected))
