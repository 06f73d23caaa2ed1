"""What the second process of `index_process` is given, and what it does. It imports little, to start soon."""

import marshal
import os
import sys
from array import array
from collections.abc import Iterator, Sequence
from typing import IO, NamedTuple

from refer_engine.search.index import Index, records_by_word

_PIECE = 2**18


class IndexJob(NamedTuple):
    """A database's text and the bounds of its records, and what `Index.build` is to be told."""

    text: str
    bounds: Sequence[int]
    fields: str
    dots: bool

    @property
    def record_count(self) -> int:
        return len(self.bounds) // 2

    def texts(self, first: int, end: int) -> Iterator[str]:
        bounds = self.bounds[2 * first : 2 * end]
        return map(self.text.__getitem__, map(slice, bounds[::2], bounds[1::2]))

    def index_from(self, first: int) -> Index:
        return Index.of(records_by_word(self.texts(first, self.record_count), self.fields, self.dots, first))

    def write(self, file: IO[bytes]) -> None:
        """In pieces, so that no second copy of the text is held."""
        marshal.dump((array("I", self.bounds).tobytes(), self.fields, self.dots), file)
        for start in range(0, len(self.text), _PIECE):
            file.write(self.text[start : start + _PIECE].encode("utf-8", "surrogatepass"))

    @staticmethod
    def read(file: IO[bytes]) -> "IndexJob":
        bounds, fields, dots = marshal.load(file)
        return IndexJob(file.read().decode("utf-8", "surrogatepass"), array("I", bounds), fields, dots)


def work() -> None:
    """Index the job on standard input, from the record that the last argument names."""
    index = IndexJob.read(sys.stdin.buffer).index_from(int(sys.argv[-1]))
    sys.stdout.buffer.write(marshal.dumps(index.parts()))
    sys.stdout.buffer.flush()
    # Freeing the index word by word would only keep the first process waiting.
    os._exit(0)
