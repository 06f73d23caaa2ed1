"""A file's records with their places in bytes, which is how index files point at them."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence

from refer_engine.database.records import Layout, record_bounds
from refer_engine.text.decoding import decode, decode_as_saved, encode, mend, sniff
from refer_engine.text.files import read_bytes
from refer_engine.text.source import Source

Warn = Callable[[str], None]


def vetted(source: Source, warn: Warn | None) -> Source:
    """`source`, after a warning if its encoding had to be guessed and the guess looks wrong."""
    if warn and source.doubt:
        warn(f"{source.path}:{source.line(source.doubt[0]) + 1}: {source.doubt[1]}")
    return source


class SavedFile:
    """A file's bytes. Text taken from it is Unicode with line feeds, however it was saved."""

    def __init__(self, path: str, warn: Warn | None = None, *, streams: bool = False) -> None:
        self._warn = warn
        self.path, self.data = path, read_bytes(path, streams=streams)
        self.mark, self.encoding = sniff(self.data)

    def text(self, extent: tuple[int, int] | None = None) -> str:
        """The text at an offset and a length, or all of it."""
        start, length = extent or (0, len(self.data))
        data = self.data[max(start, len(self.mark)) : start + length]
        errors = "surrogateescape" if self.encoding == "utf-8" else "replace"
        return mend(Source(self.path, data.decode(self.encoding, errors)).text)

    def records(self, layout: Layout, *, closed: bool = True) -> Iterator[tuple[int, int, str]]:
        """The offset, length and text of each paragraph. Raises InputError if the file is not text.

        The length counts the last line's end and, if `closed`, a blank line after it.
        """
        text = vetted(decode(self.path, self.data), self._warn).text
        bounds = record_bounds(text, layout)
        ending = re.compile(rf"\n?(?:{layout.blank}\n)?" if closed else r"\n?").match
        edges = array("I", bounds)
        edges[1::2] = array("I", (found.end() for end in bounds[1::2] if (found := ending(text, end))))
        places = edges if len(text) == len(self.data) else self._in_bytes(edges)
        text = mend(text)
        for n in range(0, len(bounds), 2):
            yield places[n], places[n + 1] - places[n], text[bounds[n] : bounds[n + 1]]

    def _in_bytes(self, offsets: Sequence[int]) -> Sequence[int]:
        saved = decode_as_saved(self.path, self.data)[2]
        # Where, in the text with line feeds, one character stands for two of the file.
        doubled = array("I", (pair.start() - n for n, pair in enumerate(re.finditer("\r\n", saved))))
        places, size, done = array("I"), len(self.mark), 0
        for offset in offsets:
            end = offset + bisect_left(doubled, offset)
            size += len(encode(saved[done:end], self.encoding))
            places.append(size)
            done = end
        return places
