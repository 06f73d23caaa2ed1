"""troff text as refer counts it: an escape is one token, and some tokens are letters with a case."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from refer_engine.text.decoding import encode_sealed, is_sealed, mend, sealed

UPPER, LOWER, ACCENT, HYPHEN, RANGE, PUNCTUATION, OTHER = range(7)

_TOKEN = re.compile(r"\\[*f]?(?:\(.{0,2}|\[[^]]*\]?|.)|.", re.S)

# Thorn sorts after z.
_THORN = "{"


class Token(NamedTuple):
    """`key` is what it adds to a sort key; only tokens with a key count as letters or digits."""

    text: str
    kind: int = OTHER
    key: str = ""
    other_case: str = ""

    @property
    def upper(self) -> str:
        return self.other_case if self.kind == LOWER else self.text

    @property
    def lower(self) -> str:
        return self.other_case if self.kind == UPPER else self.text


def split(text: str) -> list[str]:
    return _TOKEN.findall(text) if "\\" in text else list(text)


def tokens(text: str) -> list[Token]:
    return [token(piece) for piece in split(text)]


@lru_cache(maxsize=8192)
def token(text: str) -> Token:
    if len(text) == 1:
        if text.isascii():
            return _ascii(text)
        return _sealed_byte(text) if is_sealed(text) else _unicode(text, text)
    if known := _escapes().get(text):
        return known
    if text[1] in "([":
        from refer_engine.troff.escapes import escape_name, special_character

        name = escape_name(text)
        character = special_character(name) or ""
        # Named symbols such as \(*a and \(fi are no letters to GNU refer, and must stay so.
        if len(character) == 1 and (len(name) > 4 or name in ("'c", "'C", ".i", ".j")):
            return _unicode(text, character)
    return Token(text)


def _ascii(character: str) -> Token:
    if character.isalpha():
        return Token(
            character, UPPER if character.isupper() else LOWER, character.lower(), character.swapcase()
        )
    if character.isdigit():
        return Token(character, OTHER, character)
    if character in ".,:;?!":
        return Token(character, PUNCTUATION)
    return Token(character, HYPHEN if character == "-" else OTHER)


def _sealed_byte(text: str) -> Token:
    """GNU refer pairs the cases of bytes as Latin-1 does, which is right in most Latin code pages."""
    letter = encode_sealed(text, str.encode).decode("latin-1")
    if not "À" <= letter <= "þ" or letter in "×ß÷":
        return Token(text)
    as_latin1 = _unicode(letter, letter)
    return as_latin1._replace(text=text, other_case=sealed(as_latin1.other_case))


def _unicode(text: str, character: str) -> Token:
    """The token for a character, keeping to the way it is written when its case changes."""
    from refer_engine.troff.escapes import to_ascii
    from refer_engine.troff.folding import base_letters, is_accent

    character = mend(character)
    if is_accent(character):
        return Token(text, ACCENT)
    key = _THORN if character in "þÞ" else base_letters(character)
    if key and (character.isupper() or character.islower()):
        other_case = character.swapcase()
        if text[0] == "\\":
            other_case = to_ascii(other_case)
        return Token(text, UPPER if character.isupper() else LOWER, key, other_case)
    if character in "‐‑":
        return Token(text, HYPHEN, key)
    return Token(text, RANGE if character == "–" else OTHER, key)


@cache
def _escapes() -> dict[str, Token]:
    """The escapes that GNU refer knows, in both spellings."""
    table: dict[str, Token] = {}

    def add(
        prefix: str, name: str, kind: int, key: str = "", other: str = "", *, named: bool = False
    ) -> None:
        """With `named`, the other case is an escape too, and `other` is its name."""
        short_form = "({}" if len(name) == 2 else "{}"
        for form in (prefix + short_form, prefix + "[{}]"):
            text = form.format(name)
            table[text] = Token(text, kind, key, form.format(other) if named else other)

    def add_letter(prefix: str, lower: str, upper: str, key: str) -> None:
        add(prefix, lower, LOWER, key, upper, named=True)
        add(prefix, upper, UPPER, key, lower, named=True)

    vowels = [accent + vowel for accent in "':^`~" for vowel in "aeiouy"]
    for name in [*vowels, "/l", "/o", "~n", ",c", "oe", "ae", "ij", "-d"]:
        add_letter("\\", name, name.upper(), "".join(filter(str.isalpha, name)))
    for lower, upper, key in (("vs", "vS", "s"), ("vz", "vZ", "z"), ("oa", "oA", "a"), ("Tp", "TP", _THORN)):
        add_letter("\\", lower, upper, key)
    for lower, upper, key in (
        ("th", "Th", _THORN),
        ("d-", "D-", "d"),
        ("ae", "Ae", "ae"),
        ("oe", "Oe", "oe"),
    ):
        add_letter("\\*", lower, upper, key)
    add("\\", "ss", LOWER, "ss", "SS")
    add("\\", "Sd", LOWER, "d", "-D", named=True)
    add("\\", "hy", HYPHEN)
    add("\\", "en", RANGE)
    for accent in "'`^,:~v_o./;":
        add("\\*", accent, ACCENT)
    for name, key in (("3", "y"), ("8", "ss"), ("q", "o")):
        table["\\*" + name] = Token("\\*" + name, LOWER, key, key.upper())
    return table


def upper(text: str) -> str:
    return "".join(each.upper for each in tokens(text))


def lower(text: str) -> str:
    return "".join(each.lower for each in tokens(text))


def small_capitals(text: str) -> str:
    """Lower-case letters, with their accents, as capitals two points smaller."""
    pieces, small, after_letter = [], False, False
    for each in tokens(text):
        is_its_accent = after_letter and each.kind == ACCENT
        if not is_its_accent and small != (each.kind == LOWER):
            small = not small
            pieces.append("\\s-2" if small else "\\s+2")
        pieces.append(each.upper)
        after_letter = each.kind in (UPPER, LOWER)
    if small:
        pieces.append("\\s+2")
    return "".join(pieces)


def cut(text: str, count: int) -> str:
    """The first `count` letters and digits with their accents, or the last if it is negative."""
    found = tokens(text) if count else []
    letters = [n for n, each in enumerate(found) if each.key]
    if len(letters) > abs(count):
        found = found[: letters[count]] if count > 0 else found[letters[count] :]
    return "".join(each.text for each in found if each.key or each.kind == ACCENT)


def ends_with(text: str, characters: str) -> bool:
    """Whether the last token is one of the characters, and not the tail of an escape such as \\*."""
    return bool(text) and text[-1] in characters and len(split(text)[-1]) == 1
