"""The words of a title whose capitals a BibTeX style must leave alone."""

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from refer_engine.troff.folding import without_accents

_WORD = re.compile(r"[^\W_]+(?:[/.&][^\W_]+|[\u0300-\u036f]+[^\W_]*)*\+*")
# In such a title no capital stands alone or inside a word, so only a name could need protecting.
_ORDINARY_TITLE = re.compile("(?:[A-Za-z][a-z]++ |[Aa] )*+(?:[A-Za-z][a-z]++|[Aa])?")
_PART = re.compile(r"[^\W_]+")


def listed_names(text: str) -> list[str]:
    """The words of a list of names, in which `#` starts a comment."""
    return [word for line in text.split("\n") for word in _PART.findall(line.partition("#")[0])]


@cache
def _known_names() -> list[str]:
    return listed_names(files(__package__).joinpath("proper-names.txt").read_text("utf-8"))


class Capitals:
    def __init__(self, more_names: Iterable[str] = ()) -> None:
        self._names = {without_accents(name).lower() for name in (*_known_names(), *more_names)}

    def __call__(self, title: str) -> list[tuple[int, int]]:
        """The start and end of each word to protect."""
        if _ORDINARY_TITLE.fullmatch(title) and self._names.isdisjoint(title.lower().split()):
            return []
        return [word.span() for word in _WORD.finditer(title) if self._keeps_capitals(word[0])]

    def _keeps_capitals(self, word: str) -> bool:
        if word.islower() or word == word.lower():
            return False
        rest = word[1:]
        is_letter = not rest.islower() and word != "A"
        return is_letter or rest != rest.lower() or self._is_name(word)

    def _is_name(self, word: str) -> bool:
        if word.isascii() and word.isalpha():
            return word.lower() in self._names
        return without_accents(word if word.isalpha() else _PART.findall(word)[0]).lower() in self._names
