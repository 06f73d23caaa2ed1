"""troff text as a reader sees it, and any text as troff that prints it."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import groupby
from typing import NamedTuple
from unicodedata import combining, normalize

from refer_engine.text.decoding import mend
from refer_engine.troff.characters import ACCENT_STRINGS, SPACING_ACCENTS, STRINGS, special_characters

_PLAIN = {
    "e": "\\", "\\": "\\", "-": "-", "'": "´", "`": "`", ".": ".", "_": "_", "t": " ",
    " ": " ", "0": " ", "~": " ",
    **dict.fromkeys("&|^%:/,)c{}durzp", ""),
}  # fmt: skip
_STROKED = {"o\u0338": "ø", "O\u0338": "Ø", "l\u0338": "ł", "L\u0338": "Ł"}
_NUMBERED_FONTS = {"2": "I", "3": "B", "4": "BI"}
_SHIFTS = {"\\u": 1, "\\d": -1, "\\*{": 1, "\\*}": -1}
# troff has no small capitals, so such text is set one point smaller.
SMALL_CAPS, END_SMALL_CAPS = "\\s[-1]", "\\s[+1]"
# This prints nothing. Between two of them is text whose case a citation style must not change.
CASE_GUARD = "\\)"
_OVERSTRIKE = r"\\o(?P<delimiter>[^\w\s\\])(?P<parts>(?:\\\(..|\\\[[^]\n]{1,20}\]|\\?.){2,3}?)(?P=delimiter)"


class Run(NamedTuple):
    """Text that is set one way. `shift` is positive for raised text and negative for lowered."""

    text: str
    italic: bool = False
    bold: bool = False
    shift: int = 0
    small_caps: bool = False
    keeps_case: bool = False

    def with_text(self, text: str) -> "Run":
        return Run(text, self.italic, self.bold, self.shift, self.small_caps, self.keeps_case)


def merged(runs: Iterable[Run]) -> list[Run]:
    """Without empty runs, and with neighbours that are set alike as one."""
    alike = groupby((run for run in runs if run.text), key=lambda run: run.with_text(""))
    return [look.with_text("".join(run.text for run in same)) for look, same in alike]


@cache
def escape_pattern() -> re.Pattern[str]:
    """Matches one whole escape sequence."""
    name = r"(?:\(..|\[[^]\n]{0,80}\]|.)"
    size = r"s(?:[-+]?(?:\(\d\d|\[[^]\n]{0,80}\]|'[^'\n]{0,80}')|[-+]\d|[123]\d|\d)"
    return re.compile(rf"\\(?:[*fFmMk]{name}|n[-+]?{name}|{size}|[hvwCND]'[^'\n]{{0,80}}'|\".*|{name})")


def escape_name(escape: str, skip: int = 1) -> str:
    """The name in `\\(xx`, `\\[xx]` or, with `skip` 2, in `\\*x`, `\\f(xx` and their kin."""
    name = escape[skip:]
    if name[:1] == "(":
        return name[1:]
    if name[:1] in "['" and len(name) > 1:
        return name[1:-1]
    return name


def special_character(name: str) -> str | None:
    """The text for a name such as `:o`, `u00F6`, `u006F_0308` or `char246`."""
    if name[:1] == "u" and re.fullmatch(r"u[0-9A-F]{4,6}(_[0-9A-F]{4,6})*", name):
        codes = [int(code, 16) for code in name[1:].split("_")]
        valid = all(0x20 <= code < 0xD800 or 0xDFFF < code <= 0x10FFFF for code in codes)
        return normalize("NFC", "".join(map(chr, codes))) if valid else None
    if name.startswith("char") and re.fullmatch(r"char(1[6-9]\d|2[0-4]\d|25[0-5])", name):
        return chr(int(name[4:]))
    return special_characters().get(name)


def _accented_letter(name: str) -> str | None:
    """`r ah`, as groff composes them; or `vC`, as people extend its names with `.char`."""
    letter, *accents = name.split(" ")
    if accents and all(accent in SPACING_ACCENTS for accent in accents):
        marks = "".join(SPACING_ACCENTS[accent] for accent in accents)
    elif len(name) == 2 and name[0] in ACCENT_STRINGS:
        letter, marks = name[1], ACCENT_STRINGS[name[0]]
    else:
        return None
    composed = _composed(letter + marks)
    return composed if len(composed) == 1 and composed.isalpha() else None


def meaning(escape: str) -> str | None:
    """What one escape prints (an accent string gives a combining mark), or None if that is unknown."""
    kind = escape[1]
    if kind in "([C":
        name = escape_name(escape, 2 if kind == "C" else 1)
        return special_character(name) or _accented_letter(name)
    if kind == "*":
        name = escape_name(escape, 2)
        return ACCENT_STRINGS.get(name) or STRINGS.get(name)
    return "" if kind in 'fFsmMkhv"' else _PLAIN.get(kind)


def unknown_escapes(text: str) -> list[str]:
    escapes = dict.fromkeys(escape_pattern().findall(_without_overstrikes(text)))
    return [escape for escape in escapes if meaning(escape) is None]


def _without_overstrikes(text: str) -> str:
    return re.sub(_OVERSTRIKE, _overstruck, text) if "\\o" in text else text


def _overstruck(escape: re.Match[str]) -> str:
    """A character with the accents that are printed over it, in either order."""
    letters, marks = "", ""
    for part in re.findall(f"{escape_pattern().pattern}|.", escape["parts"]):
        name = escape_name(part) if part[0] == "\\" else part
        if name in SPACING_ACCENTS:
            marks += SPACING_ACCENTS[name]
        elif name in ACCENT_STRINGS and not name.isalpha():
            marks += ACCENT_STRINGS[name]
        elif part[0] == "\\" and len(part) > 1:
            letters += meaning(part) or part
        else:
            letters += part
    if len(letters) != 1:
        return escape[0]
    return letters.replace("ı", "i") + marks


def _pieces(text: str) -> Iterator[Run]:
    look = Run("")
    font = previous_font = "R"
    done = 0
    for match in escape_pattern().finditer(text):
        yield look.with_text(text[done : match.start()])
        done, escape = match.end(), match[0]
        if escape[1] == "f":
            name = escape_name(escape, 2)
            chosen = previous_font if name in ("P", "") else _NUMBERED_FONTS.get(name, name)
            font, previous_font = chosen, font
            look = look._replace(italic=font.endswith("I"), bold=font.endswith(("B", "BI")))
        elif escape in _SHIFTS:
            look = look._replace(shift=look.shift + _SHIFTS[escape])
        elif escape[1] == "s":
            look = look._replace(small_caps=escape == SMALL_CAPS)
        elif escape == CASE_GUARD:
            look = look._replace(keeps_case=not look.keeps_case)
        else:
            printed = meaning(escape)
            if printed and escape[1] == "*" and _precedes_its_letter(text, match, printed):
                printed, done = text[done] + printed, done + 1
            yield look.with_text(escape if printed is None else printed)
    yield look.with_text(text[done:])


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
    runs = merged(_pieces(_without_overstrikes(mend(text))))
    return [run if run.text.isascii() else run.with_text(_composed(run.text)) for run in runs]


def to_unicode(text: str) -> str:
    """`text` as it prints, composed and without fonts."""
    if "\\" in text:
        return _composed("".join(run.text for run in _pieces(_without_overstrikes(mend(text)))))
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
