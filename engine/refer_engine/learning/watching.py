"""Running a build with wrappers first on its path."""

import errno
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from typing import NamedTuple

import refer_engine
from refer_engine.learning.calls import FilterCall, ReferCall, load_calls
from refer_engine.learning.environment import groff_folder, inherited_environment
from refer_engine.learning.wrapper import KINDS
from refer_engine.text.source import InputError

# Until Python is told otherwise it answers Ctrl-C with a traceback. `signal` takes a while to import.
_START = """\
import _signal, sys
if _signal.getsignal(_signal.SIGINT) != _signal.SIG_IGN:
    _signal.signal(_signal.SIGINT, _signal.SIG_DFL)
sys.path += {paths!a}
from refer_engine.learning.wrapper import main
main({wrappers!a}, {notes!a}, {start_ns})
"""


class WatchedBuild(NamedTuple):
    """`status` is negative if a signal ended it. A file changed since `start_ns` is one that it wrote."""

    status: int
    was_interrupted: bool
    start_ns: int
    refers: list[ReferCall]
    filters: list[FilterCall]


def watch(command: list[str], scratch: str) -> WatchedBuild:
    """`scratch` is an empty folder, to be kept while the result is in use.

    Raises OSError if the command cannot be started.
    """
    wrappers, notes = os.path.join(scratch, "bin"), os.path.join(scratch, "calls")
    os.mkdir(wrappers)
    os.mkdir(notes)
    start_ns = os.stat(notes).st_ctime_ns
    environment = inherited_environment()
    search_path = environment.get("PATH", os.defpath)
    paths = [os.path.dirname(refer_engine.__path__[0]), *(path for path in sys.path if os.path.isabs(path))]
    start = _START.format(paths=paths, wrappers=wrappers, notes=notes, start_ns=start_ns)
    groff_path = environment.get("GROFF_BIN_PATH")
    searched = os.pathsep.join(filter(None, [search_path, groff_path or groff_folder(search_path)]))
    for name in KINDS:
        # A build that asks whether a program is installed must get the true answer.
        if shutil.which(name, path=searched):
            _write_wrapper(os.path.join(wrappers, name), start)
    environment["PATH"] = os.pathsep.join([wrappers, search_path])
    if groff_path:
        environment["GROFF_BIN_PATH"] = os.pathsep.join([wrappers, groff_path])
    status, was_interrupted = _run(command, environment)
    refers, filters = load_calls(notes)
    return WatchedBuild(status, was_interrupted, start_ns, refers, filters)


def _write_wrapper(path: str, start: str) -> None:
    words = [sys.executable, "-I", "-S", "-c", start, os.path.basename(path)]
    with open(path, "wb") as file:
        file.write(os.fsencode(f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n'))
    os.chmod(path, 0o700)
    if not os.access(path, os.X_OK):
        raise InputError(
            os.path.dirname(path), "programs cannot be run from here; set TMPDIR to another folder"
        )


def _run(command: list[str], environment: dict[str, str]) -> tuple[int, bool]:
    """Its status, and whether a signal came. This process outlasts it, so that it can clean up."""
    received: list[int] = []
    started: list[subprocess.Popen[bytes]] = []

    def pass_on(number: int, frame: object) -> None:
        received.append(number)
        is_from_keyboard = number in (signal.SIGINT, signal.SIGQUIT) and _is_in_foreground()
        if started and not is_from_keyboard:  # The terminal has sent its signal to the build too.
            started[0].send_signal(number)

    numbers = (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP)
    earlier = {
        each: signal.signal(each, pass_on) for each in numbers if signal.getsignal(each) != signal.SIG_IGN
    }
    try:
        started.append(_start(command, environment))
        if received:
            started[0].send_signal(received[0])
        # Python would put off a signal that came just before a blocking wait until the build had ended.
        while (status := started[0].poll()) is None:
            time.sleep(0.01)
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
    return status, bool(received) or status < 0


def _start(command: list[str], environment: dict[str, str]) -> subprocess.Popen[bytes]:
    # Descriptors stay open, since a make above this one shares its jobs through a pair of them.
    try:
        return subprocess.Popen(command, env=environment, close_fds=False)
    except OSError as error:
        if error.errno != errno.ENOEXEC:
            raise
    # A script with no #! line, which shells run themselves.
    return subprocess.Popen(["/bin/sh", "-c", '"$@"', "sh", *command], env=environment, close_fds=False)


def _is_in_foreground() -> bool:
    try:
        with open("/dev/tty", "rb", buffering=0) as terminal:
            return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    except OSError:
        return False
