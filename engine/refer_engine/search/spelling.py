"""What becomes of a query's other letters on their way to the refer that builds a document."""

from enum import StrEnum, auto

_PRECONV_ESCAPES = {"\xa0": "\\~", "\xad": "\\%"}


class Spelling(StrEnum):
    ASCII = auto()  # nothing else can be relied on
    BYTES = auto()  # GNU refer reads the document as it is
    PRECONV = auto()  # GNU refer reads it after preconv
    ANY = auto()  # our refer reads it


def as_gnu_sees(query: str, spelling: Spelling, encoding: str = "utf-8") -> str:
    """An ASCII query with the same words. Other bytes divide words, but 0x80 to 0x9F are deleted."""
    if query.isascii():
        return query
    if spelling is Spelling.PRECONV:
        return "".join(c if c.isascii() else _PRECONV_ESCAPES.get(c, f"\\[u{ord(c):04X}]") for c in query)
    data = query.encode("utf-8" if encoding.startswith("utf") else encoding, "replace")
    return "".join(chr(byte) if byte < 0x80 else " " for byte in data if not 0x80 <= byte <= 0x9F)
