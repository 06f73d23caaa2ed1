"""Web addresses and DOIs as troff that breaks them only at their punctuation, and with no hyphen."""

import re

from refer_engine.text.patterns import late_pattern

_LINK = late_pattern(r"(?<![^\s(<\[&])(?:(?:https?|ftp)://|www\.|doi:10\.)[^\s\\]+")
# \: allows a break. \% forbids hyphens in the word that it starts, and only \& makes that a new word.
_NO_HYPHENS, _BREAK = "\\%", "\\:\\&\\%"
# A piece ends after a run of punctuation; a hyphen at the end of a line would look like troff's own.
_PIECE = late_pattern(r".{8,}?[/._?&=#,;]+(?=[^/._?&=#,;].{5})|.+")
# A DOI is written nowhere else in its record, so one of the usual length stays whole, for copying.
_LONGEST_WHOLE_DOI, _LONGEST_WHOLE_URL = 40, 24
# In a typeset font these characters are accents and quotation marks.
_GLYPHS = {"~": "\\[ti]", "^": "\\[ha]", "'": "\\[aq]", "`": "\\[ga]"}
_SPELLED = str.maketrans(_GLYPHS)
_ESCAPE_OR_ACCENT = late_pattern(r"\\.|[~^]")


def with_breakable_links(troff: str) -> str:
    return _LINK.sub(_breakable, troff)


def _breakable(link: re.Match[str]) -> str:
    longest = _LONGEST_WHOLE_DOI if link[0].startswith("doi:") else _LONGEST_WHOLE_URL
    pieces = _PIECE.findall(link[0]) if len(link[0]) > longest else [link[0]]
    return _NO_HYPHENS + _BREAK.join(pieces).translate(_SPELLED)


def with_full_size_signs(troff: str) -> str:
    """A tilde or a caret in text that was imported is a sign, not an accent."""
    if "~" not in troff and "^" not in troff:
        return troff
    return _ESCAPE_OR_ACCENT.sub(lambda found: _GLYPHS.get(found[0], found[0]), troff)


def with_plain_links(troff: str) -> str:
    """Undo both."""
    if "\\" not in troff:
        return troff
    troff = troff.replace(_BREAK, "").replace(_NO_HYPHENS, "")
    for character, glyph in _GLYPHS.items():
        troff = troff.replace(glyph, character)
    return troff
