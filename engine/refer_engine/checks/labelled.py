"""Findings for a book that neatrefer builds, which finds a record by its `%L` label alone."""

from collections.abc import Iterator

from refer_engine.checks.searches import quoted
from refer_engine.database.summary import summary
from refer_engine.project.book import Book
from refer_engine.rules.citations import (
    AMBIGUOUS_REFERENCE,
    LIST_WITHOUT_ACCUMULATE,
    MISSING_REFERENCE,
    NOT_PORTABLE,
)
from refer_engine.rules.commands import ACCUMULATION_LOST
from refer_engine.text.findings import Finding, Note
from refer_engine.text.source import Span

# These are about how the other refers search and list.
_NOT_FOR_NEATREFER = (
    MISSING_REFERENCE,
    AMBIGUOUS_REFERENCE,
    NOT_PORTABLE,
    LIST_WITHOUT_ACCUMULATE,
    ACCUMULATION_LOST,
)


def by_label(findings: list[Finding], book: Book) -> list[Finding]:
    """The same findings, if the book is not neatrefer's."""
    if book.build.labels is None:
        return findings
    return [*(each for each in findings if each.rule not in _NOT_FOR_NEATREFER), *_missing_labels(book)]


def _missing_labels(book: Book) -> Iterator[Finding]:
    for label in book.cited_labels if book.databases else ():
        if label.text not in book.records_by_label:
            yield missing_label(label, book)


def missing_label(label: Span, book: Book) -> Finding:
    from rapidfuzz import fuzz, process

    message = f"no record has the label {quoted(label.text)} in %L"
    nearest = process.extractOne(label.text, list(book.records_by_label), scorer=fuzz.ratio, score_cutoff=70)
    if nearest is None:
        return Finding(MISSING_REFERENCE, label, message)
    record = book.records_by_label[nearest[0]]
    message += f". Did you mean {quoted(nearest[0])} ({summary(record.fields)})?"
    return Finding(MISSING_REFERENCE, label, message, (Note(record.head, f"near: {summary(record.fields)}"),))
