"""What the readers of all formats fill in: records, where each came from, and what went wrong."""

from array import array
from collections.abc import Callable
from typing import NamedTuple

from refer_engine.formats.model.item import Item, joined, record_text
from refer_engine.formats.model.mapping import CUMULATIVE, places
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
        self._seen: dict[str, list[int]] = {}

    def add(self, offset: int, message: str) -> None:
        self._seen.setdefault(message, [offset, 0])[1] += 1

    def problems(self) -> list[ConversionProblem]:
        return [
            ConversionProblem(offset, message + f" ({count - 1:,} more like this)" * (count > 1))
            for message, (offset, count) in self._seen.items()
        ]


class RecordCollector:
    """With `passing`, the records are on their way to another format, and keep their kind and ISBN.

    `progress` is told the offset that has been reached.
    """

    def __init__(
        self, source: Source, format: str, passing: bool, progress: Callable[[int], None] | None
    ) -> None:
        self.text, self.format = mend(source.text), format
        self.remarks = Remarks()
        self._passing, self._progress = passing, progress
        self._records: list[tuple[int, int, str]] = []
        self._broken: list[ConversionProblem] = []

    def add(self, start: int, end: int, reference: Item) -> None:
        if text := record_text(reference, with_kind=self._passing):
            self.add_text(start, end, text)
        else:
            self.broken(start, "the entry has no field that a record can hold")

    def add_text(self, start: int, end: int, text: str) -> None:
        self._records.append((start, end, text))
        if self._progress:
            self._progress(end)

    def broken(self, offset: int, cause: str) -> None:
        self._broken.append(ConversionProblem(offset, cause, is_broken=True))

    def take_values(
        self, start: int, kind: str, fields: dict[str, str], to_troff: Callable[[str, str], str]
    ) -> dict[str, str]:
        """The values of an entry by the mapping. `to_troff` gets the record's field and the entry's text.

        Names, dates and the key must have been taken from `fields`, since all that is left is reported.
        """
        rows = places(self.format, kind, False)
        is_published = any(name in fields for name in rows["I"] + rows["C"])
        rows = places(self.format, kind, is_published)
        values: dict[str, str] = {}
        for field, names in rows.items():
            for name in names:
                if name not in fields or (field == "@" and not self._passing):
                    continue
                value = to_troff(field, fields[name])
                if field in values and value != values[field]:
                    if field not in CUMULATIVE:
                        continue
                    value = joined([values[field], value])
                del fields[name]
                if value:
                    values[field] = value
        # Proceedings repeat their title for crossref, and some publishers name a conference twice.
        if kind == "book" and values.get("B") == values.get("T"):
            values.pop("B", None)
        if kind == "inproceedings" and not is_published and values.get("J") == values.get("B"):
            values.pop("J", None)
        for name in fields:
            shown = "%" * (self.format == "endnote") + (name if name.isprintable() else ascii(name))
            self.remarks.add(start, f"field {shown[:60]} has no place in a record and was left out")
        return values

    def translation(self) -> tuple[str, "array[int]"]:
        """The refer text, and the start and end of each record's entry."""
        self._records.sort()
        origins = array("I", [edge for record in self._records for edge in record[:2]])
        return "\n".join(record[2] + "\n" for record in self._records), origins

    def problems(self) -> list[ConversionProblem]:
        return sorted(self._broken + self.remarks.problems())
