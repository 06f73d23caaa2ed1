"""Running one program under limits on time, memory and output."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from enum import StrEnum
from tempfile import TemporaryFile
from threading import Event
from typing import IO, NamedTuple

MEMORY_BYTES = 2**30
OUTPUT_BYTES = 256 * 2**20
MESSAGE_BYTES = 8 * 2**20
_POLLING_INTERVAL = 0.005
# The system keeps to these even if we are killed. macOS refuses the one on memory.
_WITH_LIMITS = 'ulimit -c 0; ulimit -t "$1" 2>/dev/null; ulimit -v "$2" 2>/dev/null; shift 2; exec "$@"'
_OUT_OF_MEMORY = (b"out of memory", b"bad_alloc", b"cannot allocate", b"unable to allocate")


class TypesettingCancelledError(Exception):
    pass


class Limit(StrEnum):
    TIME = "time"
    MEMORY = "memory"
    OUTPUT = "output"


class Conditions(NamedTuple):
    """`deadline` is on the monotonic clock. Setting `cancel` stops the program."""

    folder: str
    environment: Mapping[str, str]
    deadline: float
    cancel: Event


class Finished(NamedTuple):
    """`limit` is the one at which it was stopped, and then there is no `output`."""

    status: int
    output: bytes
    messages: str
    limit: Limit | None


def run_limited(words: list[str], given: bytes, conditions: Conditions) -> Finished:
    """Raises TypesettingCancelledError, and OSError if it cannot be started."""
    with TemporaryFile() as stdin, TemporaryFile() as stdout, TemporaryFile() as stderr:
        stdin.write(given)
        stdin.seek(0)
        process = subprocess.Popen(
            _limited(words, conditions.deadline),
            stdin=stdin,
            stdout=stdout,
            stderr=stderr,
            cwd=conditions.folder,
            env=conditions.environment,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        try:
            limit = _wait(process, stdout, stderr, conditions)
        finally:
            _stop(process)
        stdout.seek(0)
        stderr.seek(0)
        messages = stderr.read(MESSAGE_BYTES)
        if _ran_out_of_memory(process.returncode, messages[-300:].lower()):
            limit = Limit.MEMORY
        output = b"" if limit else stdout.read()
    return Finished(process.returncode, output, messages.decode("utf-8", "replace"), limit)


def _ran_out_of_memory(status: int, last_words: bytes) -> bool:
    """From 1.23 on, troff then aborts before it has written its message."""
    if status == -signal.SIGABRT and b"assert" not in last_words:
        return True
    return status != 0 and any(each in last_words for each in _OUT_OF_MEMORY)


def _limited(words: list[str], deadline: float) -> list[str]:
    if sys.platform == "win32":
        return words
    seconds = max(int(deadline - time.monotonic()), 0) + 5
    return ["/bin/sh", "-c", _WITH_LIMITS, "sh", str(seconds), str(MEMORY_BYTES // 1024), *words]


def _wait(
    process: "subprocess.Popen[bytes]", stdout: IO[bytes], stderr: IO[bytes], conditions: Conditions
) -> Limit | None:
    while process.poll() is None:
        if conditions.cancel.wait(_POLLING_INTERVAL):
            raise TypesettingCancelledError
        if time.monotonic() > conditions.deadline:
            return Limit.TIME
        if _size(stdout) > OUTPUT_BYTES or _size(stderr) > MESSAGE_BYTES:
            return Limit.OUTPUT
    return None


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _stop(process: "subprocess.Popen[bytes]") -> None:
    if process.poll() is None:
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()
