"""A file's text, and places in it."""

from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

# Lines are counted per block, not listed: a table of a large database's lines would outweigh its text.
_BLOCK = 2048


class InputError(Exception):
    """Input that cannot be used. Its text names the file, the line if there is one, and the cause."""

    def __init__(self, path: str, cause: str, line: int | None = None) -> None:
        super().__init__(f"{path}:{line}: {cause}" if line else f"{path}: {cause}")
        self.path, self.cause, self.line = path, cause, line

    def copy(self) -> "InputError":
        """One to keep. The traceback of one that was raised holds on to all that its callers made."""
        return InputError(self.path, self.cause, self.line)


class Source:
    """The text of one file at one moment, with every line end as a line feed. Compared by identity.

    `encoding` and `newline` are as the file was saved. `doubt` is an offset and a message when the
    encoding is uncertain, and `is_encoding_unknown` says that `encoding` is only a stand-in. Bytes that
    the encoding cannot explain are kept as surrogates.
    """

    __slots__ = ("_lines_before", "doubt", "encoding", "is_encoding_unknown", "newline", "path", "text")

    def __init__(
        self, path: str, text: str, encoding: str = "utf-8", doubt: tuple[int, str] | None = None
    ) -> None:
        self.newline = "\n"
        if "\r" in text:
            if "\r\n" in text:
                self.newline = "\r\n"
            elif "\n" not in text:
                self.newline = "\r"
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.path, self.text, self.encoding, self.doubt = path, text, encoding, doubt
        self.is_encoding_unknown = False
        self._lines_before = [0]

    def __repr__(self) -> str:
        return f"Source({self.path!r})"

    def _blocks(self) -> list[int]:
        """For each block, and for the end of the text, the number of lines before it."""
        known = self._lines_before
        counted = (len(known) - 1) * _BLOCK
        if counted < len(self.text):
            counts = (self.text.count("\n", at, at + _BLOCK) for at in range(counted, len(self.text), _BLOCK))
            self._lines_before = [*known[:-1], *accumulate(counts, initial=known[-1])]
        return self._lines_before

    def keep_line_counts(self, earlier: "Source", same_until: int) -> None:
        """Save counting again the lines before an edit."""
        self._lines_before = earlier._lines_before[: same_until // _BLOCK + 1]

    def line(self, offset: int) -> int:
        """The number of the line that holds `offset`, from 0."""
        block = min(offset, len(self.text)) // _BLOCK
        return self._blocks()[block] + self.text.count("\n", block * _BLOCK, offset)

    def position(self, offset: int) -> tuple[int, int]:
        """The line, and the column in characters, both from 0."""
        return self.line(offset), offset - self.line_start(offset)

    def offset_of_line(self, line: int) -> int:
        """Where a line (from 0) starts; the end of the text if there is no such line."""
        blocks = self._blocks()
        if line <= 0 or line > blocks[-1]:
            return 0 if line <= 0 else len(self.text)
        block = bisect_left(blocks, line) - 1
        offset = block * _BLOCK
        for _ in range(line - blocks[block]):
            offset = self.text.index("\n", offset) + 1
        return offset

    def line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def line_end(self, offset: int) -> int:
        end = self.text.find("\n", offset)
        return len(self.text) if end < 0 else end

    def line_span(self, offset: int) -> "Span":
        return Span(self, self.line_start(offset), self.line_end(offset))


class Span(NamedTuple):
    """A run of characters in a source."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        """The line on which it starts, from 1, as messages give it."""
        return self.source.line(self.start) + 1

    def holds(self, offset: int) -> bool:
        """Whether a cursor at `offset` touches it."""
        return self.start <= offset <= self.end

    def stripped(self) -> "Span":
        """The same without white space at either end."""
        text = self.text
        start = self.start + len(text) - len(text.lstrip()) if text.strip() else self.start
        return Span(self.source, start, start + len(text.strip()))
