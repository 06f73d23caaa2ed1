"""What adding some works to a database comes to: one edit, and the words that cite each."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from refer_engine.adding.destinations import Destination
from refer_engine.adding.keying import KeyGiver
from refer_engine.adding.known_works import KnownWorks
from refer_engine.adding.works import Work
from refer_engine.checks.new_records import appended
from refer_engine.citing.resolver import Cited
from refer_engine.database.fields import parse_fields
from refer_engine.database.records import Database, Record
from refer_engine.formats.export import write_records
from refer_engine.formats.translation import translate
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.queries import single_out
from refer_engine.search.scope import SearchScope
from refer_engine.text.findings import Edit, edited
from refer_engine.text.source import InputError, Source, Span


class AddedWork(NamedTuple):
    """`record` is as the database will have it. `is_unique` says that `words` find no other."""

    record: Record
    is_new: bool
    words: str
    is_unique: bool


class Addition(NamedTuple):
    """`works` are in the order given, and `records` is the text of the new ones.

    `disturbed` are the citations that find one record now, and will find a new one too.
    """

    edit: Edit | None
    records: str
    works: list[AddedWork]
    disturbed: list[Cited]


def plan(works: Sequence[Work], into: Destination) -> Addition:
    """Nothing is written. Raises InputError if the database would not read back as it should."""
    known, keys = KnownWorks(into.scope), KeyGiver(into.scope)
    as_label = any(book.build.labels for book in into.books)
    texts: list[str] = []
    # For each work, the record that is there or the number of the new one.
    places: list[Record | int] = []
    numbers: dict[Work, int] = {}
    for work in works:
        same = known.same_as(work)
        if same is None:
            known.note(work)
            numbers[work] = len(texts)
            texts.append(keys.keyed(work, as_label=as_label))
        places.append(numbers.get(same or work, (same or work).record))
    old = next(each for each in into.scope.databases if each.database.source is into.source)
    edit = _appending(texts, old.database, into) if texts else None
    grown = _grown(old, edit, into, len(texts)) if edit else old
    scope = into.scope.replacing({old: grown})
    added, seen = [], set()
    for place in places:
        if isinstance(place, int):
            record = Record(grown.database, len(grown.database) - len(texts) + place)
        else:
            record = Record(grown.database, place.number) if place.database is old.database else place
        added.append(_cited(record, scope, as_label, is_new=isinstance(place, int) and place not in seen))
        seen.add(place)
    disturbed = list(_disturbed(into, old, grown)) if edit else []
    return Addition(edit, "\n\n".join(texts), added, disturbed)


def _cited(record: Record, scope: SearchScope, as_label: bool, *, is_new: bool) -> AddedWork:
    if as_label and (label := record.fields.get("L")):
        return AddedWork(record, is_new, label, is_unique=True)
    query = single_out(scope, record)
    return AddedWork(record, is_new, query.text, query.is_unique)


def _appending(texts: list[str], database: Database, into: Destination) -> Edit:
    source = into.source
    if into.format == "refer":
        is_wrapped = source.text.rstrip().endswith("\n.]")
        return appended(database, ("\n.]\n\n.[\n" if is_wrapped else "\n\n").join(texts))
    entries = write_records(map(parse_fields, texts), into.format).strip("\n")
    if into.format != "csl-json" or not source.text.strip():
        return appended(database, entries)
    text = source.text.rstrip()
    if not (text.lstrip().startswith("[") and text.endswith("]")):
        raise InputError(source.path, "is not a whole JSON list, so nothing can be added to it")
    before = text.removesuffix("]").rstrip()
    comma = "" if before.endswith("[") else ","
    return Edit(Span(source, len(before), len(text)), comma + entries.removeprefix("["))


def _grown(old: IndexedDatabase, edit: Edit, into: Destination, count: int) -> IndexedDatabase:
    source = Source(into.source.path, edited(into.source, [edit]))
    format = "endnote" if old.database.format == "endnote" else into.format
    database = translate(source, format, into.layout).database
    # The comments in an empty BibTeX file count as paragraphs until it has an entry.
    earlier = len(old.database) if old.database.format == database.format else 0
    if len(database) != earlier + count:
        raise InputError(source.path, "would not read back with the new records; is its last entry closed?")
    return IndexedDatabase(database, earlier=old)


def _disturbed(into: Destination, old: IndexedDatabase, grown: IndexedDatabase) -> Iterator[Cited]:
    for book in into.books:
        for cited in book.cited:
            if cited.scope and old in cited.scope.databases and len(cited.matches.records) == 1:
                found = SearchScope([[grown]], cited.scope.rule).exact(cited.citation.query)
                if any(record.number >= len(old.database) for record in found):
                    yield cited
