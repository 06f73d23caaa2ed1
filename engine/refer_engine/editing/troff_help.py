"""What a request, macro, string, register, escape or special character is, for hover and signature help."""

import os
import re
from functools import lru_cache

from refer_engine.editing.blocks import Signature
from refer_engine.editing.preview import Code, Hover, Paragraph, Piece, Preview, bold, listing, paragraph
from refer_engine.language.calls import arguments, calls_in_line, is_in_comment
from refer_engine.language.definitions import Definition
from refer_engine.language.glyphs import glyph_named
from refer_engine.language.manuscript import Manuscript
from refer_engine.language.mentions import mention_at
from refer_engine.language.script import script_of
from refer_engine.language.vocabulary import (
    PREPROCESSORS,
    TROFF,
    KnownName,
    NameKind,
    described,
    packages_with,
    terms,
)
from refer_engine.text.source import Source, Span

_MOST_LINES = 30
_ESCAPE = re.compile(
    r"""\\(?: \((?P<short>..) | \[(?P<long>[^\]\n]*)\] | C'(?P<quoted>[^'\n]*)'
            | f(?P<font>\(..|\[[^\]\n]*\]|[^\\\n]) | s[-+]?\d | \$[\d*@] | [\s\S] )""",
    re.X,
)
_MARKED = re.compile(r"`([^`]+)`")


def troff_hover(manuscript: Manuscript, source: Source, offset: int) -> Hover | None:
    text = source.text
    if mention := mention_at(script_of(source), offset):
        preview = name_preview(manuscript, mention.name, mention.kind)
        if preview:
            return Hover(mention.span, preview)
    for escape in _ESCAPE.finditer(text, source.line_start(offset), source.line_end(offset) + 1):
        if escape.start() <= offset < escape.end() and not is_in_comment(source, escape.start()):
            preview = _escape_preview(escape)
            span = Span(source, escape.start(), min(escape.end(), source.line_end(offset)))
            return Hover(span, preview) if preview else None
    return None


def name_preview(manuscript: Manuscript, name: str, kind: NameKind) -> Preview:
    """The book's own macro hides the package's, whereas its string or register is a setting of that one."""
    definitions = manuscript.definitions_of(name, kind)
    term = terms(manuscript.package, kind).get(name)
    own = definition_preview(definitions[0], others=len(definitions) - 1) if definitions else []
    if term and not (own and kind is NameKind.MACRO):
        return [*term_preview(term, kind), *own]
    if own or manuscript.package is None or not (owners := packages_with(name, kind)):
        return own
    where = f" is a {kind} of {' and '.join(owners)}, but this document is for {manuscript.package}."
    return [paragraph(Code(_as_typed(name, kind)), where)]


def term_preview(term: KnownName, kind: NameKind) -> Preview:
    usage = f".{term.usage}" if kind is NameKind.MACRO else _as_typed(term.name, kind)
    head = paragraph(Code(usage), f" ({origin_of(term, kind)})")
    return [head, _explained(term.meaning)] if term.meaning else [head]


def origin_of(term: KnownName, kind: NameKind) -> str:
    if term.owner == PREPROCESSORS:
        return "for a preprocessor"
    if term.owner == TROFF and kind is NameKind.MACRO:
        return "request" if term.name.islower() else "groff macro"
    return f"{term.owner} {kind}"


def definition_preview(definition: Definition, others: int = 0) -> Preview:
    lines = definition.span.text.split("\n")
    shown = lines if len(lines) <= _MOST_LINES else [*lines[:_MOST_LINES], "…"]
    comment = [paragraph(line) for line in definition.comment[-_MOST_LINES:]]
    place = definition.place
    where: list[Piece] = [Code(f"{os.path.basename(place.source.path)}:{place.line}")]
    if others:
        where.append(f", and {others} more")
    return [*comment, listing("\n".join(shown)), paragraph(*where)]


def _as_typed(name: str, kind: NameKind) -> str:
    forms = {NameKind.MACRO: ".{}", NameKind.STRING: "\\*[{}]", NameKind.REGISTER: "\\n[{}]"}
    return forms.get(kind, "{}").format(name)


def _explained(meaning: str) -> Paragraph:
    parts = _MARKED.split(meaning)
    return paragraph(*(Code(part) if position % 2 else part for position, part in enumerate(parts)))


@lru_cache(maxsize=4096)
def plain(meaning: str) -> str:
    return _MARKED.sub(r"\1", meaning)


def _escape_preview(escape: re.Match[str]) -> Preview:
    if glyph := glyph_named(escape["short"] or escape["long"] or escape["quoted"] or ""):
        return [paragraph(bold(glyph.text), f" {glyph.description}")]
    term = described(TROFF, NameKind.ESCAPE).get(escape[0][1])
    if term is None:
        return []
    preview = [paragraph(Code(term.usage.rstrip("\n")), " (escape)"), _explained(term.meaning)]
    if font := described(TROFF, NameKind.FONT).get((escape["font"] or "").strip("([]")):
        preview.insert(0, paragraph(Code(font.name), f": {font.meaning}"))
    return preview


def is_among_arguments(source: Source, offset: int) -> bool:
    """It needs only the line, so it can answer at once in prose."""
    calls = calls_in_line(source, offset)
    return bool(calls) and calls[0].end < offset and not is_in_comment(source, offset)


def troff_signature(manuscript: Manuscript, source: Source, offset: int) -> Signature | None:
    calls = [call for call in calls_in_line(source, offset) if call.end < offset]
    if not calls:
        return None
    call = calls[-1]
    if definitions := manuscript.macros.get(call.name):
        parameters, meaning = _own_parameters(definitions[0]), " ".join(definitions[0].comment[-5:])
    elif term := terms(manuscript.package, NameKind.MACRO).get(call.name):
        parameters, meaning = term.parameters, plain(term.meaning)
    else:
        return None
    if not parameters:
        return None
    ends = (each.span.end + 1 if each.is_quoted else each.span.end for each in arguments(source, call))
    active = sum(end < offset for end in ends)
    if parameters[-1].rstrip("]").endswith("..."):
        active = min(active, len(parameters) - 1)
    usage = " ".join([f".{call.name}", *parameters])
    return Signature(usage, parameters, min(active, len(parameters)), meaning)


def _own_parameters(definition: Definition) -> list[str]:
    """As a comment such as `.\\" .NAME first second` names them, or else by the numbers that it uses."""
    for line in definition.comment:
        usage = re.fullmatch(rf"(?:[Uu]sage:\s*)?\.{re.escape(definition.name)}((?: +\S+){{1,9}})", line)
        if usage:
            return usage[1].split()
    used = re.findall(r"\\\$([1-9*@])", definition.span.text)
    count = max((int(each) for each in used if each.isdigit()), default=0)
    numbered = [f"${number}" for number in range(1, count + 1)]
    return [*numbered, "arguments..."] if "*" in used or "@" in used else numbered
