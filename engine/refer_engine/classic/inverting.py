"""Making Lesk's index from lines of tags and keys."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from refer_engine.classic.buckets import Buckets
from refer_engine.classic.items import FileReader, SavedFile
from refer_engine.classic.keys import KeyOptions, key_line, keyed_items
from refer_engine.classic.locking import turn_at
from refer_engine.database.records import Layout
from refer_engine.index_files.lesk import LeskIndex, lesk_hash, settle, write_index
from refer_engine.text.paths import relative_path
from refer_engine.text.source import InputError

DEFAULT_BUCKETS = 256


class Totals(NamedTuple):
    keys: int
    lines: int
    buckets: int
    buckets_used: int


def invert(
    lines: Iterable[bytes],
    origin: str,
    base: str,
    buckets: int = DEFAULT_BUCKETS,
    *,
    append: bool = False,
    keep_keys: bool = False,
) -> Totals:
    """Index mkey's lines, which come from the file `origin`. An index that is added to keeps its size."""
    if not append:
        inversion = _Inversion(buckets, None)
        inversion.read(lines, origin, keep_keys)
        with turn_at(base):
            return inversion.write(base)
    # Whatever feeds the lines may need its own turn in this folder, so they are read first.
    lines = list(lines)
    with turn_at(base):
        settle(base)
        try:
            inversion = _Inversion(buckets, LeskIndex(base) if os.path.exists(base + ".ia") else None)
        except InputError as error:
            raise InputError(error.path, f"{error.cause} (inv -n starts afresh)") from None
        inversion.read(lines, origin, keep_keys)
        return inversion.write(base)


class _Inversion:
    def __init__(self, buckets: int, old: LeskIndex | None) -> None:
        self.buckets = Buckets(old.buckets if old else buckets, lesk_hash, "q")
        self.buckets.lists.update(old.lists() if old else {})
        self.tags = bytearray(old.tags if old else b"")
        self.keys = bytearray(old.keys) if old and old.keys else None
        # A new date would vouch for the old tags of a file that has changed since they were made.
        self.dated_ns = old.status.st_mtime_ns if old and _is_behind(old) else None
        self.key_count = self.line_count = 0

    def read(self, lines: Iterable[bytes], origin: str, keep_keys: bool) -> None:
        tags, stored, reached = self.tags, self.keys or bytearray(), len(self.tags)
        for number, line in enumerate(lines, 1):
            tag, tab, text = line.partition(b"\t")
            if not tab:
                if line.strip():
                    raise InputError(origin, "no tab between the tag and the keys, as mkey writes", number)
                continue
            keys = text.split()
            self.buckets.file(len(tags), keys)
            self.key_count += len(keys)
            self.line_count += 1
            if keep_keys:
                text = text.rstrip(b"\r\n") + b"\n"
                tag += b";%d,%d" % (len(stored), len(text))
                stored += text
            tags += tag + b"\n"
            if keys:
                reached = len(tags)
        # Tags past the last posting can never be found, and are the sign of a mixed set.
        del tags[reached:]
        if keep_keys:
            self.keys = stored

    def write(self, base: str) -> Totals:
        lists, count = self.buckets.lists, self.buckets.count
        keys = None if self.keys is None else bytes(self.keys)
        write_index(base, lists, count, tags=bytes(self.tags), keys=keys, dated_ns=self.dated_ns)
        return Totals(self.key_count, self.line_count, count, len(lists))


def _is_behind(index: LeskIndex) -> bool:
    for run in index.runs:
        with suppress(OSError, ValueError):
            if run.name and os.stat(index.path_of(run.name)).st_mtime_ns > index.status.st_mtime_ns:
                return True
    return False


def index_databases(
    paths: Sequence[str], layout: Layout, options: KeyOptions, buckets: int, reader: FileReader
) -> None:
    """Make a fresh index of the files, beside the first and named after it."""
    folder = os.path.dirname(paths[0])

    def lines() -> Iterator[bytes]:
        for path in dict.fromkeys(paths):
            for tag, keys in keyed_items(SavedFile(path, reader), _name_from(folder, path), layout, options):
                yield key_line(tag, keys)

    invert(lines(), paths[0], paths[0], buckets)


def _name_from(folder: str, path: str) -> str:
    parent, name = os.path.split(path)
    if parent == folder and folder:
        return name
    if not folder or os.path.isabs(path):
        return path
    return relative_path(os.path.join(os.path.realpath(parent), name), os.path.realpath(folder))
