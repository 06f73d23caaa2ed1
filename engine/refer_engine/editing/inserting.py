"""Where a citation goes when its record is picked from a list."""

import re
from typing import NamedTuple

from refer_engine.document.parser import Block, Citation, Syntax, node_at
from refer_engine.text.source import Source, Span

_BETWEEN_WORDS = re.compile(r"(?<!\\)\s")


class Insertion(NamedTuple):
    """`lines` are whole lines, without the last one's end. The cursor goes between their two new parts."""

    lines: Span
    lead: str
    rest: str = ""


def citation_insertion(source: Source, syntax: Syntax, offset: int, query: str) -> Insertion:
    """A citation finds one record, so one that has its keywords is followed by another, not added to."""
    citation = f".[\n{query}\n.]"
    line = _line_at(source, offset)
    node = node_at(source, syntax._replace(recover=True), offset)
    if node is None or offset == node.start:
        return _in_prose(line, offset - line.start, citation)
    if isinstance(node, Citation) and node.closing is None:
        return _in_unclosed(node, line, query)
    last = _line_at(source, node.span.end)
    if isinstance(node, Block) or node.query or node.fields.text.strip():
        return Insertion(last, f"{last.text}\n{citation}")
    keywords = f"{node.flags.strip()} {query}".lstrip()
    return Insertion(
        Span(source, node.start, last.end), f"{_line_at(source, node.start).text}\n{keywords}\n{last.text}"
    )


def _line_at(source: Source, offset: int) -> Span:
    start = source.line_start(offset)
    text = source.text[start : source.line_end(offset)].removesuffix("\r")
    return Span(source, start, start + len(text))


def _in_unclosed(citation: Citation, line: Span, query: str) -> Insertion:
    source = citation.source
    if source.text[citation.body_start : line.end].strip():
        return Insertion(line, f"{line.text.rstrip()} {query}".lstrip())
    opening = _line_at(source, citation.start)
    return Insertion(Span(source, opening.start, line.end), f"{opening.text}\n{query}\n.]")


def _in_prose(line: Span, column: int, citation: str) -> Insertion:
    text = line.text
    if column == 0:
        return Insertion(line, citation, f"\n{text}" if text else "")
    # A request stays whole. So does a word with its punctuation.
    space = None if text.startswith((".", "'")) else _BETWEEN_WORDS.search(text, column - 1)
    split = space.start() if space else len(text)
    before, after = text[:split].rstrip(), text[split:].lstrip()
    if after.startswith((".", "'")):
        after = f"\\&{after}"
    return Insertion(line, f"{before}\n{citation}" if before else citation, f"\n{after}" if after else "")
