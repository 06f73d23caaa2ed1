"""The places where a macro, string or register is named."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.language.calls import Call, arguments, calls_in_line, content_end
from refer_engine.language.script import RegionKind, Script
from refer_engine.language.vocabulary import NameKind
from refer_engine.text.source import Span

_EVERY = range(100)
# For each request, the kind of name that it takes, and in which arguments.
NAMING = {
    **dict.fromkeys(("de", "de1", "am", "am1", "MAC", "als", "ALIAS", "rn"), (NameKind.MACRO, range(2))),
    **dict.fromkeys(("em", "blm", "lsm", "ch", "ig", "di", "da", "box", "boxa"), (NameKind.MACRO, range(1))),
    **dict.fromkeys(("asciify", "unformat", "devicem"), (NameKind.MACRO, range(1))),
    **dict.fromkeys(("wh", "dt", "it", "itc", "writem"), (NameKind.MACRO, range(1, 2))),
    **dict.fromkeys(("ds", "ds1", "as", "as1", "STRING", "chop", "substring"), (NameKind.STRING, range(1))),
    **dict.fromkeys(("stringup", "stringdown", "NEWCOLOR", "XCOLOR", "COLOR"), (NameKind.STRING, range(1))),
    **dict.fromkeys(("dei", "dei1", "ami", "ami1"), (NameKind.STRING, range(2))),
    **dict.fromkeys(("nr", "af", "mk", "length"), (NameKind.REGISTER, range(1))),
    **dict.fromkeys(("aln", "ALIASN", "rnn"), (NameKind.REGISTER, range(2))),
    "rm": (NameKind.MACRO, _EVERY),
    "rr": (NameKind.REGISTER, _EVERY),
}
_ESCAPE = re.compile(
    r"""(?P<backslashes>\\+)E?(?P<letter>[*Ygk]|n[+-]?|R(?='))
        (?: \[(?P<long>[^\]\s\\]*) | (?<=R)'(?P<set>[^\s\\']+)
          | \((?P<two>[^\s\\]{2}) | (?P<one>[^\s\\(\[]) )""",
    re.X,
)
_TEST = re.compile(r"[ \t]*!?([dr])[ \t]*([^\s\\]+)")


class Mention(NamedTuple):
    """`short_form` takes in the `(` of an escape that has no brackets, and so only room for a short name.

    `is_partial` says that an escape gives the rest of the name.
    """

    kind: NameKind
    span: Span
    short_form: Span | None = None
    is_partial: bool = False

    @property
    def name(self) -> str:
        return self.span.text


def shares_names(one: NameKind, other: NameKind) -> bool:
    return (one is NameKind.REGISTER) == (other is NameKind.REGISTER)


def mention_at(script: Script, offset: int) -> Mention | None:
    """A cursor on the dot counts as on the name after it."""
    if offset == script.source.line_start(offset) and script.source.text.startswith((".", "'"), offset):
        offset += 1
    touched = (each for each in mentions_in_line(script, offset) if each.span.holds(offset))
    return next((each for each in touched if each.name and not each.is_partial), None)


def mentions_of(script: Script, name: str, kind: NameKind) -> Iterator[Mention]:
    """In order, and not in comments or ignored lines."""
    for mention in _in_lines_with(script, name):
        if mention.name == name and shares_names(kind, mention.kind) and not mention.is_partial:
            yield mention


def partial_mentions_of(script: Script, name: str, kind: NameKind) -> Iterator[Mention]:
    """Those that begin as the name does, and may come to be it."""
    for mention in _in_lines_with(script, name[0]):
        begins_alike = mention.is_partial and mention.name and name.startswith(mention.name)
        if begins_alike and mention.name != name and shares_names(kind, mention.kind):
            yield mention


def _in_lines_with(script: Script, part: str) -> Iterator[Mention]:
    source = script.source
    at = source.text.find(part)
    while at >= 0:
        if not script.is_ignored(at) or script.source.line_end(at) == _region_end(script, at):
            yield from mentions_in_line(script, at)
        at = source.text.find(part, source.line_end(at) + 1)


def _region_end(script: Script, offset: int) -> int | None:
    region = script.region_at(offset)
    return region.end if region else None


def mentions_in_line(script: Script, offset: int) -> list[Mention]:
    source = script.source
    line = source.line_span(offset)
    line = line._replace(end=content_end(source.text, line.start, line.end))
    calls = calls_in_line(source, offset)
    region = script.region_at(offset)
    is_copied = bool(calls) or (region is not None and region.kind is RegionKind.DEFINITION)
    found = [*_in_escapes(line, is_copied), *(each for call in calls for each in _in_call(script, call))]
    return sorted(found, key=lambda mention: mention.span.start)


def _in_call(script: Script, call: Call) -> Iterator[Mention]:
    source = script.source
    if call.name not in ("", "."):
        yield _up_to_escape(NameKind.MACRO, script.name_span(call))
    if call.name in ("if", "ie", "while") and (test := _TEST.match(source.text, call.end)):
        kind = NameKind.MACRO if test[1] == "d" else NameKind.REGISTER
        yield _up_to_escape(kind, Span(source, *test.span(2)))
    elif call.name in NAMING:
        kind, positions = NAMING[call.name]
        for position, argument in enumerate(arguments(source, call)):
            if position in positions:
                plain = argument.span.text.partition("\\")[0]
                yield _up_to_escape(kind, argument.span._replace(end=argument.span.start + len(plain)))


def _up_to_escape(kind: NameKind, span: Span) -> Mention:
    goes_on = re.compile(r"\\+E?[n*$]").match(span.source.text, span.end) is not None
    return Mention(kind, span, is_partial=goes_on)


def _in_escapes(line: Span, is_copied: bool) -> Iterator[Mention]:
    """Where the line is copied before it is read, a doubled backslash begins an escape too."""
    source = line.source
    for found in _ESCAPE.finditer(source.text, line.start, line.end):
        if len(found["backslashes"]) % 2 == 0 and not is_copied:
            continue
        kind = NameKind.STRING if found["letter"] in "*Y" else NameKind.REGISTER
        form = found.lastgroup or "one"
        span = Span(source, *found.span(form))
        if form in ("long", "set"):
            yield _up_to_escape(kind, span)
        else:
            yield Mention(kind, span, short_form=Span(source, found.end("letter"), span.end))
