"""Items as RIS."""

import re
from collections.abc import Iterable, Iterator

from refer_engine.formats.markup.html import to_rich_text
from refer_engine.formats.markup.troff import plain_of
from refer_engine.formats.model.dates import DateFields, date_text, split_date
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.people import inverted_name
from refer_engine.formats.model.variables import REPORT_NUMBER
from refer_engine.formats.ris.fields import EDITED_TYPES, ris_places, ris_type, ris_type_name

_TAG = re.compile("[A-Z][A-Z0-9]")


def ris_entries(items: Iterable[Item]) -> Iterator[str]:
    for item in items:
        lines = [f"{tag}  - {' '.join(text.splitlines())}\n" for tag, text in _fields(item) if text]
        yield "".join(lines) + "ER  - \n"


def _fields(item: Item) -> Iterator[tuple[str, str]]:
    extras = item.take_extras("ris")
    name = ris_type_name(item.type)
    # The tags must mean what they will mean to a reader of that type.
    type = ris_type(name)
    yield "TY", next((extra.text for extra in extras if extra.name == "TY"), name)
    yield "ID", item.key
    yield from _people(item, type)
    yield from _dates(item)
    yield from _texts(item, type)
    for extra in extras:
        if not _TAG.fullmatch(extra.name) or extra.name == "ER":
            item.extras.append(extra)
        elif extra.name != "TY":
            yield extra.name, extra.text


def _people(item: Item, type: str) -> Iterator[tuple[str, str]]:
    if type not in EDITED_TYPES:
        tags = {"editor": "ED", "contributor": "A2"}
    elif type == "book" and "collection-editor" in item.people:
        tags = {"editor": "A3", "translator": "A4"}
        if "editor" in item.people:
            tags["collection-editor"] = "A2"
    else:
        tags = {"editor": "A2", "collection-editor": "A3", "translator": "A4"}
    for role, tag in ({"author": "AU"} | tags).items():
        for person in item.people.pop(role, ()):
            yield tag, inverted_name(person)


def _dates(item: Item) -> Iterator[tuple[str, str]]:
    if "issued" in item.dates:
        date = split_date(date_text(item.dates.pop("issued")))
        yield "PY", date.year
        if date.month or date.season:
            yield "DA", _slashed(date)
    if "accessed" in item.dates:
        yield "Y2", _slashed(split_date(date_text(item.dates.pop("accessed"))))


def _slashed(date: DateFields) -> str:
    year = date.year if date.has_numeric_year and len(date.year) == 4 else ""
    month = f"{date.month:02}" if date.month else ""
    day = f"{date.day:02}" if date.day else ""
    return f"{year}/{month}/{day}/{date.season}"


def _texts(item: Item, type: str) -> Iterator[tuple[str, str]]:
    texts = item.texts
    if "abstract" not in texts and "annote" in texts:
        texts["abstract"] = texts.pop("annote")
    is_counted = type in ("book", "thesis")
    if is_counted and "page" not in texts and texts.get("number-of-pages", "").isdigit():
        yield "SP", texts.pop("number-of-pages")
    # Bare digits in M1 would be read as the number of an issue.
    if REPORT_NUMBER in texts and "number" not in texts and not texts[REPORT_NUMBER].isdigit():
        yield "M1", _text(texts.pop(REPORT_NUMBER))
    if type == "paper-conference" and "event-title" in texts and "container-title" in texts:
        yield "C3", _text(texts.pop("container-title"))
    for variable, tag, troff in ris_places(type).take(item):
        text = plain_of(troff) if variable in ("URL", "DOI") else _text(troff)
        if variable == "page":
            yield from _pages(text, is_counted)
        elif variable == "keyword":
            yield from ((tag, keyword) for keyword in text.split(", "))
        elif variable == "event-title":
            yield "T2", text
        elif tag.isupper():
            yield tag, text
        elif type in ("report", "patent"):
            texts[variable] = troff
        else:
            yield "SN", text


def _text(troff: str) -> str:
    return to_rich_text(troff, fonts=False)


def _pages(pages: str, is_counted: bool) -> Iterator[tuple[str, str]]:
    """In a book, a first page without a last one would be read as the number of pages."""
    if ends := re.fullmatch(r"(\w+)-(\w+)", pages):
        yield "SP", ends[1]
        yield "EP", ends[2]
    else:
        yield "SP", pages
        if is_counted and pages.isdigit():
            yield "EP", pages
