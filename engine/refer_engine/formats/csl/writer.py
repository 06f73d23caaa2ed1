"""Items as CSL-JSON."""

import json
from collections.abc import Iterable, Iterator

from refer_engine.formats.markup.html import to_rich_text
from refer_engine.formats.markup.troff import plain_of
from refer_engine.formats.model.item import Extra, Item
from refer_engine.formats.model.json_values import date_as_json, person_as_json
from refer_engine.formats.model.keys import Keys
from refer_engine.formats.model.variables import REPORT_NUMBER, VERBATIM_VARIABLES

_encode = json.JSONEncoder(ensure_ascii=False).encode


def csl_entries(items: Iterable[Item]) -> Iterator[str]:
    items = list(items)
    keys = Keys(items)
    for item in items:
        variables = csl_variables(item, keys.assign(item))
        item.people, item.dates, item.texts, item.extras = {}, {}, {}, []
        lines = [f"    {_encode(name)}: {_encode(value)}" for name, value in variables.items()]
        yield "  {\n" + ",\n".join(lines) + "\n  }"


def csl_variables(item: Item, identifier: str) -> dict[str, object]:
    """An item as CSL's JSON object. `identifier` is its `id`, unless it came with one beside its key."""
    variables: dict[str, object] = {"id": identifier, "type": item.type or "document"}
    for role, people in item.people.items():
        variables[role] = [person_as_json(person) for person in people]
    for variable, date in item.dates.items():
        variables[variable] = date_as_json(date)
    for variable, troff in item.texts.items():
        if text := plain_of(troff) if variable in VERBATIM_VARIABLES else to_rich_text(troff):
            variables[variable] = text
    if REPORT_NUMBER in variables and "number" not in variables:
        variables["number"] = variables.pop(REPORT_NUMBER)
    if item.extras:
        _add_extras(variables, item.extras)
    return variables


def _add_extras(variables: dict[str, object], extras: list[Extra]) -> None:
    foreign: dict[str, list[str]] = {}
    for extra in extras:
        if extra.format == "csl":
            variables.setdefault(extra.name, _json_value(extra.text))
        else:
            foreign.setdefault(f"{extra.format}.{extra.name}", []).append(extra.text)
    if foreign:
        custom = variables.get("custom")
        variables["custom"] = custom | foreign if isinstance(custom, dict) else foreign


def _json_value(text: str) -> object:
    """Text that is not JSON was typed into the record by hand."""
    try:
        return json.loads(text, parse_constant=str)
    except (ValueError, RecursionError):
        return text
