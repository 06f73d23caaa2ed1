"""Text for a person to read, with no markup yet."""

from collections.abc import Sequence
from typing import NamedTuple

from refer_engine.checks.searches import location
from refer_engine.database.fields import Fields
from refer_engine.database.records import Record
from refer_engine.output.readable import readable_reference
from refer_engine.text.source import Span
from refer_engine.troff.escapes import Run, to_runs


class Code(NamedTuple):
    """Text to show as it would be typed."""

    text: str


Piece = str | Run | Code


class Paragraph(NamedTuple):
    """A listing is lines of troff, to be shown as they are."""

    pieces: Sequence[Piece]
    is_item: bool = False
    is_listing: bool = False


Preview = list[Paragraph]


class Hover(NamedTuple):
    span: Span
    preview: Preview


def paragraph(*pieces: Piece) -> Paragraph:
    return Paragraph(pieces)


def item(*pieces: Piece) -> Paragraph:
    return Paragraph(pieces, is_item=True)


def listing(text: str) -> Paragraph:
    return Paragraph([text], is_listing=True)


def bold(text: str) -> Run:
    return Run(text, bold=True)


def reference_preview(fields: Fields, record: Record | None, *facts: Piece) -> Preview:
    """The reference, its annotation, and a line of `facts` that ends with where it comes from."""
    preview = [paragraph(*readable_reference(fields) or [Run("An empty reference.")])]
    preview += (paragraph(*to_runs(annotation)) for annotation in fields.all("X"))
    return [*preview, paragraph(*facts, Code(location(record)) if record else "written in the citation")]
