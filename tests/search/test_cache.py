"""A cache that is damaged, stale or unwritable costs only time."""

import os
import subprocess
import time
from pathlib import Path

import pytest
from platformdirs import user_cache_dir

from faults import LARGE, killed_at_rename, limited
from refer_engine.search import cache
from samples import paper
from support import BIN, run, write_files


def entries():
    return sorted(Path(cache.cache_folder()).glob("*"))


@pytest.fixture
def right():
    """The right output, with the cache that making it left."""
    write_files({"refs": LARGE, "p.ms": paper("number0007", "name5999 title")})
    output = run("refer", "p.ms").stdout
    assert b"Name0007" in output and b"number5999" in output
    assert len(entries()) == 1
    assert sorted(os.listdir()) == [".git", "p.ms", "refs"]
    return output


def test_a_sound_cache_is_used(right):
    before = entries()[0].stat().st_ino
    assert run("refer", "p.ms").stdout == right
    assert entries()[0].stat().st_ino == before


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[::-1],
        lambda data: data.replace(b"number0007", b"number000x"),
        lambda data: data.replace(b"cache 1", b"cache 0"),
    ],
    ids=["empty", "truncated", "garbage", "one byte", "another version"],
)
def test_a_damaged_cache_is_made_again(right, damage):
    (entry,) = entries()
    sound = entry.read_bytes()
    assert damage(sound) != sound
    entry.write_bytes(damage(sound))
    assert run("refer", "p.ms").stdout == right
    assert entry.read_bytes() == sound


def test_a_cache_that_cannot_be_written(right):
    (entry,) = entries()
    entry.unlink()
    full = limited("refer", "p.ms", FSIZE=1000)
    assert (full.stdout, full.stderr, os.listdir(entry.parent)) == (right, b"", [])
    # Permissions do not bind root, but these do.
    entry.mkdir()
    for root in (entry.parent.parent, os.path.abspath("refs"), "/proc/self"):
        done = run("refer", "p.ms", env={"XDG_CACHE_HOME": str(root)})
        assert (done.stdout, done.stderr) == (right, b"")


def test_several_runs_build_the_cache_at_once(right):
    entries()[0].unlink()
    runs = [subprocess.Popen([BIN / "refer", "p.ms"], stdout=subprocess.PIPE) for _ in range(5)]
    assert [each.communicate(timeout=60)[0] for each in runs] == [right] * 5
    assert len(os.listdir(cache.cache_folder())) == 1


def test_a_kill_while_writing_the_cache_and_pruning(right):
    (entry,) = entries()
    unused, recent = entry.with_name("unused.index"), entry.with_name("recent.index")
    entry.rename(recent)
    killed_at_rename("refer", "p.ms")
    (scratch,) = entry.parent.glob(".*.tmp")
    unused.write_bytes(b"x")
    for path, days in ((scratch, 1), (unused, 31), (recent, 29)):
        os.utime(path, (time.time() - days * 86400,) * 2)
    assert run("refer", "p.ms").stdout == right
    assert sorted(os.listdir(entry.parent)) == sorted([entry.name, recent.name])


def test_a_database_changed_with_its_size_and_time_kept(right):
    before = os.stat("refs")
    Path("refs").write_text(
        LARGE.replace("number0007", "@").replace("number0008", "number0007").replace("@", "number0008")
    )
    os.utime("refs", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run("refer", "p.ms").stdout == right.replace(b"Name0007", b"Name0008")


def test_the_default_folder_is_the_platforms(monkeypatch, work):
    monkeypatch.delenv("XDG_CACHE_HOME")
    monkeypatch.setenv("HOME", str(work))
    assert cache.cache_folder() == user_cache_dir("refer-ls")
