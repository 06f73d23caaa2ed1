"""Items filed under the hashes of their keys."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable

# Far beyond any gain in speed; the table alone would take 120 MB.
MOST_BUCKETS = 10_000_000


class Buckets(dict[bytes, int]):
    """`lists` holds the items of each bucket in use. As a mapping it remembers each key's bucket."""

    def __init__(self, count: int, hash_of: Callable[[bytes], int], typecode: str) -> None:
        self.count, self._hash_of = count, hash_of
        self.lists: defaultdict[int, array[int]] = defaultdict(lambda: array(typecode))

    def __missing__(self, key: bytes) -> int:
        bucket = self[key] = self._hash_of(key) % self.count
        return bucket

    def file(self, item: int, keys: Iterable[bytes]) -> None:
        """Items must come in ascending order."""
        lists = self.lists
        for bucket in set(map(self.__getitem__, keys)):
            lists[bucket].append(item)
