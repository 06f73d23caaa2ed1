"""Citation keys for formats that need one in every entry."""

from itertools import count

from refer_engine.database import dates
from refer_engine.database.dates import year_of
from refer_engine.formats.model.item import Item, label_as_key
from refer_engine.formats.model.people import Person, split_family
from refer_engine.troff.folding import without_accents


class Keys:
    """Hands out the keys of one output, no two alike even to BibTeX, which ignores their case.

    With `kept`, the references whose own keys are to be used; no made-up key will take one of those.
    """

    def __init__(self, kept: list[Item] | None, authors: int = 3, letters: int = 3) -> None:
        self._keeps, self._authors, self._letters = kept is not None, authors, letters
        self._reserved = {(each.key or label_as_key(each)).lower() for each in kept or ()}
        self._used: set[str] = set()
        self._repeats: dict[str, int] = {}

    def assign(self, reference: Item) -> str:
        """The key. The record's own returns to its keywords unless it is this one, so that it is not lost."""
        own = (reference.key or label_as_key(reference)) if self._keeps else ""
        key = own if own and own.lower() not in self._used else self._unused(own or self._stem(reference))
        self._used.add(key.lower())
        if reference.key and not (self._keeps and reference.key == key):
            reference.values["K"] = f"{reference.key} {reference.values.get('K', '')}".strip()
        return key

    def _stem(self, reference: Item) -> str:
        named = [person for person in reference.authors if person.family != "others"]
        names = "".join(_letters(person)[: self._letters] for person in named[: self._authors])
        return (names or "ANON") + year_of(reference.date.year)[-2:]

    def _unused(self, stem: str) -> str:
        for number in count(self._repeats.get(stem.lower(), 0)):
            key = stem + dates.letters(number)
            if key.lower() not in self._used and key.lower() not in self._reserved:
                break
        self._repeats[stem.lower()] = number + 1
        return key


def _letters(person: Person) -> str:
    name = person.family.removeprefix("The ") if person.is_organization else split_family(person.family)[1]
    return "".join(filter(str.isalpha, without_accents(name)))
