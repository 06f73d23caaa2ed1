"""What groff last said of each book, kept in place while the text is edited."""

from bisect import bisect_left
from collections.abc import Iterable
from contextlib import suppress

from refer_engine.project.book import Book
from refer_engine.text.files import Files
from refer_engine.text.findings import Edit, Finding, Note
from refer_engine.text.source import InputError, Source, Span


class GroffResults:
    """A book is known by its input files. A finding goes once the text under it is changed."""

    def __init__(self) -> None:
        self._by_book: dict[tuple[str, ...], list[Finding]] = {}

    @property
    def has_any(self) -> bool:
        return any(self._by_book.values())

    def replace(self, inputs: tuple[str, ...], findings: list[Finding]) -> bool:
        """True if that may change what is shown."""
        earlier = self._by_book.get(inputs)
        self._by_book[inputs] = findings
        return bool(earlier or findings)

    def of(self, book: Book, files: Files) -> list[Finding]:
        """At their places in the present texts."""
        inputs = book.build.inputs
        if not self._by_book.get(inputs):
            return []
        self._by_book[inputs] = _moved(self._by_book[inputs], files)
        return self._by_book[inputs]


class _ChangedStretch:
    """The one stretch of a file outside which its old and its new text are the same."""

    def __init__(self, old: Source, new: Source) -> None:
        self._new, self._growth = new, len(new.text) - len(old.text)
        self._start = _shared_length(old.text, new.text)
        self._end = len(old.text) - _shared_length(
            old.text[self._start :][::-1], new.text[self._start :][::-1]
        )

    def moved(self, span: Span) -> Span | None:
        if span.end <= self._start:
            start = span.start
        elif span.start >= self._end or self._start == self._end:
            # Text put in before a word may begin as the word does, and so seem to be put into it.
            start = span.start + self._growth
        else:
            return None
        moved = Span(self._new, start, start + len(span.text))
        is_same = start >= 0 and moved.text == span.text and _goes_on(moved) == _goes_on(span)
        return moved if is_same else None


def _shared_length(one: str, other: str) -> int:
    """Of their common beginning."""
    lengths = range(1, min(len(one), len(other)) + 1)
    return bisect_left(lengths, True, key=lambda length: not one.startswith(other[:length]))


def _goes_on(span: Span) -> bool:
    return span.source.text[span.end : span.end + 1].isalnum()


def _moved(findings: Iterable[Finding], files: Files) -> list[Finding]:
    changes: dict[Source, _ChangedStretch] = {}

    def moved(span: Span) -> Span | None:
        with suppress(InputError):
            now = files.read(span.source.path)
            if now is span.source:
                return span
            if span.source not in changes:
                changes[span.source] = _ChangedStretch(span.source, now)
            return changes[span.source].moved(span)
        return None

    kept = []
    for finding in findings:
        if span := moved(finding.span):
            notes = [Note(at, note.message) for note in finding.related if (at := moved(note.span))]
            fixes = []
            for fix in finding.fixes:
                edits = [Edit(at, edit.text) for edit in fix.edits if (at := moved(edit.span))]
                if len(edits) == len(fix.edits):
                    fixes.append(fix._replace(edits=tuple(edits)))
            kept.append(finding._replace(span=span, related=tuple(notes), fixes=tuple(fixes)))
    return kept
