"""The macros, strings and registers that a file defines."""

import re
from typing import NamedTuple
from weakref import WeakKeyDictionary

from refer_engine.language.calls import Call, arguments, content_end
from refer_engine.language.script import Region, RegionKind, Script
from refer_engine.language.vocabulary import NameKind
from refer_engine.text.source import Span

# For each request, what it defines and which argument names that. Those in capitals are mom's.
_DEFINING = {
    **dict.fromkeys(("de", "de1", "am", "am1", "MAC", "als", "ALIAS"), (NameKind.MACRO, 0)),
    **dict.fromkeys(("di", "da", "box", "boxa"), (NameKind.MACRO, 0)),
    **dict.fromkeys(("ds", "ds1", "as", "as1", "STRING", "NEWCOLOR", "XCOLOR"), (NameKind.STRING, 0)),
    **dict.fromkeys(("nr", "aln", "ALIASN", "mk", "length"), (NameKind.REGISTER, 0)),
    "rn": (NameKind.MACRO, 1),
    "rnn": (NameKind.REGISTER, 1),
}
ALIASING = ("als", "ALIAS", "rn")
_COMMENT_LINE = re.compile(r"""[.']?[ \t]*\\["#][ \t]?(.*)""")


class Definition(NamedTuple):
    """`body` is that of a macro which is defined by its lines."""

    kind: NameKind
    name: str
    place: Span
    call: Call
    body: Region | None = None

    @property
    def span(self) -> Span:
        """All its lines."""
        source = self.place.source
        end = max(
            source.line_end(self.place.end), self.body.end if self.body and not self.body.missing else 0
        )
        return Span(source, source.line_start(self.place.start), end)

    @property
    def original(self) -> str | None:
        """The name for which this one is another."""
        if self.call.name not in ALIASING:
            return None
        others = (each.text for each in arguments(self.place.source, self.call) if each.span != self.place)
        return next(others, None)

    @property
    def comment(self) -> list[str]:
        """The comment lines just above it, and then the comment at the end of its first line."""
        source = self.place.source
        lines: list[str] = []
        start = source.line_start(self.place.start)
        while start and (above := _COMMENT_LINE.fullmatch(source.line_span(start - 1).text)):
            lines.insert(0, above[1])
            start = source.line_start(start - 1)
        rest = source.text[content_end(source.text, self.place.end) : source.line_end(self.place.end)]
        if beside := _COMMENT_LINE.fullmatch(rest):
            lines.append(beside[1])
        return [line.strip() for line in lines if re.search(r"\w", line)]


# Each edit makes a new script, and what was found in the old one must go with it.
_found: WeakKeyDictionary[Script, dict[NameKind, list[Definition]]] = WeakKeyDictionary()


def definitions_in(script: Script, kind: NameKind) -> list[Definition]:
    """In order. A name that is put together from escapes is left out."""
    by_kind = _found.setdefault(script, {})
    if kind not in by_kind:
        by_kind[kind] = _read_definitions(script, kind)
    return by_kind[kind]


def _read_definitions(script: Script, kind: NameKind) -> list[Definition]:
    bodies = {each.opener.start: each for each in script.regions if each.kind is RegionKind.DEFINITION}
    found = []
    for call in script.calls(name for name, (defined, _) in _DEFINING.items() if defined is kind):
        _, position = _DEFINING[call.name]
        given = arguments(script.source, call)
        if len(given) > position and not script.is_ignored(call.start):
            place = given[position].span
            if place.text and "\\" not in place.text:
                found.append(Definition(kind, place.text, place, call, bodies.get(call.start)))
    return found
