"""Styled text as troff that prints it, links it, and can do nothing else."""

import re
from collections.abc import Mapping
from itertools import groupby

from refer_engine.formats.markup.troff import in_ascii
from refer_engine.styles.pandoc_output import LinkedRun, StyledText
from refer_engine.text.patterns import late_pattern
from refer_engine.troff.escapes import Run

_FONTS = {(True, False): "I", (False, True): "B", (True, True): "BI"}
_ESCAPES = {
    **dict.fromkeys([*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029], " "),
    **dict.fromkeys([0xAD, 0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0x2060, 0xFEFF], ""),
    **dict.fromkeys([0x2006, 0x2009, 0x200A, 0x202F], "\\|"),
    **dict.fromkeys([0x2002, 0x2003, 0x2004, 0x2005, 0x2007, 0x2008], "\\ "),
    0xA0: "\\~",
    0x2011: "-",
    ord("\\"): "\\[rs]",
    ord('"'): "\\[dq]",
    ord("'"): "\\[aq]",
    ord("`"): "\\[ga]",
    ord("^"): "\\[ha]",
    ord("~"): "\\[ti]",
}
_LOOKS_LIKE_ADDRESS = late_pattern(r"(?:https?|ftp)://|\bwww\.|\b10\.[0-9]{4,}/")
# A line may end after a slash, or before other punctuation, and so never in a hyphen or a full stop.
_ADDRESS_PIECE = late_pattern(r"10\.[0-9]{4,9}/|[-._~?#&=%]*(?:[^-._~?#&=%/]{1,24})?/*")
# What cannot end a string's argument, a device control or a PDF string.
_NOT_SAFE_IN_LINK = late_pattern(r"[^A-Za-z0-9/:?#@!&*+,;=%._~-]")
_WORDS_AND_SPACES = late_pattern(" +|[^ ]+")


class TroffRuns:
    """`anchors` are the PDF destinations of the works that have entries."""

    def __init__(self, anchors: Mapping[str, str], *, keeps_utf8: bool) -> None:
        self._anchors, self._keeps_utf8 = anchors, keeps_utf8

    def line(self, text: StyledText) -> str:
        """It may start with a full stop, so it needs `\\&` to begin an input line."""
        return "".join(map(self._linked, text))

    def lines(self, text: StyledText) -> list[str]:
        """Whole input lines, one for each line of the text."""
        lines: list[StyledText] = [[]]
        for each in text:
            for number, part in enumerate(each.run.text.split("\n")):
                if number:
                    lines.append([])
                lines[-1].append(each._replace(run=each.run.with_text(part)))
        written = (self.line(each).strip(" ") for each in lines if any(x.run.text.strip() for x in each))
        return [f"\\&{line}\\&" for line in written]

    def escaped(self, text: str) -> str:
        troff = text.translate(_ESCAPES)
        return troff if self._keeps_utf8 else in_ascii(troff)

    def _linked(self, piece: LinkedRun) -> str:
        if piece.is_troff:
            return _in_font(piece.run.text, piece.run)
        start = self._link_start(piece)
        if not start and not _LOOKS_LIKE_ADDRESS.search(piece.run.text):
            return _in_font(self._letters(piece.run.text, piece.run), piece.run)
        # Each word is a link of its own, so that none runs on through the foot and head of a page.
        words = _WORDS_AND_SPACES.findall(piece.run.text)
        return _in_font("".join(self._word(word, piece.run, start) for word in words), piece.run)

    def _word(self, word: str, run: Run, start: str) -> str:
        if word.startswith(" "):
            return " "
        end = "\\*[csl-off]" if start else ""
        if not _LOOKS_LIKE_ADDRESS.search(word):
            return start + self._letters(word, run) + end
        # Without \&, the \% after \: would be a place for a hyphen, not a ban on them.
        pieces = filter(None, _ADDRESS_PIECE.findall(word))
        return "\\:".join(f"{start}\\&\\%{self.escaped(piece)}{end}" for piece in pieces)

    def _link_start(self, piece: LinkedRun) -> str:
        if piece.address.lower().startswith(("https://", "http://", "ftp://")):
            return f"\\*[csl-url {_NOT_SAFE_IN_LINK.sub(_percent_encoded, piece.address)}]"
        return f"\\*[csl-to {self._anchors[piece.work]}]" if piece.work in self._anchors else ""

    def _letters(self, text: str, run: Run) -> str:
        if not run.small_caps:
            return self.escaped(text)
        pieces = []
        for is_small, letters in groupby(text, str.islower):
            troff = self.escaped("".join(letters).upper())
            pieces.append(f"\\*[csl-small]{troff}\\*[csl-small-end]" if is_small else troff)
        return "".join(pieces)


def _percent_encoded(character: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in character[0].encode("utf-8", "replace"))


def _in_font(troff: str, run: Run) -> str:
    if font := _FONTS.get((run.italic, run.bold)):
        troff = f"\\f[{font}]{troff}\\f[P]"
    if run.shift > 0:
        return f"\\*[csl-up]{troff}\\*[csl-up-end]"
    if run.shift < 0:
        return f"\\*[csl-down]{troff}\\*[csl-down-end]"
    return troff
