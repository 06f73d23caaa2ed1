"""What a record loses in another format, and what BibTeX's styles will make of it."""

from collections.abc import Iterator, Set

from refer_engine.database.fields import Field
from refer_engine.database.records import Record
from refer_engine.formats.bibtex.fields import standard_entry_type
from refer_engine.formats.refer.details import split_detail
from refer_engine.formats.refer.layout import CUMULATIVE_FIELDS, READ_FIELDS
from refer_engine.formats.refer.values import FieldValues
from refer_engine.text.findings import Note
from refer_engine.troff.escapes import unknown_escapes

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


def may_lose(text: str, values: FieldValues, *, repeats: bool = True) -> bool:
    """A quick test of a record, which spares most the search for `losses`."""
    if "\\" in text:
        return True
    if not READ_FIELDS.issuperset(values):
        has_only_details = values.keys() - READ_FIELDS == {"Y"} and all(map(split_detail, values["Y"]))
        if not has_only_details:
            return True
    return repeats and any(len(texts) > 1 and name not in CUMULATIVE_FIELDS for name, texts in values.items())


def losses(record: Record, *, repeats: bool = True) -> Iterator[Note]:
    """The record's fields that no other format has a place for, and the escapes that none can express."""
    seen = set()
    for field in record.fields:
        name = field.name
        if name not in READ_FIELDS and not (name == "Y" and split_detail(field.value)):
            if field.text.strip():
                yield Note(record.span_of(field), f"unknown field %{name} has no place and was left out")
            continue
        if repeats and name not in CUMULATIVE_FIELDS and field.text.strip():
            if name in seen:
                yield Note(record.span_of(field), f"%{name} is repeated; as in refer, only the last is kept")
            seen.add(name)
        if "\\" in field.text:
            for escape in unknown_escapes(field.value):
                yield Note(record.span_of(field), f"untranslated escape {escape} is kept as text")


def misfits(record: Record, present: Set[str], type: str) -> Iterator[Note]:
    """The fields that are missing or odd in the BibTeX entry for an item of that type."""
    entry_type = standard_entry_type(type)
    if type == "document" and record.database.origins is None:
        yield Note(record.head, "unclassified record: with no %J, %B, %R or %I it becomes @misc")
    if (needed := _NEEDED.get(entry_type)) and present.isdisjoint(needed):
        yield Note(record.head, f"missing for @{entry_type}: {_MEANINGS[needed]}")
    for name in _ODD[entry_type]:
        if name in present:
            message = f"%{name} is odd in @{entry_type}; styles may not print it"
            yield Note(record.span_of(_last_field(record, name)), message)


def _last_field(record: Record, name: str) -> Field:
    return next(field for field in reversed(record.fields) if field.name == name and field.text.strip())
