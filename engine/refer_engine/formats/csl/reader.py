"""CSL-JSON as items."""

import json
import re
from collections.abc import Iterator

from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.markup.html import from_rich_text
from refer_engine.formats.model.dates import Date, date_in, date_range, parse_date
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.mapping import kind_named
from refer_engine.formats.model.people import Person, inverted_person, organization

_OPENING = re.compile(r'[\s\ufeff]*(?:\{\s*"(?:items|references)"\s*:\s*)?(\[)?')
_BETWEEN = re.compile(r"[\s,]*")
_SEASONS = {"1": "Spring", "2": "Summer", "3": "Autumn", "4": "Winter"}
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=lambda number: number.removesuffix(".0"))


def read_csl(collector: RecordCollector) -> None:
    for start, end, item in _items(collector):
        if isinstance(item, dict):
            collector.add(start, end, _reference(collector, start, item))
        else:
            collector.broken(start, "the item is not a JSON object")


def _after(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def _items(collector: RecordCollector) -> Iterator[tuple[int, int, object]]:
    """The items one by one, so that each has a place and a broken one spoils no other."""
    text = collector.text
    at = _after(_OPENING, text, 0)
    is_list = text[at - 1 : at] == "["
    # After a mistake, an item is whatever lies between two braces that stand as the first one did.
    boundary: re.Pattern[str] | None = None
    while (at := _after(_BETWEEN, text, at)) < len(text) and text[at] != "]":
        following = boundary.search(text, at + 1) if boundary else None
        limit = following.end() - 1 if following else len(text)
        piece, shift = (text[at:limit], at) if boundary else (text, 0)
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
            at, is_list = limit, is_list and following is not None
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


def _text(value: object) -> str:
    """Numbers are read as strings. Crossref's JSON has lists where CSL has a string."""
    if isinstance(value, list):
        return ", ".join(part for part in value if isinstance(part, str))
    return value.strip() if isinstance(value, str) else ""


def _reference(collector: RecordCollector, start: int, item: dict[str, object]) -> Item:
    kind = kind_named("csl-json", _text(item.pop("type", "")))
    identifier = _text(item.pop("id", ""))
    key = _text(item.pop("citation-key", "")) or identifier
    authors, editors = _people(item.pop("author", [])), _people(item.pop("editor", []))
    date = _date(item.pop("issued", None))
    fields = {name: _text(value) for name, value in item.items() if value}
    for name in [name for name, text in fields.items() if not text]:
        fields[f"{name} (not text)"] = fields.pop(name)
    values = collector.take_values(start, kind, fields, lambda _, text: from_rich_text(text))
    return Item(kind, key, authors, editors, date, values)


def _people(names: object) -> list[Person]:
    people = []
    for name in names if isinstance(names, list) else [names]:
        if not isinstance(name, dict):
            people.append(inverted_person(_text(name)))
        elif whole := _text(name.get("literal") or name.get("name")):
            people.append(organization(whole))
        else:
            given, loose, tied, family, suffix = (
                _text(name.get(part))
                for part in ("given", "dropping-particle", "non-dropping-particle", "family", "suffix")
            )
            family = tied + " " * (tied[-1:] not in "'’-") + family
            people.append(Person(f"{given} {loose}".strip(), family, suffix))
    return people


def _date(issued: object) -> Date:
    if not isinstance(issued, dict):
        return parse_date(_text(issued))
    if literal := _text(issued.get("literal")):
        return parse_date(literal)
    ends = issued.get("date-parts")
    dates = [
        date_in(*map(_text, [*parts, "", ""][:3]))
        for parts in (ends if isinstance(ends, list) else [])
        if isinstance(parts, list) and parts
    ]
    if not dates:
        return parse_date(_text(issued.get("raw")))
    date, season = date_range(dates[0], dates[-1]), _text(issued.get("season"))
    return date._replace(season=_SEASONS.get(season, season)) if season and not date.month else date
