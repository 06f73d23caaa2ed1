"""What needs bibtexparser: comments, @string, unusual values, and entries with mistakes in them."""

import logging
import re

from bibtexparser import model
from bibtexparser.exceptions import BlockAbortedException
from bibtexparser.splitter import Splitter

from refer_engine.formats.bibtex.pieces import BibtexPiece, Entry, Strings
from refer_engine.formats.bibtex.values import BadValue, Values
from refer_engine.formats.collector import ConversionProblem

# It logs each broken entry, which we report ourselves.
logging.getLogger("bibtexparser").setLevel(logging.CRITICAL)

_COMMENT = re.compile(r'(?:^|(?<=[,}"\d][ \t]))[ \t]*%.*', re.M)
_HEAD = re.compile(r"\s*@\s*(\w+)\s*([{(])\s*(?:([^,={}\n]{0,500}?)\s*,)?")
_FIELD_START = re.compile(
    r"(?:\s+|%.*|,)*+(?P<stray>[^={}\"@]{0,500}?)(?P<name>(?<![\w.:+-])[A-Za-z][\w.:+-]*+)\s*="
)
_ENTRY_END = re.compile(r"(?:\s+|%.*|,)*+(?P<stray>[^={}\"@]{0,500}?)\s*(?:\}|\)(?=\s*$))")
_NOT_A_FIELD = "a field is not of the form name = value"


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


def irregular_piece(text: str, strings: Strings) -> BibtexPiece:
    piece = BibtexPiece()
    values = Values(strings, piece)
    for start, block in _piece_blocks(text):
        try:
            entry = _entry(block, start, values, piece)
        except BadValue as error:
            entry = _mended_entry(text[start:], start, values, piece)
            if entry is None:
                message = f"{_head(block)} cannot be read: {error}"
                piece.problems.append(ConversionProblem(start, message, is_broken=True))
        if entry:
            piece.entries.append(entry)
    return piece


def _entry(block: model.Block, start: int, values: Values, piece: BibtexPiece) -> Entry | None:
    """None for a block that is no entry. Raises BadValue."""
    if _is_failed(block):
        raise BadValue(_cause(block))
    end = start + len(block.raw or "")
    while isinstance(block, model.ParsingFailedBlock) and block.ignore_error_block:
        block = block.ignore_error_block
    if isinstance(block, model.String):
        piece.defined[block.key.lower()] = values.of(block.value, start)
    if not isinstance(block, model.Entry):
        return None
    entry = Entry(start, end, block.entry_type.lower(), block.key, {})
    for field in block.fields:
        name = field.key.lower()
        if "%" in name:
            name = name.rpartition("\n")[2].strip()
        if name.startswith("%"):
            continue
        if "," in name or "\n" in name:
            raise BadValue(_NOT_A_FIELD)
        _add_field(entry, name, values.of(field.value, start), piece)
    return entry


def _mended_entry(text: str, start: int, values: Values, piece: BibtexPiece) -> Entry | None:
    """An entry that BibTeX would refuse, if all it lacks is its key or a comma, or it has stray words."""
    head = _HEAD.match(text)
    if not head or head[1].lower() in ("string", "preamble"):
        return None
    entry = Entry(start, start + len(text), head[1].lower(), head[3] or "", {})
    at, strays = head.end(), []
    while field := _FIELD_START.match(text, at):
        try:
            value, at = values.first_in(text, field.end(), start)
        except BadValue:
            return None
        strays.append(field["stray"])
        _add_field(entry, field["name"].lower(), value, piece)
    end = _ENTRY_END.match(text, at)
    if not end or not entry.fields:
        return None
    # After a brace too many, there are fields beyond what looks like the end.
    if "=" in _COMMENT.sub("", text[end.end() :].partition("@")[0]):
        return None
    for stray in [*strays, end["stray"]]:
        if words := " ".join(stray.strip(", \t\n").split()):
            piece.remark(start, f"the words {words[:60]!r} are in no field, and were left out")
    return entry._replace(end=start + end.end())


def _add_field(entry: Entry, name: str, value: str, piece: BibtexPiece) -> None:
    value = value.strip()
    if not value or entry.fields.setdefault(name, value) == value:
        return
    if name == "keywords":
        entry.fields[name] += ", " + value
    else:
        piece.remark(entry.start, f"field {name[:60]} is repeated; as in BibTeX, the first counts")


def _head(block: model.Block) -> str:
    return re.split(r"[,=\n]", (block.raw or "")[:60])[0].strip()


def _cause(block: model.Block) -> str:
    error = block.error if isinstance(block, model.ParsingFailedBlock) else None
    reason = error.abort_reason if isinstance(error, BlockAbortedException) else ""
    if "end of file" in reason or "block start" in reason:
        return "a brace or quote is never closed"
    if "comma after entry key" in reason:
        return "the comma after its key is missing"
    return _NOT_A_FIELD
