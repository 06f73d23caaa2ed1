"""Opening databases by name, and keeping each for as long as its text stays the same."""

import os
from collections.abc import Sequence

from refer_engine.database.records import GNU_LAYOUT, Layout
from refer_engine.index_files.covered import database_files
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import KeyRule
from refer_engine.search.scope import SearchScope
from refer_engine.search.translated import open_database
from refer_engine.text.files import Files
from refer_engine.text.source import Source

DEFAULT_DATABASE = "/usr/dict/papers/Ind"

_Group = tuple[IndexedDatabase, ...]


class DatabaseLoader:
    def __init__(self, files: Files | None = None) -> None:
        self.files = files or Files()
        self._indexed: dict[tuple[str, Layout], IndexedDatabase] = {}
        self._scopes: dict[tuple[tuple[_Group, ...], KeyRule], SearchScope] = {}

    def open(self, path: str, layout: Layout = GNU_LAYOUT, *, streams: bool = False) -> list[IndexedDatabase]:
        """The databases that a name stands for. Raises InputError.

        An index that covers several files stands for them all. Only its list of files is used.
        """
        paths = database_files(path, layout, self.files)
        return [self.indexed(self.files.read(each, streams=streams), layout) for each in paths]

    def exists(self, path: str) -> bool:
        return any(self.files.exists(path + suffix) for suffix in ("", ".i", ".ia"))

    def indexed(self, source: Source, layout: Layout = GNU_LAYOUT) -> IndexedDatabase:
        key = self.files.real(source.path), layout
        earlier = self._indexed.get(key)
        if earlier and earlier.database.source is source:
            return earlier
        saved = not self.files.is_buffer(source.path) and os.path.isfile(source.path)
        database = open_database(source, layout, saved, earlier.database if earlier else None)
        indexed = self._indexed[key] = IndexedDatabase(database, saved=saved, earlier=earlier)
        self._scopes = {k: scope for k, scope in self._scopes.items() if earlier not in scope.databases}
        return indexed

    def scope(self, databases: Sequence[IndexedDatabase], rule: KeyRule) -> SearchScope:
        return self.grouped_scope([[indexed] for indexed in databases], rule)

    def grouped_scope(self, groups: Sequence[Sequence[IndexedDatabase]], rule: KeyRule) -> SearchScope:
        """A file that is named twice is searched once."""
        seen: set[IndexedDatabase] = set()
        distinct = []
        for group in groups:
            distinct.append(tuple(indexed for indexed in dict.fromkeys(group) if indexed not in seen))
            seen.update(group)
        key = tuple(distinct), rule
        if key not in self._scopes:
            if len(self._scopes) > 32:
                self._scopes.clear()
            self._scopes[key] = SearchScope(distinct, rule)
        return self._scopes[key]
