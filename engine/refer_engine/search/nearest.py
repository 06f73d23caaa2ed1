"""Why a query finds nothing, and the records that it comes closest to."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from string import ascii_lowercase
from typing import NamedTuple
from weakref import WeakKeyDictionary

from rapidfuzz import fuzz, process

from refer_engine.database.records import Record
from refer_engine.search.matching import Term, folded_haystack, folded_query_words
from refer_engine.search.scope import SearchScope

# These bounds make a suggestion cost the same in any database.
_MOST_WORDS, _POOL, _NEIGHBOURS = 8, 20, 1500
_ALIKE = 70
_MOST_REMEMBERED = 20_000


class Near(NamedTuple):
    """A record, with the query's words as they would have to be, and those that it lacks as typed."""

    record: Record
    corrected: tuple[str, ...]
    lacking: tuple[str, ...]


class Miss(NamedTuple):
    """`unknown` words are in no record; the `short` among them begin a word, but must be whole."""

    unknown: tuple[str, ...] = ()
    short: tuple[str, ...] = ()
    nearest: tuple[Near, ...] = ()


# A scope never changes, so what was said of a query holds for as long as the scope is in use.
_misses: WeakKeyDictionary[SearchScope, dict[str, Miss]] = WeakKeyDictionary()


def explain_miss(scope: SearchScope, query: str) -> Miss:
    remembered = _misses.setdefault(scope, {})
    if query not in remembered:
        if len(remembered) > _MOST_REMEMBERED:
            remembered.clear()
        remembered[query] = _explain(scope, query)
    return remembered[query]


def _explain(scope: SearchScope, query: str) -> Miss:
    terms = {
        word: term for word in folded_query_words(query)[:_MOST_WORDS] if (term := scope.rule.term(word))
    }
    known = [term for term in terms.values() if _records(scope, [term], 1)]
    unknown = [word for word, term in terms.items() if term not in known]
    short = [word for word in unknown if _records(scope, [Term(word, True)], 1)]
    scored: dict[Record, tuple[float, Near]] = {}
    for trials in _rounds(scope, known, unknown):
        for record in chain.from_iterable(_records(scope, trial, _POOL) for trial in trials):
            if record not in scored:
                scored[record] = _compare(scope, record, terms)
        best = max((score for score, _ in scored.values()), default=0)
        # Every word is there or nearly so: looking further could find nothing much better.
        if best >= len(terms) - 0.3 * max(len(unknown), 1):
            break
    floor = max(0.5 * len(terms), 0.6, best - 0.5)
    ranked = sorted(scored.values(), key=lambda pair: -pair[0])
    return Miss(tuple(unknown), tuple(short), tuple(near for score, near in ranked[:3] if score >= floor))


def _rounds(scope: SearchScope, known: list[Term], unknown: list[str]) -> Iterator[list[list[Term]]]:
    """Queries that may find what was meant, the cheap and likely ones first."""
    if len(known) > 1:
        yield [known]
    guesses = [guess for word in unknown for guess in (Term(word, True), *map(Term, _spellings(scope, word)))]
    yield [[*known, guess] for guess in guesses]
    yield [[other for other in known if other != term] for term in known] + [[guess] for guess in guesses]
    yield [[term] for term in sorted(known, key=scope.count)[:2]]


def _records(scope: SearchScope, terms: list[Term], limit: int) -> list[Record]:
    haystack = partial(folded_haystack, scope.rule)
    found = chain.from_iterable(indexed.sample(terms, haystack) for indexed in scope.databases)
    return list(islice((record for record in found if not record.is_comment), limit))


def _spellings(scope: SearchScope, word: str) -> list[str]:
    """Words of the databases that look like it: neighbours in the alphabet, and slips at its start."""
    choices: list[str] = []
    for indexed in scope.databases:
        index = indexed.index()
        at = bisect_left(index.words, word)
        choices += index.words[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS]
        if len(index.words) > _NEIGHBOURS:
            choices += (slip for slip in _slips(word) if index.count(Term(slip)))
    return most_alike(word, choices, 3)


def most_alike(word: str, choices: list[str], limit: int) -> list[str]:
    found = process.extract(word, choices, scorer=fuzz.ratio, limit=limit, score_cutoff=_ALIKE)
    return [choice for choice, _score, _position in found]


def _slips(word: str) -> Iterator[str]:
    """The word with its first or second letter dropped, swapped with the next, added or changed."""
    for at in (0, 1):
        head, tail = word[:at], word[at:]
        yield from (head + tail[1:], head + tail[1::-1] + tail[2:])
        yield from (head + letter + rest for letter in ascii_lowercase for rest in (tail, tail[1:]))


def _compare(scope: SearchScope, record: Record, terms: dict[str, Term]) -> tuple[float, Near]:
    haystack = folded_haystack(scope.rule, record.text)
    words = haystack.split()
    score, corrected, lacking = 0.0, [], []
    for word, term in terms.items():
        if term.needle in haystack:
            score += 1
            corrected.append(word)
            continue
        lacking.append(word)
        choices = [each for each in words if each[0] == word[0] or each.isdecimal()]
        choices += most_alike(word, words, 1)
        likeness, meant = max(((_likeness(word, each), each) for each in choices), default=(0.0, ""))
        if likeness:
            score += likeness
            corrected.append(meant)
    return score, Near(record, tuple(corrected), tuple(lacking))


def _likeness(typed: str, word: str) -> float:
    if typed.isdecimal() and word.isdecimal() and len(typed) == len(word) == 4:
        return 0.3 + 0.2 / max(abs(int(typed) - int(word)), 1)
    if word.startswith(typed):
        return 0.9
    # A long keyword need only begin its word, so compare it with that beginning too.
    start = word[: len(typed) + 1] if len(typed) >= 6 else word
    whole: float = fuzz.ratio(typed, word, score_cutoff=_ALIKE)
    begun: float = fuzz.ratio(typed, start, score_cutoff=_ALIKE)
    return max(whole, 0.95 * begun) / 105
