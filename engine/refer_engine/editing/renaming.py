"""Renaming a record's key in the database and in every citation."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.checks.searches import quoted
from refer_engine.citing.resolver import Cited
from refer_engine.database.records import Database, Record
from refer_engine.editing.navigation import records_at
from refer_engine.project.file_kinds import ProjectFile
from refer_engine.project.workspace import Workspace
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.queries import is_word_of
from refer_engine.search.scope import Matches, SearchScope
from refer_engine.text.findings import Edit, edited
from refer_engine.text.source import Source, Span

_WORD = re.compile(r"[^\s,]+")


class Refusal(Exception):
    """Why a key cannot be renamed."""


class RecordKey(NamedTuple):
    """A word of a record's %K or %L field, and where the cursor is on it."""

    record: Record
    word: str
    at_cursor: Span


def _words(span: Span) -> Iterator[Span]:
    return (
        Span(span.source, *match.span()) for match in _WORD.finditer(span.source.text, span.start, span.end)
    )


def _key_words(record: Record) -> list[Span]:
    source, start, _ = record.span
    fields = [field for field in record.fields if field.name in ("K", "L")]
    return [
        word for field in fields for word in _words(Span(source, start + field.text_start, start + field.end))
    ]


def key_at(file: ProjectFile, offset: int) -> RecordKey | None:
    source = file.source
    for record in records_at(file, offset):
        keys = _key_words(record) if record.database.origins is None else []
        for word in _words(source.line_span(offset)):
            word = word._replace(start=word.end - len(word.text.lstrip("#[]")))
            is_in_field = record.database.source is not source or word in keys
            for key in keys if word.holds(offset) and is_in_field else ():
                if key.text.lower() == word.text.lower():
                    return RecordKey(record, key.text, word)
    return None


def require_key_form(name: str) -> None:
    if not re.fullmatch(r"[^\W_][^\s,\\]*", name):
        raise Refusal(
            f"{quoted(name)} cannot be a key: it must be one word that starts with a letter or digit"
        )


def rename_key(workspace: Workspace, key: RecordKey, name: str) -> list[Edit]:
    """Raises Refusal if any citation would end up missing, ambiguous or at another record."""
    require_key_form(name)
    source = key.record.database.source
    edits = [Edit(word, name) for word in _key_words(key.record) if word.text.lower() == key.word.lower()]
    changed = Source(source.path, edited(source, edits))
    books = workspace.books_near(key.at_cursor.source.path) + workspace.books_near(source.path)
    databases: dict[IndexedDatabase, IndexedDatabase] = {}
    for book in dict.fromkeys(books):
        for indexed in book.databases:
            if indexed.database.source is source and indexed not in databases:
                databases[indexed] = IndexedDatabase(
                    Database(changed, indexed.database.layout), earlier=indexed
                )
        for cited in book.cited:
            if cited.scope and not databases.keys().isdisjoint(cited.scope.databases):
                scope = cited.scope.replacing(databases)
                edits += _follow(cited, scope, key, name, book.build.portable)
    return list(dict.fromkeys(edits))


def _places(matches: Matches) -> list[tuple[str, int]]:
    return [(record.database.source.path, record.number) for record in matches.records]


def _follow(cited: Cited, scope: SearchScope, key: RecordKey, name: str, portable: bool) -> list[Edit]:
    """The edits to one citation, after trying it against the changed databases."""
    keywords, before = cited.citation.keywords, _places(cited.matches)
    edits = []
    for record in (each for each in cited.matches.records if each.span == key.record.span):
        assert cited.scope
        indexed = scope.databases[[each.database for each in cited.scope.databases].index(record.database)]
        renamed = Record(indexed.database, record.number)
        for word in _words(keywords):
            is_key = word.text.lower() == key.word.lower()
            is_its_start = key.word.lower().startswith(word.text.lower()) and len(before) == 1
            if is_key or (is_its_start and not is_word_of(scope, renamed, word.text)):
                edits.append(Edit(word, name))
    query, shift = Source("", keywords.text), keywords.start
    found = scope.search(
        edited(query, [Edit(Span(query, s.start - shift, s.end - shift), text) for s, text in edits])
    )
    after = _places(found)
    where = (
        f"the citation {quoted(keywords.text)} at {os.path.basename(keywords.source.path)}:{keywords.line}"
    )
    if before and not after:
        raise Refusal(f"{where} would find no record")
    if before and not set(after) <= set(before):
        raise Refusal(
            f"{where} would become ambiguous" if len(after) > 1 else f"{where} would find another record"
        )
    if portable and found.is_folded and before and not cited.matches.is_folded:
        raise Refusal(f"{where} would no longer be found by other refers")
    return edits
