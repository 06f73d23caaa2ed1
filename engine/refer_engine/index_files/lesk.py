"""Lesk's index as Heirloom lays it out: entries (`.ia`), postings (`.ib`), tags (`.ic`), keys (`.id`).

An item is known by the offset of its line in the tags. The files carry no checksum and no mark of
belonging together, so a set is accepted only if each file has the shape that the others imply.
"""

import os
import re
import struct
from array import array
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from refer_engine.text.files import read_bytes
from refer_engine.text.source import InputError

_HEADER = struct.Struct("=2i")
_WIDE = 1
_LINE_FEED = ord("\n")
# Four files cannot be replaced in one step. The new ones wait under this suffix, and count as the
# index from the moment that the last of them, the entries, is there.
_WAITING = ".new"
_PARTS = (".id", ".ic", ".ib", ".ia")

_NUMBERS = rb"\d{1,18},\d{1,18}"
_TAG = re.compile(rb"(.*?)(?::(%s))?(?:;(%s))?\n" % (_NUMBERS, _NUMBERS))
_RUN = re.compile(_TAG.pattern + rb"(?:\1:%s(?:;%s)?\n)*+" % (_NUMBERS, _NUMBERS))

Extent = tuple[int, int]


class Tag(NamedTuple):
    """`extent` is an offset and a length in the file, or None for all of it; `keys` the same in `.id`."""

    name: str
    extent: Extent | None = None
    keys: Extent | None = None

    def __str__(self) -> str:
        return "{}:{},{}".format(self.name, *self.extent) if self.extent else self.name


class ItemRange(NamedTuple):
    """Consecutive items of one file, from the first to the last."""

    name: str
    first: int
    last: int


def lesk_hash(key: bytes) -> int:
    value = 0
    for byte in key:
        signed = byte - 256 if byte > 127 else byte
        value = (value + signed * (value + (1 << (value & 3)))) & 0xFFFFFFFF
    return 2**32 - value if value >> 31 else value


def _extent(numbers: bytes | None) -> Extent | None:
    if numbers is None:
        return None
    offset, length = numbers.split(b",")
    return int(offset), int(length)


class LeskIndex:
    """An index in memory. Any method raises InputError when it finds the set damaged or mixed."""

    def __init__(self, base: str) -> None:
        self.base = base
        paths = _current_paths(base)
        for suffix in (".ib", ".ic"):
            if not os.path.exists(paths[suffix]):
                raise InputError(base + suffix, "is missing, so the index is incomplete")
        entries, postings, self.tags = (read_bytes(paths[suffix]) for suffix in (".ia", ".ib", ".ic"))
        self.status = os.stat(paths[".ib"])
        self.buckets: int
        self.buckets, width = _HEADER.unpack_from(entries) if len(entries) >= _HEADER.size else (0, 0)
        if width != _WIDE or self.buckets < 1 or len(entries) != _HEADER.size + 12 * self.buckets:
            raise InputError(base + ".ia", "is truncated, or is not an index in Heirloom's layout")
        if not postings or len(postings) % 8 or self.tags[-1:] not in (b"", b"\n"):
            raise self._damaged()
        self._postings = memoryview(postings).cast("q")
        self._places = self._find_lists(memoryview(entries)[8 : 8 + 8 * self.buckets].cast("q"))
        self._checked: set[int] = set()
        self._check_tags()
        self.runs = [
            ItemRange(os.fsdecode(run[1]), run.start(), self._line_start(run.end() - 1))
            for run in _RUN.finditer(self.tags)
        ]
        has_keys = any(self.tag(run.first).keys or self.tag(run.last).keys for run in self.runs)
        self.keys = read_bytes(paths[".id"]) if has_keys else b""

    def _damaged(self) -> InputError:
        cause = "the index files are truncated or do not belong together; make the index again"
        return InputError(self.base + ".i[abc]", cause)

    def _line_start(self, offset: int) -> int:
        return self.tags.rfind(b"\n", 0, max(offset, 0)) + 1

    def _find_lists(self, offsets: Sequence[int]) -> dict[int, tuple[int, int]]:
        """The bounds of each list that is not empty. The counts in `.ia` are unreliable by design."""
        postings, starts = self._postings, {}
        for bucket, offset in enumerate(offsets):
            if offset % 8 or not 0 <= offset // 8 < len(postings):
                raise self._damaged()
            if postings[offset // 8] != -1:
                starts[bucket] = offset // 8
        edges = [*starts.values(), len(postings)]
        # If the first bucket is empty, the postings begin with an end mark for it to point at.
        first_edge = 0 if 0 in starts else 1
        if (
            edges[0] != first_edge
            or any(postings[edge - 1] != -1 for edge in edges)
            or any(a >= b for a, b in pairwise(edges))
            or any(a > b for a, b in pairwise(offsets))
        ):
            raise self._damaged()
        return {bucket: (a, b - 1) for bucket, (a, b) in zip(starts, pairwise(edges), strict=True)}

    def _check_tags(self) -> None:
        """The postings must reach the last tag and no further, and point at starts of lines."""
        last = max((self._postings[end - 1] for _, end in self._places.values()), default=None)
        if last != (self._line_start(len(self.tags) - 1) if self.tags else None):
            raise self._damaged()
        if len(self._postings) < 50_000:
            for bucket in self._places:
                self.items(bucket)
        elif self._places:
            self.items(max(self._places))

    def bucket(self, key: str) -> int:
        return lesk_hash(key.encode("utf-8", "surrogateescape")) % self.buckets

    def items(self, bucket: int) -> Sequence[int]:
        """The items of one bucket, ascending."""
        start, end = self._places.get(bucket, (0, 0))
        found, tags = self._postings[start:end], self.tags
        if bucket not in self._checked:
            previous = -1
            for item in found:
                if not previous < item < len(tags) or tags[item - 1] != _LINE_FEED:
                    raise self._damaged()
                previous = item
            self._checked.add(bucket)
        return found

    def lists(self) -> dict[int, "array[int]"]:
        return {bucket: array("q", self.items(bucket)) for bucket in self._places}

    def tag(self, item: int) -> Tag:
        found = _TAG.match(self.tags, item)
        assert found
        return Tag(os.fsdecode(found[1]), _extent(found[2]), _extent(found[3]))

    def stored_keys(self, extent: Extent) -> list[str]:
        start, length = extent
        line = self.keys[start : start + length]
        if len(line) != length or line.find(b"\n") != length - 1 or self.keys[start - 1 : start] > b"\n":
            raise InputError(self.base + ".id", "does not belong to this index; make the index again")
        return line.decode("utf-8", "surrogateescape").split()

    def path_of(self, name: str) -> str:
        """Where the file named in a tag is."""
        return os.path.join(os.path.dirname(self.base), name)


def _pack_lists(lists: Mapping[int, "array[int]"], buckets: int) -> tuple[list[bytes], bytes]:
    postings = array("q", [] if 0 in lists else [-1])
    offsets, counts = array("q"), array("i", [0]) * buckets
    used = sorted(lists)
    for bucket in used:
        offsets += array("q", [8 * len(postings) - 8]) * (bucket - len(offsets))
        offsets.append(8 * len(postings))
        counts[bucket] = 0 if bucket == used[-1] else len(lists[bucket])
        postings += lists[bucket]
        postings.append(-1)
    offsets += array("q", [8 * len(postings) - 8]) * (buckets - len(offsets))
    return [_HEADER.pack(buckets, _WIDE), offsets.tobytes(), counts.tobytes()], postings.tobytes()


def _targets(base: str) -> dict[str, str]:
    return {suffix: os.path.realpath(base + suffix) for suffix in _PARTS}


def _current_paths(base: str) -> dict[str, str]:
    waiting = {suffix: target + _WAITING for suffix, target in _targets(base).items()}
    is_replaced = os.path.exists(waiting[".ia"])
    return {s: path if is_replaced and os.path.exists(path) else base + s for s, path in waiting.items()}


def settle(base: str) -> None:
    """Finish a replacement whose files are all written, or clear away one whose files are not."""
    targets = _targets(base)
    is_whole = os.path.exists(targets[".ia"] + _WAITING)
    for target in targets.values():
        with suppress(FileNotFoundError):
            if is_whole:
                os.replace(target + _WAITING, target)
            else:
                os.unlink(target + _WAITING)


def write_index(
    base: str,
    lists: Mapping[int, "array[int]"],
    buckets: int,
    *,
    tags: bytes,
    keys: bytes | None,
    dated_ns: int | None = None,
) -> None:
    """Replace the set as a whole. `dated_ns` is the time to give the postings, instead of now."""
    from refer_engine.text.writing import write_atomically

    entries, postings = _pack_lists(lists, buckets)
    contents: dict[str, bytes | list[bytes] | None]
    contents = {".id": keys, ".ic": tags, ".ib": postings, ".ia": entries}
    settle(base)
    try:
        for suffix, target in _targets(base).items():
            if (content := contents[suffix]) is None:
                continue
            if os.path.exists(target) and not os.path.isfile(target):
                raise InputError(base + suffix, "is not an ordinary file")
            try:
                write_atomically(target + _WAITING, content)
            except InputError as error:
                raise InputError(base + suffix, error.cause) from None
            with suppress(FileNotFoundError):
                os.chmod(target + _WAITING, os.stat(target).st_mode & 0o777)
            if suffix == ".ib" and dated_ns is not None:
                os.utime(target + _WAITING, ns=(dated_ns, dated_ns))
    finally:
        settle(base)
    if keys is None:
        with suppress(FileNotFoundError):
            os.unlink(base + ".id")
