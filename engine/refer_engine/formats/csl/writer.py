"""Items as CSL-JSON."""

import json
from collections.abc import Iterator

from refer_engine.formats.markup.html import to_rich_text
from refer_engine.formats.markup.troff import plain_of
from refer_engine.formats.model.dates import Date, date_text
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.keys import Keys
from refer_engine.formats.model.mapping import type_name
from refer_engine.formats.model.people import Person, split_family, split_given


def csl_items(references: list[Item]) -> Iterator[str]:
    keys = Keys(references)
    for reference in references:
        item: dict[str, object] = {
            "id": keys.assign(reference),
            "type": type_name("csl-json", reference.kind),
        }
        item["author"], item["editor"] = (
            list(map(_name, reference.authors)),
            list(map(_name, reference.editors)),
        )
        item["issued"] = _issued(reference.date)
        for field, name, troff in reference.named_values("csl-json"):
            item[name] = plain_of(troff) if field in ("U", "doi") else to_rich_text(troff)
        lines = (f'    "{name}": {_encode(value)}' for name, value in item.items() if value)
        yield "  {\n" + ",\n".join(lines) + "\n  }"


_encode = json.JSONEncoder(ensure_ascii=False).encode


def _name(person: Person) -> dict[str, str]:
    if person.is_organization:
        return {"literal": person.family}
    (given, loose), (tied, family) = split_given(person.given), split_family(person.family)
    if not given:
        given, loose = loose, ""
    parts = {"family": family, "given": given, "dropping-particle": loose, "non-dropping-particle": tied}
    return {name: part for name, part in (parts | {"suffix": person.suffix}).items() if part}


def _issued(date: Date) -> dict[str, object]:
    issued: dict[str, object] = {}
    if date.has_numeric_year:
        issued["date-parts"] = [[int(date.year), *filter(None, [date.month, date.day])]]
    if date.season or (date.year and not date.has_numeric_year):
        issued["literal"] = date_text(date)
    return issued
