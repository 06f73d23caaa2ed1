"""The commands as processes: terminals, signals, help and manual pages."""

import os
import pty
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from support import BIN, ROOT, need, run, write_files

COMMANDS = ["mkey", "inv", "hunt", "indxbib", "pubindex", "lkbib", "lookbib", "sortbib", "addbib", "roffbib"]
pytestmark = pytest.mark.usefixtures("samples")


@pytest.mark.parametrize("name", COMMANDS)
def test_help_version_and_manual(tool, name):
    assert tool(f"{name} --version").stdout.startswith(f"{name} (refer-ls) ")
    usage = tool(f"{name} --help").stdout
    assert usage.startswith(f"usage: {name} ")
    manual = ROOT / "man" / f"{name}.1"
    done = run(need("groff", "groff"), "-man", "-ww", "-Tascii", "-P-cbou", manual)
    assert not done.stderr
    flags = [line.split()[0][:2] for line in usage.split("\n") if line.startswith("  -")]
    assert [flag for flag in flags if flag.encode() not in done.stdout] == []


@pytest.mark.parametrize(
    "line", ["mkey -kx", "inv -h0", "hunt -Fz idx", "indxbib -t0 refs", "lkbib -Z", "pubindex -n"]
)
def test_bad_flags(tool, line):
    done = tool(line)
    assert done.returncode == 1 and "usage:" in done.stderr


@pytest.mark.parametrize(
    "line", ["mkey refs", "sortbib refs", "hunt -i knuth refs", "lkbib -p refs knuth", "roffbib refs"]
)
def test_a_closed_pipe_is_quiet(line):
    name, *arguments = line.split()
    if name == "roffbib":
        need("groff", "groff")
    parsed, writing = os.pipe()
    os.close(parsed)
    done = subprocess.run([BIN / name, *arguments], stdout=writing, stderr=subprocess.PIPE, timeout=60)
    os.close(writing)
    assert (done.returncode, done.stderr) == (-signal.SIGPIPE, b"")


def read_until(descriptor, ending):
    seen = b""
    while ending not in seen:
        assert select.select([descriptor], [], [], 30)[0], seen
        seen += os.read(descriptor, 4096) or pytest.fail(repr(seen))
    return seen


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupt_leaves_no_half_record(number):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([BIN / "addbib", "-a", "-p", "prompts", "db"], bufsize=0, **pipes) as process:
        process.stdin.write(b"n\nAl\nKites\n1980\ny\nHalf\n")
        read_until(process.stdout.fileno(), b"Continue? \nName:\tWork:\t")
        process.send_signal(number)
        assert (process.wait(), process.stderr.read()) == (-number, b"")
    assert Path("db").read_text() == "\n%A Al\n%T Kites\n%D 1980\n"


def test_line_editing_at_a_terminal():
    pytest.importorskip("readline")
    keyboard, terminal = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    process = subprocess.Popen([BIN / "lookbib", "more"], env=os.environ | {"TERM": "xterm"}, **streams)
    try:
        read_until(keyboard, b"> ")
        os.write(keyboard, b"erg\x01b\r")  # Ctrl-A goes to the start of the line.
        assert b"Lighthouse" in read_until(keyboard, b"1961")
    finally:
        process.kill()
        process.wait()
        os.close(keyboard)
        os.close(terminal)


KILLED_AT_RENAME = """
import os, sys
from refer_engine.cli import inv
left, replace = int(sys.argv.pop(1)), os.replace
def dying(*paths):
    global left
    if (left := left - 1) < 0:
        os.kill(os.getpid(), 9)
    replace(*paths)
os.replace = dying
inv.main()
"""


@pytest.mark.parametrize("renames", range(8))
def test_a_killed_inv_leaves_the_old_index_or_the_new(tool, index, renames):
    index("refs", "-n -d idx")
    write_files({"keys": tool("mkey more").stdout})
    done = run(sys.executable, "-c", KILLED_AT_RENAME, renames, "-n", "-d", "-i", "keys", "idx")
    assert done.returncode == -9
    expected = "refs:145,87\nrefs:232,126\n" if renames < 4 else "more:64,65\n"
    assert tool("hunt -Fn -Ty -i knuth idx").stdout == expected
    index("shelf", "-a idx")
    assert tool("hunt -Fn -Ty -i knuth idx").stdout == expected
    assert not list(Path().glob("*.new"))
