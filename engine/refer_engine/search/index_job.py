"""What the second process of `index_process` is given, and what it does. It imports little, to start soon."""

import marshal
import os
import sys
from typing import IO, NamedTuple

from refer_engine.database.records import Database, Layout
from refer_engine.search.index import Index, RecordsByWord, records_by_word
from refer_engine.text.source import Source

_PIECE = 2**18


class IndexJob(NamedTuple):
    """An index to be made: of all the words of a database, or of those in the named fields."""

    database: Database
    fields: str

    def build(self) -> Index:
        return Index.build(self.database.texts(), self.fields, self.database.layout.dots)

    def words_from(self, first: int) -> RecordsByWord:
        return records_by_word(self.database.texts(first), self.fields, self.database.layout.dots, first)

    def write(self, file: IO[bytes], end: int) -> None:
        """The job for the text before `end`. In pieces, so that no second copy of the text is held."""
        database = self.database
        marshal.dump((tuple(database.layout), self.fields), file)
        for start in range(0, end, _PIECE):
            file.write(database.text[start : min(start + _PIECE, end)].encode("utf-8", "surrogatepass"))

    @staticmethod
    def read(file: IO[bytes]) -> "IndexJob":
        layout, fields = marshal.load(file)
        text = file.read().decode("utf-8", "surrogatepass")
        return IndexJob(Database(Source("", ""), Layout(*layout), text=text), fields)


def work() -> None:
    """Do the job on standard input."""
    index = IndexJob.read(sys.stdin.buffer).build()
    sys.stdout.buffer.write(marshal.dumps(index.parts()))
    sys.stdout.buffer.flush()
    # Freeing the index word by word would only keep the first process waiting.
    os._exit(0)
