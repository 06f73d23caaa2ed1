"""troff text as a reader sees it, and any text as troff that prints it."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple
from unicodedata import combining, normalize

from refer_engine.text.decoding import mend
from refer_engine.troff.characters import ACCENT_STRINGS, STRINGS, special_characters

_PLAIN = {
    "e": "\\", "\\": "\\", "-": "-", "'": "´", "`": "`", ".": ".", "_": "_", "t": " ",
    " ": " ", "0": " ", "~": " ",
    **dict.fromkeys("&|^%:/,)c{}durzp", ""),
}  # fmt: skip
_STROKED = {"o\u0338": "ø", "O\u0338": "Ø", "l\u0338": "ł", "L\u0338": "Ł"}
_FONTS = {"I": (True, False), "2": (True, False), "B": (False, True), "3": (False, True), "4": (True, True)}


class Run(NamedTuple):
    """Text in one font."""

    text: str
    italic: bool = False
    bold: bool = False


@cache
def escape_pattern() -> re.Pattern[str]:
    """Matches one whole escape sequence."""
    name = r"(?:\(..|\[[^]\n]{0,80}\]|.)"
    size = r"s(?:[-+]?(?:\(\d\d|\[[^]\n]{0,80}\]|'[^'\n]{0,80}')|[-+]\d|[123]\d|\d)"
    return re.compile(rf"\\(?:[*fFmMk]{name}|n[-+]?{name}|{size}|[hvwCND]'[^'\n]{{0,80}}'|\".*|{name})")


def escape_name(escape: str, skip: int = 1) -> str:
    """The name in `\\(xx`, `\\[xx]` or, with `skip` 2, in `\\*x`, `\\f(xx` and their kin."""
    name = escape[skip:]
    return name[1:] if name[:1] == "(" else name[1:-1] if name[:1] in "['" and len(name) > 1 else name


def special_character(name: str) -> str | None:
    """The text for a name such as `:o`, `u00F6`, `u006F_0308` or `char246`."""
    if name[:1] == "u" and re.fullmatch(r"u[0-9A-F]{4,6}(_[0-9A-F]{4,6})*", name):
        codes = [int(code, 16) for code in name[1:].split("_")]
        valid = all(0x20 <= code < 0xD800 or 0xDFFF < code <= 0x10FFFF for code in codes)
        return normalize("NFC", "".join(map(chr, codes))) if valid else None
    if name.startswith("char") and re.fullmatch(r"char(1[6-9]\d|2[0-4]\d|25[0-5])", name):
        return chr(int(name[4:]))
    return special_characters().get(name)


def meaning(escape: str) -> str | None:
    """What one escape prints (an accent string gives a combining mark), or None if that is unknown."""
    kind = escape[1]
    if kind in "([":
        return special_character(escape_name(escape))
    if kind == "C":
        return special_character(escape_name(escape, 2))
    if kind == "*":
        name = escape_name(escape, 2)
        return ACCENT_STRINGS.get(name) or STRINGS.get(name)
    return "" if kind in 'fFsmMkhv"' else _PLAIN.get(kind)


def _pieces(text: str) -> Iterator[Run]:
    font = previous = (False, False)
    done = 0
    for match in escape_pattern().finditer(text):
        yield Run(text[done : match.start()], *font)
        done, escape = match.end(), match[0]
        if escape[1] == "f":
            name = escape_name(escape, 2)
            chosen = _FONTS.get(name) or (name.endswith("I"), name.endswith(("B", "BI")))
            font, previous = previous if name in ("P", "") else chosen, font
            continue
        printed = meaning(escape)
        if printed and escape[1] == "*" and _precedes_its_letter(text, match, printed):
            printed, done = text[done] + printed, done + 1
        yield Run(escape if printed is None else printed, *font)
    yield Run(text[done:], *font)


def _precedes_its_letter(text: str, string: re.Match[str], mark: str) -> bool:
    """Without .AM the ms accents come before the letter. Take that reading if only it makes a letter."""
    before, after = text[string.start() - 1 : string.start()], text[string.end() : string.end() + 1]
    if len(mark) != 1 or not combining(mark) or not after.isalpha():
        return False
    return len(_composed(after + mark)) == 1 and not (before and len(_composed(before + mark)) == 1)


def _composed(text: str) -> str:
    if "\u0338" in text:
        for pair, letter in _STROKED.items():
            text = text.replace(pair, letter)
    return normalize("NFC", text)


def to_runs(text: str) -> list[Run]:
    """`text` in Unicode, split where the font changes. An unknown escape stays as written."""
    if "\\" not in text:
        return [Run(to_unicode(text))] if text else []
    runs: list[tuple[tuple[bool, bool], list[str]]] = []
    for piece in _pieces(mend(text)):
        if runs and runs[-1][0] == piece[1:]:
            runs[-1][1].append(piece.text)
        elif piece.text:
            runs.append((piece[1:], [piece.text]))
    return [Run(_composed("".join(parts)), *font) for font, parts in runs]


def to_unicode(text: str) -> str:
    """`text` as it prints, composed and without fonts."""
    if "\\" in text:
        return "".join(run.text for run in to_runs(text))
    return text if text.isascii() else normalize("NFC", mend(text))


def to_ascii(text: str) -> str:
    """troff text with every other character as `\\[uXXXX]`, which prints with or without preconv."""
    if text.isascii():
        return text
    return "".join(c if c.isascii() else f"\\[u{ord(c):04X}]" for c in normalize("NFC", mend(text)))


def from_preconv(text: str) -> str:
    """Undo preconv alone, as a file name in a document needs."""
    return re.sub(r"\\\[(u[0-9A-F_]+)\]", lambda m: special_character(m[1]) or m[0], text)


def literal(text: str) -> str:
    """Plain text as one line of troff that prints it and can do nothing else."""
    line = re.sub(r"[\0-\x1f\x7f-\x9f\u2028\u2029]", " ", text).replace("\\", "\\e")
    return "\\&" + line if line.lstrip(" ").startswith((".", "'")) else line
