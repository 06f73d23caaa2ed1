"""A publication, as every reader gives it and every writer takes it. It is CSL's item."""

from typing import NamedTuple

from refer_engine.formats.model.dates import Date
from refer_engine.formats.model.people import Person


class Extra(NamedTuple):
    """A field that CSL has no variable for, under its own format's name and as that format wrote it."""

    format: str
    name: str
    text: str


class Item:
    """`type` is one of CSL's, or empty if the input did not say. The dictionaries go by CSL's variables.

    `texts` holds troff, one line each, so that fonts and raised text have one spelling; the rest is plain.
    """

    def __init__(self, type: str = "", key: str = "") -> None:
        self.type = type
        self.key = key
        self.people: dict[str, list[Person]] = {}
        self.dates: dict[str, Date] = {}
        self.texts: dict[str, str] = {}
        self.extras: list[Extra] = []

    def add_people(self, role: str, people: list[Person]) -> None:
        if named := list(filter(any, people)):
            self.people.setdefault(role, []).extend(named)

    def set_date(self, variable: str, date: Date) -> None:
        if any(date):
            self.dates[variable] = date

    def take_extras(self, format: str) -> list[Extra]:
        """Remove and return those that came from a format."""
        if not self.extras:
            return []
        taken = [extra for extra in self.extras if extra.format == format]
        if taken:
            self.extras = [extra for extra in self.extras if extra.format != format]
        return taken


def gap_after(phrase: str) -> str:
    return " " if phrase.endswith((".", ",", ";", ":", "!", "?")) else ", "


def joined(phrases: list[str]) -> str:
    """Phrases as one, with a comma after each that lacks a stop."""
    text = ""
    for phrase in filter(None, phrases):
        if text:
            text += gap_after(text)
        text += phrase
    return text


def ordinal(number: int) -> str:
    ending = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"
