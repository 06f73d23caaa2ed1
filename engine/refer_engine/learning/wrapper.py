"""What runs under the name of refer, soelim, preconv or groff while a build is watched.

It notes the call and then becomes the real program, so that the output, the exit status and the
effect of a signal are that program's own.
"""

import errno
import os
import re
import select
import shutil
import signal
import stat
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NoReturn

from refer_engine.learning.arguments import filter_arguments, refer_arguments
from refer_engine.learning.calls import (
    CallInput,
    FilterCall,
    ReferCall,
    database_copy,
    identity_of,
    is_written_since,
    save_call,
)
from refer_engine.learning.environment import groff_folder, inherited_environment, path_without
from refer_engine.learning.lines import Lines
from refer_engine.learning.programs import identify, is_gnu
from refer_engine.text import limits
from refer_engine.text.files import read_bytes
from refer_engine.text.source import InputError

# Where the system has tools of the same names, groff's get a prefix.
KINDS = {
    "refer": "refer",
    "grefer": "refer",
    "refer-ls": "refer",
    "soelim": "soelim",
    "gsoelim": "soelim",
    "preconv": "preconv",
    "groff": "groff",
    "nroff": "groff",
    "gnroff": "groff",
}


def main(wrappers: str, notes: str, start_ns: int) -> NoReturn:
    """The program's name is the first argument."""
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)  # Python ignores them, and that would be inherited.
    name, *words = sys.argv[1:]
    environment = inherited_environment()
    search_path = path_without(wrappers, environment.get("PATH", os.defpath))
    program = shutil.which(name, path=search_path)
    if program is None:
        print(f"{name}: not found", file=sys.stderr)
        sys.exit(127)
    # A script that looks further along the path for the real program must not come back here.
    environment["PATH"] = search_path
    if KINDS[name] == "groff":
        if own := _groff_programs(environment, wrappers):
            environment["GROFF_BIN_PATH"] = os.pathsep.join([wrappers, own])
    elif name != "refer-ls" or words[:1] == ["refer"]:
        with suppress(OSError):  # A full disk must not fail the build.
            folder = os.path.join(notes, f"{time.time_ns()}-{os.getpid()}")
            os.mkdir(folder)
            if KINDS[name] == "refer":
                given = words[1:] if name == "refer-ls" else words
                _note_refer(folder, program, given, environment, start_ns)
            else:
                _note_filter(folder, KINDS[name], program, words, start_ns)
    _become(program, [name, *words], environment)


def _groff_programs(environment: dict[str, str], wrappers: str) -> str | None:
    """Where groff looks before it looks along PATH: in GROFF_BIN_PATH, or else in its own folder."""
    given = environment.get("GROFF_BIN_PATH")
    if given == wrappers and (ours := shutil.which("refer-ls", path=environment["PATH"])):
        # The build asked where refer-ls is, to have groff use our refer, and was told of its wrapper.
        return os.path.dirname(ours)
    return given or groff_folder(environment["PATH"])


def _become(program: str, words: list[str], environment: dict[str, str]) -> NoReturn:
    try:
        os.execve(program, words, environment)
    except OSError as error:
        if error.errno == errno.ENOEXEC:  # A script with no #! line, which shells run themselves.
            os.execve("/bin/sh", ["sh", program, *words[1:]], environment)
        print(f"{program}: {error.strerror}", file=sys.stderr)
        sys.exit(126)


def _note_refer(folder: str, path: str, words: list[str], environment: dict[str, str], start_ns: int) -> None:
    program = identify(path, environment["PATH"])
    arguments = refer_arguments(words, program, environment)
    if arguments is None:
        return
    default = environment.get("REFER", "")
    _copy_databases(folder, [*arguments.databases, default], start_ns)
    call = ReferCall(
        program=program,
        folder=os.getcwd(),
        arguments=arguments,
        inputs=_copy_inputs(folder, arguments.files, start_ns),
        output=identity_of(1),
        default_database=default,
        notes=folder,
        caller=_caller(),
    )
    save_call(folder, call)


def _note_filter(folder: str, kind: str, path: str, words: list[str], start_ns: int) -> None:
    if arguments := filter_arguments(words):
        call = FilterCall(
            kind=kind,
            folder=os.getcwd(),
            arguments=arguments,
            inputs=_copy_inputs(folder, arguments.files, start_ns),
            output=identity_of(1),
            writes_marks=is_gnu(path) and not arguments.is_raw,
        )
        save_call(folder, call)


def _caller() -> str:
    try:
        with open(f"/proc/{os.getppid()}/cmdline", "rb") as file:
            return os.fsdecode(file.read().replace(b"\0", b" "))
    except OSError:
        return ""


def _copy_databases(folder: str, names: list[str], start_ns: int) -> None:
    for name in names:
        if os.path.isfile(name) and is_written_since(name, start_ns):
            shutil.copyfile(name, database_copy(folder, name))


def _copy_inputs(folder: str, names: list[str], start_ns: int) -> list[CallInput]:
    """Copies are made now, as a temporary file may be gone or used again by the end of the build."""
    inputs = []
    for number, name in enumerate(dict.fromkeys(names)):
        copy = os.path.join(folder, f"input-{number}")
        descriptor = _descriptor(name)
        if descriptor is None:
            is_written = is_written_since(name, start_ns)
            inputs.append(CallInput(name, os.path.abspath(name), identity_of(name), copy, is_written))
        else:
            inputs.append(CallInput(name, "", identity_of(descriptor), copy))
        keep = partial(_keep, copy, start_ns)
        with suppress(OSError, InputError):
            if descriptor is None:
                keep(read_bytes(name))
            else:
                _copy_stream(descriptor, keep)
    return inputs


def _keep(copy: str, start_ns: int, content: bytes) -> None:
    names = [name for _, names in Lines(content).database_commands for name in names]
    _copy_databases(os.path.dirname(copy), names, start_ns)
    with open(copy + ".part", "wb") as file:
        file.write(content)
    os.rename(copy + ".part", copy)


def _descriptor(name: str) -> int | None:
    """The open file that a name stands for, as the shell's `<(command)` does."""
    if name in ("-", "/dev/stdin"):
        return 0
    numbered = re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,6})", name)
    return int(numbered[1]) if numbered else None


def _copy_stream(descriptor: int, keep: Callable[[bytes], None]) -> None:
    status = os.fstat(descriptor)
    if stat.S_ISREG(status.st_mode):
        position = os.lseek(descriptor, 0, os.SEEK_CUR)
        keep(os.pread(descriptor, min(status.st_size, limits.FILE_BYTES), position))
    elif stat.S_ISFIFO(status.st_mode) or stat.S_ISSOCK(status.st_mode):
        reading, writing = os.pipe()
        if os.fork() == 0:
            try:
                _pass_on(descriptor, writing, keep)
            finally:
                os._exit(0)
        os.dup2(reading, descriptor)
        os.close(reading)
        os.close(writing)


def _pass_on(source: int, destination: int, keep: Callable[[bytes], None]) -> None:
    """Feed the real program, and keep what passed before the program sees the end of it."""
    # Whoever reads the program's output waits until every copy of that descriptor is closed.
    for descriptor in map(int, os.listdir("/dev/fd")):
        if descriptor not in (source, destination):
            with suppress(OSError):
                os.close(descriptor)
    chunks, size = [], 0
    while select.select([source], [], []) and (chunk := os.read(source, 2**16)):
        size += len(chunk)
        if size <= limits.FILE_BYTES:
            chunks.append(chunk)
        while chunk:
            chunk = chunk[os.write(destination, chunk) :]
    if size <= limits.FILE_BYTES:
        keep(b"".join(chunks))
