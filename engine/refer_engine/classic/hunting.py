"""Answering queries through Lesk's index, or directly where it is absent or out of date."""

import os
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from refer_engine.classic.false_drops import KeyCheck
from refer_engine.classic.indexed_file import IndexedFile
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


def query_keys(query: str) -> list[str]:
    """A query's words as hunt takes them: cut, but neither lower-cased nor sifted."""
    from unicodedata import category, normalize

    runs = groupby(normalize("NFC", query), lambda character: category(character)[0] in "LNM")
    return ["".join(run)[:KEY_LENGTH] for is_word, run in runs if is_word]


class Hunter:
    """A search of the index of `base`, or with `direct` of the file `base`. Raises InputError."""

    def __init__(self, base: str, layout: Layout, options: HuntOptions, *, direct: bool = False) -> None:
        self.index = index = None if direct else LeskIndex(base)
        self._options = options
        self._runs = index.runs if index else []
        self._firsts = [run.first for run in self._runs]
        self._check = index and KeyCheck(index, self._text_of)
        self._reported: set[str] = set()
        self._files: dict[str, IndexedFile] = {}
        for name, first, last in self._runs:
            assert index
            tag = index.tag(last)
            self._files.setdefault(name, IndexedFile(index.path_of(name), first, tag, layout)).last = tag
        self._unindexed = None
        if direct or self._is_left_out(base):
            self._unindexed = IndexedFile(base, -1, Tag(os.path.basename(base), (0, 0)), layout)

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
            ((file.first, number), count, Hit(file, file.tag(number)))
            for file in direct
            for number, count in _tally([file.holders(word) for word in words], needed).items()
        ]
        if index := self.index:
            lists = [index.items(index.bucket(word)) for word in words]
            skipped = set(direct)
            found += [
                ((item, -1), count, hit)
                for item, count in _tally(lists, needed).items()
                if (hit := self._hit(item)).file not in skipped
            ]
        found.sort(key=lambda candidate: candidate[0])
        del found[len(found) if self._options.most is None else self._options.most :]
        if self.index and not self._options.unchecked:
            held = [set(items) for items in lists] if needed < len(words) else None
            for at, ((item, number), _, hit) in enumerate(found):
                if number < 0 and self._check:
                    offered = [w for w, s in zip(words, held, strict=True) if item in s] if held else words
                    found[at] = (item, number), self._check.count(item, offered), hit
        best = max([needed, *(count for _, count, _ in found)])
        return [hit for _, count, hit in found if count == best]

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


def _tally(lists: Sequence[Iterable[int]], needed: int) -> dict[int, int]:
    """In how many of the lists each item is, for those in at least `needed`."""
    if needed == len(lists):
        return dict.fromkeys(set(lists[0]).intersection(*lists[1:]), needed)
    counts: Counter[int] = Counter()
    for items in lists:
        counts.update(set(items))
    return {item: count for item, count in counts.items() if count >= needed}


def open_hunter(base: str, layout: Layout, options: HuntOptions) -> Hunter:
    """Through the index of `base` if there is one, and otherwise through the file itself."""
    if os.path.exists(base + ".ia"):
        return Hunter(base, layout, options)
    if not os.path.isfile(base):
        raise InputError(base, f"nothing to search: no such file, and no index {base}.ia")
    return Hunter(base, layout, options, direct=True)


class Separator:
    """What must come between texts so that each starts a paragraph, though one may end a file."""

    def __init__(self) -> None:
        self._owed = ""

    def item(self, text: str) -> str:
        joined = self._owed + text
        *_, last, rest = ["", *text.rsplit("\n", 2)]
        self._owed = "\n\n" if rest else "\n" if last.strip() else ""
        return joined

    def line(self, text: str) -> str:
        joined, self._owed = self._owed[1:] + text + "\n", ""
        return joined
