"""An inverted index. It only proposes candidates: `matching` decides."""

import re
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, islice, pairwise
from typing import TypeAlias

from refer_engine.search.matching import Term
from refer_engine.search.words import ascii_words, ascii_words_of_each, folded_words, is_plain

_LAST_CHARACTER = "\U0010ffff"
# Testing one record with the matcher costs as much as reading this many postings.
_POSTINGS_PER_TEST = 150
# The postings of a single word are in order, so a record can be looked up in them for this much.
_POSTINGS_PER_BISECTION = 20
_BATCH = 2000
_FEW, _MOST_REMEMBERED = 20, 10_000

Numbers: TypeAlias = "array[int] | memoryview"
RecordsByWord = defaultdict[str, "array[int]"]


def _index_words(texts: list[str], fields: str, dots: bool) -> list[str]:
    """For each text, every word that any rule can see in it, or in the named fields of it.

    The texts are cleaned together, because a call per record costs more than the cleaning.
    """
    joined = "\n" + "\n\0\n".join(texts)
    if joined.count("\0") >= len(texts):
        joined = "\n" + "\n\0\n".join(text.replace("\0", " ") for text in texts)
    if fields:
        joined = "".join(re.findall(rf"\n(?:\0|%[{fields}].*(?:\n(?![%\0]).*)*)", joined))
    elif dots:
        # A dot line is a field, except in a macro field; so index it both ways.
        joined = re.sub(r"\n\.[^\n\0](.*)", r"\g<0>\n\1", joined)
    joined = re.sub(r"\n%%?[^\n]?", "\n", joined)
    words = ascii_words_of_each(joined)
    if is_plain(joined):
        return words
    pairs = zip(joined.split("\0"), words, strict=True)
    return [plain if is_plain(piece) else _every_spelling(piece) for piece, plain in pairs]


def _every_spelling(text: str) -> str:
    """The AT&T rule sees other letters, but takes an escape for punctuation and letters."""
    undecoded = folded_words(text.replace("\\", " ")) if "\\" in text and not text.isascii() else ""
    return f"{ascii_words(text)} {folded_words(text)} {undecoded}"


def records_by_word(texts: Iterable[str], fields: str, dots: bool, first: int = 0) -> RecordsByWord:
    """The texts are numbered from `first`."""
    found: RecordsByWord = defaultdict(array("I").__copy__)
    remaining = iter(texts)
    while batch := list(islice(remaining, _BATCH)):
        for number, words in enumerate(_index_words(batch, fields, dots), first):
            for word in words.split():
                found[word].append(number)
        first += len(batch)
    return found


class Index:
    """Sorted words, and for each the numbers of the records that hold it.

    The postings lie end to end in the order of the words, so those of a prefix are one slice.
    """

    def __init__(self, words: list[str], starts: Numbers, postings: Numbers) -> None:
        self.words, self.starts, self.postings = words, starts, postings
        self._remembered: dict[tuple[Term, ...], tuple[int, ...]] = {}
        self._places: dict[str, int] = {}

    @staticmethod
    def build(texts: Iterable[str], fields: str = "", dots: bool = False) -> "Index":
        return Index.of(records_by_word(texts, fields, dots))

    @staticmethod
    def of(found: RecordsByWord) -> "Index":
        ordered = sorted(found)
        lists = [found[word] for word in ordered]
        postings = memoryview(b"".join(lists)).cast("I")
        return Index(ordered, array("I", accumulate(map(len, lists), initial=0)), postings)

    def followed_by(self, later: RecordsByWord) -> "Index":
        """One index of its own records, and those after them. `later` is used up."""
        postings = array("I", self.postings.tobytes())
        for word, (start, end) in zip(self.words, pairwise(self.starts), strict=True):
            later[word][:0] = postings[start:end]
        return Index.of(later)

    def parts(self) -> list[bytes]:
        """The index as it is stored or sent."""
        return ["\n".join([*self.words, ""]).encode(), self.starts.tobytes(), self.postings.tobytes()]

    @staticmethod
    def from_parts(words: memoryview, starts: memoryview, postings: memoryview) -> "Index":
        return Index(str(words, "utf-8").split("\n")[:-1], starts.cast("I"), postings.cast("I"))

    def speed_up_lookups(self) -> None:
        """Worth its time and memory where an index serves a whole day's typing, but not for one run."""
        if not self._places:
            self._places = {word: place for place, word in enumerate(self.words)}

    def _word_range(self, term: Term) -> tuple[int, int]:
        """Where the words of a term start and end."""
        words, word = self.words, term.word
        low = high = self._places.get(word) or bisect_left(words, word)
        if high < len(words) and words[high] == word:
            high += 1
        if term.is_prefix and high < len(words) and words[high].startswith(word):
            high = bisect_left(words, word + _LAST_CHARACTER, high)
        return low, high

    def count(self, term: Term) -> int:
        """How often a word occurs."""
        low, high = self._word_range(term)
        return self.starts[high] - self.starts[low]

    def numbers(self, term: Term) -> Iterable[int]:
        """The records of one word, possibly repeated; for a prefix, word by word."""
        low, high = self._word_range(term)
        return self.postings[self.starts[low] : self.starts[high]]

    def candidates(self, terms: Sequence[Term]) -> set[int]:
        """At least the records that hold every term."""
        starts, postings = self.starts, self.postings
        rarest_first = []
        for term in terms:
            low, high = self._word_range(term)
            rarest_first.append((starts[high] - starts[low], starts[low], high - low))
        rarest_first.sort()
        size, start, _word_count = rarest_first.pop(0)
        found = set(postings[start : start + size])
        for size, start, word_count in rarest_first:
            if len(found) < 2:
                break
            if word_count == 1 and size > _POSTINGS_PER_BISECTION * len(found):
                last = start + size - 1
                found = {each for each in found if postings[bisect_left(postings, each, start, last)] == each}
            elif size <= _POSTINGS_PER_TEST * len(found):
                found = found.intersection(postings[start : start + size])
        return found

    def candidates_again(self, terms: Sequence[Term]) -> Iterable[int]:
        """The same, remembered if they are few: each edit of a database repeats all the searches."""
        key = tuple(terms)
        if key not in self._remembered:
            found = self.candidates(terms)
            if len(found) > _FEW or len(self._remembered) >= _MOST_REMEMBERED:
                return found
            self._remembered[key] = tuple(found)
        return self._remembered[key]


class PatchedIndex:
    """The index of an edited database: the old one renumbered, and a small one of what is new."""

    def __init__(self, old: Index, moved: Sequence[int], new: Index, added: Sequence[int]) -> None:
        """`moved` and `added` give the present number of each record of `old` and `new`, or -1."""
        self._old, self._moved = old, moved
        self._new, self._added = new, added
        self._words: list[str] | None = None

    @property
    def words(self) -> list[str]:
        """The words, among them some that are gone."""
        if self._words is None:
            fresh = [word for word in self._new.words if not self._old.count(Term(word))]
            self._words = sorted(self._old.words + fresh)
        return self._words

    def count(self, term: Term) -> int:
        """Records that are gone still count, so this is an upper bound."""
        return self._old.count(term) + self._new.count(term)

    def numbers(self, term: Term) -> Iterable[int]:
        return chain(
            _renumbered(self._old.numbers(term), self._moved),
            _renumbered(self._new.numbers(term), self._added),
        )

    def candidates(self, terms: Sequence[Term]) -> set[int]:
        found = set(_renumbered(self._old.candidates_again(terms), self._moved))
        if self._new.count(terms[0]):
            found.update(_renumbered(self._new.candidates(terms), self._added))
        return found


def _renumbered(numbers: Iterable[int], now: Sequence[int]) -> Iterator[int]:
    """The present numbers of those records that are not gone."""
    return filter((-1).__ne__, map(now.__getitem__, numbers))


def index_terms(terms: Iterable[Term]) -> list[Term]:
    """The terms as an index spells them: folded, and a phrase as its characters."""
    spelled = []
    for term in terms:
        if term.word.isascii():
            spelled.append(term)
        else:
            spelled += (Term(part, True) for part in folded_words(term.word).split())
    return spelled
