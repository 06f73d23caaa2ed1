"""Citation keys: short ones for the formats that need one in every entry, and readable ones for records."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import count

from refer_engine.database import dates
from refer_engine.formats.markup.troff import from_plain, plain_of
from refer_engine.formats.model.dates import date_text, split_date
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.people import OTHERS, Person
from refer_engine.text.patterns import late_pattern
from refer_engine.troff.folding import without_accents

KEY = late_pattern(r"[\w.:;/+@*!?&'()\[\]-]+")
# GNU refer matches a word of this length or more at the start of any longer word.
_TRUNCATION = 6
_LITTLE_WORDS = frozenset(
    {
        "a", "an", "and", "are", "as", "at", "by", "can", "do", "does", "for", "from", "how", "in", "is",
        "its", "of", "on", "or", "the", "to", "toward", "towards", "what", "when", "why", "with",
        "das", "de", "der", "des", "die", "du", "ein", "eine", "el", "il", "la", "le", "les", "los", "sur",
        "uber", "un", "und", "une", "von", "zur",
    }
)  # fmt: skip


class Keys:
    """Hands out the keys of one output, no two alike even to BibTeX, which ignores their case.

    With `kept`, the items whose own keys are to be used; no made-up key will take one of those.
    """

    def __init__(self, kept: list[Item] | None, authors: int = 3, letters: int = 3) -> None:
        self._keeps, self._authors, self._letters = kept is not None, authors, letters
        self._reserved = {_own_key(item).lower() for item in kept or ()}
        self._used: set[str] = set()
        self._repeats: dict[str, int] = {}

    def assign(self, item: Item) -> str:
        """The key. The record's own returns to its keywords unless it is this one, so that it is not lost."""
        own = _own_key(item) if self._keeps else ""
        key = own if own and own.lower() not in self._used else self._unused(own or self._stem(item))
        self._used.add(key.lower())
        if item.key and not (self._keeps and item.key == key):
            item.texts["keyword"] = f"{from_plain(item.key)} {item.texts.get('keyword', '')}".strip()
        return key

    def _stem(self, item: Item) -> str:
        names, room = "", self._authors
        for person in item.people.get("author", ()):
            if room and person != OTHERS:
                names += _letters(person)[: self._letters]
                room -= 1
        return (names or "ANON") + _year(item)[-2:]

    def _unused(self, stem: str) -> str:
        lowered = stem.lower()
        if lowered not in self._used and lowered not in self._reserved:
            return stem
        for number in count(self._repeats.get(lowered, 1)):
            key = stem + dates.letters(number)
            if key.lower() not in self._used and key.lower() not in self._reserved:
                break
        self._repeats[lowered] = number + 1
        return key


def _own_key(item: Item) -> str:
    if item.key:
        return item.key
    label = plain_of(item.texts.get("citation-label", ""))
    return label if KEY.fullmatch(label) else ""


def _letters(person: Person) -> str:
    name = person.literal.removeprefix("The ") or person.family
    if name.isascii() and name.isalpha():
        return name
    return "".join(filter(str.isalpha, without_accents(name)))


def _year(item: Item) -> str:
    if not (date := item.dates.get("issued")):
        return ""
    if date.start and date.start[0] > 31:
        return str(date.start[0])
    return dates.year_of(split_date(date_text(date)).year)


class KeyWords:
    """The words of some keys, as GNU refer's search sees them."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._words = sorted({word for key in keys for word in re.findall("[a-z0-9]+", key.lower())})
        self._known = set(self._words)

    def clash_with(self, word: str) -> bool:
        """Whether citing `word` would find one of the keys, or citing one of them would find it."""
        if word in self._known:
            return True
        if len(word) < _TRUNCATION:
            return False
        following = bisect_left(self._words, word)
        if following < len(self._words) and self._words[following].startswith(word):
            return True
        return any(word[:end] in self._known for end in range(_TRUNCATION, len(word)))


def readable_key(item: Item, taken: Iterable[str]) -> str:
    """A key such as `marsh2019grammar`, which GNU refer can tell apart from each of the keys in `taken`.

    A letter at the end would not do, since `moss2001` also finds `moss2001a`.
    """
    words = KeyWords(taken)
    return next(key for key in _candidates(item) if key and not words.clash_with(key))


def _ascii_words(text: str) -> list[str]:
    return re.findall("[a-z0-9]+", re.sub("['’]", "", without_accents(text).lower()))


def _candidates(item: Item) -> Iterator[str]:
    people = item.people.get("author") or item.people.get("editor") or [Person()]
    if people[0].literal:
        name = next((word for word in _ascii_words(people[0].literal) if word not in _LITTLE_WORDS), "")
    else:
        name = "".join(_ascii_words(people[0].family))
    title = plain_of(item.texts.get("title") or item.texts.get("container-title", ""))
    words = [word for word in _ascii_words(title) if word not in _LITTLE_WORDS and word[0].isalpha()]
    # Digits inside it keep a key from matching the words of other records.
    year = _year(item) or "0000"
    name = name[:20] or (words.pop(0) if words else "anon")
    words = [word[:20] for word in words[:8]] or [""]
    for word in words:
        yield f"{name}{year}{word}"
    for word in words:
        yield f"{word}{year}{name}" if word else ""
    for number in count(1):
        yield f"{dates.letters(number)}{year}{name}{words[0]}"
