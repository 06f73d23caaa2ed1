"""The headings of a book, numbered as its macro package will number them."""

import re
from functools import lru_cache
from typing import NamedTuple

from refer_engine.language.calls import Call, content_end, words
from refer_engine.language.manuscript import Manuscript
from refer_engine.language.numbering import NUMBERERS, HeadingCall, Numberer
from refer_engine.language.script import Script
from refer_engine.language.vocabulary import NameKind
from refer_engine.text.source import Source, Span
from refer_engine.troff.escapes import to_unicode

_FONT_MACROS = frozenset(("B", "I", "R", "BI", "CW", "UL", "SM", "SB", "BR", "IR", "RB", "RI", "IB", "XN"))
# These may come between a heading's macro and its text, or within the text.
_PASSED_OVER = frozenset(("", "br", "ft", "ps", "LG", "NL", "ne", "nr", "ds", "ce", "sp", "IX", "pdfhref"))
_CONTROL = re.compile(r"[.'][ \t]*([^\s\\]*)")
_PARAMETER = re.compile(r"\\{1,2}\$([1-9*@])")
_STRING = re.compile(r"\\\*(?:\[([^\]\s]+)\]|\((..)|([^\[(]))")
_MOST_LINES, _LONGEST_TITLE = 6, 200


class Heading(NamedTuple):
    """A lower `level` is a larger part. `line` is that of its macro."""

    level: int
    number: str
    title: str
    line: Span

    @property
    def name(self) -> str:
        return f"{self.number} {self.title}".strip() or self.line.text.strip()


def headings(manuscript: Manuscript) -> list[Heading]:
    """In the order in which they are read."""
    numberer = NUMBERERS[manuscript.package or "ms"]()
    wrappers = _wrappers(manuscript, numberer)
    found = []
    for script, call in manuscript.in_order([*numberer.MACROS, *numberer.SETTINGS, *wrappers]):
        source = script.source
        if call.name in wrappers:
            read = _read_expanded(numberer, _expanded(wrappers[call.name], words(source, call)), script, call)
        else:
            read = _read(numberer, source, call)
        if read:
            title = _readable(_with_strings(read.title or "", manuscript))
            found.append(Heading(read.level, read.number, title, source.line_span(call.start)))
    return found


def _read(numberer: Numberer, source: Source, call: Call) -> HeadingCall | None:
    read = numberer.read(call.name, words(source, call))
    if read and read.title is None:
        return HeadingCall(read.level, read.number, _text_after(source, call, numberer.TITLE_LINES))
    return read


def _text_after(source: Source, call: Call, most: int) -> str:
    text = source.text
    parts: list[str] = []
    start = source.line_end(call.start) + 1
    for _ in range(_MOST_LINES):
        if start >= len(text) or len(parts) == most:
            break
        end = content_end(text, start)
        control = _CONTROL.match(text, start)
        if control is None:
            if start == end and parts:
                break
            parts.append(text[start:end].replace("\\\n", ""))
        elif control[1] in _FONT_MACROS:
            parts.append(" ".join(words(source, Call(control.start(1), control[1]))))
        elif control[1] not in _PASSED_OVER:
            break
        start = source.line_end(end) + 1
    return " ".join(parts)


def title_may_go_on(lines: Span) -> bool:
    """Whether the line after these, of which the first is a heading's macro, could be part of its title."""
    macro, *following, _rest = lines.text.split("\n", _MOST_LINES + 1)
    if any(line.endswith("\\") for line in (macro, *following)):
        return True
    names = {control[1] for control in map(_CONTROL.match, following) if control}
    return len(following) < _MOST_LINES and names <= _FONT_MACROS | _PASSED_OVER


def _wrappers(manuscript: Manuscript, numberer: Numberer) -> dict[str, str]:
    """The book's own macros that make a heading, each with its body."""
    found = {}
    for name in manuscript.callers_of(numberer.MACROS) - set(numberer.MACROS):
        definition = manuscript.macros[name][0]
        if body := definition.body:
            found[name] = definition.place.source.text[body.start : body.end]
        elif original := definition.original:
            found[name] = f".{original} \\$@\n.."
    return found


def _expanded(body: str, given: list[str]) -> str:
    def value(parameter: re.Match[str]) -> str:
        if parameter[1] == "*":
            return " ".join(given)
        if parameter[1] == "@":
            return " ".join(f'"{word}"' for word in given)
        position = int(parameter[1]) - 1
        return given[position] if position < len(given) else ""

    return _PARAMETER.sub(value, body).replace("\\\\", "\\")


def _read_expanded(numberer: Numberer, body: str, script: Script, call: Call) -> HeadingCall | None:
    expansion = _script_of_text(body)
    for inner in expansion.calls(numberer.MACROS)[:1]:
        read = _read(numberer, expansion.source, inner)
        if read and not read.title:
            given = " ".join(words(script.source, call))
            return read._replace(title=given or _text_after(script.source, call, numberer.TITLE_LINES))
        return read
    return None


@lru_cache(maxsize=4096)
def _script_of_text(text: str) -> Script:
    return Script(Source("", text))


def _with_strings(title: str, manuscript: Manuscript) -> str:
    """The book's own strings are put in, if each has just one value."""

    def value(use: re.Match[str]) -> str:
        definitions = manuscript.definitions_of(use[1] or use[2] or use[3], NameKind.STRING)
        if len(definitions) != 1 or definitions[0].kind is not NameKind.STRING:
            return use[0]
        place = definitions[0].place
        text = place.source.text
        return text[place.end : content_end(text, place.end)].lstrip().removeprefix('"')

    return _STRING.sub(value, title) if "\\*" in title else title


@lru_cache(maxsize=8192)
def _readable(title: str) -> str:
    return " ".join(to_unicode(title[: 4 * _LONGEST_TITLE]).split())[:_LONGEST_TITLE]
