"""Items as BibTeX entries."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote

from refer_engine.database.dates import MONTHS
from refer_engine.formats.bibtex.capitals import Capitals
from refer_engine.formats.bibtex.fields import (
    DATE_FIELDS,
    ROLE_FIELDS,
    SUBTYPES,
    bibtex_places,
    bibtex_type,
    standard_entry_type,
)
from refer_engine.formats.bibtex.journals import journal_macro
from refer_engine.formats.bibtex.names import bibtex_name
from refer_engine.formats.bibtex.to_tex import is_balanced, plain_to_tex, to_tex
from refer_engine.formats.markup.troff import plain_of
from refer_engine.formats.model.dates import Date, date_text, iso_text, split_date
from refer_engine.formats.model.item import Extra, Item
from refer_engine.formats.model.keys import Keys
from refer_engine.formats.model.languages import babel_name
from refer_engine.formats.model.people import Person
from refer_engine.formats.model.variables import REPORT_NUMBER, VERBATIM_VARIABLES

_PAGE_RANGE = re.compile(r"-(?<=\w-)(?=\w)")
_UNSAFE_VERBATIM = re.compile(r"[{}\\^\0-\x1f]")
_FIELD_NAME = re.compile(r"[A-Za-z][\w.:+-]*", re.ASCII)


class BibtexOptions(NamedTuple):
    """The defaults lose nothing on the way back. `authors` and `letters` shape the keys that are made up."""

    keep_keys: bool = True
    authors: int = 3
    letters: int = 3
    journal_macros: bool = False
    proper_names: tuple[str, ...] = ()


def bibtex_entries(items: Iterable[Item], options: BibtexOptions) -> Iterator[str]:
    kept = None
    if options.keep_keys:
        items = kept = list(items)
    keys = Keys(kept, options.authors, options.letters)
    capitals = Capitals(options.proper_names)
    for item in items:
        key = keys.assign(item)
        extras = item.take_extras("bibtex")
        entry_type = _entry_type(item, extras)
        # Each value has its braces, unless it is a macro.
        fields: dict[str, str] = {}
        _add_people(fields, item)
        _add_texts(fields, item, capitals, options)
        _add_dates(fields, item)
        if bibtex_type(entry_type) not in ("", item.type) and entry_type != "inbook":
            fields["entrysubtype"] = "{" + plain_to_tex(SUBTYPES.get(item.type, item.type)) + "}"
        if extras:
            _add_extras(fields, item, extras)
        lines = [f"  {name} = {value}" for name, value in fields.items() if value != "{}"]
        yield f"@{entry_type}{{{key},\n" + ",\n".join(lines) + "\n}\n"


def _entry_type(item: Item, extras: list[Extra]) -> str:
    for extra in extras:
        is_name = extra.name == "entrytype" and re.fullmatch("[a-z_]+", extra.text)
        if is_name and extra.text not in ("string", "comment", "preamble"):
            return extra.text
    if item.type == "thesis" and item.texts.get("genre", "").startswith("Master"):
        return "mastersthesis"
    return standard_entry_type(item.type)


def _add_people(fields: dict[str, str], item: Item) -> None:
    if "author" in item.people:
        fields["author"] = _names_value(item.people.pop("author"))
    for role, people in item.people.items():
        fields[ROLE_FIELDS[role]] = _names_value(people)
    item.people.clear()


def _names_value(people: list[Person]) -> str:
    return "{" + " and ".join([bibtex_name(person) for person in people]) + "}"


def _add_texts(fields: dict[str, str], item: Item, capitals: Capitals, options: BibtexOptions) -> None:
    is_in_series = "collection-number" in item.texts and "collection-title" in item.texts
    for variable, name, troff in bibtex_places(item.type, is_in_series).take(item):
        if troff.isdigit() and troff.isascii():
            tex = troff
        elif name == "journal" and options.journal_macros and (macro := journal_macro(plain_of(troff))):
            fields[name] = macro
            continue
        elif variable in VERBATIM_VARIABLES:
            # Styles set these verbatim, where only a brace or a command could break out.
            tex = _UNSAFE_VERBATIM.sub(lambda unsafe: quote(unsafe[0]), plain_of(troff))
        elif variable == "page":
            tex = _PAGE_RANGE.sub("--", to_tex(troff))
        elif variable == "language":
            # BibLaTeX stops at a langid that babel does not know.
            name = name if babel_name(troff) else "language"
            tex = babel_name(troff) or to_tex(troff)
        else:
            tex = to_tex(troff, capitals if name in ("title", "booktitle") else None)
        value = f"{{{tex}}}"
        if variable == REPORT_NUMBER and fields.get("number", value) == value:
            # Styles know only "number". One that repeats this field is read back as no issue number.
            fields["issue" if "number" in fields else "number"] = value
        fields[name] = value


def _add_dates(fields: dict[str, str], item: Item) -> None:
    if issued := item.dates.pop("issued", None):
        fields.update(_issued_fields(issued))
    for variable, date in item.dates.items():
        fields[DATE_FIELDS[variable]] = _date_value(date)
    item.dates.clear()


@lru_cache(maxsize=4096)
def _issued_fields(issued: Date) -> dict[str, str]:
    fields = {}
    date = split_date(date_text(issued))
    if date.month:
        fields["month"] = MONTHS[date.month - 1][:3].lower()
    elif date.season:
        fields["month"] = f"{{{plain_to_tex(date.season)}}}"
    if date.day:
        fields["day"] = f"{{{date.day}}}"
    fields["year"] = f"{{{plain_to_tex(date.year)}}}"
    if (issued.end or issued.is_approximate) and iso_text(issued):
        fields["date"] = _date_value(issued)
    return fields


def _date_value(date: Date) -> str:
    """BibLaTeX reads % as both uncertain and approximate; TeX would read ~ as a space."""
    iso = iso_text(date)
    return "{" + (iso.replace("~", "?") if iso else plain_to_tex(date_text(date))) + "}"


def _add_extras(fields: dict[str, str], item: Item, extras: list[Extra]) -> None:
    """They are TeX as it was read. One that cannot stand in the entry goes back to the item."""
    for extra in extras:
        if extra.name == "entrytype":
            continue
        if extra.name == "note" and "note" in fields:
            extra = extra._replace(name="comment")
        if extra.name in fields or not _FIELD_NAME.fullmatch(extra.name):
            item.extras.append(extra)
        elif is_balanced(extra.text) and not extra.text.endswith("\\"):
            fields[extra.name] = f"{{{extra.text}}}"
        else:
            fields[extra.name] = f"{{{plain_to_tex(extra.text)}}}"
