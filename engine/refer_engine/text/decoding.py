"""Bytes to text, in the encodings that people's editors save."""

import codecs
import re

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
LEGACY = "cp1252"  # It has all of Latin-1's printing characters, at the same codes.


def sniff(data: bytes) -> tuple[bytes, str]:
    """The byte-order mark, possibly empty, and the encoding of what follows it."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return mark, encoding
    head = data[:4096]
    if b"\0" in head and len(data) % 2 == 0:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) // 8 and min(even, odd) <= max(even, odd) // 16:
            return b"", "utf-16-be" if even > odd else "utf-16-le"
    if data.isascii():
        return b"", "utf-8"
    has_utf8 = not data.decode("utf-8", "ignore").isascii()
    return b"", "utf-8" if has_utf8 else LEGACY


def decode_as_saved(path: str, data: bytes) -> tuple[bytes, str, str]:
    """The mark, the encoding, and the text with its own line ends. Encoding it again loses nothing."""
    mark, encoding = sniff(data)
    try:
        return mark, encoding, data[len(mark) :].decode(encoding, _errors(encoding))
    except UnicodeDecodeError as error:
        line = data[len(mark) :][: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(path, f"damaged {encoding.upper()} text ({error.reason})", line) from None


def encode(text: str, encoding: str) -> bytes:
    """The inverse of decoding. Raises UnicodeEncodeError for a character the encoding lacks."""
    return text.encode(encoding, _errors(encoding))


def _errors(encoding: str) -> str:
    return "surrogateescape" if encoding in ("utf-8", LEGACY) else "strict"


def decode(path: str, data: bytes, *, allow_nul: bool = False) -> Source:
    """Read `data` as text, or raise InputError with the reason why it is none."""
    _, encoding, text = decode_as_saved(path, data)
    source = Source(path, text, encoding)
    if not allow_nul and "\0" in text:
        line = source.line(source.text.index("\0")) + 1
        raise InputError(path, "holds a NUL byte, so it is binary data and not text", line)
    _check_line_lengths(source)
    if not text.isascii():
        source.doubt = _doubt(source)
    return source


def _check_line_lengths(source: Source) -> None:
    for offset in range(limits.LINE_CHARACTERS, len(source.text), limits.LINE_CHARACTERS):
        line = source.line_span(offset)
        if line.end - line.start > limits.LINE_CHARACTERS:
            cause = f"line is longer than the limit of {limits.LINE_CHARACTERS:,} characters"
            raise InputError(source.path, cause, line.line)


def _doubt(source: Source) -> tuple[int, str] | None:
    if source.encoding == LEGACY:
        # Western words mix accented letters with plain ones; a long run means another code page.
        if run := re.search("[^\0-\x7f]{5}", source.text):
            return run.start(), (
                "the file is not UTF-8 and was read as Windows-1252, but does not look like it; "
                "save it as UTF-8"
            )
    elif (offset := _first_stray(source.text)) is not None:
        return offset, (
            f"byte 0x{ord(source.text[offset]) & 0xFF:02X} is not UTF-8 like the rest of the file, "
            "and was read as Windows-1252; save the file in one encoding"
        )
    return None


def _first_stray(text: str) -> int | None:
    try:
        text.encode()
    except UnicodeEncodeError as error:
        return error.start
    return None


def mend(text: str) -> str:
    """`text` with each stray byte read as Windows-1252. Its length stays the same."""
    if text.isascii() or _first_stray(text) is None:
        return text
    return re.sub(_STRAY, lambda stray: encode(stray[0], LEGACY).decode(LEGACY, "replace"), text)
