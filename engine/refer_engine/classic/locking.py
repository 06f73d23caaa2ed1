"""Taking turns at a file that is read, extended and replaced."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress


@contextmanager
def turn_at(path: str) -> Iterator[None]:
    """Wait for other writers. The folder is locked, since replacing a file would drop a lock on it."""
    with ExitStack() as held:
        # Without locks, as on some network file systems, one writer at a time still works.
        with suppress(ImportError, OSError):
            import fcntl

            folder = os.open(os.path.dirname(os.path.realpath(path)), os.O_RDONLY)
            held.callback(os.close, folder)
            fcntl.flock(folder, fcntl.LOCK_EX)
        yield
