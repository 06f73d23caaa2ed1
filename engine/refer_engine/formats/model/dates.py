"""A date in the parts that other formats keep apart, and as refer's one line."""

import re
from functools import lru_cache
from typing import NamedTuple

from refer_engine.database.dates import MONTHS, month_of, split_at_year

_NUMERIC = re.compile(r"([0-9]{4})[-/](0?[1-9]|1[0-2])(?:[-/]([0-3]?[0-9])(?:T[0-9:.+Z-]+)?)?")
_MONTH_AND_DAY = re.compile(r"(?:([0-3]?[0-9])\s+)?([A-Za-z]{3,9})\.?(?:\s+([0-3]?[0-9]))?")


class Date(NamedTuple):
    """Plain text. `year` is the whole date if that has no year; `season` stands for a month otherwise."""

    year: str = ""
    month: int = 0
    day: int = 0
    season: str = ""

    @property
    def has_numeric_year(self) -> bool:
        return self.year.isascii() and self.year.isdigit() and len(self.year) <= 4


@lru_cache(maxsize=4096)
def parse_date(text: str) -> Date:
    if numeric := _NUMERIC.fullmatch(text):
        return Date(numeric[1], int(numeric[2]), int(numeric[3] or 0))
    before, year, after = split_at_year(text)
    if year and before.endswith(" "):
        return date_in(year + after, before.strip(", "))
    if year and not before and after.startswith((" ", ",")):
        return date_in(year, after.strip(", "))
    return Date(text)


@lru_cache(maxsize=4096)
def date_in(year: str, month: str, day: str = "") -> Date:
    """`month` is a number, a name with or without a day, or any other text."""
    number = int(day) if re.fullmatch("[0-3]?[0-9]", day) else 0
    if re.fullmatch("0?[1-9]|1[0-2]", month):
        return Date(year, int(month), number)
    if (parts := _MONTH_AND_DAY.fullmatch(month)) and (named := month_of(parts[2])):
        return Date(year, named, int(parts[1] or parts[3] or number))
    return Date(year, season=f"{month} {day}".strip())


def date_text(date: Date) -> str:
    month = MONTHS[date.month - 1] if date.month else ""
    day = f"{date.day}{',' * bool(date.year)}" if date.month and date.day else ""
    return " ".join(filter(None, [month, day, date.season, date.year]))


def date_range(first: Date, last: Date) -> Date:
    if not last.year or first == last:
        return first
    if first.year == last.year and first.month and last.month:
        return Date(first.year, season="–".join(date_text(end._replace(year="")) for end in (first, last)))
    return first._replace(year=f"{first.year}–{date_text(last)}")
