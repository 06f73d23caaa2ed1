"""The year, month and day in a date written any way."""

import re
from functools import lru_cache

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

# The digits of \[u1234] name a character, and are no part of a date.
_NUMBER = re.compile(r"\\\[u[0-9A-F_]+\]|([0-9]+)")


def split_at_year(date: str) -> tuple[str, str, str]:
    """Before, the year, and after. A year has three or four digits, or two from 32 up."""
    for match in _NUMBER.finditer(date):
        number = match[1] or ""
        if len(number) in (3, 4) or (len(number) == 2 and number >= "32"):
            return date[: match.start()], number, date[match.end() :]
    return date, "", ""


@lru_cache(maxsize=1024)
def year_of(date: str) -> str:
    return split_at_year(date)[1]


def month_of(date: str) -> int | None:
    """From 1: the month of the first word that is three or more letters of one's English name."""
    for word in re.findall("[A-Za-z]{3,}", date):
        for number, month in enumerate(MONTHS, 1):
            if month.startswith(word.capitalize()):
                return number
    return None


def day_of(date: str) -> int | None:
    return next((int(n) for n in _NUMBER.findall(date) if 0 < len(n) <= 2 and 1 <= int(n) <= 31), None)


def letters(number: int) -> str:
    """What tells apart the works of one year, as in 1971a: nothing for 0, a for 1, aa for 27."""
    text = ""
    while number:
        number, digit = divmod(number - 1, 26)
        text = chr(ord("a") + digit) + text
    return text
