"""Other formats' text as troff that only prints, and troff as the runs that they are written from."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import groupby
from unicodedata import normalize

from refer_engine.troff.characters import special_characters
from refer_engine.troff.escapes import Run, literal, to_ascii, to_runs

TIE = "\xa0"

# A search would read \fIWord as "fiword" and de\0Souza as "0souza"; these spellings leave words whole.
_FONTS = {(True, False): "\\f[I]", (False, True): "\\f[B]", (True, True): "\\f[BI]"}
_TROFF_TIE = "\\~"

_GAP = re.compile(r"[^\S\xa0]+|[\0-\x1f\x7f-\x9f]+")
_UNPRINTED = re.compile("[\xad\u200b\u2060\ufeff]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_ESCAPED = re.compile(r"\\(.)")
_NOT_ASCII = re.compile("[^\0-\x7f]")


def _cleaned(text: str) -> str:
    if not text.isascii():
        text = normalize("NFC", _SURROGATE.sub("\ufffd", _UNPRINTED.sub("", text)))
    return _GAP.sub(" ", text)


def from_plain(text: str) -> str:
    """Plain text as one line of troff."""
    if text.isascii() and text.isprintable() and "\\" not in text and text.lstrip()[:1] not in ".'":
        return " ".join(text.split()) if "  " in text else text.strip()
    return from_runs([Run(text)])


def from_runs(runs: Iterable[Run]) -> str:
    pieces = []
    for font, same in groupby(runs, key=lambda run: run[1:]):
        text = _cleaned("".join(run.text for run in same))
        if font in _FONTS and (words := text.strip()):
            before, _, after = text.partition(words)
            pieces.append(f"{before}{_FONTS[font]}{literal(words)}\\f[P]{after}")
        else:
            pieces.append(literal(text).removeprefix("\\&"))
    line = " ".join(filter(None, "".join(pieces).strip().split(" "))).replace(TIE, _TROFF_TIE)
    return "\\&" + line if line.startswith((".", "'")) else line


def runs_of(troff: str) -> list[Run]:
    """As `to_runs`, with every unbreakable space as a no-break space."""
    if "\\" in troff:
        troff = _ESCAPED.sub(lambda escape: TIE if escape[1] in "0~ " else escape[0], troff)
    return to_runs(troff)


def plain_of(troff: str) -> str:
    if troff.isascii() and "\\" not in troff:
        return troff
    return "".join(run.text for run in runs_of(troff)).strip()


def in_ascii(troff: str) -> str:
    """troff text with escapes for all but ASCII, since GNU refer damages UTF-8."""
    return troff if troff.isascii() else _NOT_ASCII.sub(lambda found: _escape(found[0]), troff)


@cache
def _escape(character: str) -> str:
    """A name where groff has one: GNU refer sorts and abbreviates \\(:o as a letter, but not \\[u00F6]."""
    name = next((name for name, meant in special_characters().items() if meant == character), "")
    if len(name) != 2:
        return to_ascii(character)
    is_accented = character.isalpha() and name[0] in "'`^:~,/"
    return f"\\({name}" if is_accented else f"\\[{name}]"
