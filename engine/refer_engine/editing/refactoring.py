"""Other ways to write a citation that is already right."""

import os
from collections.abc import Iterator

from refer_engine.checks.fixes import rewording
from refer_engine.checks.new_records import appended, disturbs, writable_database
from refer_engine.citing.resolver import Cited
from refer_engine.database.fields import Field
from refer_engine.database.records import Database, Record
from refer_engine.editing.label_styles import style_changes
from refer_engine.editing.new_keys import key_actions
from refer_engine.editing.page_numbers import add_page_number
from refer_engine.project.book import Book
from refer_engine.project.file_kinds import DatabaseFile, Document, ProjectFile
from refer_engine.project.spelling import spelling_for
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.queries import single_out
from refer_engine.text.findings import Edit, Fix, edited
from refer_engine.text.source import Source, Span


def refactorings(file: ProjectFile, offset: int) -> Iterator[tuple[str, Fix]]:
    """Each with its kind: extract, inline or rewrite."""
    if isinstance(file, Document):
        cited = file.book.cited_at(file.source, offset)
        if cited and not _is_right(cited):
            return
        if cited:
            yield from _of_citation(cited, file.book)
    if isinstance(file, Document | DatabaseFile):
        yield from (("rewrite", fix) for fix in key_actions(file, offset))
    if isinstance(file, Document):
        yield from (("rewrite", fix) for fix in style_changes(file.book, file.source, offset))


def _is_right(cited: Cited) -> bool:
    """One that is not has its fixes, and needs no other choices yet."""
    if cited.reference is None or cited.citation.closing is None:
        return False
    return len(cited.matches.records) == 1 if cited.citation.query else bool(cited.reference.fields)


def _of_citation(cited: Cited, book: Book) -> Iterator[tuple[str, Fix]]:
    assert cited.reference
    citation, records = cited.citation, cited.matches.records
    if not citation.query and citation.fields.text:
        yield from (("extract", fix) for fix in _move_to_database(cited, book))
    yield from (("rewrite", fix) for fix in add_page_number(cited, book))
    if len(records) != 1:
        return
    given = citation.query.split()
    edit = rewording(cited, records[0], given, book, robust=True)
    if edit and edit.text.split() != given:
        yield "rewrite", Fix(f"Make the citation more specific: {edit.text}", (edit,))
    lines = [citation.flags.strip(), *map(_written, cited.reference.fields)]
    body = Span(citation.source, citation.body_start, citation.body_end)
    edit = Edit(body, "".join(f"{line}\n" for line in lines if line))
    yield "inline", Fix("Write the reference out in the citation", (edit,))


def _written(field: Field) -> str:
    mark = "%%" if field.is_macro else "%"
    return mark + field.name + field.text


def _move_to_database(cited: Cited, book: Book) -> Iterator[Fix]:
    citation, database = cited.citation, writable_database(cited, book)
    record = "\n".join(line for line in citation.fields.text.split("\n") if line.strip())
    if database is None or disturbs(record, book, cited):
        return
    addition = appended(database, record)
    grown = Database(Source(database.source.path, edited(database.source, [addition])), database.layout)
    scope = book.parsed.scope(cited.settings)
    databases = {
        each: IndexedDatabase(grown, earlier=each) for each in scope.databases if each.database is database
    }
    query = single_out(
        scope.replacing(databases), Record(grown, len(grown) - 1), spelling=spelling_for(book.build)
    )
    if query.is_unique:
        body = Span(citation.source, citation.body_start, citation.body_end)
        keywords = Edit(body, f"{citation.flags.strip()} {query.text}\n".lstrip())
        yield Fix(f"Move this record to {os.path.basename(database.source.path)}", (keywords, addition))
