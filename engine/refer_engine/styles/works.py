"""A reference as the CSL item that pandoc is given."""

import json
from functools import lru_cache
from hashlib import sha1
from typing import NamedTuple

from refer_engine.database.fields import Fields
from refer_engine.formats.csl.writer import csl_variables
from refer_engine.formats.markup.troff import plain_of
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.people import Person
from refer_engine.formats.refer.reader import item_of, stated_type
from refer_engine.styles.old_records import keep_case_of_foreign_titles, refine_type, separate_issuer


class StyledWork(NamedTuple):
    """`identifier` follows from `json`, so a work that is written out twice is one work.

    `surnames` are those by which a sentence would name it.
    """

    identifier: str
    json: str
    surnames: tuple[str, ...]


def styled_item(fields: Fields) -> Item:
    item = item_of(fields)
    if not stated_type(fields):
        refine_type(item, fields)
        separate_issuer(item, fields)
    if "language" not in item.texts:
        keep_case_of_foreign_titles(item)
    return item


@lru_cache(maxsize=8192)
def work_of(fields: Fields) -> StyledWork:
    item = styled_item(fields)
    # No style prints these, and pandoc refuses some of their values.
    item.extras = []
    item.texts.pop("id", None)
    if item.key:
        item.texts.setdefault("citation-key", item.key)
    variables = csl_variables(item, "")
    identifier = sha1(json.dumps(variables).encode(), usedforsecurity=False).hexdigest()[:12]
    people = item.people.get("author") or item.people.get("editor") or []
    surnames = tuple(map(_surname, people)) or (plain_of(item.texts.get("title", "")),)
    return StyledWork(identifier, json.dumps(variables | {"id": identifier}), surnames)


def _surname(person: Person) -> str:
    return person.literal or f"{person.non_dropping_particle} {person.family}".strip() or person.given
