"""What every command shares: how it ends, and how it reports."""

import gc
import io
import os
import sys
from collections.abc import Callable
from typing import NoReturn

from refer_engine import __version__
from refer_engine.text.paths import IS_WINDOWS
from refer_engine.text.source import InputError

Command = Callable[[list[str]], int]


def run(name: str, command: Command, arguments: list[str] | None = None) -> NoReturn:
    """Run a command as the whole process. Bad input, a closed pipe and Ctrl-C end it without a traceback."""
    # The engine makes many small tuples and few cycles, so frequent collection only costs time.
    gc.set_threshold(20_000, 20, 50)
    if IS_WINDOWS:
        _print_as_elsewhere()
    try:
        try:
            status = command(sys.argv[1:] if arguments is None else arguments)
        except InputError as error:
            complain(name, str(error))
            status = 1
        except SystemExit as leaving:
            status = leaving.code if isinstance(leaving.code, int) else int(leaving.code is not None)
        sys.stdout.flush()
    except BrokenPipeError:
        _die_of("SIGPIPE")
    except KeyboardInterrupt:
        _die_of("SIGINT")
    except MemoryError:
        complain(name, "out of memory")
        status = 1
    except OSError as error:
        complain(name, f"{error.filename or 'output'}: {error.strerror}")
        status = 1
    sys.stderr.flush()
    # Freeing a large database object by object would take longer than most runs.
    os._exit(status)


def _print_as_elsewhere() -> None:
    """Into a pipe, Windows would print in a code page and with CRLF, unlike the bytes that we write."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _die_of(name: str) -> NoReturn:
    """End as the signal would have, which is how make and the shell know to stop too."""
    import signal

    if number := getattr(signal, name, None):
        signal.signal(number, signal.SIG_DFL)
        os.kill(os.getpid(), number)
    os._exit(1)


def complain(name: str, message: str) -> None:
    print(f"{name}: {message}", file=sys.stderr)


def write(data: bytes) -> None:
    """All of `data` to standard output, which takes only a part at a time when it is unbuffered."""
    rest = memoryview(data)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) or 0 :]


def version(name: str) -> str:
    return f"{name} (refer-ls) {__version__}"
