"""Tidying a database, in only those ways that cannot change what refer writes."""

import re
from collections.abc import Iterator

from refer_engine.database.records import Database, Record
from refer_engine.project.file_kinds import DatabaseFile
from refer_engine.text.findings import Edit, insertion
from refer_engine.text.source import Span


def format_database(file: DatabaseFile) -> list[Edit]:
    annotations = {step.settings.annotation[0] for book in file.books for step in book.parsed.steps}
    return tidy(file.indexed.database, "X" + "".join(annotations))


def tidy(database: Database, verbatim: str = "X") -> list[Edit]:
    """One empty line between records and none at the ends; one space after a field's letter and none
    at the end of a line. The `verbatim` fields are annotations, whose spaces are printed."""
    source = database.source
    edits: list[Edit] = []
    done = 0
    for record in database.paragraphs(0, len(source.text)):
        edits += _gap(Span(source, done, record.span.start), "\n\n" if done else "")
        done = record.span.end
        # The AT&T dialects copy a field's text with all its spaces.
        if not database.layout.dots:
            edits += _spacing(record, verbatim)
    return [*edits, *_gap(Span(source, done, len(source.text)), "\n" if done else "")]


def _gap(span: Span, wanted: str) -> Iterator[Edit]:
    if span.text != wanted and not span.text.strip():
        yield Edit(span, wanted)


def _spacing(record: Record, verbatim: str) -> Iterator[Edit]:
    is_swallowed = False
    for field in record.fields:
        source, start, end = record.span_of(field)
        is_kept = field.is_macro or field.name in verbatim or not field.name.isalnum()
        if not is_kept and not is_swallowed:
            if field.text[:1].strip():
                yield insertion(source, start + 2, " ")
            for spaces in re.compile(r"(?<![ \t])[ \t]+$", re.M).finditer(source.text, start, end):
                yield Edit(Span(source, *spaces.span()), "")
        # GNU refer reads the next field as the text of an empty one of these.
        is_swallowed = is_kept and not field.text.strip()
