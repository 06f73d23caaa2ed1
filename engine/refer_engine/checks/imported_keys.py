"""The keys of imported entries by which GNU refer would find another record too."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from refer_engine.database.records import Database, Record
from refer_engine.search.matching import GnuRule, exact_terms, holds
from refer_engine.search.translated import KeyedRecord, keyed_records
from refer_engine.text.findings import Note

_RULE = GnuRule()
# Such a word begins no word of a title or a name, so only another key can be mistaken for it.
_COINED_WORD = re.compile("[A-Za-z]+[0-9][A-Za-z0-9]*")
# So much of a word is all that a search may ask for.
_STEM = re.compile(f" ([a-z0-9]{{1,{_RULE.truncation}}})")


def ambiguous_keys(databases: Sequence[Database]) -> Iterator[Note]:
    """As if the databases were one."""
    coined: list[KeyedRecord] = []
    others: list[KeyedRecord] = []
    for database in databases:
        for keyed in keyed_records(database):
            (coined if _COINED_WORD.fullmatch(keyed.key) else others).append(keyed)
    for keyed, rival in [*_rival_keys(coined, others), *_rival_records(others, databases)]:
        place = f"{rival.span.source.path}:{rival.span.line}"
        yield Note(
            keyed.record.head,
            f"to GNU refer the key {keyed.key} also matches the entry at {place}; cite it with more words",
        )


def _rival_keys(coined: list[KeyedRecord], others: list[KeyedRecord]) -> Iterator[tuple[KeyedRecord, Record]]:
    in_order = sorted(coined + others, key=lambda keyed: keyed.key.lower())
    lowered = [keyed.key.lower() for keyed in in_order]
    for keyed in coined:
        word = keyed.key.lower()
        first = bisect_left(lowered, word)
        # Of the first two keys that begin so, one is another's.
        for place in range(first, min(first + 2, len(lowered))):
            if in_order[place] is keyed or not lowered[place].startswith(word):
                continue
            if len(word) >= _RULE.truncation or not lowered[place][len(word) :][:1].isalnum():
                yield keyed, in_order[place].record
                break


def _rival_records(
    keys: list[KeyedRecord], databases: Sequence[Database]
) -> Iterator[tuple[KeyedRecord, Record]]:
    """An index of every word would take longer than the conversion, so only the keys' are looked for."""
    terms = {keyed.key: exact_terms(_RULE, keyed.key) or [] for keyed in keys}
    holders: dict[str, list[tuple[Record, str]]] = {
        term.word[: _RULE.truncation]: [] for of_key in terms.values() for term in of_key
    }
    if not holders:
        return
    for database in databases:
        for number, text in enumerate(database.texts()):
            haystack = _RULE.haystack(text)
            for stem in holders.keys() & _STEM.findall(haystack):
                holders[stem].append((Record(database, number), haystack))
    for keyed in keys:
        needles = [term.needle for term in terms[keyed.key]]
        candidates = (holders[term.word[: _RULE.truncation]] for term in terms[keyed.key])
        for record, haystack in min(candidates, key=len, default=[]):
            if record != keyed.record and holds(haystack, needles):
                yield keyed, record
                break
