"""Inputs past the limits, and files that are not ordinary."""

import os
import subprocess

import pytest

from faults import limited
from refer_engine.text import limits
from samples import REFS, block, cite, marked
from support import BIN, write_files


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
