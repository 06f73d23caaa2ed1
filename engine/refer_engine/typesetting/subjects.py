"""Finding, in a line of troff, the word that a message is about."""

import re
from unicodedata import normalize

from refer_engine.text.source import Span
from refer_engine.troff.escapes import special_character

# A control character at the start of a line, or of what follows a condition.
_CONTROL = r"(?:^|(?<=\s)|(?<=\\\{))[.'][ \t]*(?:do[ \t]+)?"


def _found(line: Span, *patterns: str) -> Span | None:
    """The first group that matched."""
    for pattern in patterns:
        if found := re.search(pattern, line.text):
            start, end = found.span(found.lastindex or 0)
            return Span(line.source, line.start + start, line.start + end)
    return None


def _as_argument(name: str) -> str:
    """The three ways in which an escape takes a name."""
    forms = [rf"\[({re.escape(name)})[\] ]"]
    if len(name) == 1:
        forms.append(f"({re.escape(name)})")
    if len(name) == 2:
        forms.append(rf"\(({re.escape(name)})")
    return f"(?:{'|'.join(forms)})"


def macro_call(line: Span, name: str) -> Span | None:
    if not line.text.startswith((".", "'")):
        return None
    return _found(line, rf"{_CONTROL}({re.escape(name)})(?![^\s\\])")


def string_use(line: Span, name: str) -> Span | None:
    return _found(line, r"\\\*" + _as_argument(name))


def font_use(line: Span, name: str) -> Span | None:
    """groff names a font by its family and its style together, and a line may give just one of them."""
    family = re.sub(r"(?:BI|[RIB])$", "", name) or name
    as_word = [rf"^[.'].*?[ \t\"]({re.escape(each)})(?![^\s\\\"])" for each in (name, family)]
    return _found(line, r"\\f" + _as_argument(name), r"\\F" + _as_argument(family), *as_word)


def letter_of(name: str) -> str | None:
    """The character that a glyph's name stands for."""
    letter = name if len(name) == 1 else special_character(name)
    return normalize("NFC", letter) if letter else None


def glyph_use(line: Span, name: str) -> Span | None:
    patterns = [r"\\" + _as_argument(name), rf"\\C'({re.escape(name)})'"] if len(name) > 1 else []
    if letter := letter_of(name):
        spellings = (letter, normalize("NFD", letter), "".join(f"\\[u{ord(each):04X}]" for each in letter))
        patterns += map(re.escape, spellings)
    return _found(line, *patterns)


def quoted_word(line: Span, message: str) -> Span | None:
    """The word of the line that a message quotes, or quotes the first letter of."""
    for quoted in re.findall(r"(?<!\w)[`'](\S.*?)'(?!\w)", message):
        word = re.escape(quoted)
        if span := _found(line, rf"(?<!\w){word}(?!\w)", rf"(?<=\s){word}\S*"):
            return span
    return None
