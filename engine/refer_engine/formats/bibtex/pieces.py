"""A BibTeX file is read in pieces, each from one line that starts an entry to the next.

A piece says all that its reading depended on, so that after an edit only those that differ are read again.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from refer_engine.database.dates import MONTHS
from refer_engine.formats.bibtex.journals import JOURNALS
from refer_engine.formats.collector import ConversionProblem

# Each @string can double the last, so what they expand to is bounded by the size of the file.
_EXPANSION, _SPARE = 20, 2**20


class Entry(NamedTuple):
    start: int
    end: int
    type: str
    key: str
    fields: dict[str, str]


class EntryRecord(NamedTuple):
    """The record that an entry gives when it has these fields, inherited ones included."""

    fields: dict[str, str]
    text: str
    remarks: tuple[str, ...]


@dataclass(slots=True)
class BibtexPiece:
    """Offsets count from the start of the piece.

    `used` has what each name stood for, if anything. `expansion` is the length of all that they gave.
    `records` goes by the start of each entry.
    """

    entries: list[Entry] = field(default_factory=list)
    problems: list[ConversionProblem] = field(default_factory=list)
    used: dict[str, str | None] = field(default_factory=dict)
    defined: dict[str, str] = field(default_factory=dict)
    expansion: int = 0
    exceeds_allowance: bool = False
    records: dict[int, EntryRecord] = field(default_factory=dict)

    def remark(self, offset: int, message: str) -> None:
        self.problems.append(ConversionProblem(offset, message))


class Strings:
    """The @string definitions of the pieces so far, and how much more text they may expand to."""

    def __init__(self, file_size: int) -> None:
        self._texts = {month[:3].lower(): month for month in MONTHS}
        self._texts |= {macro: names[0] for macro, names in JOURNALS.items()}
        self.allowance = _EXPANSION * file_size + _SPARE

    def look_up(self, name: str, piece: BibtexPiece) -> str | None:
        name = name.lower()
        if name in piece.defined:
            return piece.defined[name]
        text = piece.used[name] = self._texts.get(name)
        return text

    def agree_with(self, piece: BibtexPiece) -> bool:
        """Whether its text, if it came next, would be read as it was before."""
        for name, text in piece.used.items():
            if self._texts.get(name) != text:
                return False
        return piece.expansion <= self.allowance and not piece.exceeds_allowance

    def move_past(self, piece: BibtexPiece) -> None:
        if piece.defined:
            self._texts |= piece.defined
        self.allowance -= piece.expansion
