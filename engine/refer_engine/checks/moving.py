"""The fix for a reference that is written out in several citations: one record, which they all cite."""

import os
from collections.abc import Iterator, Sequence

from refer_engine.checks.new_records import appended, disturbs, writable_database
from refer_engine.checks.repeats import inline_content
from refer_engine.checks.searches import location
from refer_engine.checks.setup_fixes import with_commands
from refer_engine.citing.resolver import Cited
from refer_engine.database.fields import Fields
from refer_engine.database.file_names import NEW_DATABASE_NAME
from refer_engine.database.records import Database
from refer_engine.formats.markup.troff import in_ascii
from refer_engine.project.book import Book
from refer_engine.project.workspace import Workspace
from refer_engine.rules.citations import MOVE_TO_DATABASE
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.queries import single_out
from refer_engine.search.scope import SearchScope
from refer_engine.text.findings import Edit, Finding, Fix, insertion
from refer_engine.text.source import Source


def move_to_database(finding: Finding, book: Book, workspace: Workspace) -> Iterator[Fix]:
    cited = book.cited_at(finding.span.source, finding.span.start)
    if cited is None:
        return
    content = inline_content(cited)
    equals = list({each.citation: each for each in book.cited if inline_content(each) == content}.values())
    scope = book.parsed.scope(cited.settings)
    if any(book.parsed.scope(each.settings) is not scope for each in equals):
        return
    # An empty line would end the record.
    text = in_ascii("\n".join(line for line in cited.citation.fields.text.split("\n") if line.strip()))
    new = Database(Source("", text + "\n"), book.parsed.rules.layout)
    record = next(iter(new))
    query = single_out(SearchScope([*scope.groups, [IndexedDatabase(new)]], scope.rule), record)
    if not query.is_unique:
        yield from _citing_equal_record(equals, scope, query.text, book)
    elif database := writable_database(cited, book):
        users = {book, *workspace.books_using(database.source)}
        if not any(disturbs(text, user, cited) for user in users):
            title = f"Move it to {os.path.basename(database.source.path)}, and cite it from there"
            yield Fix(title, (appended(database, text), *_citing(equals, query.text)), MOVE_TO_DATABASE)
    elif not book.parsed.opened:
        yield from _into_new_database(text, _citing(equals, query.text), book)


def _citing(equals: Sequence[Cited], keywords: str) -> list[Edit]:
    return [Edit(each.citation.fields, keywords + "\n") for each in equals]


def _citing_equal_record(
    equals: Sequence[Cited], scope: SearchScope, words: str, book: Book
) -> Iterator[Fix]:
    """The database may have the work already, with keywords or other fields besides."""
    cited, labeller = equals[0], book.build.dialect.labeller()
    for record in scope.search(words).records:
        held = labeller.reference(record, Fields(), cited.settings).content
        query = single_out(scope, record)
        if set(held) >= set(inline_content(cited)) and query.is_unique:
            title = f"Cite the record at {location(record)} instead"
            yield Fix(title, tuple(_citing(equals, query.text)), MOVE_TO_DATABASE)


def _into_new_database(record: str, citing: list[Edit], book: Book) -> Iterator[Fix]:
    """A file of that name, which the document does not use, is left alone."""
    path = os.path.join(book.build.folder, NEW_DATABASE_NAME)
    naming = with_commands(book, [f"database {NEW_DATABASE_NAME}"])
    if naming and not os.path.lexists(path):
        created = Source(path, "")
        title = f"Move it to a new database, {NEW_DATABASE_NAME}, and cite it from there"
        yield Fix(
            title, (naming, insertion(created, 0, record + "\n"), *citing), MOVE_TO_DATABASE, (created,)
        )
