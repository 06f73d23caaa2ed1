"""One file under an index: whether the index still describes it, and its items if not."""

import os
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from refer_engine.classic.items import FileReader, SavedFile
from refer_engine.classic.keys import default_options
from refer_engine.database.records import Layout
from refer_engine.index_files.lesk import Extent, Tag
from refer_engine.text.files import Stamp, stamp
from refer_engine.text.source import InputError


@lru_cache(maxsize=8)
def _saved(path: str, reader: FileReader, _: Stamp) -> SavedFile:
    return SavedFile(path, reader)


class _PresentItems(NamedTuple):
    """A file's items as they are now: where each is, and for each key the numbers of those that have it."""

    extents: list[Extent | None]
    holders: dict[str, list[int]]


class IndexedFile:
    """`first` is its first item, which places it in the index's order, and `last` its last tag."""

    def __init__(self, path: str, first: int, last: Tag, layout: Layout, reader: FileReader) -> None:
        self.path, self.first, self.last = path, first, last
        self._layout, self._reader = layout, reader
        self._stamp: Stamp = None
        self._is_misfit: bool | None = None
        self._items: _PresentItems | None = None

    def look_again(self) -> None:
        """Forget what was learnt from the file if it has changed."""
        now = stamp(self.path) if self.last.name else None
        if now != self._stamp:
            self._stamp, self._is_misfit, self._items = now, None, None

    def is_newer(self, index: os.stat_result) -> bool:
        if self._stamp is None:
            return False
        _changed_ns, modified_ns, _size, _inode = self._stamp
        return modified_ns > index.st_mtime_ns

    def is_touched(self, index: os.stat_result) -> bool:
        """Whether it may have been rewritten under an old date, as by `cp -p` or a restore."""
        if self._stamp is None:
            return False
        changed_ns, _modified_ns, _size, _inode = self._stamp
        return changed_ns > max(index.st_mtime_ns, index.st_ctime_ns)

    def is_misfit(self) -> bool:
        """Whether its last tag no longer marks a record, which shows an edit whatever the dates say."""
        if self._is_misfit is None:
            self._is_misfit = bool(self._stamp and self.last.extent and not self._fits(*self.last.extent))
        return self._is_misfit

    def _fits(self, start: int, length: int) -> bool:
        file = self._file()
        end, size = start + length, len(file.data)
        before = file.text((max(start - 4, 0), min(start, 4)))
        lines = file.text((start, length)).rsplit("\n", 2)
        is_closed = len(lines) == 3 and not (lines[1] + lines[2]).strip()
        is_ended = end == size or is_closed or file.text((end, 8)).startswith((".]", ".["))
        return end <= size and before[-1:] in ("", "\n") and is_ended

    def _file(self) -> SavedFile:
        if not self.last.name:
            raise InputError("standard input", "was indexed, but cannot be read again; give mkey a file")
        return _saved(self.path, self._reader, self._stamp)

    def text(self, extent: Extent | None) -> str:
        return self._file().text(extent)

    def holders(self, word: str) -> Sequence[int]:
        """The numbers of the present items that have this key, by mkey's default rule."""
        return self._read_items().holders.get(word, ())

    def tag(self, number: int) -> Tag:
        return Tag(self.last.name, self._read_items().extents[number])

    def _read_items(self) -> _PresentItems:
        if self._items is None:
            options, is_whole = default_options(), self.last.extent is None
            extents: list[Extent | None] = [None] if is_whole else []
            holders = defaultdict(list)
            for offset, length, text in self._file().records(self._layout):
                if not is_whole:
                    extents.append((offset, length))
                number = len(extents) - 1
                for key in options.keys(text):
                    holders[key].append(number)
            self._items = _PresentItems(extents, holders)
        return self._items
