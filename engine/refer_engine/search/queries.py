"""Words that single a record out."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

from refer_engine.database.dates import year_of
from refer_engine.database.records import Record
from refer_engine.database.summary import keys_of, surnames
from refer_engine.search.common import common_words
from refer_engine.search.matching import KeyRule, Term, exact_terms, folded_haystack, folded_terms, holds
from refer_engine.search.scope import SearchScope
from refer_engine.search.spelling import Spelling, as_gnu_sees
from refer_engine.search.words import ascii_words, folded_words, is_plain, unicode_words
from refer_engine.troff.escapes import to_unicode

_RIVALS = 12
_MOST_REMEMBERED = 2000
# Publishers use these as keys, but nobody can tell the work from one.
_DOI = re.compile(r"\b10\.\d{4,}/")


class Query(NamedTuple):
    """`is_portable` says that the build's refer finds it, even if that is not ours."""

    words: tuple[str, ...]
    is_unique: bool
    is_portable: bool

    @property
    def text(self) -> str:
        return " ".join(self.words)


# While a word is typed, the same records are offered again with the same words.
_queries: WeakKeyDictionary[SearchScope, dict[object, Query]] = WeakKeyDictionary()


def single_out(
    scope: SearchScope,
    record: Record,
    given: Sequence[str] = (),
    *,
    robust: bool = True,
    spelling: Spelling = Spelling.ASCII,
) -> Query:
    """A query for the record: those of the `given` words that match it, and then more.

    A `robust` query has the record's key, or else a surname, a title word and the year, even where
    fewer words would do today. Words keep their accents as far as the `spelling` allows.
    """
    remembered = _queries.setdefault(scope, {})
    asked = record, tuple(given), robust, spelling
    if (query := remembered.get(asked)) is None:
        if len(remembered) > _MOST_REMEMBERED:
            remembered.clear()
        query = remembered[asked] = _best_query(scope, record, given, robust, spelling)
    return query


def _best_query(
    scope: SearchScope, record: Record, given: Sequence[str], robust: bool, spelling: Spelling
) -> Query:
    if is_plain(record.text) and is_plain("".join(given)):
        return _QueryBuilder(scope, record, Spelling.ASCII).query(given, robust)
    best = None
    for attempt in dict.fromkeys([spelling, Spelling.ASCII, Spelling.ANY]):
        query = _QueryBuilder(scope, record, attempt).query(given, robust)
        if query.is_unique:
            return query
        if best is None or not best.words:
            best = query
    assert best
    return best


def is_word_of(scope: SearchScope, record: Record, word: str) -> bool:
    """Whether a keyword matches the record, in either step of the search."""
    return any(_QueryBuilder(scope, record, each).matches(word) for each in (Spelling.ASCII, Spelling.ANY))


def spelled_words(text: str) -> list[str]:
    """The words of troff text as a person would type them, in lower case."""
    return (ascii_words(text) if is_plain(text) else unicode_words(to_unicode(text))).split()


@lru_cache(maxsize=8192)
def _terms(rule: KeyRule, spelling: Spelling, text: str) -> tuple[Term, ...]:
    if text.isalnum() and text.isascii():
        # Nearly every word is such, and the same in all spellings.
        term = rule.term(text.lower())
        return (term,) if term else ()
    if spelling is Spelling.ANY:
        return tuple(folded_terms(rule, text))
    if spelling is Spelling.ASCII and not text.isascii():
        return ()
    return tuple(exact_terms(rule, as_gnu_sees(text, spelling)) or ())


class _QueryBuilder:
    """Writes a query in one spelling. Only `ANY` may rely on the second step of the search."""

    def __init__(self, scope: SearchScope, record: Record, spelling: Spelling) -> None:
        self.scope, self.record, self.spelling = scope, record, spelling
        self.is_folded = spelling is Spelling.ANY
        self.haystack_of: Callable[[str], str] = (
            partial(folded_haystack, scope.rule) if self.is_folded else scope.rule.haystack
        )
        self.haystack = self.haystack_of(record.text)
        self.fields = record.fields
        self.terms = partial(_terms, scope.rule, spelling)

    def matches(self, word: str) -> bool:
        terms = self.terms(word)
        for term in terms:
            if term.needle not in self.haystack:
                return False
        if word.isascii() or self.spelling in (Spelling.ASCII, Spelling.ANY):
            return bool(terms)
        # GNU refer sees only pieces of such a word, or nothing, but ours must find it whole.
        return _QueryBuilder(self.scope, self.record, Spelling.ANY).matches(word)

    def rivals(self, words: Sequence[str]) -> list[Record]:
        if self.spelling is Spelling.ASCII:
            terms = [term for word in words for term in self.terms(word)]
            if terms and not self.scope.may_have_others(terms, self.record):
                return []
        text = " ".join(words)
        found = (
            self.scope.folded(text) if self.is_folded else self.scope.exact(as_gnu_sees(text, self.spelling))
        )
        return list(islice((each for each in found if each != self.record), _RIVALS))

    def query(self, given: Sequence[str], robust: bool) -> Query:
        words = [word for word in given if self.matches(word)]
        if robust or not any(map(self.terms, words)):
            present = set(folded_words(" ".join(words)).split())
            key = self.unique_key()
            if not key:
                words += self.usual_words(present)
            elif not present.issuperset(folded_words(key).split()):
                words.append(key)
        if not any(map(self.terms, words)):
            words += islice(filter(self.terms, self.all_words()), 1)
        while (rivals := self.rivals(words)) and (word := self.against(rivals)):
            words.append(word)
        text = " ".join(words)
        is_unique = not rivals and any(map(self.terms, words))
        if not self.is_folded and text.isascii():
            return Query(tuple(words), is_unique, is_portable=True)
        # Our own search has two steps, and either may find something else.
        found = self.scope.search(text)
        is_found = found.records == (self.record,)
        if self.is_folded:
            return Query(tuple(words), is_unique=is_found, is_portable=not found.is_folded)
        return Query(tuple(words), is_unique=is_unique and is_found, is_portable=True)

    def unique_key(self) -> str:
        for key in keys_of(self.fields):
            if _DOI.search(key):
                continue
            is_one_word = re.fullmatch(r"[^\W_][\w:./+-]*", key)
            key = key.removesuffix("-") if is_one_word else "-".join(spelled_words(key))
            if self.matches(key) and self.terms(key) and not self.rivals([key]):
                return key
        return ""

    def surname_words(self) -> list[str]:
        """The longest word of each name first, since the others are such as `van`."""
        words = []
        for name in surnames(self.fields):
            own = spelled_words(name)
            words += sorted(own, key=len)[::-1] if len(own) > 1 else own
        return words

    def title_words(self) -> list[str]:
        common = common_words()
        return [word for word in spelled_words(self.fields.get("TB")) if len(word) > 2 and word not in common]

    def usual_words(self, present: set[str]) -> list[str]:
        """A surname, a title word and the year, each unless the query has one already.

        A second title word stands in for a surname that the build cannot spell.
        """
        words = []
        names, title = self.surname_words(), self.title_words()
        title_words_wanted = 1
        if not _has_one_of(present, names):
            if name := next(filter(self.matches, names), ""):
                words.append(name)
            elif names:
                title_words_wanted = 2
        if not _has_one_of(present, title):
            words += self.rarest(title, title_words_wanted, present.union(words))
        year = year_of(self.fields.get("D"))
        if year not in present and year not in words and self.matches(year):
            words.append(year)
        return words

    def rarest(self, words: list[str], wanted: int, taken: set[str]) -> list[str]:
        """That many of the words, in their order."""
        chosen: list[str] = []
        for word in sorted(words, key=self.scope.rarity):
            if word not in taken and word not in chosen and self.matches(word):
                chosen.append(word)
                if len(chosen) == wanted:
                    break
        return sorted(chosen, key=words.index)

    def all_words(self) -> Iterator[str]:
        """Whole words first; then the pieces that an accent or an escape leaves for the first step."""
        text = self.scope.rule.searched(self.record.text)
        return filter(self.matches, dict.fromkeys([*spelled_words(text), *ascii_words(text).split()]))

    def against(self, rivals: list[Record]) -> str:
        """Of the words that rule out a rival, the one that a writer would best know the record by."""
        haystacks = [self.haystack_of(rival.text) for rival in rivals]

        def count_ruled_out(word: str) -> int:
            needles = [term.needle for term in self.terms(word)]
            return sum(not holds(haystack, needles) for haystack in haystacks)

        for words in self.words_by_merit():
            best = max(filter(self.matches, words), key=count_ruled_out, default="")
            if best and count_ruled_out(best):
                return best
        return ""

    def words_by_merit(self) -> Iterator[Iterable[str]]:
        fields = self.fields
        yield [*self.surname_words(), *self.title_words(), year_of(fields.get("D"))]
        for names in ("JBSIRKL", "CDVN", "AE"):
            values = [value for name in names for value in fields.all(name) if not _DOI.search(value)]
            words = spelled_words(" ".join(values))
            yield [word for word in words if (len(word) > 2 or word.isdigit()) and word not in common_words()]
        yield self.all_words()


def _has_one_of(present: set[str], words: list[str]) -> bool:
    return not present.isdisjoint(folded_words(" ".join(words)).split())
