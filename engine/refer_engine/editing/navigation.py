"""From citations to records and back, and from file names to files."""

import os
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from refer_engine.citing.resolver import Cited
from refer_engine.database.records import Record
from refer_engine.database.summary import author_and_year
from refer_engine.editing.styled_previews import styled_hint
from refer_engine.project.book import Book
from refer_engine.project.file_kinds import DatabaseFile, Document, ProjectFile
from refer_engine.project.workspace import Workspace
from refer_engine.styles.previews import StyledDocument
from refer_engine.text.source import Source, Span
from refer_engine.troff.escapes import to_unicode


class Hint(NamedTuple):
    """What to show at the end of a citation."""

    place: Span
    text: str


def records_at(file: ProjectFile, offset: int) -> tuple[Record, ...]:
    """The record under the cursor in a database, or all that the citation under it matches."""
    match file:
        case DatabaseFile() if record := file.indexed.database.record_at(offset):
            return (record,)
        case Document() if label := file.book.label_at(file.source, offset):
            labelled = file.book.records_by_label.get(label.text)
            return (labelled,) if labelled else ()
        case Document() if cited := file.book.cited_at(file.source, offset):
            return cited.matches.records
    return ()


def citations_by_record(books: Iterable[Book]) -> dict[Span, list[Cited]]:
    """By the place of the record that refer takes, which is the same in every dialect."""
    found: defaultdict[Span, dict[Span, Cited]] = defaultdict(dict)
    for book in books:
        for cited in book.cited:
            if cited.matches.records:
                found[cited.matches.records[0].span].setdefault(cited.citation.span, cited)
    return {span: list(citations.values()) for span, citations in found.items()}


def citations_of(workspace: Workspace, record: Record, near: Source) -> list[Span]:
    """The keywords of every citation of a record in the project, however they are worded."""
    return [
        cited.citation.keywords
        for cited in citations_by_record(workspace.books_near(near.path)).get(record.span, [])
    ]


def highlights(book: Book, source: Source, offset: int) -> list[Span]:
    cited = book.cited_at(source, offset)
    if not cited or not cited.matches.records:
        return []
    same = citations_by_record([book])[cited.matches.records[0].span]
    return [each.citation.keywords for each in same if each.citation.source is source]


def links(book: Book, source: Source) -> list[tuple[Span, str]]:
    found = {span: os.path.abspath(path) for span, path in book.parsed.links if span.source is source}
    return sorted(found.items(), key=lambda link: link[0].start)


def hints(book: Book, within: Span, styled: StyledDocument | None = None) -> list[Hint]:
    """The label that each citation will get, with its author and year unless the label says those."""
    found: dict[int, Hint] = {}
    for cited in book.cited:
        source, start, end = cited.citation.span
        if source is within.source and start <= within.end and end >= within.start:
            found.setdefault(end, Hint(Span(source, end, end), _hint_text(cited, styled)))
    return [hint for hint in found.values() if hint.text]


def _hint_text(cited: Cited, styled: StyledDocument | None) -> str:
    if cited.reference is None or not cited.reference.fields:
        return ""
    if styled:
        text = styled_hint(styled, cited)
        return author_and_year(cited.reference.fields) if text is None else text
    who, label = author_and_year(cited.reference.fields), to_unicode(cited.label.text).strip()
    if not label or not (cited.settings.label_in_text or cited.settings.label_in_reference):
        return who
    return f"[{label}]" if who in (label, "") else f"[{label}] {who}"
