"""What a record loses in another format, and what BibTeX's styles will make of it."""

from collections.abc import Iterator

from refer_engine.database.records import Record
from refer_engine.formats.model.mapping import CUMULATIVE, MAPPED
from refer_engine.text.findings import Note
from refer_engine.troff.escapes import escape_pattern, meaning

# By type: the fields that the standard styles ask for, and those that they do not print.
_NEEDED = {"article": "J", "inproceedings": "JB", "incollection": "I", "techreport": "I", "phdthesis": "I"}
_ODD = {
    "article": "BERS",
    "inproceedings": "R",
    "incollection": "R",
    "techreport": "ENSV",
    "phdthesis": "ENSV",
    "book": "P",
    "misc": "CENPSV",
}
_MEANINGS = {"J": "journal (%J)", "JB": "proceedings (%J or %B)", "I": "publisher or institution (%I)"}


def losses(record: Record, *, repeats: bool = True) -> Iterator[Note]:
    """The fields that no other format has a place for, and the escapes that none can express."""
    last = {}
    for field in record.fields:
        name = field.name
        if not field.text.strip():
            continue
        if name not in MAPPED:
            yield Note(record.span_of(field), f"unknown field %{name} has no place and was left out")
            continue
        if repeats and name in last and name not in CUMULATIVE:
            yield Note(record.span_of(field), f"%{name} is repeated; as in refer, only the last is kept")
        last[name] = field
        if "\\" in field.text:
            for escape in dict.fromkeys(escape_pattern().findall(field.value)):
                if meaning(escape) is None:
                    yield Note(record.span_of(field), f"untranslated escape {escape} is kept as text")


def misfits(record: Record, kind: str) -> Iterator[Note]:
    """The fields that are missing or odd in a BibTeX entry of that type."""
    fields = {field.name: field for field in record.fields if field.text.strip()}
    if kind == "misc" and "0" not in fields:
        yield Note(record.head, "unclassified record: with no %J, %B, %R or %I it becomes @misc")
    if (needed := _NEEDED.get(kind)) and not fields.keys() & needed:
        yield Note(record.head, f"missing for @{kind}: {_MEANINGS[needed]}")
    for name in _ODD[kind]:
        if name in fields:
            yield Note(record.span_of(fields[name]), f"%{name} is odd in @{kind}; styles may not print it")
