"""A DOI or an entry that was pasted into a citation or a database, and the edits that make it a record."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.adding.destinations import NEW_DATABASE, Destination, database_paths, destination
from refer_engine.adding.dois import doi_of
from refer_engine.adding.known_works import KnownWorks
from refer_engine.adding.planning import plan
from refer_engine.adding.works import Work, works_in
from refer_engine.database.summary import summary
from refer_engine.document.parser import Citation
from refer_engine.formats.detect import TRANSLATED, detect_format
from refer_engine.project.file_kinds import DatabaseFile, Document, ProjectFile
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Edit, Fix
from refer_engine.text.source import Source, Span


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
    body = body._replace(end=body.source.line_end(body.end))  # RIS ends with a space.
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


def work_at_hand(pasted: Pasted, into: Destination) -> Work | None:
    """The work, if it can be had without the network. A citation has room for one."""
    if pasted.doi:
        return KnownWorks(into.scope).with_doi(pasted.doi)
    works, problems = works_in(Source(pasted.span.source.path, pasted.span.text + "\n"))
    return works[0] if len(works) == 1 and not any(each.is_broken for each in problems) else None


def replacing(places: list[Pasted], work: Work, into: Destination) -> tuple[Fix, str]:
    """In a citation the words that cite the work take its place, and in a database its record does.

    With the fix comes a sentence for when it has been applied.
    """
    addition = plan([work], into)
    (added,) = addition.works
    name, what = os.path.basename(added.record.span.source.path), summary(added.record.fields, 50)
    line = places[0].span
    if line.source is into.source:
        edits = [Edit(line, _set_apart(addition.records, line) if added.is_new else "")]
        verb = "Remove this DOI of"
    else:
        edits = [Edit(each.span, added.words) for each in places]
        edits += [addition.edit] if addition.edit else []
        verb = "Cite"
    if not added.is_new:
        fix = Fix(f"{verb} {what}, which is in {name}", tuple(edits))
        return fix, f"{what} is already in {name} as {added.words}."
    fix = Fix(
        f"Add {what} to {name} and cite it", tuple(edits), creates=() if into.exists else (into.source,)
    )
    return fix, f"Added {what} to {name} as {added.words}."


def _set_apart(record: str, line: Span) -> str:
    """With an empty line on each side, as the DOI may be one of a list."""
    source = line.source
    has_line_before = line.start > 0 and source.line_span(line.start - 1).text.strip() not in ("", ".[")
    after = source.text[line.end + 1 : source.line_end(line.end + 1)]
    before = "\n" if has_line_before else ""
    is_closed = line.end < len(source.text) and after.strip() in ("", ".]")
    return before + record + ("" if is_closed else "\n")
