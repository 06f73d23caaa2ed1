"""What the second process of `index_process` is given, and what it does. It imports little, to start soon."""

import marshal
import os
import sys
from array import array
from itertools import islice
from typing import IO, NamedTuple

from refer_engine.database.records import Database, Layout
from refer_engine.search.index import Index, RecordsByWord, records_by_word
from refer_engine.text.source import Source

_PIECE = 2**18


class IndexJob(NamedTuple):
    """An index to be made: of all the words of a database, or of those in the named fields."""

    database: Database
    fields: str

    def words_before(self, end: int) -> RecordsByWord:
        return records_by_word(islice(self.database.texts(), end), self.fields, self.database.layout.dots)

    def index_from(self, first: int) -> Index:
        database = self.database
        return Index.of(records_by_word(database.texts(first), self.fields, database.layout.dots, first))

    def write(self, file: IO[bytes]) -> None:
        """In pieces, so that no second copy of the text is held."""
        database = self.database
        marshal.dump((array("I", database.bounds).tobytes(), tuple(database.layout), self.fields), file)
        for start in range(0, len(database.text), _PIECE):
            file.write(database.text[start : start + _PIECE].encode("utf-8", "surrogatepass"))

    @staticmethod
    def read(file: IO[bytes]) -> "IndexJob":
        bounds, layout, fields = marshal.load(file)
        text = file.read().decode("utf-8", "surrogatepass")
        database = Database(Source("", ""), Layout(*layout), text=text)
        database.bounds = array("I", bounds)
        return IndexJob(database, fields)


def work() -> None:
    """Index the job on standard input, from the record that the last argument names."""
    index = IndexJob.read(sys.stdin.buffer).index_from(int(sys.argv[-1]))
    sys.stdout.buffer.write(marshal.dumps(index.parts()))
    sys.stdout.buffer.flush()
    # Freeing the index word by word would only keep the first process waiting.
    os._exit(0)
