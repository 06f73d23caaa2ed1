"""The `%Y name = value` lines, which hold what no other field does. refer neither prints nor searches %Y."""

import json
import re
from contextlib import suppress

from refer_engine.formats.markup.troff import from_plain, plain_of
from refer_engine.formats.model.dates import Date, iso_text
from refer_engine.formats.model.json_values import (
    date_as_json,
    date_from_json,
    person_as_json,
    person_from_json,
)
from refer_engine.formats.model.people import Person
from refer_engine.formats.model.variables import DATE_VARIABLES, ROLES, TEXT_VARIABLES
from refer_engine.formats.refer.names import name_line, person_of
from refer_engine.text.patterns import late_pattern

# The formats whose own fields a record can carry, under names such as `bibtex.file`.
EXTRA_FORMATS = {
    "bibtex": "BibTeX",
    "ris": "RIS",
    "csl": "CSL-JSON",
    "endnote": "EndNote",
    "medline": "MEDLINE",
    "wos": "Web of Science",
}

DETAIL_MEANINGS = {
    "type": "Type of the work, if the other fields do not show it",
    **TEXT_VARIABLES,
    **{role: f"{role.replace('-', ' ').capitalize()}; one line for each person" for role in ROLES},
    **dict.fromkeys(DATE_VARIABLES, "A date, such as 2024-03-05 or 1975/1977"),
}

_encode = json.JSONEncoder(ensure_ascii=False).encode
_UNFIT_FOR_A_NAME = late_pattern(r"[^\w@!?+#$&*()<>:^~./\[\]-]", re.ASCII)


def split_detail(text: str) -> tuple[str, str] | None:
    """The name and value in a %Y field, or None if it is a private note."""
    name, equals, value = text.partition(" = ")
    if not equals:
        return None
    return (name, value) if name in DETAIL_MEANINGS or split_extra_name(name) else None


def split_extra_name(name: str) -> tuple[str, str] | None:
    """The format and its field, in a name such as `bibtex.file`."""
    format, _, field = name.partition(".")
    return (format, field) if format in EXTRA_FORMATS and field and " " not in field else None


def extra_name(format: str, name: str) -> str:
    return f"{format}.{name if name.isalnum() and name.isascii() else _UNFIT_FOR_A_NAME.sub('_', name)}"


def person_detail(person: Person) -> str:
    """As in %A, or as CSL's JSON if that would not give each part back."""
    line, is_exact = name_line(person)
    return line if is_exact and line[0] not in "{%" else from_plain(_encode(person_as_json(person)))


def person_in_detail(value: str) -> Person:
    parts = _json_object(value)
    return person_of(value) if parts is None else person_from_json(parts)


def date_detail(date: Date) -> str:
    return iso_text(date) or from_plain(_encode(date_as_json(date)))


def date_in_detail(value: str) -> Date:
    return date_from_json(_json_object(value) or plain_of(value))


def _json_object(value: str) -> object:
    if value.startswith("{"):
        with suppress(ValueError, RecursionError):
            return json.loads(plain_of(value))
    return None
