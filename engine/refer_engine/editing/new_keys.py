"""Giving a key to a record that has none, and citing it by that key."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from refer_engine.checks.searches import location, quoted
from refer_engine.citing.resolver import Cited
from refer_engine.database.records import Record
from refer_engine.database.summary import keys_of
from refer_engine.editing.navigation import records_at
from refer_engine.editing.renaming import Refusal, require_key_form
from refer_engine.formats.model.keys import readable_key
from refer_engine.formats.refer.reader import item_of
from refer_engine.project.book import Book
from refer_engine.project.file_kinds import DatabaseFile, Document, ProjectFile
from refer_engine.search.matching import exact_terms, holds
from refer_engine.search.scope import SearchScope
from refer_engine.text.findings import Edit, Fix, insertion

# An editor asks for actions whenever the cursor moves. In a larger project the other books keep
# their citations, which go on working.
_MOST_DOCUMENTS = 100
_MOST_SUGGESTIONS_TRIED = 5


def keyless_record(file: ProjectFile, offset: int) -> Record | None:
    """The one record at the cursor, if it is in a refer database and has no key."""
    records = records_at(file, offset)
    if len(records) != 1 or records[0].database.origins is not None or keys_of(records[0].fields):
        return None
    return records[0]


def key_actions(file: Document | DatabaseFile, offset: int) -> Iterator[Fix]:
    if record := keyless_record(file, offset):
        with suppress(Refusal):
            key = suggested_key(file, record)
            yield Fix(f"Give this record a key: {key}", tuple(give_key(file, record, key)))


def suggested_key(file: Document | DatabaseFile, record: Record) -> str:
    """The first readable key that finds no other record."""
    item, scopes = item_of(record.fields), _scopes(file, record)
    refused: list[str] = []
    key = readable_key(item, refused)
    while len(refused) < _MOST_SUGGESTIONS_TRIED and any(_rival(key, record, scope) for scope in scopes):
        refused.append(key)
        key = readable_key(item, refused)
    return key


def give_key(file: Document | DatabaseFile, record: Record, key: str) -> list[Edit]:
    """Raises Refusal if the key would not single the record out, or would disturb another citation."""
    require_key_form(key)
    for scope in _scopes(file, record):
        if not exact_terms(scope.rule, key):
            raise Refusal(f"refer would not search for {quoted(key)}")
        if rival := _rival(key, record, scope):
            raise Refusal(f"{quoted(key)} also finds the record at {location(rival)}")
    edits = [insertion(record.span.source, record.span.end, f"\n%K {key}")]
    for cited in _citations(_books(file), record):
        spans = [each.span for each in cited.matches.records]
        keywords = cited.citation.keywords
        if spans == [record.span]:
            edits.append(Edit(keywords, key))
        elif spans and record.span not in spans and _would_find(cited, f"{record.text}\n%K {key}"):
            where = f"{os.path.basename(keywords.source.path)}:{keywords.line}"
            raise Refusal(f"the citation {quoted(keywords.text)} at {where} would become ambiguous")
    return list(dict.fromkeys(edits))


def _books(file: Document | DatabaseFile) -> Sequence[Book]:
    if isinstance(file, DatabaseFile):
        return file.books
    workspace, path = file.workspace, file.source.path
    documents = filter(workspace.cites, workspace.project.all_files(os.path.dirname(path)))
    is_large = next(islice(documents, _MOST_DOCUMENTS, None), None) is not None
    return [file.book] if is_large else list(dict.fromkeys([file.book, *workspace.books_near(path)]))


def _citations(books: Sequence[Book], record: Record) -> Iterator[Cited]:
    """Those that search the record's database."""
    for book in books:
        for cited in book.cited:
            databases = cited.scope.databases if cited.scope else ()
            if any(each.database.source is record.database.source for each in databases):
                yield cited


def _scopes(file: Document | DatabaseFile, record: Record) -> set[SearchScope]:
    scopes = {cited.scope for cited in _citations(_books(file), record) if cited.scope}
    return scopes | {file.scope} if isinstance(file, DatabaseFile) else scopes


def _rival(key: str, record: Record, scope: SearchScope) -> Record | None:
    return next((each for each in scope.search(key).records if each.span != record.span), None)


def _would_find(cited: Cited, text: str) -> bool:
    assert cited.scope
    needles = [term.needle for term in exact_terms(cited.scope.rule, cited.citation.query) or ()]
    return bool(needles) and holds(cited.scope.rule.haystack(text), needles)
