"""A record as an item."""

from refer_engine.database.fields import Fields
from refer_engine.formats.endnote.fields import endnote_type
from refer_engine.formats.markup.troff import from_plain, plain_of
from refer_engine.formats.model.dates import date_text, parse_date
from refer_engine.formats.model.identifiers import is_issn
from refer_engine.formats.model.item import Extra, Item
from refer_engine.formats.model.keys import KEY
from refer_engine.formats.model.people import Person, organization
from refer_engine.formats.model.variables import DATE_VARIABLES, REPORT_NUMBER, ROLES, TEXT_VARIABLES
from refer_engine.formats.refer.details import date_in_detail, person_in_detail, split_detail
from refer_engine.formats.refer.layout import (
    CUMULATIVE_FIELDS,
    DATE_FIELDS,
    MOM_NAME_FIELDS,
    MOM_TEXT_FIELDS,
    NAME_FIELDS,
    REPORT_LABELS,
    TEXT_FIELDS,
    implied_type,
)
from refer_engine.formats.refer.names import people_of, person_of, refer_name
from refer_engine.formats.refer.note import read_note
from refer_engine.formats.refer.values import FieldValues, field_values
from refer_engine.text.patterns import late_pattern

_RANGE = late_pattern(r"(?<=\w) ?[-–—]+ ?(?=\w)")
_USUAL_PAGES = late_pattern("[0-9]+(?:-[0-9]+)?")
_EDITORS_MARK = late_pattern(r", eds?\.$")
_ROLES_OF_FIELDS = NAME_FIELDS | MOM_NAME_FIELDS


def item_of(fields: Fields) -> Item:
    """All that a record says. If it states no type, the item has the one that its fields imply."""
    return item_of_values(field_values(fields))


def item_of_values(record: FieldValues) -> Item:
    values: dict[str, str] = {}
    lists: dict[str, list[str]] = {}
    for letter, texts in record.items():
        if letter in CUMULATIVE_FIELDS:
            lists[letter] = texts
        else:
            values[letter] = texts[-1]
    item = Item()
    letters = set(values)
    details = [detail for text in lists["Y"] if (detail := split_detail(text))] if "Y" in lists else []
    if "X" in lists:
        values["X"] = " ".join(lists["X"])
    stated = type_in_values(record) if details or "0" in values else ""
    item.type = stated or implied_type(letters)
    if "K" in lists:
        _read_keywords(item, lists["K"], details)
    if details:
        _read_moved_fields(item, details, values, lists)
    _read_texts(item, values)
    _read_people(item, lists)
    if "R" in values:
        _read_report(item, values["R"], is_stated=bool(stated), has_container=not letters.isdisjoint("JB"))
    if details:
        _read_details(item, details)
    if "O" in lists:
        read_note(" ".join(lists["O"]), item, letters)
    return item


def stated_type(fields: Fields) -> str:
    """The type in a record's details, or else in EndNote's %0; or nothing."""
    return type_in_values(field_values(fields))


def type_in_values(record: FieldValues) -> str:
    for text in record.get("Y", ()):
        if text.startswith("type = "):
            return plain_of(text.removeprefix("type = "))
    return endnote_type(record["0"][-1]) if "0" in record else ""


def _read_keywords(item: Item, lines: list[str], details: list[tuple[str, str]]) -> None:
    """A last %K of one word is the key. So is any other that a detail calls one."""
    last = plain_of(lines[-1])
    if len(lines) == 1 and ("keyword", "%K") in details:
        is_key = False
    else:
        is_key = (
            bool(KEY.fullmatch(last))
            or ("id", lines[-1]) in details
            or ("citation-key", lines[-1]) in details
        )
    if is_key:
        item.key, lines = last, lines[:-1]
        if ("citation-key", "%K") in details:
            item.texts["citation-key"] = from_plain(last)
    if lines:
        item.texts["keyword"] = " ".join(lines)


def _read_moved_fields(
    item: Item, details: list[tuple[str, str]], values: dict[str, str], lists: dict[str, list[str]]
) -> None:
    """Follow the details such as `abstract = %X`, which say that a field holds another variable."""
    for name, value in details:
        if not _names_a_field(value):
            continue
        letter = value[1]
        if name in ROLES and letter in NAME_FIELDS and letter in lists:
            *lines, last = lists.pop(letter)
            item.add_people(name, people_of([*lines, _EDITORS_MARK.sub("", last)]))
        elif name in TEXT_VARIABLES and letter in values:
            item.texts[name] = values.pop(letter)


def _names_a_field(value: str) -> bool:
    return len(value) == 2 and value[0] == "%"


def _read_texts(item: Item, values: dict[str, str]) -> None:
    texts = item.texts
    for letter, value in values.items():
        if letter in TEXT_FIELDS:
            texts[TEXT_FIELDS[letter]] = value
        elif letter in DATE_FIELDS:
            item.set_date(DATE_FIELDS[letter], parse_date(plain_of(value)))
        elif letter in MOM_TEXT_FIELDS:
            texts.setdefault(MOM_TEXT_FIELDS[letter], value)
    if "J" in values:
        texts["container-title"] = values["J"]
    if "B" in values:
        texts["volume-title" if "J" in values else "container-title"] = values["B"]
    if "P" in values:
        texts["page"] = with_plain_ranges(values["P"])
    if "@" in values and is_issn(values["@"]):
        texts["ISSN"] = texts.pop("ISBN")


def with_plain_ranges(pages: str) -> str:
    """Every dash between two pages as a hyphen, by which refer knows a range."""
    if _USUAL_PAGES.fullmatch(pages):
        return pages
    return from_plain(_RANGE.sub("-", plain_of(pages))) or pages


def _read_people(item: Item, lists: dict[str, list[str]]) -> None:
    for letter, lines in lists.items():
        if letter in _ROLES_OF_FIELDS and (people := people_of(lines)):
            item.people.setdefault(_ROLES_OF_FIELDS[letter], people)
    if "Q" in lists:
        item.add_people("author", [organization(plain_of(name)) for name in lists["Q"]])


def report_parts(line: str, type: str, genre: str) -> tuple[str, str]:
    """The genre and the number in the %R of a record that states its type, and may state its genre."""
    label = genre or REPORT_LABELS[type]
    if line == label or line.startswith(label + " "):
        return genre, line.removeprefix(label).lstrip()
    return (genre or line, "") if type == "thesis" else (genre, line)


def _read_report(item: Item, line: str, *, is_stated: bool, has_container: bool) -> None:
    texts = item.texts
    if item.type not in REPORT_LABELS:
        texts[REPORT_NUMBER if has_container else "number"] = line
    elif not is_stated and "genre" not in texts:
        texts["number"] = line
    else:
        genre, number = report_parts(line, item.type, texts.get("genre", ""))
        if genre:
            texts["genre"] = genre
        if number:
            texts["number"] = number


def _read_details(item: Item, details: list[tuple[str, str]]) -> None:
    """A detail that spells out a printed name or date counts only while that field still agrees with it."""
    # The printed names that no detail has spelled out yet.
    unspelled: dict[str, list[Person | None]] = {role: list(people) for role, people in item.people.items()}
    for name, value in details:
        if "." in name:
            format, _, field = name.partition(".")
            item.extras.append(Extra(format, field, plain_of(value)))
        elif name == "type" or _names_a_field(value):
            continue
        elif name in DATE_VARIABLES:
            date, printed = date_in_detail(value), item.dates.get(name)
            if printed is None or printed == parse_date(plain_of(from_plain(date_text(date)))):
                item.set_date(name, date)
        elif name in unspelled:
            _spell_out(item.people[name], unspelled[name], person_in_detail(value))
        elif name in ROLES:
            if name != "author":
                item.add_people(name, [person_in_detail(value)])
        else:
            item.texts[name] = value.removeprefix("\\&") if value.startswith("\\&%") else value
    if "collection-title" in item.texts and "collection-number" in item.texts:
        series = item.texts["collection-title"]
        item.texts["collection-title"] = series.removesuffix(" " + item.texts["collection-number"])


def _spell_out(people: list[Person], unspelled: list[Person | None], exact: Person) -> None:
    as_read = person_of(refer_name(exact))
    if as_read in unspelled:
        place = unspelled.index(as_read)
        people[place], unspelled[place] = exact, None
