"""The best records for words that are still being typed."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain

from refer_engine.database.records import Record
from refer_engine.search.index import index_terms
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import Term, folded_haystack, holds
from refer_engine.search.scope import SearchScope
from refer_engine.search.words import ascii_words, folded_words, is_plain

# Where a word counts most: in a key, an author, a title.
TIERS = ("KL", "AQ", "T")
_TIER_OF = {name: tier for tier, names in enumerate(TIERS) for name in names}
_ELSEWHERE = len(TIERS)
_FEW = 100
# A prefix so common is found sooner by trying records than by listing its candidates.
_TOO_MANY_TO_LIST = 5000


def best_records(
    scope: SearchScope, terms: list[Term], cited: Collection[Record], limit: int
) -> Iterator[Record]:
    """The records that hold every term in either spelling, best first.

    Of a great many, only the first `limit` from each tier's index are weighed.
    """
    needles = [term.needle for term in terms]

    def matches(record: Record) -> bool:
        text = record.text
        if record.is_comment:
            return False
        if holds(folded_haystack(scope.rule, text), needles):
            return True
        return not is_plain(text) and holds(scope.rule.haystack(text), needles)

    pool: dict[Record, None] = {}
    for indexed in scope.databases:
        own = sorted(record.number for record in cited if record.database is indexed.database)
        known, others = _streams(indexed, index_terms(terms), own)
        # Candidates come as a list when they are few enough to weigh them all.
        room_for_others = _FEW if isinstance(others, list) else limit
        for numbers, room in ((known, limit), (others, room_for_others)):
            full = len(pool) + room
            for number in numbers:
                if (record := Record(indexed.database, number)) not in pool and matches(record):
                    pool[record] = None
                    if len(pool) == full:
                        break
    return iter(sorted(pool, key=lambda record: _rank(record, needles, record in cited)))


def _streams(
    indexed: IndexedDatabase, terms: list[Term], cited: list[int]
) -> tuple[Iterable[int], Iterable[int]]:
    """Candidates that are cited already; and all candidates, the likeliest first."""
    if not terms:
        return cited, range(len(indexed.database))
    tiers = chain.from_iterable(
        indexed.index(fields).numbers(term) for fields in TIERS for term in reversed(terms)
    )
    if len(terms) == 1 and indexed.index().count(terms[0]) > _TOO_MANY_TO_LIST + len(indexed.database) // 4:
        return cited, chain(tiers, indexed.index().numbers(terms[0]))
    candidates = indexed.index().candidates(terms)
    known = [number for number in cited if number in candidates]
    if len(candidates) <= _FEW:
        return known, sorted(candidates)
    return known, chain(filter(candidates.__contains__, tiers), candidates)


def _rank(record: Record, needles: list[str], is_cited: bool) -> tuple[int, bool, int]:
    texts = [""] * len(TIERS)
    for field in record.fields:
        if field.name in _TIER_OF:
            texts[_TIER_OF[field.name]] += " " + field.text
    haystacks = [
        f"{ascii_words(text)} "
        if is_plain(text)
        else f" {' '.join(folded_words(text).split())} {ascii_words(text)} "
        for text in texts
    ]
    tiers = [
        next((n for n, haystack in enumerate(haystacks) if needle in haystack), _ELSEWHERE)
        for needle in needles
    ]
    unfinished = sum(
        tier != _ELSEWHERE and needle.rstrip() + " " not in haystacks[tier]
        for needle, tier in zip(needles, tiers, strict=True)
    )
    return sum(tiers), not is_cited, unfinished
