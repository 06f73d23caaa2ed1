"""Entries that are lines of a tag and a text, as in RIS, EndNote, MEDLINE and the Web of Science."""

import re
from collections.abc import Iterable

from refer_engine.formats.markup.html import from_rich_text, plain_of_rich_text
from refer_engine.formats.markup.troff import from_plain, is_usual_text
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.people import Person, inverted_person
from refer_engine.formats.model.places import Places
from refer_engine.formats.model.tidying import tidy
from refer_engine.formats.model.variables import VERBATIM_VARIABLES


class TaggedEntry:
    """The texts under each tag, in the file's order. A text keeps its line feeds."""

    def __init__(self, fields: Iterable[tuple[str, str]]) -> None:
        self._texts: dict[str, list[str]] = {}
        for tag, text in fields:
            if text := text.strip():
                self._texts.setdefault(tag, []).append(text)

    def __contains__(self, tag: str) -> bool:
        return tag in self._texts

    def first(self, tag: str) -> str:
        return self._texts[tag][0] if tag in self._texts else ""

    def all(self, tag: str) -> list[str]:
        return self._texts.get(tag, [])

    def put(self, tag: str, *texts: str) -> None:
        for text in filter(None, texts):
            self._texts.setdefault(tag, []).append(text)

    def take(self, tag: str) -> list[str]:
        return self._texts.pop(tag, [])

    def take_first(self, tag: str) -> str:
        first, *others = self.take(tag) or [""]
        self.put(tag, *(text for text in others if text != first))
        return first

    def take_lines(self, tag: str) -> list[str]:
        """Names and keywords may come one to a line under a single tag."""
        return [line.strip() for text in self.take(tag) for line in text.split("\n") if line.strip()]

    def take_people(self, tag: str) -> list[Person]:
        return [inverted_person(plain_of_rich_text(name)) for name in self.take_lines(tag)]

    def rename(self, tag: str, new_tag: str) -> None:
        self.put(new_tag, *self.take(tag))

    def fill(self, item: Item, places: Places) -> None:
        """Give the item all that has not been taken."""
        places.fill(item, [(tag, text) for tag, texts in self._texts.items() for text in texts], _to_troff)
        tidy(item)


def split_entry(text: str, tag_pattern: re.Pattern[str]) -> tuple[str, list[tuple[str, str]]]:
    """The text before the first tag, and each tag with its text. The pattern's one group is the tag."""
    before, *pieces = tag_pattern.split(text)
    return before, list(zip(pieces[::2], pieces[1::2], strict=True))


def page_range(first: str, last: str) -> str:
    if not last or first == last or "-" in first:
        return first
    return f"{first}-{last}" if first else last


def _to_troff(variable: str, text: str) -> str:
    if is_usual_text(text):
        return text
    if variable in VERBATIM_VARIABLES:
        return from_plain(text.replace("&amp;", "&"))
    return from_rich_text(text)
