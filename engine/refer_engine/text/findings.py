"""What is wrong with a file and how to mend it, as plain data."""

from collections.abc import Iterable
from typing import NamedTuple

from refer_engine.text.source import Source, Span

ERROR, WARNING, INFORMATION, HINT = "error", "warning", "information", "hint"

# Codes are a stable interface, and each has a section in docs/diagnostics.md.
SEVERITIES = {
    "missing-reference": ERROR,
    "ambiguous-reference": ERROR,
    "no-database": ERROR,
    "unterminated-citation": ERROR,
    "empty-citation": ERROR,
    "unterminated-commands": ERROR,
    "unknown-command": ERROR,
    "malformed-command": ERROR,
    "bad-label-expression": ERROR,
    "list-without-accumulate": ERROR,
    "missing-include": ERROR,
    "include-cycle": ERROR,
    "unreadable-file": ERROR,
    "bad-setting": ERROR,
    "broken-entry": ERROR,
    "accumulation-lost": WARNING,
    "ignored-fields": WARNING,
    "ignored-text": WARNING,
    "invisible-text": WARNING,
    "unattached-label": WARNING,
    "unread-include": WARNING,
    "not-portable": WARNING,
    "uncertain-encoding": WARNING,
    "unnamed-database": INFORMATION,
    "duplicate-record": WARNING,
    "duplicate-key": WARNING,
    "key-prefix": WARNING,
    "uncitable-record": WARNING,
    "ambiguous-record": WARNING,
    "merged-records": WARNING,
    "repeated-field": WARNING,
    "comment-in-record": WARNING,
    "inverted-name": WARNING,
    "several-names": WARNING,
    "no-title": WARNING,
    "no-author": WARNING,
    "no-date": WARNING,
    "no-year": WARNING,
    "foreign-entry": WARNING,
    "uncited-record": HINT,
}


class Edit(NamedTuple):
    """Replace a span with text, whose line ends are line feeds."""

    span: Span
    text: str


class Fix(NamedTuple):
    """Edits that go together. A `safe` fix needs no judgement, so `check --fix` may apply it.

    `creates` lists the sources among the edits that are new, empty files.
    """

    title: str
    edits: tuple[Edit, ...]
    safe: bool = False
    creates: tuple[Source, ...] = ()


class Note(NamedTuple):
    """Another place that bears on a finding."""

    span: Span
    message: str


class Finding(NamedTuple):
    code: str
    span: Span
    message: str
    related: tuple[Note, ...] = ()
    fixes: tuple[Fix, ...] = ()

    @property
    def severity(self) -> str:
        return SEVERITIES[self.code]


def insertion(source: Source, offset: int, text: str) -> Edit:
    return Edit(Span(source, offset, offset), text)


def edited(source: Source, edits: Iterable[Edit]) -> str:
    """The text of `source` after those of the edits that are in it. They must not overlap."""
    pieces: list[str] = []
    done = 0
    for edit in sorted((e for e in edits if e.span.source is source), key=lambda e: e.span[1:]):
        pieces += source.text[done : edit.span.start], edit.text
        done = edit.span.end
    return "".join(pieces) + source.text[done:]
