"""What is wrong in a database: within its records, and between them."""

from collections import defaultdict
from collections.abc import Callable

from refer_engine.checks.documents import encoding_findings
from refer_engine.checks.foreign import pasted_entries
from refer_engine.checks.house_style import with_house_style
from refer_engine.checks.keys import KeyTable
from refer_engine.checks.records import record_findings
from refer_engine.checks.screening import chief_fields, chief_fields_if_sound
from refer_engine.checks.uncitable import uncitable_findings
from refer_engine.database.dates import year_of
from refer_engine.database.records import Record
from refer_engine.database.summary import summary, surnames
from refer_engine.rules.databases import (
    DUPLICATE_RECORD,
    REMOVE_COPY,
    REMOVE_EXACT_COPY,
)
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import KeyRule
from refer_engine.search.translated import translation_findings
from refer_engine.search.words import folded_words
from refer_engine.text.findings import Edit, Finding, Fix, Note
from refer_engine.text.source import Span


def database_findings(
    indexed: IndexedDatabase, rule: KeyRule, pause: Callable[[], None] = lambda: None
) -> list[Finding]:
    """`pause` is called for each record, and may raise to abandon work that is out of date."""
    database = indexed.database
    indexed.begin_index()
    findings = encoding_findings(database.source)
    is_refer = database.format == "refer"
    findings += pasted_entries(database) if is_refer else translation_findings(database)
    by_title: defaultdict[str, list[Record]] = defaultdict(list)
    keys = KeyTable()
    name_count = 0
    for number, text in enumerate(database.texts()):
        pause()
        record = Record(database, number)
        chief = chief_fields_if_sound(text)
        if chief is None:
            if record.is_comment:
                continue
            findings += record_findings(record)
            chief = chief_fields(record.fields)
        name_count += chief.name_count
        by_title[" ".join(folded_words(chief.title).split())].append(record)
        if chief.keys:
            keys.add(record, chief.keys)
    works = [(title, work) for title, records in by_title.items() for work in _by_work(records)]
    originals = {copy: work[0] for _, work in works if len(work) > 1 for copy in work[1:]}
    findings += (_duplicate(copy, first) for copy, first in originals.items())
    findings += keys.findings(originals, rule)
    alone = [(title, work[0]) for title, work in works if len(work) == 1]
    findings += uncitable_findings(alone, indexed, rule, pause)
    return sorted(with_house_style(findings, name_count), key=lambda finding: finding.span.start)


def _by_work(records: list[Record]) -> list[list[Record]]:
    """Records of one title, with each one's copies after it."""
    if len(records) == 1:
        return [records]
    works: defaultdict[object, list[Record]] = defaultdict(list)
    for record in records:
        works[_work(record)].append(record)
    return list(works.values())


def _work(record: Record) -> object:
    """What two copies of a record have in common, however they are spelled.

    People repeat a book on purpose, with other pages or another key."""
    fields = record.fields
    values = {field.name: field.text for field in fields}
    if "T" not in values:
        return record.text
    parts = [*surnames(fields), year_of(values.get("D", "")), *(values.get(name, "") for name in "TJBVNRPK")]
    return tuple(folded_words(" ".join(parts)).split())


def _duplicate(copy: Record, first: Record) -> Finding:
    source, start, end = copy.span
    fixes: tuple[Fix, ...] = ()
    if copy.database.origins is None and source.text[start - 2 : start] == "\n\n":
        removal = Edit(Span(source, start - 2, end), "")
        fixes = (
            Fix(
                "Remove this copy", (removal,), REMOVE_EXACT_COPY if copy.text == first.text else REMOVE_COPY
            ),
        )
    message = f"the same work as the record on line {first.head.line}, so citations of it are ambiguous"
    return Finding(DUPLICATE_RECORD, copy.head, message, (Note(first.head, summary(first.fields)),), fixes)
