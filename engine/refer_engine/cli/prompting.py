"""Reading standard input a line at a time, from a person or from a pipe."""

import io
import sys
from contextlib import suppress
from typing import TextIO

from refer_engine.text.decoding import LEGACY, encode, first_stray, is_wide, mend, sniff


class Prompter:
    """Asks on `screen`. At a terminal a line can be edited, and earlier ones recalled.

    A line that is not UTF-8 is taken to be in `encoding`.
    """

    def __init__(self, screen: TextIO, encoding: str = LEGACY) -> None:
        self._screen, self._encoding = screen, encoding
        self._lines: TextIO | None = None
        self.is_terminal = bool(sys.stdin) and sys.stdin.isatty()
        # Python edits a line only when it can draw it on standard output.
        self._edits = self.is_terminal and sys.stdout.isatty()
        if self._edits:
            with suppress(ImportError):
                import readline  # noqa: F401
        if self.is_terminal and isinstance(sys.stdin, io.TextIOWrapper):
            sys.stdin.reconfigure(errors="surrogateescape")

    def ask(self, prompt: str = "") -> str | None:
        """The next line without its end, or None at the end of input."""
        sys.stdout.flush()
        # The line editor draws the prompt's last line itself.
        last = prompt.rpartition("\n")[2] if self._edits else ""
        self._screen.write(prompt.removesuffix(last))
        self._screen.flush()
        if self._edits:
            try:
                # The editor counts a tab as one column, and would redraw the line out of place.
                return self._text(input(last.expandtabs()))
            except EOFError:
                return None
        line = self._input().readline()
        return self._text(line.removesuffix("\n")) if line else None

    def _text(self, line: str) -> str:
        if first_stray(line) is None or self._encoding == LEGACY or self._encoding.startswith("utf"):
            return mend(line)
        return encode(line, "utf-8").decode(self._encoding, "surrogateescape")

    def _input(self) -> TextIO:
        if self.is_terminal:
            return sys.stdin
        if self._lines is None:
            self._lines = _piped_text() if sys.stdin else io.StringIO()
        return self._lines


def _piped_text() -> TextIO:
    stream = io.BufferedReader(io.FileIO(sys.stdin.fileno(), closefd=False))
    mark, encoding = sniff(stream.peek())
    stream.read(len(mark))
    if is_wide(encoding):
        return io.TextIOWrapper(stream, encoding, "replace")
    return io.TextIOWrapper(stream, "utf-8", "surrogateescape")
