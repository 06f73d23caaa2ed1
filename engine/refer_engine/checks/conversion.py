"""What a record loses in another format, what BibTeX's styles will make of it, and keys that cite two."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import islice

from refer_engine.database.records import Database, Record
from refer_engine.formats.bibtex.fields import standard_entry_type
from refer_engine.formats.refer.details import split_detail
from refer_engine.formats.refer.layout import CUMULATIVE_FIELDS, READ_FIELDS
from refer_engine.formats.refer.reader import type_of
from refer_engine.search.matching import GnuRule
from refer_engine.search.translated import keyed_records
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
# Such a word begins no word of a title or a name, so only another key can be mistaken for it.
_COINED_WORD = re.compile("[a-z]+[0-9][a-z0-9]*")


def losses(record: Record, *, repeats: bool = True) -> Iterator[Note]:
    """The fields that no other format has a place for, and the escapes that none can express."""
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


def entry_type_of(record: Record) -> str:
    return standard_entry_type(type_of(record.fields))


def misfits(record: Record, entry_type: str) -> Iterator[Note]:
    """The fields that are missing or odd in a BibTeX entry of that type."""
    fields = {field.name: field for field in record.fields if field.text.strip()}
    is_translated = record.database.origins is not None
    if entry_type == "misc" and not is_translated and type_of(record.fields) == "document":
        yield Note(record.head, "unclassified record: with no %J, %B, %R or %I it becomes @misc")
    if (needed := _NEEDED.get(entry_type)) and fields.keys().isdisjoint(needed):
        yield Note(record.head, f"missing for @{entry_type}: {_MEANINGS[needed]}")
    for name in _ODD[entry_type]:
        if name in fields:
            message = f"%{name} is odd in @{entry_type}; styles may not print it"
            yield Note(record.span_of(fields[name]), message)


def ambiguous_keys(databases: Sequence[Database]) -> Iterator[Note]:
    """The imported keys by which GNU refer would find another record too, were the databases one."""
    rule = GnuRule()
    keyed = [pair for database in databases for pair in keyed_records(database)]
    in_order = sorted(keyed, key=lambda pair: pair.key.lower())
    lowered = [pair.key.lower() for pair in in_order]
    scope = None
    for key, record in keyed:
        word = key.lower()
        if _COINED_WORD.fullmatch(word):
            first = bisect_left(lowered, word)
            is_prefix = len(word) >= rule.truncation
            found = [
                in_order[at].record
                for at in range(first, min(first + 2, len(lowered)))
                if lowered[at] == word or (is_prefix and lowered[at].startswith(word))
            ]
        else:
            from refer_engine.search.indexed_database import IndexedDatabase
            from refer_engine.search.scope import SearchScope

            scope = scope or SearchScope([[IndexedDatabase(database)] for database in databases], rule)
            found = list(islice(scope.exact(key), 2))
        if other := next((each for each in found if each != record), None):
            place = f"{other.span.source.path}:{other.span.line}"
            message = f"to GNU refer the key {key} also matches the entry at {place}; cite it with more words"
            yield Note(record.head, message)
