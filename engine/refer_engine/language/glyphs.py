"""Special characters, by their names in troff or by what they are called."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from refer_engine.troff.characters import special_characters

_COMMON = ("em", "en", "lq", "rq", "oq", "cq", "bu", "co", "rg", "tm", "de", "mu", "dg", "sc", "->", "aq")
# What people call them, where Unicode has another word.
_ALSO_CALLED = {"QUOTATION": "quote", "DIAERESIS": "umlaut", "MULTIPLICATION": "times", "LAMDA": "lambda"}


class Glyph(NamedTuple):
    name: str
    text: str

    @property
    def description(self) -> str:
        if len(self.text) > 1 and self.text.isascii():
            return f"ligature {self.text}"
        return ", ".join(unicodedata.name(character, "unnamed").lower() for character in self.text)


@cache
def _glyphs() -> dict[Glyph, list[str]]:
    """Each with the words that find it."""
    table = special_characters()
    glyphs = [Glyph(name, table[name]) for name in dict.fromkeys([*_COMMON, *table])]
    return {glyph: _words(glyph) for glyph in glyphs}


def _words(glyph: Glyph) -> list[str]:
    words = re.findall("[a-z]+", glyph.description)
    return [*words, *(_ALSO_CALLED[word.upper()] for word in words if word.upper() in _ALSO_CALLED)]


def glyph_named(name: str) -> Glyph | None:
    if name in special_characters():
        return Glyph(name, special_characters()[name])
    if re.fullmatch(r"u[0-9A-F]{4,5}(?:_[0-9A-F]{4,5})*", name):
        text = "".join(chr(int(number, 16)) for number in name[1:].split("_"))
        if text.isprintable():
            return Glyph(name, unicodedata.normalize("NFC", text))
    return None


def glyphs_like(typed: str) -> list[Glyph]:
    """Those whose name begins so, and then those with a word in their description that does."""
    by_name = [glyph for glyph in _glyphs() if glyph.name.startswith(typed)]
    if len(typed) < 3:
        return by_name
    begun = typed.lower()
    by_word = (glyph for glyph, words in _glyphs().items() if any(word.startswith(begun) for word in words))
    return list(dict.fromkeys([*by_name, *by_word]))
