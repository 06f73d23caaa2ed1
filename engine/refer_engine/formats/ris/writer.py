"""Items as RIS."""

import re
from collections.abc import Iterator

import rispy

from refer_engine.formats.markup.troff import plain_of
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.mapping import type_name
from refer_engine.formats.model.people import inverted_name
from refer_engine.formats.ris.tags import LISTS, TAGS


class _UnnumberedWriter(rispy.RisWriter):  # type: ignore[misc]
    def set_header(self, count: int) -> str:
        return ""


def ris_entries(references: list[Item]) -> Iterator[str]:
    mapping = {tag: tag.lower() for tag in TAGS} | {"TY": _UnnumberedWriter.REFERENCE_TYPE_KEY}
    writer = _UnnumberedWriter(mapping=mapping, list_tags=LISTS, delimiter_tags_mapping={}, ignore=["UK"])
    for reference in references:
        tags = {
            tag.lower(): [" ".join(text.splitlines()) for text in texts if text]
            for tag, texts in _tags(reference)
        }
        yield writer.formats(
            [{_UnnumberedWriter.REFERENCE_TYPE_KEY: type_name("ris", reference.kind), **tags}]
        )


def _tags(reference: Item) -> Iterator[tuple[str, list[str]]]:
    yield "ID", [reference.key]
    yield "AU", list(map(inverted_name, reference.authors))
    yield "A2", list(map(inverted_name, reference.editors))
    date = reference.date
    yield "PY", [date.year]
    if date.month or date.season:
        year = date.year if date.has_numeric_year and len(date.year) == 4 else ""
        month, day = (f"{number:02}" if number else "" for number in (date.month, date.day))
        yield "DA", [f"{year}/{month}/{day}/{date.season}"]
    for field, tag, troff in reference.named_values("ris"):
        text = plain_of(troff)
        if field == "P" and (pages := re.fullmatch(r"(\w+)-(\w+)", text)):
            yield from (("SP", [pages[1]]), ("EP", [pages[2]]))
        else:
            yield tag, text.split(", ") if field == "K" else [text]
