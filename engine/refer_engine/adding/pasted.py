"""A DOI or an entry that was pasted into a citation or a database, and the edits that make it a record."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.adding.destinations import NEW_DATABASE, Destination, database_paths, destination
from refer_engine.adding.dois import doi_of
from refer_engine.adding.planning import Addition, plan
from refer_engine.adding.works import Work
from refer_engine.document.parser import Citation
from refer_engine.formats.detect import TRANSLATED, detect_format
from refer_engine.project.file_kinds import DatabaseFile, Document, ProjectFile
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Edit
from refer_engine.text.source import Span


class Pasted(NamedTuple):
    """Without a `doi`, the span holds an entry in another format."""

    span: Span
    doi: str


def pasted_at(file: ProjectFile, offset: int) -> Pasted | None:
    """An entry in a database is left to the fix for `foreign-entry`, which converts it where it is."""
    source = file.source
    if isinstance(file, Document):
        cited = file.book.cited_at(source, offset)
        return _in_citation(cited.citation) if cited else None
    if isinstance(file, DatabaseFile) and file.indexed.database.record_at(offset) is None:
        line = source.line_span(offset)
        if doi := doi_of(line.text):
            return Pasted(line, doi)
    return None


def _in_citation(citation: Citation) -> Pasted | None:
    if citation.closing is None:
        return None
    if doi := doi_of(citation.query):
        return Pasted(citation.keywords, doi)
    body = Span(citation.source, citation.keywords_start, citation.body_end).stripped()
    return Pasted(body, "") if detect_format(body.text) in TRANSLATED else None


def everywhere(file: ProjectFile, doi: str) -> Iterator[Pasted]:
    """The places that have a DOI now. The text may have changed while it was being fetched."""
    source = file.source
    if isinstance(file, Document):
        starts = [each.citation.start for each in file.book.cited if each.citation.source is source]
    else:
        paragraphs = (
            file.indexed.database.paragraphs(0, len(source.text)) if isinstance(file, DatabaseFile) else ()
        )
        starts = [start for each in paragraphs if each.is_comment for start in _line_starts(each.span)]
    for start in dict.fromkeys(starts):
        if (pasted := pasted_at(file, start)) and pasted.doi == doi:
            yield pasted


def _line_starts(span: Span) -> Iterator[int]:
    start = span.start
    while start < span.end:
        yield start
        start = span.source.line_end(start) + 1


def destination_for(file: ProjectFile, workspace: Workspace) -> Destination:
    """Raises InputError."""
    if isinstance(file, Document):
        paths = database_paths(file.book) or [os.path.join(file.book.build.folder, NEW_DATABASE)]
        return destination(paths[0], workspace, [file.book])
    return destination(file.source.path, workspace, file.books if isinstance(file, DatabaseFile) else ())


def replacing(places: list[Pasted], work: Work, into: Destination) -> tuple[list[Edit], Addition]:
    """In a citation the words that cite the work take its place, and in a database its record does."""
    addition = plan([work], into)
    if places[0].span.source is not into.source:
        edits = [Edit(each.span, addition.works[0].words) for each in places]
        return [*edits, *filter(None, [addition.edit])], addition
    line = places[0].span
    return [Edit(line, _set_apart(addition.records, line) if addition.records else "")], addition


def _set_apart(record: str, line: Span) -> str:
    """With an empty line on each side, as the DOI may be one of a list."""
    source = line.source
    has_line_before = line.start > 0 and source.line_span(line.start - 1).text.strip() not in ("", ".[")
    after = source.text[line.end + 1 : source.line_end(line.end + 1)]
    before = "\n" if has_line_before else ""
    is_closed = line.end < len(source.text) and after.strip() in ("", ".]")
    return before + record + ("" if is_closed else "\n")
