"""The record that "Add a new record" writes, and the findings that stay until it is filled in."""

import re
from collections.abc import Iterable, Iterator

from refer_engine.citing.resolver import Cited
from refer_engine.database.fields import Field, Fields
from refer_engine.database.records import Record
from refer_engine.rules.records import UNFINISHED_RECORD
from refer_engine.text.findings import Finding, Note

AUTHOR = "Author"
TITLE_START = "Title of "
_YEAR = "Year"


def placeholder_record(keywords: str) -> str:
    year = re.search(r"(?<!\d)(1[4-9]|20)\d\d(?!\d)", keywords)
    return f"%A {AUTHOR}\n%T {TITLE_START}{keywords}\n%D {year[0] if year else _YEAR}\n%K {keywords}"


def unfilled_fields(fields: Fields) -> list[Field]:
    """Those that are still as they were written. Every such record has keywords."""
    keywords = fields.get("K")
    if not keywords:
        return []
    written = {"A": AUTHOR, "T": TITLE_START + keywords, "D": _YEAR}
    return [field for field in fields if field.name in written and field.value == written[field.name]]


def unfinished_fields(record: Record) -> Iterator[Finding]:
    for field in unfilled_fields(record.fields):
        message = f"fill in %{field.name}, or the reference will say '{field.value}'"
        yield Finding(UNFINISHED_RECORD, record.span_of(field), message)


def unfinished_citations(citations: Iterable[Cited]) -> Iterator[Finding]:
    for cited in citations:
        record = cited.reference.record if cited.reference else None
        if record and (unfilled := unfilled_fields(record.fields)):
            names = ", ".join(f"%{field.name}" for field in unfilled)
            message = f"this cites a record that is not filled in yet ({names})"
            note = Note(record.span_of(unfilled[0]), "fill it in here")
            yield Finding(UNFINISHED_RECORD, cited.citation.keywords, message, (note,))
