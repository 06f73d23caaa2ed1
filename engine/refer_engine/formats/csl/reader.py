"""CSL-JSON as items."""

import json
import re
from collections.abc import Iterator

from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.csl.resolvers import as_csl, csl_type, is_from_resolver
from refer_engine.formats.markup.html import from_rich_text, plain_of_rich_text
from refer_engine.formats.markup.troff import from_plain, is_usual_text
from refer_engine.formats.model.identifiers import doi_in
from refer_engine.formats.model.item import Extra, Item
from refer_engine.formats.model.json_values import date_from_json, json_text, person_from_json
from refer_engine.formats.model.people import Person, person_named
from refer_engine.formats.model.variables import DATE_VARIABLES, ROLES, TEXT_VARIABLES, VERBATIM_VARIABLES
from refer_engine.formats.refer.details import split_extra_name

_OPENING = re.compile(r'[\s\ufeff]*(?:\{\s*"(?:items|references)"\s*:\s*)?(\[)?')
_BETWEEN = re.compile(r"[\s,]*")
# Python refuses to read an integer of thousands of digits.
_DECODER = json.JSONDecoder(
    strict=False, parse_int=lambda digits: int(digits) if len(digits) < 20 else digits
)
_encode = json.JSONEncoder(ensure_ascii=False).encode


def read_csl(collector: RecordCollector) -> None:
    for start, end, value in _values(collector):
        if not isinstance(value, dict):
            collector.broken(start, "the item is not a JSON object")
            continue
        try:
            collector.add(start, end, _item(value))
        except RecursionError:
            collector.broken(start, "the item is nested too deeply")


def _after(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def _values(collector: RecordCollector) -> Iterator[tuple[int, int, object]]:
    """The items one by one, so that each has a place and a broken one spoils no other."""
    text = collector.text
    at = _after(_OPENING, text, 0)
    is_list = text[at - 1 : at] == "["
    # After a mistake, an item is whatever lies between two braces that stand as the first one did.
    boundary: re.Pattern[str] | None = None
    while (at := _after(_BETWEEN, text, at)) < len(text) and text[at] != "]":
        following = boundary.search(text, at + 1) if boundary else None
        limit = following.end() - 1 if following else len(text)
        piece = text[at:limit] if boundary else text
        shift = at if boundary else 0
        try:
            item, end = _DECODER.raw_decode(piece, at - shift)
        except (json.JSONDecodeError, RecursionError) as error:
            if boundary is None:
                boundary = _boundary(text, at)
                continue
            if isinstance(error, json.JSONDecodeError):
                place = min(error.pos, len(piece.rstrip()) - 1)
                collector.broken(shift + place, f"not valid JSON: {error.msg.removesuffix(' at').lower()}")
            else:
                collector.broken(at, "the item is nested too deeply")
            at = limit
            is_list = is_list and following is not None
            continue
        yield at, end + shift, item
        at = end + shift
    if is_list and at >= len(text):
        collector.broken(len(text.rstrip()) - 1, "the list has no closing ], so it may have been cut short")


def _boundary(text: str, item: int) -> re.Pattern[str]:
    indent = text[text.rfind("\n", 0, item) + 1 : item]
    if indent.strip() or len(indent) > 80:
        return re.compile(r'(?:\},\s*|\n[ \t]*)\{(?=\s*"(?:id|type)")')
    return re.compile(rf"\n{re.escape(indent)}\{{")


def _item(variables: dict[str, object]) -> Item:
    # Crossref's own API wraps the item.
    if variables.get("message-type") == "work" and isinstance(message := variables.get("message"), dict):
        variables = message
    is_resolved = is_from_resolver(variables)
    if is_resolved:
        variables = as_csl(variables)
    item = Item(csl_type(json_text(variables.pop("type", ""))))
    identifier = json_text(variables.pop("id", ""))
    item.key = json_text(variables.get("citation-key")) or identifier
    if identifier and identifier != item.key:
        item.texts["id"] = from_plain(identifier)
    for name, value in variables.items():
        if name in TEXT_VARIABLES and isinstance(value, str) and is_usual_text(value):
            item.texts[name] = value
        elif name in TEXT_VARIABLES and (text := json_text(value)):
            if troff := _to_troff(name, text):
                item.texts[name] = troff
        elif name in ROLES:
            people = list(map(person_from_json, value if isinstance(value, list) else [value]))
            item.add_people(name, list(map(_resolved_person, people)) if is_resolved else people)
        elif name in DATE_VARIABLES:
            item.set_date(name, date_from_json(value))
        elif name == "custom" and isinstance(value, dict):
            _read_custom(item, value)
        elif value not in (None, "", [], {}):
            item.extras.append(Extra("csl", name, _encode(value)))
    return item


def _to_troff(variable: str, text: str) -> str:
    if variable == "DOI":
        return from_plain(doi_in(text) or text)
    return from_plain(text) if variable in VERBATIM_VARIABLES else from_rich_text(text)


def _resolved_person(person: Person) -> Person:
    """Publishers deposit names with entities in them, and with the particles left in."""
    if person.literal:
        return Person(literal=plain_of_rich_text(person.literal))
    given, surname = plain_of_rich_text(person.given_names), plain_of_rich_text(person.surname)
    return person_named(given, surname, person.suffix)


def _read_custom(item: Item, custom: dict[str, object]) -> None:
    """The fields of other formats travel here, each as a list of its texts."""
    others = {}
    for name, value in custom.items():
        extra = split_extra_name(name)
        if extra and isinstance(value, list) and all(isinstance(text, str) for text in value):
            format, field = extra
            item.extras += [Extra(format, field, text) for text in value]
        else:
            others[name] = value
    if others:
        item.extras.append(Extra("csl", "custom", _encode(others)))
