"""Other formats' text as troff that only prints, and troff as the runs that they are written from."""

from collections.abc import Iterable
from functools import cache
from unicodedata import normalize

from refer_engine.text.patterns import late_pattern
from refer_engine.troff.characters import SPACING_ACCENTS, special_characters
from refer_engine.troff.escapes import (
    CASE_GUARD,
    END_SMALL_CAPS,
    SMALL_CAPS,
    Run,
    to_ascii,
    to_runs,
    to_unicode,
)

TIE = "\xa0"

# A search would read \fIWord as "fiword" and de\0Souza as "0souza"; these spellings leave words whole.
_FONTS = {(True, False): "\\f[I]", (False, True): "\\f[B]", (True, True): "\\f[BI]"}
_TROFF_TIE = "\\~"

_GAP = late_pattern(r"[^\S \xa0]|[\0-\x1f\x7f-\x9f]")
_SPACES = late_pattern("  +")
_UNPRINTED = late_pattern("[\xad\u200b\u2060\ufeff]")
_USUAL_TEXT = late_pattern(r"[A-Za-z0-9][A-Za-z0-9.,;()]*+(?:(?:: | |-)[A-Za-z0-9.,;()]++)*+")
_SURROGATE = late_pattern("[\ud800-\udfff]")
_ESCAPED = late_pattern(r"\\(.)")
_NOT_ASCII = late_pattern("[^\0-\x7f]")
_ACCENT_NAMES = {mark: name for name, mark in SPACING_ACCENTS.items() if '"' not in name}
_LOOSE_ACCENT = late_pattern(f"([0-9A-Za-zΑ-ω])([{''.join(_ACCENT_NAMES)}])")


def _cleaned(text: str) -> str:
    if not text.isascii():
        text = normalize("NFC", _SURROGATE.sub("\ufffd", _UNPRINTED.sub("", text)))
    text = text.replace("\n", " ")
    return text if text.isprintable() else _GAP.sub(" ", text)


def is_usual_text(text: str) -> bool:
    """Whether it is ASCII words that mean the same in troff, TeX and HTML, as most values are."""
    return (text.isalnum() and text.isascii()) or _USUAL_TEXT.fullmatch(text) is not None


def from_plain(text: str) -> str:
    """Plain text as one line of troff."""
    if "\n" in text and text.isascii():
        text = text.replace("\n", " ")
    if text.isprintable() and "\\" not in text:
        if "  " in text:
            text = " ".join(text.split())
        line = text.strip() if text.isascii() else normalize("NFC", text.strip())
        return _guarded(line)
    return _as_line(_escaped(_cleaned(text)))


def from_runs(runs: Iterable[Run]) -> str:
    """Neighbours that are set alike should have been merged."""
    pieces = []
    for run in runs:
        text = _cleaned(run.text)
        if words := text.strip():
            before, _, after = text.partition(words)
            text = before + _set_as(run, _escaped(words)) + after
        pieces.append(text)
    return _as_line("".join(pieces))


def _escaped(text: str) -> str:
    """`text` has been cleaned, so a backslash is all that troff could misread."""
    return text.replace("\\", "\\e")


def _as_line(troff: str) -> str:
    if "  " in troff:
        troff = _SPACES.sub(" ", troff)
    return _guarded(troff.strip().replace(TIE, _TROFF_TIE))


def _guarded(line: str) -> str:
    return "\\&" + line if line.startswith((".", "'")) else line


def _set_as(run: Run, troff: str) -> str:
    if font := _FONTS.get((run.italic, run.bold)):
        troff = f"{font}{troff}\\f[P]"
    if run.small_caps:
        troff = f"{SMALL_CAPS}{troff}{END_SMALL_CAPS}"
    if run.shift > 0:
        troff = f"\\s[-3]\\u{troff}\\d\\s[+3]"
    if run.shift < 0:
        troff = f"\\s[-3]\\d{troff}\\u\\s[+3]"
    if run.keeps_case:
        troff = f"{CASE_GUARD}{troff}{CASE_GUARD}"
    return troff


def _with_ties(troff: str) -> str:
    return _ESCAPED.sub(lambda escape: TIE if escape[1] in "0~ " else escape[0], troff)


def runs_of(troff: str) -> list[Run]:
    """As `to_runs`, with every unbreakable space as a no-break space."""
    return to_runs(_with_ties(troff) if "\\" in troff else troff)


def plain_of(troff: str) -> str:
    if "\\" in troff:
        return to_unicode(_with_ties(troff)).strip()
    return troff if troff.isascii() else to_unicode(troff).strip()


def in_ascii(troff: str) -> str:
    """troff text with escapes for all but ASCII, since GNU refer damages UTF-8."""
    if troff.isascii():
        return troff
    if any(mark in troff for mark in _ACCENT_NAMES):
        # groff's fonts have no combining marks, so an accent that makes no letter is struck over.
        # The letter comes last, since that is all that a terminal shows.
        troff = _LOOSE_ACCENT.sub(lambda found: f"\\o'\\[{_ACCENT_NAMES[found[2]]}]{found[1]}'", troff)
    return _NOT_ASCII.sub(lambda found: _escape(found[0]), troff)


@cache
def _escape(character: str) -> str:
    """A name where groff has one: GNU refer sorts and abbreviates \\(:o as a letter, but not \\[u00F6]."""
    name = next((name for name, meant in special_characters().items() if meant == character), "")
    if len(name) != 2:
        return to_ascii(character)
    is_accented = character.isalpha() and name[0] in "'`^:~,/"
    return f"\\({name}" if is_accented else f"\\[{name}]"
