"""What is wrong in a database: within its records, and between them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import islice, pairwise

from refer_engine.checks.documents import encoding_findings
from refer_engine.checks.foreign import pasted_entries
from refer_engine.checks.records import record_findings
from refer_engine.database.dates import year_of
from refer_engine.database.records import Record
from refer_engine.database.summary import keys_of, summary, surnames
from refer_engine.rules.databases import (
    DUPLICATE_KEY,
    DUPLICATE_RECORD,
    KEY_PREFIX,
    REMOVE_COPY,
    REMOVE_EXACT_COPY,
    UNCITABLE_RECORD,
)
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import KeyRule, exact_terms, folded_haystack, holds
from refer_engine.search.translated import translation_findings
from refer_engine.search.words import folded_words, is_plain
from refer_engine.text.findings import Edit, Finding, Fix, Note
from refer_engine.text.source import Span

# A word without digits that more records share is a subject, and no key.
_MOST_SHARING_A_KEY = 2


def database_findings(
    indexed: IndexedDatabase, rule: KeyRule, pause: Callable[[], None] = lambda: None
) -> list[Finding]:
    """`pause` is called for each record, and may raise to abandon work that is out of date."""
    database = indexed.database
    findings = encoding_findings(database.source)
    is_refer = database.format == "refer"
    findings += pasted_entries(database) if is_refer else translation_findings(database)
    works: defaultdict[int, list[Record]] = defaultdict(list)
    keys: defaultdict[str, list[tuple[Record, str]]] = defaultdict(list)
    for record in database:
        pause()
        findings += record_findings(record)
        works[hash(_work(record))].append(record)
        for key in keys_of(record.fields):
            # A label that ends in a hyphen is meant to be shared: refer adds a letter.
            holders = [] if key.endswith("-") else keys[key.lower()]
            if not holders or holders[-1][0] != record:
                holders.append((record, key))
    copies = {copy: records[0] for records in works.values() for copy in records[1:]}
    findings += (_duplicate(copy, first) for copy, first in copies.items())
    findings += _key_findings(keys, copies, rule)
    for record, *others in works.values():
        pause()
        findings += () if others else _uncitable(record, indexed, rule)
    return sorted(findings, key=lambda finding: finding.span.start)


def _work(record: Record) -> object:
    """What two records of one publication have in common, however they are spelled."""
    fields = record.fields
    values = {field.name: field.text for field in fields}
    if "T" not in values:
        return record.text
    parts = [*surnames(fields), year_of(values.get("D", "")), *(values.get(name, "") for name in "TJBVNR")]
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


def key_span(record: Record, key: str) -> Span:
    field = next(field for field in reversed(record.fields) if field.name in "KL" and field.value == key)
    span = record.span_of(field)
    is_written = record.database.origins is None
    return span._replace(start=span.start + field.text_start - field.start).stripped() if is_written else span


def _key_findings(
    keys: dict[str, list[tuple[Record, str]]], copies: dict[Record, Record], rule: KeyRule
) -> Iterator[Finding]:
    named = {
        key: holders
        for key, holders in keys.items()
        if len(holders) <= _MOST_SHARING_A_KEY or not key.isalpha()
    }
    for first, *others in named.values():
        for record, key in others:
            if copies.get(record) != first[0]:
                message = f"the key '{key}' is also that of the record on line {first[0].head.line}"
                yield Finding(
                    DUPLICATE_KEY, key_span(record, key), message, (Note(key_span(*first), "first use"),)
                )
    for key, following in pairwise(sorted(named)):
        if not following.startswith(key):
            continue
        shorter, longer = named[key][0], named[following][0]
        needles = [term.needle for term in exact_terms(rule, key) or ()]
        if needles and shorter[0] != longer[0] and holds(rule.haystack(following), needles):
            message = f"the key '{shorter[1]}' also begins '{longer[1]}', so citing it finds both records"
            yield Finding(
                KEY_PREFIX, key_span(*shorter), message, (Note(key_span(*longer), "the longer key"),)
            )


def _uncitable(record: Record, indexed: IndexedDatabase, rule: KeyRule) -> Iterator[Finding]:
    """Even all its words together find another record too."""
    text = record.text
    haystack = (
        rule.haystack if is_plain(text) else lambda each: rule.haystack(each) + folded_haystack(rule, each)
    )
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
            "add a %K key"
        )
        yield Finding(
            UNCITABLE_RECORD, record.head, message, (Note(rivals[0].head, summary(rivals[0].fields)),)
        )
    else:
        yield Finding(UNCITABLE_RECORD, record.head, "this record has no word to search for; add a %K key")
