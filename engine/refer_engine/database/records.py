"""A database as a text and the places of its records. A record is parsed only when it is used."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from refer_engine.database.fields import Field, Fields, parse_fields
from refer_engine.text.decoding import mend
from refer_engine.text.source import Source, Span


class Layout(NamedTuple):
    """How a dialect divides a database: the pattern of a blank line, and whether `.` starts a field."""

    name: str
    blank: str
    dots: bool


GNU_LAYOUT = Layout("gnu", r"[ \t]*", dots=False)
ATT_LAYOUT = Layout("att", "", dots=True)


def record_bounds(text: str, layout: Layout) -> Sequence[int]:
    """The start and end of each paragraph in turn; the end is before its last line feed.

    Lines of `.[` and `.]` delimit records as blank lines do.
    """
    padded = f"\n\n{text}\n\n"
    # Looking ahead passes over the line of a field quickly.
    gaps = re.finditer(rf"\n(?=[^%])(?:(?:{layout.blank}|\.\[[ \t]*|\.\].*)\n)+", padded)
    edges = [edge - 2 for edge in chain.from_iterable(map(re.Match.span, gaps))]
    return array("I", edges[1:-1])


class Database:
    """The paragraphs of one file, numbered from 0. One with no field is a comment.

    For a file in another format, `text` is its translation, `format` its name, and `origins` the
    start and end of each record's entry in the source.
    """

    __slots__ = ("_bounds", "format", "layout", "origins", "source", "text")

    def __init__(
        self,
        source: Source,
        layout: Layout = GNU_LAYOUT,
        *,
        text: str | None = None,
        format: str = "refer",
        origins: Sequence[int] | None = None,
    ) -> None:
        self.source, self.layout, self.format, self.origins = source, layout, format, origins
        self.text = mend(source.text) if text is None else text
        self._bounds: Sequence[int] | None = None

    @property
    def bounds(self) -> Sequence[int]:
        if self._bounds is None:
            self._bounds = record_bounds(self.text, self.layout)
        return self._bounds

    @bounds.setter
    def bounds(self, known: Sequence[int]) -> None:
        self._bounds = known

    def __len__(self) -> int:
        return len(self.bounds) // 2

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator["Record"]:
        """The records, without the comments."""
        records = (Record(self, number) for number in range(len(self)))
        return (record for record in records if not record.is_comment)

    def text_of(self, number: int) -> str:
        bounds = self.bounds
        return self.text[bounds[2 * number] : bounds[2 * number + 1]]

    def texts(self, first: int = 0) -> Iterator[str]:
        bounds = self.bounds[2 * first :]
        return map(self.text.__getitem__, map(slice, bounds[::2], bounds[1::2]))

    def paragraphs(self, start: int, end: int) -> Iterator["Record"]:
        """The records and comments that touch a part of the text."""
        first = bisect_left(self.bounds, start) // 2
        last = (bisect_right(self.bounds, end) + 1) // 2
        return (Record(self, number) for number in range(first, last))

    def record_at(self, offset: int) -> "Record | None":
        """The record that a cursor in the source touches."""
        edges = self.bounds if self.origins is None else self.origins
        number = (bisect_right(edges, offset) - 1) // 2
        if number < 0 or offset > edges[2 * number + 1]:
            return None
        record = Record(self, number)
        return None if record.is_comment else record


class Record(NamedTuple):
    database: Database
    number: int

    @property
    def text(self) -> str:
        """Its lines as refer text, without the last line feed."""
        return self.database.text_of(self.number)

    @property
    def fields(self) -> Fields:
        return parse_fields(self.text, self.database.layout.dots)

    @property
    def is_comment(self) -> bool:
        text = self.text
        return text[0] != "%" and "\n%" not in text and not self.fields

    @property
    def span(self) -> Span:
        """Where it is written."""
        database = self.database
        edges = database.bounds if database.origins is None else database.origins
        return Span(database.source, edges[2 * self.number], edges[2 * self.number + 1])

    @property
    def head(self) -> Span:
        """The line of its first field, which stands for it in messages."""
        fields, span = self.fields, self.span
        skipped = fields[0].start if fields and self.database.origins is None else 0
        start = span.start + skipped
        return Span(span.source, start, min(span.end, span.source.line_end(start)))

    def span_of(self, field: Field) -> Span:
        """Where one of its fields is written; the entry's first line if it was translated."""
        if self.database.origins is not None:
            return self.head
        span = self.span
        return Span(span.source, span.start + field.start, span.start + field.end)


def looks_like_database(text: str) -> bool:
    """Whether the start of a file is mostly refer fields, as a document's never is."""
    head = "\n" + text[:16384]
    # Records may be wrapped like citations, but then nothing lies between them.
    if "\n.[" in head:
        outside = re.sub(r"(?s)\n\.\[\s*(?:\n%.*?)?(?:\n\.\]|\Z)", "", head.rpartition("\n")[0])
        if re.search(r"\n[^#\s]", outside):
            return False
    lines = [line for line in head.split("\n") if line.strip() and line[0] != "#"]
    names = [line[1] for line in lines if re.match(r"%[A-Za-z0-9@](\s|$|[A-Z][a-z])", line)]
    if not set(names) & set("ATQ") or len(set(names)) < 2:
        return False
    has_requests = any(line[0] == "." and line[1:2] not in "[]" for line in lines)
    return lines[0][0] == "%" or (3 * len(names) >= len(lines) and not has_requests)
