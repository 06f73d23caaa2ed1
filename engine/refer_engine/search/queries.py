"""Words that single a record out."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from refer_engine.database.dates import year_of
from refer_engine.database.records import Record
from refer_engine.database.summary import keys_of, surnames
from refer_engine.search.common import common_words
from refer_engine.search.matching import Term, exact_terms, folded_haystack, folded_terms, holds
from refer_engine.search.scope import SearchScope
from refer_engine.search.words import ascii_words, folded_words, is_plain, unicode_words
from refer_engine.troff.escapes import to_unicode

_RIVALS = 12


class Query(NamedTuple):
    """`is_portable` says that the first step of the search suffices, so that any refer finds it."""

    words: tuple[str, ...]
    is_unique: bool
    is_portable: bool

    @property
    def text(self) -> str:
        return " ".join(self.words)


def single_out(
    scope: SearchScope,
    record: Record,
    given: Sequence[str] = (),
    *,
    robust: bool = True,
    portable: bool = True,
) -> Query:
    """A query for the record: those of the `given` words that match it, and then more.

    A `robust` query has the record's key, or else a surname, a title word and the year, even where
    fewer words would do today. Unless `portable`, given words may rely on the second step.
    """
    exact = _QueryBuilder(scope, record, is_folded=False)
    folded = _QueryBuilder(scope, record, is_folded=True)
    keeps_folded = not portable and any(folded.matches(word) and not exact.matches(word) for word in given)
    preferred, other = (folded, exact) if keeps_folded else (exact, folded)
    first = preferred.query(given, robust)
    if first.is_unique or (is_plain(record.text) and not keeps_folded):
        return first
    second = other.query(given, robust)
    return second if second.is_unique or not first.words else first


def is_word_of(scope: SearchScope, record: Record, word: str) -> bool:
    """Whether a keyword matches the record, in either step of the search."""
    return any(_QueryBuilder(scope, record, is_folded).matches(word) for is_folded in (False, True))


def spelled_words(text: str) -> list[str]:
    """The words of troff text as a person would type them, in lower case."""
    return (ascii_words(text) if is_plain(text) else unicode_words(to_unicode(text))).split()


class _QueryBuilder:
    """Writes a query for one step of the search."""

    def __init__(self, scope: SearchScope, record: Record, is_folded: bool) -> None:
        self.scope, self.record, self.is_folded = scope, record, is_folded
        self.haystack_of: Callable[[str], str] = (
            partial(folded_haystack, scope.rule) if is_folded else scope.rule.haystack
        )
        self._haystack = ""

    def terms(self, text: str) -> list[Term]:
        if self.is_folded:
            return folded_terms(self.scope.rule, text)
        if not text.isascii():
            return []
        return exact_terms(self.scope.rule, text) or []

    def matches(self, word: str) -> bool:
        self._haystack = self._haystack or self.haystack_of(self.record.text)
        needles = [term.needle for term in self.terms(word)]
        return bool(needles) and holds(self._haystack, needles)

    def rivals(self, words: Sequence[str]) -> list[Record]:
        find = self.scope.folded if self.is_folded else self.scope.exact
        return list(islice((found for found in find(" ".join(words)) if found != self.record), _RIVALS))

    def query(self, given: Sequence[str], robust: bool) -> Query:
        words = [word for word in given if self.matches(word)]
        if robust or not words:
            present = set(folded_words(" ".join(words)).split())
            key = self.unique_key()
            if not key:
                words += self.usual_words(present)
            elif not present.issuperset(folded_words(key).split()):
                words.append(key)
        words = words or list(islice(self.all_words(), 1))
        while (rivals := self.rivals(words)) and (word := self.against(rivals)):
            words.append(word)
        if not self.is_folded:
            return Query(tuple(words), is_unique=bool(words) and not rivals, is_portable=True)
        # The first step comes first, and may find something else.
        found = self.scope.search(" ".join(words))
        return Query(tuple(words), is_unique=found.records == (self.record,), is_portable=not found.is_folded)

    def unique_key(self) -> str:
        for key in keys_of(self.record.fields):
            is_one_word = re.fullmatch(r"[^\W_][\w:./+-]*", key)
            key = key.removesuffix("-") if is_one_word else "-".join(spelled_words(key))
            if self.matches(key) and not self.rivals([key]):
                return key
        return ""

    def usual_words(self, present: set[str]) -> Iterator[str]:
        """A surname, a title word and the year, each unless the query has one already."""
        fields = self.record.fields
        names = [word for name in surnames(fields) for word in sorted(spelled_words(name), key=len)[::-1]]
        # A given name stands in for a surname that the first step cannot spell.
        given = [word for name in fields.all("A")[:1] for word in spelled_words(name) if len(word) > 2]
        title = [
            word for word in spelled_words(fields.get("TB")) if len(word) > 2 and word not in common_words()
        ]
        year = [year_of(fields.get("D"))]
        for choices, others in ((names, given), (title, []), (year, [])):
            if present.isdisjoint(folded_words(" ".join(choices)).split()):
                ordered = sorted(choices, key=self.rarity) if choices is title else choices + others
                if (word := next(filter(self.matches, ordered), "")) and word not in present:
                    present.add(word)
                    yield word

    def rarity(self, word: str) -> tuple[int, int]:
        return self.scope.count(Term(word, len(word) >= 6)), -len(word)

    def all_words(self) -> Iterator[str]:
        """Whole words first; then the pieces that an accent or an escape leaves for the first step."""
        text = self.scope.rule.searched(self.record.text)
        return filter(self.matches, dict.fromkeys([*spelled_words(text), *ascii_words(text).split()]))

    def against(self, rivals: list[Record]) -> str:
        """The word that rules out the most rivals, if any rules out one."""
        haystacks = [self.haystack_of(rival.text) for rival in rivals]
        whole = set(spelled_words(self.record.text))

        def count_ruled_out(word: str) -> int:
            needles = [term.needle for term in self.terms(word)]
            return sum(not holds(haystack, needles) for haystack in haystacks)

        def merit(word: str) -> tuple[bool, bool, int]:
            ruled_out = count_ruled_out(word)
            reads_well = word in whole and len(word) > 2 and word not in common_words()
            return ruled_out > 0, reads_well, ruled_out

        best = max(self.all_words(), key=merit, default="")
        return best if best and count_ruled_out(best) else ""
