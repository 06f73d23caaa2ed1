"""Damaged caches, kills, closed pipes and inputs past the limits."""

import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from refer_engine.search import cache
from refer_engine.text import limits
from samples import REFS, block, cite, marked, paper
from support import BIN, run, write_files

LARGE = "".join(f"%A Al Name{n:04}\n%T Title number{n:04} of many\n%D 1990\n\n" for n in range(6000))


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


def limited(*command, **resources):
    def restrict():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        for name, most in resources.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))

    done = subprocess.run(
        [BIN / command[0], *command[1:]], capture_output=True, preexec_fn=restrict, timeout=60
    )
    assert b"Traceback" not in done.stderr
    return done


def killed_at_rename(*arguments):
    """Run refer-ls, and kill it when it is about to put a finished file in place."""
    script = (
        "import os; os.replace = lambda *_: os.kill(os.getpid(), 9); from refer_ls.main import main; main()"
    )
    assert run(sys.executable, "-c", script, *arguments).returncode == -9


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


@pytest.mark.parametrize("command", [["fmt"], ["check", "--fix"]])
def test_a_kill_or_a_full_disk_leaves_the_old_file(command):
    untidy = "%A Bo, Al \n%T One\n%D 1990\n"
    write_files({"refs": untidy})
    killed_at_rename(*command, "refs")
    failed = limited("refer-ls", *command, "refs", FSIZE=5)
    assert failed.returncode and b"refs: cannot be written" in failed.stderr
    assert Path("refs").read_text() == untidy


@pytest.mark.parametrize("command", [["refer", "-B", "refs"], ["refer-ls", "check", "refs"]])
def test_a_closed_pipe_ends_a_command_quietly(command):
    write_files({"refs": LARGE.replace("%D", "%O")})
    with subprocess.Popen(
        [BIN / command[0], *command[1:]], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.read(1)
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", -signal.SIGPIPE)


def test_ctrl_c_ends_a_command_quietly():
    os.mkfifo("input")

    def in_the_foreground():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    # Opening the pipe returns once refer is reading it.
    with (
        subprocess.Popen(
            [BIN / "refer", "input"], stderr=subprocess.PIPE, preexec_fn=in_the_foreground
        ) as process,
        open("input", "w"),
    ):
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait(60)) == (b"", -signal.SIGINT)


@pytest.mark.parametrize(
    ("document", "said"),
    [
        (block("database /dev/zero"), "is a device"),
        (block("bibliography pipe"), "is a pipe"),
        (block("include pipe"), "is a pipe"),
        (block("database ."), "is a folder"),
        (block("database huge"), "larger than the limit"),
        (block("database long"), "long:2: line is longer than the limit"),
        (block("label " + "(" * 5000), "nests deeper than the limit"),
        (block("label A" + ".u" * 4000), "nests deeper than the limit"),
        (block("label %" + "0" * 20_000), "longer than the limit"),
        (block("include deep0"), "past the limit"),
        (block("include wide0"), "past the limit"),
    ],
    ids=lambda value: value[:24],
)
def test_past_a_limit_the_refusal_is_quick_and_clear(document, said):
    os.mkfifo("pipe")
    write_files(
        {"p.ms": document + cite("%T x"), "huge": "", "long": "\n" + "x" * (limits.LINE_CHARACTERS + 1)}
    )
    os.truncate("huge", limits.FILE_BYTES + 1)
    write_files({f"deep{n}": f"include deep{n + 1}" for n in range(100)})
    write_files({f"wide{n}": f"include wide{n + 1}\n" * 9 for n in range(30)} | {"wide30": ""})
    for command in (["refer"], ["refer-ls", "check"]):
        done = limited(*command, "p.ms", AS=400 * 2**20, CPU=10)
        assert said in (done.stdout + done.stderr).decode()


def test_an_endless_argument_is_refused_and_a_real_pipe_is_read():
    assert b"larger than the limit" in limited("refer", "/dev/zero", AS=2**30, CPU=20).stderr
    write_files({"refs": REFS, "p.ms": cite("lesk")})
    script = f"'{BIN}/refer' -p <(cat refs) <(cat p.ms) && '{BIN}/refer-ls' check <(cat p.ms)"
    done = subprocess.run(["bash", "-c", script], capture_output=True, timeout=60)
    assert b".ds [A M. E. Lesk" in done.stdout and b"[unnamed-database]" in done.stdout


def test_a_troff_include_of_a_pipe_is_not_opened():
    os.mkfifo("pipe")
    assert marked({"p.ms": ".so pipe\n"}) == [("missing-include", "pipe")]
