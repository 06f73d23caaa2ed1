"""Completion and hover for neatrefer's citations, such as `.ct key` and `\\*[ct key]`."""

import re
from heapq import nsmallest

from refer_engine.checks.labelled import missing_label
from refer_engine.database.summary import summary
from refer_engine.document.labelled import label_at, label_in_list_at
from refer_engine.document.parser import Citation, node_at
from refer_engine.editing.citing import matching_records
from refer_engine.editing.preview import Hover, paragraph, reference_preview
from refer_engine.editing.suggestion import MOST_SUGGESTIONS, Suggestion
from refer_engine.project.book import Book
from refer_engine.project.workspace import Workspace
from refer_engine.text.source import Source, Span


def may_be_in_label(workspace: Workspace, source: Source, offset: int) -> bool:
    """It reads no file, so it can answer at once. It goes by the build as it was last worked out."""
    if source.path not in workspace.label_syntaxes:
        return re.search(r"(^\.|\\\*\[)\w+ ", source.text[source.line_start(offset) : offset]) is not None
    syntax = workspace.label_syntaxes[source.path]
    return syntax is not None and label_at(source, syntax, offset) is not None


def _label(book: Book, source: Source, offset: int) -> Span | None:
    syntax = book.build.labels
    if syntax is None:
        return None
    node, line = node_at(source, book.syntax, offset), source.line_span(offset)
    if isinstance(node, Citation) and line.start == node.body_start and not line.text.startswith(("$", ".]")):
        return label_in_list_at(line, syntax, offset)
    return label_at(source, syntax, offset)


def complete_label(book: Book, source: Source, offset: int) -> list[Suggestion] | None:
    """Labels that begin as typed, then those of records with such a word. None if no label goes here."""
    label = _label(book, source, offset)
    if label is None:
        return None
    typed, records = Span(source, label.start, offset), book.records_by_label
    if offset < label.end:
        return []
    begun = typed.text.lower()
    names = nsmallest(MOST_SUGGESTIONS, (name for name in records if name.lower().startswith(begun)))
    for record in (
        matching_records(book.parsed.scope(book.parsed.settings), [typed.text], {}) if begun else ()
    ):
        names += (name for name in record.fields.all("L") if records.get(name) == record)
    return [
        Suggestion(
            "reference", summary(record.fields), typed, name, name, reference_preview(record.fields, record)
        )
        for name, record in ((name, records[name]) for name in list(dict.fromkeys(names))[:MOST_SUGGESTIONS])
    ]


def label_hover(book: Book, source: Source, offset: int) -> Hover | None:
    label = book.label_at(source, offset)
    if label is None:
        return None
    if record := book.records_by_label.get(label.text):
        return Hover(label, reference_preview(record.fields, record))
    message = missing_label(label, book).message
    return Hover(label, [paragraph(message[0].upper() + message[1:])])
