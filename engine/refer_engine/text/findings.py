"""What is wrong with a file and how to mend it, as plain data."""

from collections.abc import Iterable
from typing import NamedTuple

from refer_engine.rules.rule import HINT, FixKind, Rule
from refer_engine.text.source import Source, Span


class Edit(NamedTuple):
    """Replace a span with text, whose line ends are line feeds."""

    span: Span
    text: str


class Fix(NamedTuple):
    """Edits that go together. `kind` is one of its rule's; a refactoring has none.

    `creates` lists the sources among the edits that are new, empty files. `cursor` is where the
    writer has work left to do, as a place in the text after the edits.
    """

    title: str
    edits: tuple[Edit, ...]
    kind: FixKind | None = None
    creates: tuple[Source, ...] = ()
    cursor: Span | None = None


class Note(NamedTuple):
    """Another place that bears on a finding."""

    span: Span
    message: str


class Finding(NamedTuple):
    """`is_harmless` says that no document suffers from it, which makes it a hint."""

    rule: Rule
    span: Span
    message: str
    related: tuple[Note, ...] = ()
    fixes: tuple[Fix, ...] = ()
    is_harmless: bool = False

    @property
    def code(self) -> str:
        return self.rule.code

    @property
    def severity(self) -> str:
        return HINT if self.is_harmless else self.rule.severity


def insertion(source: Source, offset: int, text: str) -> Edit:
    return Edit(Span(source, offset, offset), text)


def edited(source: Source, edits: Iterable[Edit]) -> str:
    """The text of `source` after those of the edits that are in it. They must not overlap."""
    pieces: list[str] = []
    done = 0
    own = (edit for edit in edits if edit.span.source is source)
    for edit in sorted(own, key=lambda edit: (edit.span.start, edit.span.end)):
        pieces += source.text[done : edit.span.start], edit.text
        done = edit.span.end
    return "".join(pieces) + source.text[done:]
