"""Other ways to write a citation that is already right."""

import os
from collections.abc import Iterator

from refer_engine.checks.fixes import appended, disturbs, rewording, writable_database
from refer_engine.citing.resolver import Cited
from refer_engine.database.records import Database, Record
from refer_engine.project.book import Book
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.queries import single_out
from refer_engine.text.findings import Edit, Fix, edited
from refer_engine.text.source import Source, Span


def refactorings(book: Book, source: Source, offset: int) -> Iterator[tuple[str, Fix]]:
    """Each with its kind: extract, inline or rewrite."""
    cited = book.cited_at(source, offset)
    if cited is None or cited.reference is None or cited.citation.closing is None:
        return
    citation, records = cited.citation, cited.matches.records
    if not citation.query and citation.fields.text:
        yield from (("extract", fix) for fix in _move_to_database(cited, book))
    if len(records) != 1:
        return
    given = citation.query.split()
    edit = rewording(cited, records[0], given, book, robust=True)
    if edit and edit.text.split() != given:
        yield "rewrite", Fix(f"Make the citation more specific: {edit.text}", (edit,))
    lines = "".join(f"{'%' * (1 + f.is_macro)}{f.name}{f.text}\n" for f in cited.reference.fields)
    flags = citation.flags.strip()
    body = Span(source, citation.body_start, citation.body_end)
    yield (
        "inline",
        Fix("Write the reference out in the citation", (Edit(body, f"{flags}\n" * bool(flags) + lines),)),
    )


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
        scope.replacing(databases), Record(grown, len(grown) - 1), portable=book.build.portable
    )
    if query.is_unique:
        body = Span(citation.source, citation.body_start, citation.body_end)
        keywords = Edit(body, f"{citation.flags.strip()} {query.text}\n".lstrip())
        yield Fix(f"Move this record to {os.path.basename(database.source.path)}", (keywords, addition))
