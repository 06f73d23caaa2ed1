"""What the writers share: copying the text, placing a signal, and a reference's type."""

from abc import ABC, abstractmethod
from collections.abc import Container, Sequence
from contextlib import suppress

from refer_engine.citing.resolver import Cited
from refer_engine.text.decoding import LEGACY, encode, encode_sealed, is_sealed
from refer_engine.text.source import Source
from refer_engine.troff.tokens import ends_with

_TYPES = {
    "J": "1 journal-article",
    "B": "3 article-in-book",
    "R": "4 tech-report",
    "G": "4 tech-report",
    "I": "2 book",
    "M": "5 bell-tm",
}


def reference_type(names: Container[str]) -> str:
    """The arguments of `.][`, by the first telling field that is among `names`."""
    return next((kind for name, kind in _TYPES.items() if name in names), "0 other")


def around_signal(line: str, *, move_punctuation: bool, with_strings: bool) -> tuple[str, str]:
    """What goes before and after a signal that is attached to `line`."""
    if with_strings and ends_with(line, "."):
        return line[:-1] + "\\*(<.", "\\*(>."
    if move_punctuation and ends_with(line, ".,:;?!"):
        return line[:-1], line[-1]
    return line, ""


def ranges(labelled: Sequence[tuple[int, str]], dash: str) -> list[str]:
    """Labels, given with their numbers, with each run of three or more as its ends."""
    runs: list[list[str]] = []
    for position, (number, label) in enumerate(labelled):
        if not position or number != labelled[position - 1][0] + 1:
            runs.append([])
        runs[-1].append(label)
    labels: list[str] = []
    for run in runs:
        labels += run if len(run) < 3 else [run[0] + dash + run[-1]]
    return labels


def to_bytes(text: str, encoding: str) -> bytes:
    """An 8-bit document keeps its bytes. troff cannot read UTF-16, so that becomes UTF-8."""
    if encoding.startswith("utf"):
        encoding = "utf-8"
    try:
        return encode(text, encoding)
    except UnicodeEncodeError:
        if is_sealed(text):
            return encode_sealed(text, lambda rest: to_bytes(rest, encoding))
        return b"".join(_byte_or_escape(character, encoding) for character in text)


def _byte_or_escape(character: str, encoding: str) -> bytes:
    from refer_engine.troff.escapes import to_ascii

    # Without preconv, troff reads Latin-1, and refuses what Windows-1252 adds to that.
    if encoding != LEGACY or "\xa0" <= character <= "\xff":
        with suppress(UnicodeEncodeError):
            return encode(character, encoding)
    return to_ascii(character).encode()


class Copier(ABC):
    """Copies a document's text, holding the last line back for the citations that may follow it."""

    def __init__(self) -> None:
        self.output: list[bytes] = []
        self.source, self.done = Source("", ""), 0
        self.line = ""
        self.citations: list[Cited] = []

    def write(self, text: str, encoding: str = "") -> None:
        self.output.append(to_bytes(text, encoding or self.source.encoding))

    def copy(self, end: int, resume: int) -> None:
        """Copy up to `end`, and pass over what lies from there to `resume`."""
        if text := self.source.text[self.done : end]:
            self.flush(self.done)
            last = text.rfind("\n", 0, -1) + 1
            self.write(text[:last])
            self.line = text[last:].removesuffix("\n") + "\n"
        self.done = resume

    def finish(self) -> None:
        self.copy(len(self.source.text), 0)
        self.flush(None)

    @abstractmethod
    def flush(self, offset: int | None) -> None:
        """Write what is held back, having reached `offset`, or the end of the file."""
