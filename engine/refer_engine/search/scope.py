"""A search of several databases in order, in the two steps that every tool shares."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from refer_engine.database.records import Record
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import KeyRule, Term, exact_terms, folded_haystack, folded_terms

# No message lists more, and stopping here keeps a citation such as "the" cheap.
MOST_MATCHES = 51
_REMEMBERED = 20_000


class Matches(NamedTuple):
    """The first records that a query finds; refer takes the first of all.

    `is_folded` says that only the second step found them, which other refers lack. `comment` is a
    paragraph without fields that GNU refer would have taken instead.
    """

    records: tuple[Record, ...] = ()
    is_folded: bool = False
    comment: Record | None = None


class SearchScope:
    """The databases that a citation searches, and the rule.

    It never changes, so it remembers its answers.
    """

    def __init__(self, groups: Sequence[Sequence[IndexedDatabase]], rule: KeyRule) -> None:
        """A group is what one name stands for: one file, or all those of an index."""
        self.groups, self.rule = groups, rule
        self.databases = tuple(indexed for group in groups for indexed in group)
        self._answers: dict[str, Matches] = {}
        self._rarities: dict[str, tuple[bool, int, int]] = {}

    def replacing(self, changed: Mapping[IndexedDatabase, IndexedDatabase]) -> "SearchScope":
        """The scope as it would be after an edit."""
        return SearchScope(
            [[changed.get(indexed, indexed) for indexed in group] for group in self.groups], self.rule
        )

    def search(self, query: str) -> Matches:
        if (known := self._answers.get(query)) is None:
            if len(self._answers) > _REMEMBERED:
                self._answers.clear()
            known = self._answers[query] = self._search(query, MOST_MATCHES)
        return known

    def search_all(self, query: str) -> tuple[Record, ...]:
        return self._search(query, None).records

    def _search(self, query: str, limit: int | None) -> Matches:
        exact = self.exact(query)
        first = next(exact, None)
        if first and not first.is_comment:
            others = _records(exact, None if limit is None else limit - 1)
            return Matches((first, *others))
        if found := tuple(_records(exact, limit)):
            return Matches(found, comment=first)
        found = tuple(_records(self.folded(query), limit))
        return Matches(found, is_folded=bool(found), comment=first)

    def exact(self, query: str) -> Iterator[Record]:
        """The first step alone: every paragraph that the dialect's own program finds.

        In a file that it cannot read, a query that is an entry's key finds just that entry.
        """
        return self._find(query, exact_terms(self.rule, query) or (), self.rule.haystack)

    def folded(self, query: str) -> Iterator[Record]:
        return self._find(query, folded_terms(self.rule, query), partial(folded_haystack, self.rule))

    def _find(self, query: str, terms: Sequence[Term], haystack: Callable[[str], str]) -> Iterator[Record]:
        for group in self.groups:
            has_found = False
            found = (indexed.with_key(query) or indexed.find(terms, haystack) for indexed in group)
            for record in chain.from_iterable(found):
                has_found = has_found or not record.is_comment
                yield record
            if has_found and self.rule.first_database_wins:
                return

    def count(self, term: Term) -> int:
        """How often a word occurs in the databases: an upper bound on the records that hold it."""
        return sum([indexed.count(term) for indexed in self.databases])

    def rarity(self, word: str) -> tuple[bool, int, int]:
        """The word that tells most about a record sorts first.

        An ASCII word comes before any other, as it works however the build changes.
        """
        if (known := self._rarities.get(word)) is None:
            if len(self._rarities) > _REMEMBERED:
                self._rarities.clear()
            count = self.count(Term(word, len(word) >= 6))
            known = self._rarities[word] = not word.isascii(), count, -len(word)
        return known

    def may_have_others(self, terms: Sequence[Term], record: Record) -> bool:
        """False if the indexes alone show that no other paragraph holds these ASCII terms."""
        for indexed in self.databases:
            candidates = indexed.index().candidates(terms)
            if indexed.database is record.database:
                candidates.discard(record.number)
            if candidates:
                return True
        return False


def _records(paragraphs: Iterator[Record], limit: int | None) -> Iterator[Record]:
    return islice((record for record in paragraphs if not record.is_comment), limit)
