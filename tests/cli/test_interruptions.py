"""Kills, full disks, closed pipes and Ctrl-C."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from faults import LARGE, killed_at_rename, limited
from support import BIN, write_files


@pytest.mark.parametrize("command", [["fmt"], ["check", "--fix", "--unsafe-fixes"]])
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

    # Opening the pipe returns once refer is reading it.
    with (
        subprocess.Popen([BIN / "refer", "input"], stderr=subprocess.PIPE) as process,
        open("input", "w"),
    ):
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait(60)) == (b"", -signal.SIGINT)
