"""A BibTeX file as entries whose fields are TeX text, with @string and concatenation worked out."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from refer_engine.formats.bibtex.pieces import BibtexPiece, Entry, Strings
from refer_engine.formats.collector import RecordCollector

_ENTRY_START = re.compile(r"\n[ \t]*+@[ \t]*+\w++[ \t]*+[{(]")
# Nearly every entry is this regular, and matching it is several times faster than bibtexparser.
_TEXT = r"[^{}\\@]++|@(?![\w \t]*[{(])|\\[^{}\\]"
_BRACED = rf"(?:{_TEXT}|\{{(?:{_TEXT}|\{{(?:{_TEXT})*+\}})*+\}})*+"
_QUOTED = r'"([^"{}\\@]*+)"'
_REGULAR_HEAD = re.compile(r"@(?!(?i:comment|string|preamble))([A-Za-z]+)\{([\w:./+-]+),")
_FIELD = rf"\s*+([\w-]++)\s*+=\s*+(?:\{{({_BRACED})\}}|{_QUOTED}|(\w++))\s*+(?:,|(?=\}}))"
# Where no field starts, all the rest is one last match.
_FIELD_OR_REST = re.compile(rf"{_FIELD}|(.+)", re.S)
# A longer @string is left to Values, which limits what they all expand to.
_LONGEST_STRING = 200


def pieces(collector: RecordCollector) -> Iterator[tuple[int, BibtexPiece]]:
    """Each piece with its offset. The collector is told of their problems."""
    whole, memory = collector.text, collector.memory
    strings = Strings(len(whole))
    starts = (line_feed.start() + 1 for line_feed in _ENTRY_START.finditer(whole))
    for first, last in pairwise(chain([0], starts, [len(whole)])):
        text = whole[first:last]
        piece = memory.earlier.get(text) if memory else None
        if not (isinstance(piece, BibtexPiece) and strings.agree_with(piece)):
            piece = _read_piece(text, strings)
        if memory:
            memory.kept[text] = piece
        strings.move_past(piece)
        for offset, message, is_broken in piece.problems:
            if is_broken:
                collector.broken(first + offset, message)
            else:
                collector.remarks.add(first + offset, message)
        yield first, piece


def _read_piece(text: str, strings: Strings) -> BibtexPiece:
    piece = BibtexPiece()
    if regular := _regular_entry(text, strings, piece):
        piece.entries.append(regular)
    elif "@" in text:
        from refer_engine.formats.bibtex.irregular import irregular_piece

        return irregular_piece(text, strings)
    return piece


def _regular_entry(text: str, strings: Strings, piece: BibtexPiece) -> Entry | None:
    """The entry, if it is all of the text and there is nothing to remark on."""
    if not (head := _REGULAR_HEAD.match(text)):
        return None
    matches = _FIELD_OR_REST.findall(text, head.end())
    if not matches or matches.pop()[-1].strip() != "}":
        return None
    fields = {}
    for name, braced, quoted, word, _ in matches:
        value: str | None = braced or quoted or ""
        if word:
            value = strings.look_up(word, piece)
            if value is None and word.isdigit():
                value = word
            if value is None or len(value) > _LONGEST_STRING:
                return None
        name = name.lower()
        if name in fields:
            return None
        if value and (value := value.strip()):
            fields[name] = value
    return Entry(0, len(text.rstrip()), head[1].lower(), head[2], fields)
