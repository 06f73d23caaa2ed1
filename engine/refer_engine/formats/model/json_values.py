"""Names and dates as the JSON objects of CSL."""

import re

from refer_engine.formats.model.dates import OPEN_END, Date, parse_date, parse_iso_date
from refer_engine.formats.model.people import Person, inverted_person


def json_text(value: object) -> str:
    """A string or a number, or a list of them, as text. Anything else is empty."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, list):
        return ", ".join(filter(None, (json_text(part) for part in value if not isinstance(part, list))))
    if isinstance(value, int | float) and not isinstance(value, bool):
        return str(value).removesuffix(".0")
    return ""


def _is_true(value: object) -> bool:
    return bool(value) and value not in ("false", "0")


def person_from_json(name: object) -> Person:
    if not isinstance(name, dict):
        return inverted_person(json_text(name))
    family, given = name.get("family"), name.get("given")
    if len(name) == 2 and isinstance(family, str) and isinstance(given, str):
        return Person(" ".join(family.split()), " ".join(given.split()))
    parts = {part: " ".join(json_text(value).split()) for part, value in name.items()}
    # Crossref calls an organization's name `name`.
    if whole := parts.get("literal") or parts.get("name"):
        return Person(literal=whole)
    # Older versions of Zotero mark an organization so.
    if parts.get("family") and _is_true(name.get("isInstitution")):
        return Person(literal=parts["family"])
    if not (parts.get("family") or parts.get("given")):
        return Person()
    return Person(
        family=parts.get("family", ""),
        given=parts.get("given", ""),
        suffix=parts.get("suffix", ""),
        dropping_particle=parts.get("dropping-particle", ""),
        non_dropping_particle=parts.get("non-dropping-particle", ""),
        comma_suffix=_is_true(name.get("comma-suffix")),
        static_ordering=_is_true(name.get("static-ordering")),
    )


def person_as_json(person: Person) -> dict[str, object]:
    parts = {
        "literal": person.literal,
        "family": person.family,
        "given": person.given,
        "dropping-particle": person.dropping_particle,
        "non-dropping-particle": person.non_dropping_particle,
        "suffix": person.suffix,
        "comma-suffix": person.comma_suffix,
        "static-ordering": person.static_ordering,
    }
    return {name: part for name, part in parts.items() if part}


def date_from_json(value: object) -> Date:
    if not isinstance(value, dict):
        return _date_from_text(json_text(value))
    ends = value.get("date-parts")
    if len(value) == 1 and isinstance(ends, list) and len(ends) == 1 and (start := _numbers(ends[0])):
        return Date(start)
    numbers = [_numbers(parts) for parts in ends] if isinstance(ends, list) else []
    literal = json_text(value.get("literal"))
    if numbers and numbers[0]:
        date = Date(numbers[0], numbers[1] if len(numbers) > 1 else (), literal=literal)
    elif literal:
        date = Date(literal=literal)
    elif isinstance(ends, list) and ends and json_text(ends[0]):
        date = Date(literal=json_text(ends[0]))
    else:
        date = _date_from_text(json_text(value.get("raw")))
    if not any(date) or not ("season" in value or "circa" in value):
        return date
    return date._replace(
        season=json_text(value.get("season")),
        is_approximate=date.is_approximate or _is_true(value.get("circa")),
    )


def _date_from_text(text: str) -> Date:
    return parse_iso_date(text) or parse_date(text)


def _numbers(parts: object) -> tuple[int, ...]:
    """The year, month and day, as far as they are given. Crossref sends [null] for an unknown date."""
    numbers: list[int] = []
    for part in parts[:3] if isinstance(parts, list) else ():
        if type(part) is int and 0 < part < 10_000:
            numbers.append(part)
            continue
        text = json_text(part)
        if not re.fullmatch("-?[0-9]{1,6}", text) or (numbers and int(text) <= 0):
            break
        numbers.append(int(text))
    return OPEN_END if numbers[:1] == [0] else tuple(numbers)


def date_as_json(date: Date) -> dict[str, object]:
    parts = {
        "date-parts": [list(end) for end in (date.start, date.end) if end],
        "season": int(date.season) if date.season in ("1", "2", "3", "4") else date.season,
        "circa": date.is_approximate,
        "literal": date.literal,
    }
    return {name: part for name, part in parts.items() if part}
