"""A date as CSL has it, as the fields that BibTeX and RIS divide it into, and as one line of text."""

import re
from functools import lru_cache
from typing import NamedTuple

from refer_engine.database.dates import MONTHS, month_of, split_at_year
from refer_engine.text.patterns import late_pattern

_NUMERIC = late_pattern(r"([0-9]{4})[-/](0?[1-9]|1[0-2])(?:[-/]([0-3]?[0-9])(?:[T ][0-9:.+Z-]+)?)?")
_MONTH_AND_DAY = late_pattern(r"(?:([0-3]?[0-9])\s+)?([A-Za-z]{3,9})\.?(?:\s+([0-3]?[0-9]))?")
_ISO_END = r"[0-9]{4}(?:-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12][0-9]|3[01]))?)?"
_ISO = late_pattern(rf"({_ISO_END})(?:/({_ISO_END}|\.\.|))?([~?%])?")
_SEASONS = {"1": "Spring", "2": "Summer", "3": "Autumn", "4": "Winter"}
# CSL's end of a range that goes on.
OPEN_END = (0,)


class Date(NamedTuple):
    """`start` and `end` are a year, and perhaps a month and a day. `literal` is printed in their place."""

    start: tuple[int, ...] = ()
    end: tuple[int, ...] = ()
    season: str = ""
    is_approximate: bool = False
    literal: str = ""


class DateFields(NamedTuple):
    """`year` is the whole date if that has no year. `season` is any text that stands for a month."""

    year: str = ""
    month: int = 0
    day: int = 0
    season: str = ""

    @property
    def has_numeric_year(self) -> bool:
        return self.year.isascii() and self.year.isdigit() and len(self.year) <= 4

    @property
    def text(self) -> str:
        words = []
        if self.month:
            words.append(MONTHS[self.month - 1])
        if self.month and self.day:
            words.append(f"{self.day}," if self.year else str(self.day))
        return " ".join(filter(None, [*words, self.season, self.year]))


@lru_cache(maxsize=4096)
def split_date(text: str) -> DateFields:
    """The fields of a date that is written in any way."""
    if numeric := _NUMERIC.fullmatch(text):
        return DateFields(numeric[1], int(numeric[2]), int(numeric[3] or 0))
    before, year, after = split_at_year(text)
    if year and before.endswith(" "):
        return date_fields(year + after, before.strip(", "))
    if year and not before and after.startswith((" ", ",")):
        return date_fields(year, after.strip(", "))
    return DateFields(text)


@lru_cache(maxsize=4096)
def date_fields(year: str, month: str, day: str = "") -> DateFields:
    """`month` is a number, a name with or without a day, or any other text."""
    number = int(day) if re.fullmatch("[0-3]?[0-9]", day) else 0
    if re.fullmatch("0?[1-9]|1[0-2]", month):
        return DateFields(year, int(month), number)
    if (parts := _MONTH_AND_DAY.fullmatch(month)) and (named := month_of(parts[2])):
        return DateFields(year, named, int(parts[1] or parts[3] or number))
    return DateFields(year, season=f"{month} {day}".strip())


@lru_cache(maxsize=4096)
def parse_date(text: str) -> Date:
    fields = split_date(text)
    if not fields.has_numeric_year or int(fields.year) == 0:
        return Date(literal=fields.text)
    start = [int(fields.year), fields.month, fields.day]
    while len(start) > 1 and not start[-1]:
        start.pop()
    return Date(tuple(start), literal=fields.text if fields.season else "")


@lru_cache(maxsize=4096)
def date_text(date: Date) -> str:
    """Such as `March 5, 1975` or `1975–1977`, with the year where refer looks for it."""
    if date.literal:
        return date.literal
    first, last = _fields_of(date.start), _fields_of(date.end)
    if date.season and not first.month:
        first = first._replace(season=_SEASONS.get(date.season, date.season))
    if date.end == OPEN_END:
        text = f"{first.text}–"
    elif not date.end or first == last:
        text = first.text
    elif first.year == last.year and first.month and last.month:
        text = f"{first._replace(year='').text}–{last.text}"
    else:
        text = f"{first.text}–{last.text}"
    return f"ca. {text}" if date.is_approximate and text else text


def _fields_of(parts: tuple[int, ...]) -> DateFields:
    if not parts:
        return DateFields()
    year, month, day, *_ = *parts, 0, 0
    written = str(year) if year >= 0 else f"{-year} BC"
    if 1 <= month <= 12:
        return DateFields(written, month, day)
    # The months 13 to 16 and 21 to 24 are seasons.
    season = _SEASONS.get(str(month - 12)) or _SEASONS.get(str(month - 20), "")
    return DateFields(written, season=season)


@lru_cache(maxsize=4096)
def parse_iso_date(text: str) -> Date | None:
    """Such as `1975-03-05`, `1975/1977`, `1975/..` or, for about that year, `1975~`."""
    if not (found := _ISO.fullmatch(text)):
        return None
    start, end, doubt = found.groups()
    if end is None:
        last: tuple[int, ...] = ()
    elif end in ("", ".."):
        last = OPEN_END
    else:
        last = tuple(map(int, end.split("-")))
    return Date(tuple(map(int, start.split("-"))), last, is_approximate=bool(doubt))


def iso_text(date: Date) -> str | None:
    """None for a date that `parse_iso_date` would not give back."""
    text = _iso_end(date.start)
    if date.end:
        text += "/.." if date.end == OPEN_END else f"/{_iso_end(date.end)}"
    if date.is_approximate:
        text += "~"
    return text if parse_iso_date(text) == date else None


def _iso_end(parts: tuple[int, ...]) -> str:
    return "-".join(f"{part:02}" if number else f"{part:04}" for number, part in enumerate(parts))
