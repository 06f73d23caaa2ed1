"""Replacing files so that a reader, or a kill, meets the old content or the new."""

import os
import re
import stat
from bisect import bisect_left
from collections.abc import Iterable
from contextlib import suppress

from refer_engine.text.decoding import decode_as_saved, encode
from refer_engine.text.files import read_bytes
from refer_engine.text.findings import Edit
from refer_engine.text.source import InputError, Source


def write_atomically(path: str, data: bytes | Iterable[bytes], *, durable: bool = True) -> None:
    """Replace the file that `path` leads to, keeping its permissions. Raises InputError.

    Without `durable` a power cut may leave it damaged, which suits a cache.
    """
    chunks = [data] if isinstance(data, bytes) else data
    target = os.path.realpath(path)
    folder, name = os.path.split(target)
    scratch = os.path.join(folder, f".{name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        old = os.stat(path) if os.path.exists(path) else None
        if old and not stat.S_ISREG(old.st_mode):
            with open(path, "wb") as stream:
                stream.writelines(chunks)
            return
        try:
            with open(scratch, "xb") as file:
                if old:
                    _inherit(scratch, old)
                file.writelines(chunks)
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
            os.replace(scratch, target)
        finally:
            with suppress(FileNotFoundError):
                os.unlink(scratch)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(path, f"cannot be written: {error.strerror or error}") from None


def _inherit(path: str, old: os.stat_result) -> None:
    with suppress(OSError, AttributeError):
        os.chown(path, old.st_uid, old.st_gid)
    os.chmod(path, stat.S_IMODE(old.st_mode))


def save_edits(source: Source, *rounds: Iterable[Edit]) -> None:
    """Apply edits to the file behind `source`. Each round is to the text that the last one left."""
    data = read_bytes(source.path) if source.text or os.path.exists(source.path) else b""
    write_atomically(source.path, edited_bytes(source, data, *rounds))


def edited_bytes(source: Source, data: bytes, *rounds: Iterable[Edit]) -> bytes:
    """A file's content after edits, with its encoding, its mark and every line's own end kept."""
    mark, encoding, saved = decode_as_saved(source.path, data, source.encoding)
    as_saved = Source(source.path, saved)
    if as_saved.text != source.text:
        raise InputError(source.path, "changed while it was being edited; nothing was written")
    for edits in rounds:
        saved = _applied(as_saved, saved, edits)
    return mark + _encoded(source, saved, encoding)


def _applied(source: Source, saved: str, edits: Iterable[Edit]) -> str:
    # Where, in the source's text, a line feed stands for two characters of the file.
    doubled = [pair.start() - n for n, pair in enumerate(re.finditer("\r\n", saved))]
    pieces: list[str] = []
    done = 0
    for edit in sorted(edits, key=lambda edit: (edit.span.start, edit.span.end)):
        start = edit.span.start + bisect_left(doubled, edit.span.start)
        pieces += saved[done:start], edit.text.replace("\n", source.newline)
        done = edit.span.end + bisect_left(doubled, edit.span.end)
    return "".join(pieces) + saved[done:]


def _encoded(source: Source, text: str, encoding: str) -> bytes:
    try:
        return encode(text, encoding)
    except UnicodeEncodeError as error:
        cause = f"its encoding, {encoding}, has no {text[error.start]!r}; save it as UTF-8 first"
        raise InputError(source.path, cause, text.count("\n", 0, error.start) + 1) from None
