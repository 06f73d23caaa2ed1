"""A BibTeX file as entries whose fields are TeX text, with @string and concatenation worked out."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from refer_engine.formats.bibtex.values import Entry, Values
from refer_engine.formats.collector import RecordCollector

_ENTRY_START = re.compile(r"^[ \t]*@[ \t]*\w+[ \t]*[{(]", re.M)
# Nearly every entry is this regular, and matching it is several times faster than bibtexparser.
_TEXT = r"[^{}\\@]++|@(?![\w \t]*[{(])|\\[^{}\\]"
_BRACED = rf"(?:{_TEXT}|\{{(?:{_TEXT}|\{{(?:{_TEXT})*+\}})*+\}})*+"
_QUOTED = r'"([^"{}\\@]*+)"'
_REGULAR_HEAD = re.compile(r"@(?!(?i:comment|string|preamble))([A-Za-z]+)\{([\w:./+-]+),")
_REGULAR_FIELD = re.compile(rf"\s*+([\w-]++)\s*+=\s*+(?:\{{({_BRACED})\}}|{_QUOTED}|(\w++))\s*+(?:,|(?=\}}))")
_REGULAR_END = re.compile(r"(\s*+\})\s*+")
# A longer @string is left to Values, which limits what they all expand to.
_LONGEST_STRING = 200


def entries(collector: RecordCollector) -> Iterator[Entry]:
    text, values = collector.text, Values(collector)
    starts = (start.start() for start in _ENTRY_START.finditer(text))
    for first, last in pairwise(chain([0], starts, [len(text)])):
        if regular := _regular_entry(text, first, last, values):
            yield regular
        elif text.find("@", first, last) >= 0:
            from refer_engine.formats.bibtex.irregular import irregular_entries

            yield from irregular_entries(collector, first, last, values)


def _regular_entry(text: str, start: int, limit: int, values: Values) -> Entry | None:
    """The entry, if it is all that lies between the offsets and there is nothing to remark on."""
    if not (head := _REGULAR_HEAD.match(text, start, limit)):
        return None
    fields, at = {}, head.end()
    while field := _REGULAR_FIELD.match(text, at, limit):
        name, braced, quoted, word = field.groups()
        value: str | None = braced or quoted or ""
        if word:
            value = values.strings.get(word.lower(), word if word.isdigit() else None)
            if value is None or len(value) > _LONGEST_STRING:
                return None
        name = name.lower()
        if name in fields:
            return None
        if value and (value := value.strip()):
            fields[name] = value
        at = field.end()
    end = _REGULAR_END.fullmatch(text, at, limit)
    return Entry(start, end.end(1), head[1].lower(), head[2], fields) if end else None
