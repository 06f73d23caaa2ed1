"""Offsets in the engine's text, to and from the protocol's lines and columns.

pygls's own text store is not used: it also ends lines at form feeds, and splits the whole text
again for each position.
"""

from lsprotocol import types

from refer_engine.text.source import Source, Span

# A source from an editor that sent the file's byte-order mark, and counts it as a character.
MARKED = "utf-8-sig"


def width(text: str, encoding: str) -> int:
    """In the code units that columns are counted in."""
    if text.isascii() or encoding == "utf-32":
        return len(text)
    return (
        len(text.encode("utf-8", "surrogatepass"))
        if encoding == "utf-8"
        else len(text.encode("utf-16-le", "surrogatepass")) // 2
    )


def _margin(source: Source, line: int, encoding: str) -> int:
    return width("\ufeff", encoding) if line == 0 and source.encoding == MARKED else 0


def to_position(source: Source, offset: int, encoding: str) -> types.Position:
    line, column = source.position(offset)
    if line == 0 or not source.text.isascii():
        column = width(source.text[offset - column : offset], encoding) + _margin(source, line, encoding)
    return types.Position(line, column)


def to_range(span: Span, encoding: str) -> types.Range:
    source, start, end = span
    return types.Range(to_position(source, start, encoding), to_position(source, end, encoding))


def to_offset(source: Source, position: types.Position, encoding: str) -> int:
    """A position past the end of its line is that end, and likewise for the file."""
    start = source.offset_of_line(position.line)
    units = max(position.character - _margin(source, position.line, encoding), 0)
    before = source.text[start : min(source.line_end(start), start + units)]
    if before.isascii():
        return start + len(before)
    for count, character in enumerate(before):
        units -= width(character, encoding)
        if units < 0:
            return start + count
    return start + len(before)


def to_span(source: Source, where: types.Range, encoding: str) -> Span:
    start, end = sorted(to_offset(source, each, encoding) for each in (where.start, where.end))
    return Span(source, start, end)
