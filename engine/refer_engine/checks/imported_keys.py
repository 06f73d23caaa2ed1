"""The keys of imported entries by which GNU refer would find another record too."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from refer_engine.database.records import Database, Record
from refer_engine.search.matching import GnuRule, exact_terms, holds
from refer_engine.search.translated import entry_keys
from refer_engine.text.findings import Note

_RULE = GnuRule()
# Such a word begins no word of a title or a name, so only another key can be mistaken for it.
_COINED_WORD = re.compile("[A-Za-z]+[0-9][A-Za-z0-9]*")
# So much of a word is all that a search may ask for.
_STEM = re.compile(f" ([a-z0-9]{{1,{_RULE.truncation}}})")


def ambiguous_keys(databases: Sequence[Database]) -> Iterator[Note]:
    """As if the databases were one, whose records are numbered through."""
    keys = [key for database in databases for key in entry_keys(database) or [""] * len(database)]
    rivals = _rival_keys(keys) | _rival_records(keys, databases)
    for number, rival in sorted(rivals.items()):
        span = _record(databases, rival).span
        yield Note(
            _record(databases, number).head,
            f"to GNU refer the key {keys[number]} also matches the entry at {span.source.path}:{span.line}; "
            "cite it with more words",
        )


def _record(databases: Sequence[Database], number: int) -> Record:
    for database in databases:
        if number < len(database):
            break
        number -= len(database)
    return Record(database, number)


def _rival_keys(keys: list[str]) -> dict[int, int]:
    """For each coined key that finds another key, the other's number. In order, that one comes next."""
    rivals = {}
    in_order = sorted((key.lower(), number) for number, key in enumerate(keys) if key)
    for (key, number), (following, its_number) in pairwise(in_order):
        if not following.startswith(key) or not _COINED_WORD.fullmatch(key):
            continue
        if len(key) >= _RULE.truncation or not following.removeprefix(key)[:1].isalnum():
            rivals[number] = its_number
        if following == key:
            rivals[its_number] = number
    return rivals


def _rival_records(keys: list[str], databases: Sequence[Database]) -> dict[int, int]:
    """The same for other keys, which any record can match.

    An index of every word would take longer than the conversion, so only the keys' are looked for.
    """
    terms = {
        number: exact_terms(_RULE, key) or []
        for number, key in enumerate(keys)
        if key and not _COINED_WORD.fullmatch(key)
    }
    holders: dict[str, list[int]] = {
        term.word[: _RULE.truncation]: [] for of_key in terms.values() for term in of_key
    }
    if not holders:
        return {}
    haystacks = [_RULE.haystack(text) for database in databases for text in database.texts()]
    for number, haystack in enumerate(haystacks):
        for stem in holders.keys() & _STEM.findall(haystack):
            holders[stem].append(number)
    rivals = {}
    for number, of_key in terms.items():
        needles = [term.needle for term in of_key]
        for other in min((holders[term.word[: _RULE.truncation]] for term in of_key), key=len, default=[]):
            if other != number and holds(haystacks[other], needles):
                rivals[number] = other
                break
    return rivals
