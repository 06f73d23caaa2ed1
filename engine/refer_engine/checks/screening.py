"""A quick look that clears most records, so that only the others are taken apart."""

import re
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from refer_engine.checks.placeholders import AUTHOR, TITLE_START
from refer_engine.database.fields import NAME_FIELDS, Field, Fields
from refer_engine.database.summary import keys_among, keys_of

# One field to a line, each with a value, and no % or escape in any.
_SIMPLE_LINES = re.compile(r"(?:%[A-Z] [^\s%\\][^\n%\\]*(?:\n|\Z))+")
_DOUBTFUL_NAME = re.compile(rf"[,;&]|\sand\s|%A {AUTHOR}\s*$", re.M)
_UNFINISHED_TITLE = re.compile(r"\s+".join(TITLE_START.split()) + r"(?!\S)")
_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_LETTER = itemgetter(1)


class ChiefFields(NamedTuple):
    """What the checks between records need to know of each."""

    title: str
    name_count: int
    keys: list[str]


def chief_fields(fields: Fields) -> ChiefFields:
    return ChiefFields(fields.get("T"), sum(len(fields.all(name)) for name in NAME_FIELDS), keys_of(fields))


def chief_fields_if_sound(text: str) -> ChiefFields | None:
    """None unless it is certain that `record_findings` would find nothing."""
    if not _SIMPLE_LINES.fullmatch(text):
        return None
    lines = text.split("\n")
    places = _places("".join(map(_LETTER, lines)))
    if places is None:
        return None
    title, authors = lines[places.title][3:], lines[places.authors]
    if _UNFINISHED_TITLE.match(title) or not _YEAR.search(lines[places.date]):
        return None
    if _DOUBTFUL_NAME.search("\n".join(authors)):
        return None
    keys = keys_among([Field("K", lines[at][2:], 0).value for at in places.keys]) if places.keys else []
    return ChiefFields(title, len(authors), keys)


class _Places(NamedTuple):
    """The lines of a record that have its chief fields."""

    authors: slice
    title: int
    date: int
    keys: list[int]


@lru_cache(maxsize=1024)
def _places(letters: str) -> _Places | None:
    """None unless the authors stand together, there is a title and a date, and no other field repeats."""
    authors = slice(letters.find("A"), letters.rfind("A") + 1)
    others = letters[: authors.start] + letters[authors.stop :]
    if set(letters[authors]) != {"A"} or len(set(others)) < len(others):
        return None
    if "T" not in others or "D" not in others or "E" in others:
        return None
    keys = [letters.index(name) for name in "KL" if name in letters]
    return _Places(authors, letters.index("T"), letters.index("D"), keys)
