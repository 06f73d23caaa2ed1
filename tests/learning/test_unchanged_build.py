"""A build does under `refer-ls learn` just what it does without."""

import os
import pty
import signal
import subprocess
from pathlib import Path

import pytest

from support import BIN, need, run, write_files

LEARN = [BIN / "refer-ls", "learn", "--"]


@pytest.fixture(autouse=True)
def project(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", os.pathsep.join([os.path.dirname(need("refer", "groff")), os.environ["PATH"]]))
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    text = ".LP\nCafé\n.[\nturing\n.]\n.[\nnobody\n.]\n"
    write_files({"p.ms": text, "long.ms": text + "word\n" * 100_000, "refs": "%A Alan Turing\n%T Numbers\n"})
    yield
    assert not os.listdir(tmp_path / "scratch")


@pytest.mark.parametrize(
    "script",
    [
        "refer -p refs p.ms; exit 7",
        "cat long.ms | soelim | refer -p refs",
        "refer -z p.ms",
        "refer missing.ms; cat",
        "refer p.ms >/dev/null; cat",
        "refer long.ms 2>&- | head -1; echo ${PIPESTATUS[0]}",
        "yes | soelim | head -2; echo ${PIPESTATUS[*]}",
        "refer <&-",
        "preconv p.ms; echo $LC_CTYPE",
        "REFER=refs groff -Rk -ms -Tutf8 p.ms",
        "groff -V -Rsk p.ms; command -v grefer",
        "kill -TERM $$",
    ],
)
def test_output_and_status(script):
    # In the C locale Python changes LC_CTYPE, which preconv heeds.
    env = {name: value for name, value in os.environ.items() if not name.startswith(("LC_", "LANG"))}
    plain, watched = (
        subprocess.run(
            [*prefix, "bash", "-c", script], input=b"rest\n", env=env, capture_output=True, timeout=60
        )
        for prefix in ([], LEARN)
    )
    assert (watched.stdout, watched.returncode) == (plain.stdout, plain.returncode)
    assert watched.stderr.partition(b"refer-ls learn:")[0] == plain.stderr


def test_parallel_make_gives_the_same_file_and_shares_its_jobs():
    names = [f"d{number}" for number in range(6)]
    write_files({f"{name}.ms": f".LP\nText of {name}\n.[\nturing\n.]\n" for name in names})
    rules = f"all: {' '.join(names)}\n%: %.ms\n\tcat $< | soelim | refer -p refs > $@\n"
    write_files({"Makefile": rules + f"outer:\n\t+{BIN}/refer-ls learn --fresh -- $(MAKE) -B\n"})
    run("refer-ls", "learn", "--", "make")
    serial = Path("refer-learned.json").read_text()
    done = run(need("make", "make"), "-j6", "outer")
    assert b"noted 6 runs" in done.stderr and b"jobserver" not in done.stderr
    assert Path("refer-learned.json").read_text() == serial


# Not a makefile: GNU make now and then answers Ctrl-C with status 2, rather than die of it.
WAITING = "refer p.ms 2>/dev/null; (cat long.ms; echo ready >&2; exec sleep 60) | refer 2>/dev/null"


def test_ctrl_c_ends_the_build_and_changes_nothing():
    keyboard, terminal = pty.openpty()
    streams = {"stdin": terminal, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    process = subprocess.Popen(
        [need("setsid", "util-linux"), "--ctty", *LEARN, "sh", "-c", WAITING], **streams
    )
    assert process.stderr.readline() == b"ready\n"
    os.write(keyboard, b"\x03")
    _, errors = process.communicate(timeout=30)
    os.close(keyboard)
    os.close(terminal)
    assert process.returncode == -signal.SIGINT
    assert b"the build was interrupted" in errors and b"Traceback" not in errors
    assert not Path("refer-learned.json").exists()


def test_a_signal_is_passed_on_and_the_build_chooses_its_status():
    script = "trap 'kill $!; exit 5' TERM; sleep 60 & echo ready; wait"
    process = subprocess.Popen(
        [*LEARN, "bash", "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    assert process.stdout.readline() == b"ready\n"
    process.terminate()
    process.communicate(timeout=30)
    assert process.returncode == 5


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["--", "no-such-make"], 127, b"no-such-make: No such file"),
        (["--", "./p.ms"], 126, b"Permission denied"),
        ([], 2, b"give the build's command"),
    ],
)
def test_a_command_that_cannot_run(words, status, message):
    done = run("refer-ls", "learn", *words)
    assert done.returncode == status and message in done.stderr
