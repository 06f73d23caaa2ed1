"""Opening databases by name, and keeping each for as long as its text stays the same."""

import os
from collections.abc import Sequence

from refer_engine.database.records import GNU_LAYOUT, Layout
from refer_engine.search.catalog import Catalog
from refer_engine.search.covered import database_files
from refer_engine.search.matching import KeyRule
from refer_engine.search.shelf import Shelf
from refer_engine.search.translated import open_database
from refer_engine.text.files import Files
from refer_engine.text.source import Source

DEFAULT_DATABASE = "/usr/dict/papers/Ind"


class Library:
    def __init__(self, files: Files | None = None) -> None:
        self.files = files or Files()
        self._shelves: dict[tuple[str, Layout], Shelf] = {}
        self._catalogs: dict[object, Catalog] = {}

    def open(self, path: str, layout: Layout = GNU_LAYOUT, *, streams: bool = False) -> list[Shelf]:
        """The databases that a name stands for. Raises InputError.

        An index that covers several files stands for them all. Only its list of files is used.
        """
        paths = database_files(path, layout, self.files)
        return [self.shelf(self.files.read(each, streams=streams), layout) for each in paths]

    def exists(self, path: str) -> bool:
        return any(self.files.exists(path + suffix) for suffix in ("", ".i", ".ia"))

    def shelf(self, source: Source, layout: Layout = GNU_LAYOUT) -> Shelf:
        key = self.files.real(source.path), layout
        earlier = self._shelves.get(key)
        if earlier and earlier.database.source is source:
            return earlier
        saved = not self.files.is_buffer(source.path) and os.path.isfile(source.path)
        shelf = self._shelves[key] = Shelf(open_database(source, layout, saved), saved=saved, earlier=earlier)
        self._catalogs = {
            k: catalog for k, catalog in self._catalogs.items() if earlier not in catalog.shelves
        }
        return shelf

    def catalog(self, shelves: Sequence[Shelf], rule: KeyRule) -> Catalog:
        return self.grouped_catalog([[shelf] for shelf in shelves], rule)

    def grouped_catalog(self, groups: Sequence[Sequence[Shelf]], rule: KeyRule) -> Catalog:
        """A file that is named twice is searched once."""
        first = {shelf: n for n, group in reversed(list(enumerate(groups))) for shelf in group}
        key = (
            tuple(tuple(s for s in dict.fromkeys(group) if first[s] == n) for n, group in enumerate(groups)),
            rule,
        )
        if key not in self._catalogs:
            if len(self._catalogs) > 32:
                self._catalogs.clear()
            self._catalogs[key] = Catalog(*key)
        return self._catalogs[key]
