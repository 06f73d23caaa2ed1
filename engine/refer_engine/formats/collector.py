"""What the readers of all formats fill in: records, where each came from, and what went wrong."""

from array import array
from collections.abc import Callable
from typing import NamedTuple

from refer_engine.formats.model.item import Item
from refer_engine.formats.refer.writer import record_text
from refer_engine.text.decoding import mend
from refer_engine.text.source import Source


class ConversionProblem(NamedTuple):
    """A broken entry or, without `is_broken`, a part of one that did not carry over."""

    offset: int
    message: str
    is_broken: bool = False


class Remarks:
    """Problems that a library repeats in every entry. Each is told once, with a count."""

    def __init__(self) -> None:
        self._first_offsets: dict[str, int] = {}
        self._repeats: dict[str, int] = {}

    def add(self, offset: int, message: str) -> None:
        if message in self._first_offsets:
            self._repeats[message] = self._repeats.get(message, 0) + 1
        else:
            self._first_offsets[message] = offset

    def problems(self) -> list[ConversionProblem]:
        problems = []
        for message, offset in self._first_offsets.items():
            if message in self._repeats:
                message += f" ({self._repeats[message]:,} more like this)"
            problems.append(ConversionProblem(offset, message))
        return problems


class EntryMemory:
    """What a reader made of each entry, by the entry's text, so that it can pass over those it has seen.

    `earlier` is what was `kept` when the file was last read.
    """

    def __init__(self, last_time: "EntryMemory | None" = None) -> None:
        self.earlier: dict[str, object] = last_time.kept if last_time else {}
        self.kept: dict[str, object] = {}


class RecordCollector:
    """`text` is what there is to read. `progress` is told the offset that has been reached."""

    def __init__(
        self, source: Source, progress: Callable[[int], None] | None, memory: EntryMemory | None = None
    ) -> None:
        self.text = mend(source.text)
        self.remarks = Remarks()
        self.memory = memory
        self._progress = progress
        self._records: list[tuple[int, int, str]] = []
        self._broken: list[ConversionProblem] = []

    def add(self, start: int, end: int, item: Item) -> None:
        self.add_text(start, end, record_text(item))

    def add_entry(self, start: int, end: int, entry: str, read: Callable[[str], Item]) -> None:
        """For an entry whose item follows from its own text alone."""
        text = self.memory.earlier.get(entry) if self.memory else None
        if not isinstance(text, str):
            text = record_text(read(entry))
        if self.memory:
            self.memory.kept[entry] = text
        self.add_text(start, end, text)

    def add_text(self, start: int, end: int, text: str) -> None:
        if not text:
            self.broken(start, "the entry has no field that a record can hold")
            return
        self._records.append((start, end, text))
        if self._progress:
            self._progress(end)

    def broken(self, offset: int, cause: str) -> None:
        self._broken.append(ConversionProblem(offset, cause, is_broken=True))

    def translation(self) -> tuple[str, "array[int]"]:
        """The refer text, and the start and end of each record's entry."""
        self._records.sort()
        origins = array("I", [edge for start, end, _ in self._records for edge in (start, end)])
        return "\n".join([text + "\n" for _, _, text in self._records]), origins

    def problems(self) -> list[ConversionProblem]:
        return sorted(self._broken + self.remarks.problems())
