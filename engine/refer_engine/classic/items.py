"""A file's records with their places in bytes, which is how index files point at them."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from refer_engine.database.records import Layout, record_bounds
from refer_engine.text.decoding import StatedEncodings, decode, decode_as_saved, encode, is_wide, mend, sniff
from refer_engine.text.files import read_bytes, read_source
from refer_engine.text.source import Source

Warn = Callable[[str], None]


def vetted(source: Source, warn: Warn) -> Source:
    """`source`, after a warning if its encoding is in doubt."""
    if source.doubt:
        offset, message = source.doubt
        warn(f"{source.path}:{source.line(offset) + 1}: warning: {message} [uncertain-encoding]")
    return source


class FileReader(NamedTuple):
    """How a command reads its files: what is stated of their encodings, and whom to warn."""

    stated: StatedEncodings
    warn: Warn

    def read(self, path: str, *, streams: bool = False) -> Source:
        return vetted(read_source(path, self.stated, streams=streams), self.warn)


class SavedFile:
    """A file's bytes. Text taken from it is Unicode with line feeds, however it was saved."""

    def __init__(self, path: str, reader: FileReader, *, streams: bool = False) -> None:
        self._reader = reader
        self.path, self.data = path, read_bytes(path, streams=streams)
        self.mark, self.encoding = sniff(self.data)
        if not (is_wide(self.encoding) or self.data.isascii()):
            self.encoding = self._source.encoding

    @cached_property
    def _source(self) -> Source:
        return vetted(decode(self.path, self.data, self._reader.stated), self._reader.warn)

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
        text = self._source.text
        bounds = record_bounds(text, layout)
        ending = re.compile(rf"\n?(?:{layout.blank}\n)?" if closed else r"\n?").match
        edges = array("I", bounds)
        edges[1::2] = array("I", (found.end() for end in bounds[1::2] if (found := ending(text, end))))
        places = edges if len(text) == len(self.data) else self._in_bytes(edges)
        text = mend(text)
        for n in range(0, len(bounds), 2):
            yield places[n], places[n + 1] - places[n], text[bounds[n] : bounds[n + 1]]

    def _in_bytes(self, offsets: Sequence[int]) -> Sequence[int]:
        _mark, _encoding, saved = decode_as_saved(self.path, self.data, self.encoding)
        # Where, in the text with line feeds, one character stands for two of the file.
        doubled = array("I", (pair.start() - n for n, pair in enumerate(re.finditer("\r\n", saved))))
        places, size, done = array("I"), len(self.mark), 0
        for offset in offsets:
            end = offset + bisect_left(doubled, offset)
            size += len(encode(saved[done:end], self.encoding))
            places.append(size)
            done = end
        return places
