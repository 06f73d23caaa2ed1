"""A BibTeX file as entries whose fields are TeX text, with @string and concatenation worked out."""

import logging
import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from bibtexparser import model
from bibtexparser.exceptions import BlockAbortedException
from bibtexparser.splitter import Splitter

from refer_engine.database.dates import MONTHS
from refer_engine.formats.bibtex.journals import JOURNALS
from refer_engine.formats.collector import RecordCollector

# It logs each broken entry, which we report ourselves.
logging.getLogger("bibtexparser").setLevel(logging.CRITICAL)

_ENTRY_START = re.compile(r"^[ \t]*@[ \t]*\w+[ \t]*[{(]", re.M)
_COMMENT = re.compile(r'(?:^|(?<=[,}"\d][ \t]))[ \t]*%.*', re.M)
_BLANK = re.compile(r"(?:\s+|%.*)*+")
_WORD = re.compile(r"[^\s\"#%'(),={}]+")
_DELIMITER = re.compile(r'(?<!\\)[{}"]')
# Nearly every entry is this regular, and matching it is several times faster than bibtexparser.
_TEXT = r"[^{}\\@]++|\\[^{}\\]"
_BRACED = rf"(?:{_TEXT}|\{{(?:{_TEXT}|\{{(?:{_TEXT})*+\}})*+\}})*+"
_REGULAR_HEAD = re.compile(r"@(?!(?i:comment|string|preamble))([A-Za-z]+)\{([\w:./+-]+),")
_REGULAR_FIELD = re.compile(rf"\s*+([\w-]++)\s*+=\s*+(?:\{{({_BRACED})\}}|(\w++))\s*+(?:,|(?=\}}))")
_REGULAR_END = re.compile(r"(\s*+\})\s*+")
# Each @string can double the last, so what they expand to is bounded by the size of the file.
_EXPANSION, _SPARE, _SHORT = 20, 2**20, 200


class Entry(NamedTuple):
    start: int
    end: int
    type: str
    key: str
    fields: dict[str, str]


class _BadValue(Exception):
    pass


class _Values:
    """Evaluates the right-hand sides of one file."""

    def __init__(self, collector: RecordCollector) -> None:
        self.strings = {month[:3].lower(): month for month in MONTHS}
        self.strings |= {macro: names[0] for macro, names in JOURNALS.items()}
        self._remarks = collector.remarks
        self._allowance = _EXPANSION * len(collector.text) + _SPARE

    def of(self, value: str, offset: int) -> str:
        if value[:1] == "{" and value.find("}") == len(value) - 1:
            return value[1:-1]
        parts, at = [], _skip(value, 0)
        while at < len(value):
            if value[at] in '{"':
                end = _closing(value, at)
                parts.append(value[at + 1 : end - 1])
            elif word := _WORD.match(value, at):
                end = word.end()
                parts.append(self._expanded(word[0], offset))
            else:
                raise _BadValue(f"unexpected {value[at]!r}")
            at = _skip(value, end)
            if at < len(value) and value[at] != "#":
                raise _BadValue(f"a comma is missing before {value[at:].split()[0][:30]!r}")
            at = _skip(value, at + 1)
        return "".join(parts)

    def _expanded(self, word: str, offset: int) -> str:
        text = self.strings.get(word.lower())
        if text is None:
            if not word[0].isdigit():
                self._remarks.add(offset, f"no @string defines {word[:60]}, so the name itself is used")
            return word
        if len(text) > self._allowance:
            raise _BadValue(f"@string {word[:60]} expands to many times the size of the file")
        self._allowance -= len(text)
        return text


def _skip(value: str, at: int) -> int:
    blank = _BLANK.match(value, at)
    return max(at, blank.end()) if blank else at


def _closing(value: str, start: int) -> int:
    """The end of the braced or quoted text that opens at `start`."""
    depth, closer = int(value[start] == "{"), "}" if value[start] == "{" else '"'
    for mark in _DELIMITER.finditer(value, start + 1):
        depth += (mark[0] == "{") - (mark[0] == "}")
        if depth == 0 and mark[0] == closer:
            return mark.end()
    raise _BadValue("its braces or quotes do not balance")


def _blocks(piece: str) -> list[tuple[int, model.Block]]:
    """The blocks with their offsets, except for comments and what a `%` turns into one."""
    found, done, in_comment = [], 0, False
    for block in Splitter(piece).split().blocks:
        raw = block.raw or ""
        start = max(piece.find(raw, done), done)
        done = start + len(raw)
        if isinstance(block, model.ImplicitComment):
            in_comment = _hides_next(raw, piece[done : piece.find("@", done) + 1])
        elif not in_comment and raw[1:8].lower() != "comment":
            found.append((start, block))
        else:
            in_comment = False
    return found


def _hides_next(comment: str, gap: str) -> bool:
    """Whether the @ that ends `gap` follows a % on its line, or is part of a mail address."""
    return "\n" not in gap and ("%" in comment.rpartition("\n")[2] or (gap == "@" and comment[-1].isalnum()))


def _is_failed(block: model.Block) -> bool:
    return isinstance(block, model.ParsingFailedBlock) and block.ignore_error_block is None


def _piece_blocks(piece: str) -> list[tuple[int, model.Block]]:
    """The blocks from one line that starts an entry to the next. All rewriting keeps the offsets."""
    # bibtexparser would take the brace after a line break, \\, for an escaped one.
    piece = piece.replace("\\\\", "  ")
    if piece.lstrip(" \t")[:2] in ("@ ", "@\t"):
        piece = re.sub(r"@([ \t]+)(\w+)", r"@\2\1", piece, count=1)
    blocks = _blocks(piece)
    if "%" in piece and any(_is_failed(block) for _, block in blocks):
        # BibLaTeX allows comments between fields. They are tried second, since a % may be text.
        return _blocks(_COMMENT.sub(lambda comment: " " * len(comment[0]), piece))
    return blocks


def entries(collector: RecordCollector) -> Iterator[Entry]:
    text, values = collector.text, _Values(collector)
    starts = (start.start() for start in _ENTRY_START.finditer(text))
    for first, last in pairwise(chain([0], starts, [len(text)])):
        if regular := _regular_entry(text, first, last, values):
            yield regular
            continue
        for offset, block in _piece_blocks(text[first:last]):
            start = first + offset
            if _is_failed(block):
                collector.broken(start, _cause(block))
                continue
            end = start + len(block.raw or "")
            while isinstance(block, model.ParsingFailedBlock) and block.ignore_error_block:
                block = block.ignore_error_block
            try:
                if isinstance(block, model.String):
                    values.strings[block.key.lower()] = values.of(block.value, start)
                elif isinstance(block, model.Entry):
                    yield Entry(
                        start, end, block.entry_type, block.key, _fields(block, start, values, collector)
                    )
            except _BadValue as error:
                collector.broken(start, f"{_head(block)} cannot be read: {error}")


def _regular_entry(text: str, start: int, limit: int, values: _Values) -> Entry | None:
    """The entry, if it is all that lies between the offsets and there is nothing to remark on."""
    if not (head := _REGULAR_HEAD.match(text, start, limit)):
        return None
    fields, at = {}, head.end()
    while field := _REGULAR_FIELD.match(text, at, limit):
        name, value, word = field.groups()
        if word:
            value = (
                word if word.isdigit() and word not in values.strings else values.strings.get(word.lower())
            )
        if value is None or (word and len(value) > _SHORT) or (name := name.lower()) in fields:
            return None
        if value := value.strip():
            fields[name] = value
        at = field.end()
    end = _REGULAR_END.fullmatch(text, at, limit)
    return end and Entry(start, end.end(1), head[1].lower(), head[2], fields)


def _fields(entry: model.Entry, start: int, values: _Values, collector: RecordCollector) -> dict[str, str]:
    fields: dict[str, str] = {}
    for field in entry.fields:
        name = field.key.lower()
        if "%" in name and (name := name.rpartition("\n")[2].strip()).startswith("%"):
            continue
        value = values.of(field.value, start).strip()
        if value and fields.setdefault(name, value) != value:
            if name == "keywords":
                fields[name] += ", " + value
            else:
                collector.remarks.add(start, f"field {name[:60]} is repeated; as in BibTeX, the first counts")
    return fields


def _head(block: model.Block) -> str:
    return re.split(r"[,=\n]", (block.raw or "")[:60])[0].strip()


def _cause(block: model.Block) -> str:
    error = block.error if isinstance(block, model.ParsingFailedBlock) else None
    reason = error.abort_reason if isinstance(error, BlockAbortedException) else ""
    if "end of file" in reason or "block start" in reason:
        cause = "a brace or quote is never closed"
    elif "comma after entry key" in reason:
        cause = "its key, or the comma after it, is missing"
    else:
        cause = "a field is not of the form name = value"
    return f"{_head(block)} cannot be read: {cause}"
