"""The best records for words that are still being typed."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain, islice

from refer_engine.database.fields import parse_fields
from refer_engine.database.records import Database, Record
from refer_engine.search.index import Index, index_terms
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

RecordNumbers = Mapping[Database, frozenset[int]]
# The sum of the words' tiers, whether the record is not yet cited, and how many words are only begun.
_Rank = tuple[int, bool, int]


def prepare_ranking(indexed: IndexedDatabase) -> None:
    """Make now what the first short prefix would have to wait for."""
    if isinstance(index := indexed.index(), Index):
        index.speed_up_lookups()
    for fields in TIERS:
        indexed.begin_index(fields)
        indexed.index(fields)


def best_records(scope: SearchScope, terms: list[Term], cited: RecordNumbers, limit: int) -> Iterator[Record]:
    """The records that hold every term in either spelling, best first.

    Of a great many, only the first `limit` from each tier's index are weighed.
    """
    needles = [term.needle for term in terms]

    def matches(text: str) -> bool:
        if holds(folded_haystack(scope.rule, text), needles):
            return True
        return not is_plain(text) and holds(scope.rule.haystack(text), needles)

    ranks: dict[Record, _Rank] = {}
    for indexed in scope.databases:
        database = indexed.database
        own = cited.get(database, frozenset())
        known, others = _streams(indexed, index_terms(terms), own)
        # Candidates come as a list when they are few enough to weigh them all.
        room_for_others = _FEW if isinstance(others, list) else limit
        tried = set()
        for numbers, room in ((known, limit), (others, room_for_others)):
            full = len(ranks) + room
            for number in numbers:
                if number in tried:
                    continue
                tried.add(number)
                text = database.text_of(number)
                if matches(text) and (tiers := _words_by_tier(text, database.layout.dots)):
                    ranks[Record(database, number)] = _rank(tiers, needles, number in own)
                    if len(ranks) == full:
                        break
    return iter(sorted(ranks, key=ranks.__getitem__))


def _streams(
    indexed: IndexedDatabase, terms: list[Term], cited: frozenset[int]
) -> tuple[Iterable[int], Iterable[int]]:
    """Candidates that are cited already; and all candidates, the likeliest first."""
    if not terms:
        return sorted(cited), range(len(indexed.database))
    index = indexed.index()
    tiers = chain.from_iterable(
        indexed.index(fields).numbers(term) for fields in TIERS for term in reversed(terms)
    )

    def tiers_and_then_the_rest() -> Iterator[int]:
        """The tiers nearly always fill the list, so the candidates are gathered only if they do not."""
        yield from tiers
        yield from index.candidates(terms)

    if len(terms) == 1:
        (term,) = terms
        if index.count(term) > _TOO_MANY_TO_LIST + len(indexed.database) // 4:
            return sorted(cited), chain(tiers, index.numbers(term))
        if len(set(islice(index.numbers(term), 2 * _FEW))) > _FEW:
            return sorted(cited.intersection(index.numbers(term))), tiers_and_then_the_rest()
    candidates = index.candidates(terms)
    known = sorted(cited & candidates)
    if len(candidates) <= _FEW:
        return known, sorted(candidates)
    return known, chain(filter(candidates.__contains__, tiers), candidates)


def _rank(tiers: list[str], needles: list[str], is_cited: bool) -> _Rank:
    tier_sum = unfinished = 0
    for needle in needles:
        for tier, words in enumerate(tiers):
            if needle in words:
                tier_sum += tier
                unfinished += needle.rstrip() + " " not in words
                break
        else:
            tier_sum += _ELSEWHERE
    return tier_sum, not is_cited, unfinished


@lru_cache(maxsize=4096)
def _words_by_tier(record: str, dots: bool) -> list[str]:
    """Empty for a comment."""
    fields = parse_fields(record, dots)
    texts = [""] * len(TIERS)
    for name, text, _start, _is_macro in fields:
        if name in _TIER_OF:
            texts[_TIER_OF[name]] += " " + text
    return [text and _both_spellings(text) for text in texts] if fields else []


def _both_spellings(text: str) -> str:
    if is_plain(text):
        return f"{ascii_words(text)} "
    return f" {' '.join(folded_words(text).split())} {ascii_words(text)} "
