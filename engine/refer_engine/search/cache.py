"""Results that are slow to make, kept in the user's cache folder. Losing one costs only time.

An entry is named after its database's path, and starts with a digest of the text that it was made
from and a checksum of its own content. So a stale, foreign or damaged entry is simply not found.
"""

import os
import struct
import sys
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from hashlib import sha1

from refer_engine import __version__
from refer_engine.text.files import read_bytes
from refer_engine.text.source import InputError

# Change it when the same text would give another entry.
_FORMAT = f"refer-ls cache 1 {__version__} {sys.byteorder} {sys.version_info[:2]}\n".encode()
_UNUSED_SECONDS = 30 * 86400
_SCRATCH_SECONDS = 3600
_TOTAL_BYTES = 2**30


def cache_folder() -> str:
    if os.path.isabs(root := os.environ.get("XDG_CACHE_HOME", "")):
        return os.path.join(root, "refer-ls")
    if sys.platform == "linux":
        # It is what platformdirs would say, and importing that would add a third to a short run.
        return os.path.expanduser("~/.cache/refer-ls")
    from platformdirs import user_cache_dir

    return user_cache_dir("refer-ls")


def digest(text: str) -> bytes:
    summed = sha1(usedforsecurity=False)
    for start in range(0, len(text), 2**18):
        summed.update(text[start : start + 2**18].encode("utf-8", "surrogatepass"))
    return summed.digest()


def _entry(path: str, kind: str) -> str:
    return os.path.join(cache_folder(), f"{digest(os.path.realpath(path)).hex()}.{kind}")


def load(path: str, kind: str, text_digest: bytes) -> list[memoryview] | None:
    """The parts stored for this text, if they are whole."""
    entry, head = _entry(path, kind), _FORMAT + text_digest
    try:
        data = memoryview(read_bytes(entry))
    except InputError:
        return None
    body = data[len(head) + 4 :]
    if data[: len(head) + 4] != head + struct.pack("I", zlib.crc32(body)):
        return None
    with suppress(OSError):
        os.utime(entry)
    parts = []
    while body:
        (size,) = struct.unpack_from("I", body)
        parts.append(body[4 : 4 + size])
        body = body[4 + size :]
    return parts


def store(path: str, kind: str, text_digest: bytes, parts: Sequence[bytes]) -> None:
    from refer_engine.text.writing import write_atomically

    body = [piece for part in parts for piece in (struct.pack("I", len(part)), part)]
    checksum = 0
    for piece in body:
        checksum = zlib.crc32(piece, checksum)
    with suppress(OSError, InputError):
        os.makedirs(cache_folder(), mode=0o700, exist_ok=True)
        prune()
        head = _FORMAT + text_digest + struct.pack("I", checksum)
        write_atomically(_entry(path, kind), [head, *body], durable=False)


def prune() -> None:
    """Remove what has not been used for a month, what a killed writer left, and the oldest beyond 1 GiB."""
    entries = []
    with os.scandir(cache_folder()) as listing:
        for entry in listing:
            with suppress(OSError):
                entries.append((time.time() - entry.stat().st_mtime, entry.stat().st_size, entry.path))
    total = 0
    for age, size, path in sorted(entries):
        total += size
        if total > _TOTAL_BYTES or age > (_SCRATCH_SECONDS if path.endswith(".tmp") else _UNUSED_SECONDS):
            with suppress(OSError):
                os.unlink(path)
