"""Bytes to text, in the encodings that people's editors save."""

import codecs
import re
from collections.abc import Callable

from refer_engine.text import limits
from refer_engine.text.source import InputError, Source

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_STRAY = "[\udc80-\udcff]"
# Surrogates that no decoded text has.
_SEAL, _SEALED = 0xDD00, "[\udd80-\uddff]+"
LEGACY = "cp1252"  # It has all of Latin-1's printing characters, at the same codes.
TAG_BYTES = 1024  # A file names its encoding this near to its start.


class StatedEncodings:
    """What is said of the files' encodings outside them. The values are the names of Python's codecs.

    `option` is from --encoding, and overrides a file's coding tag. `of_project` gives what a file's
    project says, which a tag overrides. It may be slow, so it is asked only about text that is not UTF-8.
    """

    def __init__(
        self, option: str | None = None, of_project: Callable[[str], str | None] = lambda path: None
    ) -> None:
        self.option, self.of_project = option, of_project


UNSTATED = StatedEncodings()


def sniff(data: bytes) -> tuple[bytes, str]:
    """The byte-order mark, possibly empty, and an encoding good enough for a look at what follows it."""
    mark = _mark(data)
    if encoding := _wide_encoding(data):
        return mark, encoding
    if mark or data.isascii():
        return mark, "utf-8"
    has_utf8 = not data.decode("utf-8", "ignore").isascii()
    return b"", "utf-8" if has_utf8 else LEGACY


def _mark(data: bytes) -> bytes:
    return next((mark for mark in _MARKS if data.startswith(mark)), b"")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 by its mark, or UTF-16 by the NUL bytes of its ASCII characters."""
    if mark := _mark(data):
        return _MARKS[mark] if is_wide(_MARKS[mark]) else None
    head = data[:4096]
    if b"\0" in head and len(data) % 2 == 0:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) // 8 and min(even, odd) <= max(even, odd) // 16:
            return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode_as_saved(path: str, data: bytes, encoding: str | None = None) -> tuple[bytes, str, str]:
    """The mark, the encoding, and the text with its own line ends. Encoding it again loses nothing.

    `encoding` is the one that `decode` found for the same data.
    """
    mark = _mark(data)
    if mark or encoding is None:
        mark, encoding = sniff(data)
    try:
        return mark, encoding, data[len(mark) :].decode(encoding, _errors(encoding))
    except UnicodeDecodeError as error:
        line = data[len(mark) :][: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(path, f"damaged {encoding.upper()} text ({error.reason})", line) from None


def encode(text: str, encoding: str) -> bytes:
    """The inverse of decoding. Raises UnicodeEncodeError for a character the encoding lacks."""
    return text.encode(encoding, _errors(encoding))


def is_wide(encoding: str) -> bool:
    """Whether even ASCII takes more than a byte, so that troff cannot read it."""
    return encoding.startswith(("utf-16", "utf-32"))


def _errors(encoding: str) -> str:
    return "strict" if is_wide(encoding) else "surrogateescape"


def decode(path: str, data: bytes, stated: StatedEncodings = UNSTATED, *, allow_nul: bool = False) -> Source:
    """Read `data` as text, or raise InputError with the reason why it is none."""
    source = _plain_source(path, data, stated)
    if source is None:
        from refer_engine.text.legacy import legacy_source

        source = legacy_source(path, data, stated)
    if not allow_nul and "\0" in source.text:
        line = source.line(source.text.index("\0")) + 1
        raise InputError(path, "holds a NUL byte, so it is binary data and not text", line)
    _check_line_lengths(source)
    return source


def _plain_source(path: str, data: bytes, stated: StatedEncodings) -> Source | None:
    """The usual case: text that is plainly Unicode. None if the encoding must be looked into."""
    encoding = _wide_encoding(data)
    if encoding is None and stated.option and is_wide(stated.option) and b"\0" in data:
        encoding = stated.option
    if encoding:
        _, encoding, text = decode_as_saved(path, data, encoding)
        return Source(path, text, encoding)
    head = data[:TAG_BYTES].lower()
    if stated.option or (b"coding" in head and (b"-*-" in head or b"encoding: " in head)):
        return None
    try:
        return Source(path, data.decode("utf-8-sig"))
    except UnicodeDecodeError:
        return None


def encoding_for_additions(source: Source, stated: StatedEncodings) -> str:
    """A file that is all ASCII so far, and names no encoding, takes that of its project."""
    if source.encoding != "utf-8" or stated.option or not source.text.isascii():
        return source.encoding
    of_project = stated.of_project(source.path)
    if of_project is None or of_project == "ascii" or is_wide(of_project):
        return "utf-8"
    from refer_engine.text.encoding_names import find_tag

    return "utf-8" if find_tag(source.text[:TAG_BYTES]) else of_project


def _check_line_lengths(source: Source) -> None:
    for offset in range(limits.LINE_CHARACTERS, len(source.text), limits.LINE_CHARACTERS):
        line = source.line_span(offset)
        if line.end - line.start > limits.LINE_CHARACTERS:
            cause = f"line is longer than the limit of {limits.LINE_CHARACTERS:,} characters"
            raise InputError(source.path, cause, line.line)


def first_stray(text: str) -> int | None:
    """The offset of the first byte that the encoding could not explain."""
    try:
        text.encode()
    except UnicodeEncodeError as error:
        return error.start
    return None


def mend(text: str) -> str:
    """`text` with each stray byte read as Windows-1252. Its length stays the same."""
    if text.isascii() or first_stray(text) is None:
        return text
    return re.sub(_STRAY, lambda stray: encode(stray[0], LEGACY).decode(LEGACY, "replace"), text)


def sealed(text: str) -> str:
    """Text of an unknown encoding, with each byte beyond ASCII as a character that stands for just that.

    Nothing then escapes it, and `encode_sealed` gives the same bytes back.
    """
    if text.isascii():
        return text
    return "".join(chr(_SEAL + byte if byte > 127 else byte) for byte in encode(text, LEGACY))


def is_sealed(text: str) -> bool:
    return re.search(_SEALED, text) is not None


def encode_sealed(text: str, encode_rest: Callable[[str], bytes]) -> bytes:
    """The bytes that are sealed in a text, and between them the rest of it."""
    chunks = []
    for piece in re.split(f"({_SEALED})", text):
        chunks.append(bytes(ord(each) - _SEAL for each in piece) if is_sealed(piece) else encode_rest(piece))
    return b"".join(chunks)
