"""The fields of a record, as written."""

from functools import lru_cache
from typing import NamedTuple

NAME_FIELDS = "AE"


class Field(NamedTuple):
    """`text` is all that follows the name, continuation lines included; `start` is that of the `%`."""

    name: str
    text: str
    start: int
    is_macro: bool = False

    @property
    def text_start(self) -> int:
        return self.start + len(self.name) + (2 if self.is_macro else 1)

    @property
    def end(self) -> int:
        return self.text_start + len(self.text)

    @property
    def value(self) -> str:
        """The text on one line, with single spaces."""
        return _on_one_line(self.text)


def _on_one_line(text: str) -> str:
    if text.isascii():
        return " ".join(text.split())
    return " ".join(filter(None, text.replace("\n", " ").replace("\t", " ").split(" ")))


class Fields(tuple[Field, ...]):
    """The fields of one record, in order."""

    _values: dict[str, list[str]] | None = None

    def _gather_values(self) -> dict[str, list[str]]:
        values: dict[str, list[str]] = {}
        for name, text, _start, _is_macro in self:
            if value := _on_one_line(text):
                values.setdefault(name, []).append(value)
        self._values = values
        return values

    def all(self, name: str) -> list[str]:
        """The values of the fields of that name that are not empty. The list must not be changed."""
        return (self._values or self._gather_values()).get(name) or []

    def get(self, names: str) -> str:
        """The value that counts, which is the last, for the first of `names` that has one."""
        values = self._values or self._gather_values()
        for name in names:
            if name in values:
                return values[name][-1]
        return ""


@lru_cache(maxsize=4096)
def parse_fields(text: str, dots: bool = False) -> Fields:
    """Split a record at each line that starts with `%`, or with `.` too if `dots`.

    Text before the first field belongs to none. A `%` alone on its line has an empty name.
    """
    marked = "\n" + text.removesuffix("\n")
    before, *pieces = (_dots_as_percents(marked) if dots else marked).split("\n%")
    fields, start = [], len(before)
    for piece in pieces:
        is_macro = piece[:1] == "%"
        body = piece[1:] if is_macro else piece
        name = body[:1].strip("\n")
        # The same as Field(...), in half the time.
        fields.append(tuple.__new__(Field, (name, body[1:] if name else body, start, is_macro)))
        start += len(piece) + 2
    return Fields(fields)


def _dots_as_percents(text: str) -> str:
    """The lines of a macro field are troff, so there a dot stays a dot."""
    first, *pieces = text.split("\n%")
    changed = (piece if piece[:1] == "%" else piece.replace("\n.", "\n%") for piece in pieces)
    return "\n%".join([first.replace("\n.", "\n%"), *changed])
