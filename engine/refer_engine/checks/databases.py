"""What is wrong in a database: within its records, and between them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice

from refer_engine.checks.documents import encoding_findings
from refer_engine.checks.foreign import pasted_entries
from refer_engine.checks.house_style import with_house_style
from refer_engine.checks.keys import KeyTable
from refer_engine.checks.records import record_findings
from refer_engine.checks.screening import as_sound
from refer_engine.database.dates import year_of
from refer_engine.database.fields import NAME_FIELDS
from refer_engine.database.records import Record
from refer_engine.database.summary import summary, surnames
from refer_engine.rules.databases import (
    DUPLICATE_RECORD,
    REMOVE_COPY,
    REMOVE_EXACT_COPY,
    UNCITABLE_RECORD,
)
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import KeyRule, folded_haystack
from refer_engine.search.translated import translation_findings
from refer_engine.search.words import folded_words, is_plain
from refer_engine.text.findings import Edit, Finding, Fix, Note
from refer_engine.text.source import Span

# A word that more records hold is not worth the quick test.
_MOST_HOLDERS = 200


def database_findings(
    indexed: IndexedDatabase, rule: KeyRule, pause: Callable[[], None] = lambda: None
) -> list[Finding]:
    """`pause` is called for each record, and may raise to abandon work that is out of date."""
    database = indexed.database
    findings = encoding_findings(database.source)
    is_refer = database.format == "refer"
    findings += pasted_entries(database) if is_refer else translation_findings(database)
    by_title: defaultdict[int, list[Record]] = defaultdict(list)
    keys = KeyTable()
    name_count = 0
    for number, text in enumerate(database.texts()):
        pause()
        record, sound = Record(database, number), as_sound(text)
        if sound:
            name_count += sound.author_count
        elif record.is_comment:
            continue
        else:
            findings += record_findings(record)
            name_count += sum(len(record.fields.all(name)) for name in NAME_FIELDS)
        title = sound.title if sound else record.fields.get("T")
        by_title[hash(tuple(folded_words(title).split()))].append(record)
        if sound is None or sound.has_key_field:
            keys.add(record)
    works = [work for records in by_title.values() for work in _by_work(records)]
    originals = {copy: records[0] for records in works for copy in records[1:]}
    findings += (_duplicate(copy, first) for copy, first in originals.items())
    findings += keys.findings(originals, rule)
    stands_out = _quick_test_of_words(indexed, rule)
    for record, *copies in works:
        pause()
        if not copies and not stands_out(record):
            findings += _uncitable(record, indexed, rule)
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


def _quick_test_of_words(indexed: IndexedDatabase, rule: KeyRule) -> Callable[[Record], bool]:
    """A test that passes most records: the index shows that no other has a few of their words together."""

    @cache
    def holders(word: str) -> Sequence[int] | None:
        term = rule.term(word)
        numbers = list(islice(indexed.index().numbers(term), _MOST_HOLDERS + 1)) if term else None
        return numbers if numbers and len(numbers) <= _MOST_HOLDERS else None

    def stands_out(record: Record) -> bool:
        text = record.text
        common: set[int] | None = None
        for word in rule.haystack(text).split() if is_plain(text) else ():
            if numbers := holders(word):
                common = set(numbers) if common is None else common.intersection(numbers)
                if len(common) == 1:
                    return True
        return False

    return stands_out


def _uncitable(record: Record, indexed: IndexedDatabase, rule: KeyRule) -> Iterator[Finding]:
    """Even all its words together find another record too."""
    if record.database.origins is not None and indexed.with_key(record.fields.get("K")) == [record]:
        return
    text = record.text

    def both_spellings(other: str) -> str:
        return rule.haystack(other) + folded_haystack(rule, other)

    haystack = rule.haystack if is_plain(text) else both_spellings
    words = sorted(dict.fromkeys(haystack(text).split()), key=len, reverse=True)
    # The longest few nearly always settle it.
    for tried in (words[:4], words):
        terms = [term for word in tried if (term := rule.term(word))]
        rivals = list(islice((found for found in indexed.find(terms, haystack) if found != record), 1))
        if terms and not rivals:
            return
    if rivals:
        message = (
            f"no query can single this record out: all its words are also on line {rivals[0].head.line}; "
            "give it a %K key of its own"
        )
        yield Finding(
            UNCITABLE_RECORD, record.head, message, (Note(rivals[0].head, summary(rivals[0].fields)),)
        )
    else:
        yield Finding(UNCITABLE_RECORD, record.head, "this record has no word to search for; add a %K key")
