"""The lines of a document that refer acts on. All between them is text."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from refer_engine.text.source import Source, Span


class Syntax(NamedTuple):
    """What the parser looks for.

    `extensions` are GNU's: command blocks, `.lf` lines and citation flags. `dots` lets a dot start
    a field. With `recover`, an unclosed citation or block ends where its writer probably meant it
    to, rather than swallowing what follows as it does in a build.
    """

    extensions: bool = True
    dots: bool = False
    blocks: bool = True
    compatible: bool = False
    recover: bool = False


def _lines(source: Source, start: int, end: int) -> Span:
    """Whole lines, without the last line feed."""
    return Span(source, start, end - 1 if source.text[end - 1] == "\n" else end)


class Citation(NamedTuple):
    """`.[opening`, then flags, keywords and fields in that order, then `.]closing`."""

    source: Source
    start: int
    body_start: int
    keywords_start: int
    fields_start: int
    body_end: int
    end: int
    opening: str
    closing: str | None  # None if there is no closing line

    @property
    def span(self) -> Span:
        return _lines(self.source, self.start, self.end)

    @property
    def flags(self) -> str:
        return self.source.text[self.body_start : self.keywords_start]

    @property
    def query(self) -> str:
        return self.source.text[self.keywords_start : self.fields_start].strip()

    @property
    def keywords(self) -> Span:
        return Span(self.source, self.keywords_start, self.fields_start).stripped()

    @property
    def fields(self) -> Span:
        return Span(self.source, self.fields_start, self.body_end)

    @property
    def is_list(self) -> bool:
        return self.source.text[self.body_start : self.body_end].strip() == "$LIST$"


class Block(NamedTuple):
    """Commands between `.R1` and `.R2`."""

    source: Source
    start: int
    body: Span
    end: int
    is_closed: bool

    @property
    def span(self) -> Span:
        return _lines(self.source, self.start, self.end)


class LineMark(NamedTuple):
    """An `.lf` line, which gives the next line a number and perhaps a file name, if it is well formed."""

    source: Source
    start: int
    end: int
    number: int | None
    name: str | None  # as it is written

    @property
    def path(self) -> str | None:
        """From groff 1.24 on, a quote opens the name."""
        return self.name and self.name.removeprefix('"')


class Inclusion(NamedTuple):
    """A `.so` line. To refer it is text; soelim replaces it with the file.

    It may also be a call of mom's `.INCLUDE`, which only troff follows.
    """

    source: Source
    start: int
    end: int
    name: Span

    @property
    def is_by_macro(self) -> bool:
        return self.source.text.startswith(".INCLUDE", self.start)


Node = Citation | Block | LineMark | Inclusion

# GNU refer reads flags up to the first other character, which begins the keywords.
_FLAGS_AND_SPACE = "#[] \t\n\f\v"
_INCLUSION = r'\.(?:so|INCLUDE)[ \t]+"?((?:\\ |[^\n"])*?)[ \t]*(?:\\?"|\n|$)'
# Only a name that opens with a quote may hold spaces.
_LINE_MARK = r' *([0-9]{1,9})(?: +("[^\n\\]*[^ \n\\]|[^ \n\\]+))? *\n?'
_BRACKET_LINE = re.compile(r"\n\.[][]")
_CANDIDATE = re.compile(r"\n\.(?:\[|R1|lf|so[ \t]|INCLUDE[ \t])")


def parse(source: Source, syntax: Syntax, start: int = 0) -> Iterator[Node]:
    """The nodes from `start`, which begins a line."""
    text = source.text
    while start < len(text):
        node = _node_at(source, syntax, start) if text[start] == "." else None
        if node:
            yield node
        found = _CANDIDATE.search(text, node.end - 1 if node else start)
        start = found.start() + 1 if found else len(text)


def _next_line(text: str, offset: int) -> int:
    return text.find("\n", offset) + 1 or len(text)


def _line_starting(text: str, prefix: str, line_start: int) -> int:
    """Where the next line with that prefix starts, counting this one; or the end of the text."""
    return text.find("\n" + prefix, line_start - 1) + 1 or len(text)


def _node_at(source: Source, syntax: Syntax, start: int) -> Node | None:
    text = source.text
    end = _next_line(text, start)
    if text.startswith(".[", start):
        return _citation(source, syntax, start, end)
    request = text[start : start + 3]
    if request in (".so", ".IN") and (name := re.compile(_INCLUSION).match(text, start, end)):
        return Inclusion(source, start, end, Span(source, *name.span(1)))
    if syntax.extensions and (syntax.compatible or text[start + 3 : start + 4] in " \n"):
        if request == ".R1" and syntax.blocks:
            return _block(source, syntax, start, end)
        if request == ".lf":
            mark = re.fullmatch(_LINE_MARK, text[start + 3 : end])
            if mark is None:
                return LineMark(source, start, end, number=None, name=None)
            return LineMark(source, start, end, number=int(mark[1]), name=mark[2])
    return None


def _citation(source: Source, syntax: Syntax, start: int, body: int) -> Citation:
    text = source.text
    opening = text[start + 2 : body].removesuffix("\n")
    if body_end := _closing_line(text, body, syntax):
        end = _next_line(text, body_end)
        closing: str | None = text[body_end + 2 : end].removesuffix("\n")
    else:
        body_end = end = _likely_end(text, opening, body) if syntax.recover else len(text)
        closing = None
    fields = body_end
    marks = ("\n%", "\n.") if syntax.dots else ("\n%",)
    for mark in marks:
        fields = text.find(mark, body - 1, fields) + 1 or fields
    keywords = body
    while syntax.extensions and keywords < fields and text[keywords] in _FLAGS_AND_SPACE:
        keywords += 1
    return Citation(
        source,
        start,
        body_start=body,
        keywords_start=keywords,
        fields_start=fields,
        body_end=body_end,
        end=end,
        opening=opening,
        closing=closing,
    )


def _closing_line(text: str, body: int, syntax: Syntax) -> int:
    """Where it starts; or 0. To recover, it must come before the next citation."""
    if not syntax.recover:
        return text.find("\n.]", body - 1) + 1
    found = _BRACKET_LINE.search(text, body - 1)
    return found.start() + 1 if found and found[0] == "\n.]" else 0


def _likely_end(text: str, opening: str, body: int) -> int:
    """An unclosed citation is taken to be one line of keywords and any fields."""
    if ".]" in opening or text.startswith(".", body):
        return body
    end = _next_line(text, body)
    while text.startswith("%", end):
        end = _next_line(text, end)
    return end


def _block(source: Source, syntax: Syntax, start: int, body: int) -> Block:
    text = source.text
    limit = _line_starting(text, ".R1", body) if syntax.recover else len(text)
    at = body
    while at := text.find("\n.R2", at - 1, limit) + 1:
        if syntax.compatible or text[at + 3 : at + 4] in " \n":
            return Block(source, start, Span(source, body, at), _next_line(text, at), is_closed=True)
        at += 3
    end = _line_starting(text, ".", body) if syntax.recover else len(text)
    return Block(source, start, Span(source, body, end), end, is_closed=False)


@lru_cache(maxsize=4)
def node_at(source: Source, syntax: Syntax, offset: int) -> Citation | Block | None:
    """The citation or block that a cursor is in, found without parsing the whole document."""
    text = source.text
    line_end = source.line_end(offset)
    start = text.rfind("\n.[", 0, line_end) + 1
    start = text.rfind("\n.R1", start, line_end) + 1 or start
    node = _node_at(source, syntax, start) if text.startswith((".[", ".R1"), start) else None
    if not isinstance(node, Citation | Block):
        return None
    is_closed = node.is_closed if isinstance(node, Block) else node.closing is not None
    is_open_at_end = not is_closed and offset == node.end == len(text)
    if isinstance(node, Citation) and is_open_at_end:
        is_open_at_end = node.body_start == offset or text[-1] != "\n"
    return node if offset <= node.span.end or is_open_at_end else None
