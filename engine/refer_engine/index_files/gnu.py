"""GNU's `.i` index file: a header, tags, lists, buckets and strings, in the machine's byte order."""

import os
import struct
from array import array
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from refer_engine.text.files import read_bytes
from refer_engine.text.source import InputError

_SIGNATURE = struct.pack("=2i", 0x23021964, 1)  # a magic number and the version
_HEADER = struct.Struct("=8s7i")
_TAG_BYTES = 12


class Description(NamedTuple):
    """What an index covers, and how its keys were made. Relative names start from `folder`."""

    folder: str
    common_file: str
    ignored: str
    names: Sequence[str]
    truncation: int
    shortest: int
    common_count: int


def gnu_hash(key: bytes) -> int:
    value = 0
    for byte in key:
        value = value * 65587 + byte
    return value & 0xFFFFFFFF


def pack_index(
    description: Description,
    extents: Sequence[Sequence[int]],
    lists: Mapping[int, "array[int]"],
    buckets: int,
) -> list[bytes]:
    """The file's content. `extents` has, for each name, the start and length of each record in turn."""
    pool = bytearray()
    for string in (description.folder, description.common_file, description.ignored):
        pool += os.fsencode(string) + b"\0"
    tags = array("i")
    for name, places in zip(description.names, extents, strict=True):
        for start, length in zip(places[::2], places[1::2], strict=True):
            tags.extend((len(pool), start, length))
        pool += os.fsencode(name) + b"\0"
    entries, table = array("i"), array("i", [-1]) * buckets
    for bucket in sorted(lists):
        table[bucket] = len(entries)
        entries += lists[bucket]
        entries.append(-1)
    sizes = len(tags) // 3, buckets, len(entries), len(pool)
    rules = description.truncation, description.shortest, description.common_count
    header = _HEADER.pack(_SIGNATURE, *sizes, *rules)
    return [header, tags.tobytes(), entries.tobytes(), table.tobytes(), bytes(pool)]


def read_description(path: str) -> Description:
    """Raises InputError for a file that is not a whole index."""
    data = read_bytes(path)
    if len(data) < _HEADER.size or not data.startswith(_SIGNATURE):
        raise InputError(path, "is not an index that indxbib made on this kind of machine")
    _, tags, buckets, entries, pool_size, truncation, shortest, common = _HEADER.unpack_from(data)
    pool_start = _HEADER.size + _TAG_BYTES * tags + 4 * (buckets + entries)
    if min(tags, buckets, entries, pool_size) < 0 or pool_start + pool_size != len(data):
        raise InputError(path, "is a truncated or damaged index; run indxbib again")
    *strings, rest = map(os.fsdecode, data[pool_start:].split(b"\0"))
    if rest or len(strings) < 4 or not all(strings[3:]) or truncation < 1:
        raise InputError(path, "is a damaged index; run indxbib again")
    folder, common_file, ignored, *names = strings
    return Description(
        folder, common_file, ignored, names, truncation=truncation, shortest=shortest, common_count=common
    )
