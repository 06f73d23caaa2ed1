"""Reading files within the limits, and remembering them for as long as they stay the same."""

import os
import stat
import sys
import time
from collections.abc import Iterable

from refer_engine.text import limits
from refer_engine.text.decoding import UNSTATED, StatedEncodings, decode
from refer_engine.text.paths import identity
from refer_engine.text.source import InputError, Source

STANDARD_INPUT = "-"

Stamp = tuple[int, ...] | None

# File times tick coarsely, so a file written twice in one tick keeps its stamp. One read this
# soon after its last change is read again when the time has passed.
_SETTLING_NS = 50_000_000


def read_bytes(path: str, *, streams: bool = False) -> bytes:
    """A whole file. `streams` admits pipes, devices and "-": right for a name on the command line."""
    try:
        if streams and path == STANDARD_INPUT:
            return _within_limit(path, sys.stdin.fileno(), 0) if sys.stdin else b""
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise InputError(path, "is a folder, not a file")
        if not streams and not stat.S_ISREG(status.st_mode):
            kind = "pipe" if stat.S_ISFIFO(status.st_mode) else "device or socket"
            raise InputError(path, f"is a {kind}, not an ordinary file")
        with open(path, "rb", buffering=0) as file:
            return _within_limit(path, file.fileno(), status.st_size)
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from None
    except ValueError:
        raise InputError(repr(path), "is not a possible file name") from None


def _within_limit(path: str, descriptor: int, expected: int) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while max(size, expected) <= limits.FILE_BYTES:
        chunk = os.read(descriptor, max(expected - size, 2**16))
        if not chunk:
            return b"".join(chunks)
        chunks.append(chunk)
        size += len(chunk)
    raise InputError(path, f"is larger than the limit of {limits.FILE_BYTES >> 20} MiB")


def read_source(path: str, stated: StatedEncodings = UNSTATED, *, streams: bool = False) -> Source:
    return decode(path, read_bytes(path, streams=streams), stated)


def stamp(path: str) -> Stamp:
    """What changes when a file does. The inode and its change time catch a restored size and date."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_ctime_ns, status.st_mtime_ns, status.st_size, status.st_ino


class Files:
    """The files of a run or an editing session: open buffers first, then the disk.

    While a file is unchanged, `read` returns the same Source, so that results derived from it can
    be kept by identity. Every path asked about is watched: see `refresh`.
    """

    def __init__(self, stated: StatedEncodings = UNSTATED) -> None:
        self.stated = stated
        self._buffers: dict[str, Source] = {}
        self._read: dict[str, Source | InputError] = {}
        self._stamps: dict[str, Stamp] = {}
        self._real: dict[str, str] = {}
        self._unsettled: set[str] = set()

    def real(self, path: str) -> str:
        """The one name of a file, however it was reached."""
        if path not in self._real:
            self._real[path] = identity(path)
        return self._real[path]

    def open_buffer(self, source: Source) -> None:
        self._buffers[self.real(source.path)] = source

    def with_buffers(self, sources: Iterable[Source]) -> "Files":
        """The files as they would be with these texts. This object stays as it is."""
        from copy import copy

        other = copy(self)
        other._buffers = self._buffers | {self.real(source.path): source for source in sources}
        return other

    def close_buffer(self, path: str) -> None:
        self._buffers.pop(self.real(path), None)

    def is_buffer(self, path: str) -> bool:
        return self.real(path) in self._buffers

    def watch(self, path: str) -> Stamp:
        """Have `refresh` report changes to a file or folder, which need not exist."""
        if path not in self._stamps:
            found = self._stamps[path] = stamp(path)
            # On Windows the first of the two times is that of the file's creation.
            if found and any(abs(time.time_ns() - changed) < _SETTLING_NS for changed in found[:2]):
                self._unsettled.add(path)
        return self._stamps[path]

    def exists(self, path: str) -> bool:
        return self.watch(path) is not None or self.is_buffer(path)

    def read(self, path: str, *, streams: bool = False) -> Source:
        real = self.real(path)
        if real in self._buffers:
            return self._buffers[real]
        self.watch(path)
        if real not in self._read:
            self.watch(real)
            try:
                self._read[real] = read_source(path, self.stated, streams=streams)
            except InputError as error:
                self._read[real] = error.copy()
        found = self._read[real]
        if isinstance(found, InputError):
            raise found.copy()
        return found

    def forget(self, path: str) -> None:
        """Have a file read again, though it has not changed."""
        self._read.pop(self.real(path), None)

    def refresh(self, *, thorough: bool = True) -> set[str]:
        """Forget what has changed on disk, and return those paths. A quick look is at the files read."""
        watched = self._stamps if thorough else self._read
        changed = {path for path in watched if stamp(path) != self._stamps[path]} | self._unsettled
        self._unsettled = set()
        for path in changed:
            del self._stamps[path]
            self._real.pop(path, None)
            self.watch(path)
            self._reread(path)
        return changed

    def _reread(self, path: str) -> None:
        old = self._read.pop(path, None)
        if isinstance(old, Source) and path not in self._buffers:
            try:
                new = read_source(old.path, self.stated)
            except InputError:
                return
            same = (new.text, new.encoding, new.newline) == (old.text, old.encoding, old.newline)
            self._read[path] = old if same else new
