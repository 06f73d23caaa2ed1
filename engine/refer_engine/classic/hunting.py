"""Answering queries through Lesk's index, or directly where it is absent or out of date."""

import os
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from refer_engine.classic.false_drops import KeyCheck
from refer_engine.classic.indexed_file import IndexedFile
from refer_engine.classic.items import FileReader
from refer_engine.classic.keys import KEY_LENGTH
from refer_engine.database.records import Layout
from refer_engine.index_files.covered import is_database
from refer_engine.index_files.lesk import LeskIndex, Tag
from refer_engine.text.files import Files
from refer_engine.text.source import InputError


class HuntOptions(NamedTuple):
    """`on_stale`, if given, is told of each changed file, and the index is then trusted for it."""

    missing: int = 0
    most: int | None = None
    unchecked: bool = False
    on_stale: Callable[[str], None] | None = None


class Hit(NamedTuple):
    file: IndexedFile
    tag: Tag

    @property
    def text(self) -> str:
        return self.file.text(self.tag.extent)


class _Hit(NamedTuple):
    """`item` places it in the index's order. `number` is its place in a file that is read directly, or -1."""

    item: int
    number: int
    key_count: int
    hit: Hit


def query_keys(query: str) -> list[str]:
    """A query's words as hunt takes them: cut, but neither lower-cased nor sifted."""
    from unicodedata import category, normalize

    runs = groupby(normalize("NFC", query), lambda character: category(character)[0] in "LNM")
    return ["".join(run)[:KEY_LENGTH] for is_word, run in runs if is_word]


class Hunter:
    """A search of the index of `base`, or with `direct` of the file `base`. Raises InputError."""

    def __init__(
        self, base: str, layout: Layout, reader: FileReader, options: HuntOptions, *, direct: bool = False
    ) -> None:
        self.index = index = None if direct else LeskIndex(base)
        self._options = options
        self._runs = index.runs if index else []
        self._firsts = [run.first for run in self._runs]
        self._check = KeyCheck(index, self._text_of) if index else None
        self._reported: set[str] = set()
        self._files: dict[str, IndexedFile] = {}
        for run in self._runs:
            assert index
            last = index.tag(run.last)
            if run.name in self._files:
                self._files[run.name].last = last
            else:
                self._files[run.name] = IndexedFile(index.path_of(run.name), run.first, last, layout, reader)
        self._unindexed = None
        if direct or self._is_left_out(base):
            self._unindexed = IndexedFile(base, -1, Tag(os.path.basename(base), (0, 0)), layout, reader)

    def _is_left_out(self, base: str) -> bool:
        """Whether `base` is a database that was empty when indexed, or has another's index beside it."""
        if not os.path.isfile(base) or os.path.basename(base) in self._files:
            return False
        files = Files()
        return files.real(base) not in map(files.real, self.paths) and is_database(base, files)

    @property
    def paths(self) -> list[str]:
        return [file.path for file in (self._unindexed, *self._files.values()) if file]

    def search(self, words: Sequence[str]) -> list[Hit]:
        """The items that have the most of these keys, in index order, if they have enough."""
        if not words:
            return []
        needed = max(len(words) - self._options.missing, 1)
        direct = self._files_to_read()
        found = [
            _Hit(file.first, number, count, Hit(file, file.tag(number)))
            for file in direct
            for number, count in _tally([file.holders(word) for word in words], needed).items()
        ]
        lists = []
        if index := self.index:
            lists = [index.items(index.bucket(word)) for word in words]
            skipped = set(direct)
            found += [
                _Hit(item, -1, count, hit)
                for item, count in _tally(lists, needed).items()
                if (hit := self._hit(item)).file not in skipped
            ]
        found.sort(key=attrgetter("item", "number"))
        found = found[: self._options.most]
        counts = [candidate.key_count for candidate in found]
        if self._check and not self._options.unchecked:
            held = [set(items) for items in lists] if needed < len(words) else None
            for at, candidate in enumerate(found):
                if candidate.number < 0:
                    offered = _offered(candidate.item, words, held)
                    counts[at] = self._check.count(candidate.item, candidate.hit.tag, offered)
        best = max([needed, *counts])
        return [candidate.hit for candidate, count in zip(found, counts, strict=True) if count == best]

    def _hit(self, item: int) -> Hit:
        assert self.index
        run = self._runs[bisect_right(self._firsts, item) - 1]
        return Hit(self._files[run.name], self.index.tag(item))

    def _text_of(self, item: int) -> str:
        return self._hit(item).text

    def _files_to_read(self) -> list[IndexedFile]:
        direct = []
        if self._unindexed:
            self._unindexed.look_again()
            direct.append(self._unindexed)
        report = self._options.on_stale
        for file in self._files.values():
            file.look_again()
            if not self._has_changed(file):
                continue
            if not report:
                direct.append(file)
            elif file.path not in self._reported:
                self._reported.add(file.path)
                report(file.path)
        return direct

    def _has_changed(self, file: IndexedFile) -> bool:
        assert self.index
        if file.is_newer(self.index.status):
            return True
        if self._options.unchecked:
            return False
        return (not self._options.on_stale and file.is_touched(self.index.status)) or file.is_misfit()


def _offered(item: int, words: Sequence[str], held: list[set[int]] | None) -> Sequence[str]:
    """The words whose buckets hold the item. `held` has each word's bucket, or is None if all hold it."""
    if held is None:
        return words
    return [word for word, items in zip(words, held, strict=True) if item in items]


def _tally(lists: Sequence[Iterable[int]], needed: int) -> dict[int, int]:
    """In how many of the lists each item is, for those in at least `needed`."""
    if needed == len(lists):
        return dict.fromkeys(set(lists[0]).intersection(*lists[1:]), needed)
    counts: Counter[int] = Counter()
    for items in lists:
        counts.update(set(items))
    return {item: count for item, count in counts.items() if count >= needed}


def open_hunter(base: str, layout: Layout, reader: FileReader, options: HuntOptions) -> Hunter:
    """Through the index of `base` if there is one, and otherwise through the file itself."""
    if os.path.exists(base + ".ia"):
        return Hunter(base, layout, reader, options)
    if not os.path.isfile(base):
        raise InputError(base, f"nothing to search: no such file, and no index {base}.ia")
    return Hunter(base, layout, reader, options, direct=True)


class Separator:
    """What must come between texts so that each starts a paragraph, though one may end a file."""

    def __init__(self) -> None:
        self._owed = ""

    def item(self, text: str) -> str:
        joined = self._owed + text
        whole_lines, _, unfinished = text.rpartition("\n")
        if unfinished:
            self._owed = "\n\n"
        elif whole_lines.rpartition("\n")[2].strip():
            self._owed = "\n"
        else:
            self._owed = ""
        return joined

    def line(self, text: str) -> str:
        joined = self._owed[1:] + text + "\n"
        self._owed = ""
        return joined
