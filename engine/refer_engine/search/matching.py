"""What matches: the one judge of whether a record holds a query's words."""

import re
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from refer_engine.search.common import common_words
from refer_engine.search.words import (
    ascii_words,
    folded_words,
    has_other_letters,
    is_plain,
    searchable,
    unicode_words,
)


class Term(NamedTuple):
    """One word of a query. In a script without spaces it is a phrase of one-character words."""

    word: str
    is_prefix: bool = False

    @property
    def needle(self) -> str:
        return f" {self.word}" if self.is_prefix else f" {self.word} "


class KeyRule(Protocol):
    """A dialect's rule for the first step of a search. Values are hashable."""

    def __hash__(self) -> int: ...

    @property
    def ignored(self) -> str:
        """The fields that are not searched."""

    @property
    def first_database_wins(self) -> bool:
        """Whether the search ends at the first database with a match."""

    def term(self, word: str) -> Term | None:
        """What a lower-case query word asks for, or None if it is dropped."""

    def query_words(self, query: str) -> list[str] | None:
        """The words of a query, or None if it can only be matched folded."""

    def haystack(self, record: str) -> str:
        """The searched words of a record, with a space on both sides of each."""

    def searched(self, record: str) -> str:
        """The part of a record's text that is searched."""


class GnuRule(NamedTuple):
    """A word shorter than `truncation` must be whole, and a longer one need only begin a word."""

    ignored: str = "XYZ"
    truncation: int = 6

    @property
    def first_database_wins(self) -> bool:
        return False

    def term(self, word: str) -> Term | None:
        return Term(word, 0 < self.truncation <= len(word))

    def query_words(self, query: str) -> list[str] | None:
        return None if has_other_letters(query) else ascii_words(query).split()

    def haystack(self, record: str) -> str:
        return f" {ascii_words(self.searched(record))} "

    def searched(self, record: str) -> str:
        return searchable(record, self.ignored)


def is_key_number(key: str) -> bool:
    """Whether mkey keeps a key that starts with a digit: it must look like a year."""
    return len(key) == 4 and key.startswith(("1", "20"))


class AttRule(NamedTuple):
    """Short words, common words and most numbers are dropped, and the rest cut to six characters."""

    ignored: str = "XYZ#"

    @property
    def first_database_wins(self) -> bool:
        return True

    def term(self, word: str) -> Term | None:
        if " " in word or (len(word) < 3 and not word.isascii() and " " in folded_words(word)):
            return Term(word)
        if len(word) < 3 or word in common_words() or (word[0].isdigit() and not is_key_number(word)):
            return None
        return Term(word[:6], len(word) >= 6)

    def query_words(self, query: str) -> list[str] | None:
        return unicode_words(query).split()

    def haystack(self, record: str) -> str:
        return f" {unicode_words(self.searched(record))} "

    def searched(self, record: str) -> str:
        return searchable(record, self.ignored, dots=True)


def exact_terms(rule: KeyRule, query: str) -> list[Term] | None:
    words = rule.query_words(query)
    return None if words is None else [term for word in words if (term := rule.term(word))]


def folded_query_words(query: str) -> list[str]:
    """The folded words of a query, with each run in a script without spaces as one phrase."""
    if is_plain(query):
        return ascii_words(query).split()
    from refer_engine.troff.escapes import to_unicode
    from refer_engine.troff.folding import is_unspaced

    words: list[str] = []
    for chunk in unicode_words(to_unicode(query).replace("\xad", "")).split():
        in_phrase = False
        for word in folded_words(chunk).split():
            is_phrase_part = is_unspaced(word[0])
            if in_phrase and is_phrase_part:
                words[-1] += f" {word}"
            else:
                words.append(word)
            in_phrase = is_phrase_part
    return words


def folded_terms(rule: KeyRule, query: str) -> list[Term]:
    return [term for word in folded_query_words(query) if (term := rule.term(word))]


def folded_haystack(rule: KeyRule, record: str) -> str:
    text = rule.searched(record)
    if is_plain(text):
        return f" {ascii_words(text)} "
    # In 7\(en9 GNU refer sees the word en9. A page number has no other spelling to forgive, and
    # finding it would fill in a reference that GNU refer leaves empty.
    text = re.sub(r"\\\(en(?=\d\d?\b)", " en", text)
    return f" {' '.join(folded_words(text).split())} "


def holds(haystack: str, needles: Sequence[str]) -> bool:
    return all(map(haystack.__contains__, needles))
