"""Making GNU's index, with the keys that GNU's programs will look for in it."""

import os
from array import array
from collections.abc import Iterator
from itertools import count
from math import isqrt

from refer_engine.classic.buckets import Buckets
from refer_engine.classic.items import FileReader, SavedFile
from refer_engine.database.records import GNU_LAYOUT
from refer_engine.index_files.gnu import Description, gnu_hash, pack_index
from refer_engine.search.words import ascii_words, searchable
from refer_engine.text.files import read_bytes
from refer_engine.text.writing import write_atomically


def write_gnu_index(
    path: str,
    description: Description,
    reader: FileReader,
    *,
    least_buckets: int,
    most_keys: int,
    whole_files: bool,
) -> None:
    """Index the files that `description` names. Raises InputError, and then writes nothing."""
    buckets = Buckets(_prime_from(least_buckets), gnu_hash, "i")
    shortest, truncation = description.shortest, description.truncation
    listed = _common_words(description.common_file, description.common_count)
    common = frozenset(word[:truncation] for word in listed)
    description = description._replace(common_count=len(listed))
    extents, numbers = [], count()
    for name in description.names:
        places = array("i")
        extents.append(places)
        for start, length, text in _records(SavedFile(name, reader), description.ignored, whole_files):
            keys = [
                key
                for word in ascii_words(text).encode().split()
                if len(key := word[:truncation]) >= shortest
                and key not in common
                and (not key.isdigit() or (len(key) == 4 and key.startswith(b"19")))
            ]
            buckets.file(next(numbers), keys[:most_keys])
            places.extend((start, length))
    write_atomically(path, pack_index(description, extents, buckets.lists, buckets.count))


def _records(file: SavedFile, ignored: str, whole: bool) -> Iterator[tuple[int, int, str]]:
    """The start, length and indexed text of each record. A length of 0 means the whole file."""
    records = file.records(GNU_LAYOUT, closed=False)
    if whole:
        yield 0, 0, "\n".join(text for _start, _length, text in records)
    else:
        for start, length, text in records:
            yield start, length, searchable(text, ignored)


def _common_words(path: str, most: int) -> list[bytes]:
    """The list as GNU's reader will see it when it opens the file: runs of ASCII letters and digits."""
    return ascii_words(os.fsdecode(read_bytes(path))).encode().split()[:most] if most else []


def _prime_from(least: int) -> int:
    return next(n for n in count(least) if all(n % d for d in range(2, isqrt(n) + 1)))
