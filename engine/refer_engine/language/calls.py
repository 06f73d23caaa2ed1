"""Control lines: which request or macro a line calls, and with what arguments."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from refer_engine.text.source import Source, Span

OPEN_BRACE, CLOSE_BRACE = "\\{", "\\}"
# In a definition these come to mean the same, and anywhere else they print.
DEFERRED_BRACES = ("\\\\{", "\\\\}")
CONDITIONALS = ("if", "ie", "el", "while")
_PREFIXES = frozenset((*CONDITIONALS, "do", "nop"))

_CONTROL_LINE = re.compile(r"^[.'][ \t]*([^\s\\]*)", re.M)
_NAME = re.compile(r"[ \t]*([^\s\\]*)")
_CONDITION = re.compile(
    r"""[ \t]*+!*+(?:
        (?P<quote>[^\w\s\\(.+\-|]) (?:(?!(?P=quote)).)*+ (?P=quote) (?:(?!(?P=quote)).)*+ (?P=quote)
      | [cdrmFS] [ \t]*+ (?:\\[^{\n]|[^\s\\])++
      | [ntoev]
      | (?: \\+[n*]\(.. | \\+w'[^'\n]*+' | \\[^{\n]
          | \( (?:\\+[n*]\(.. | [^()\n] | \( (?:\\+[n*]\(.. | [^()\n])*+ \) )*+ \)
          | [^\s\\] )++
    )""",
    re.X,
)
_BEFORE_NESTED_CALL = re.compile(r"(?:[ \t]|\\+\{)*+[.']")
_BRACE_OR_COMMENT = re.compile(r'\\(?:["#].*|\\?[{}]|\\)')
_UP_TO_COMMENT = re.compile(r'(?:[^\\\n]++|\\[^"#]|\\\Z)*+')
_ARGUMENT = re.compile(r'(?:[ \t]|\\\n)*+(?:"((?:[^"\\]|""|\\.)*+)"?|((?:[^\s\\]|\\[^{}\n])++))', re.S)


class Call(NamedTuple):
    """`start` is where its name is. A brace is given as a call too, named by its escape.

    `is_nested` says that it follows a condition, or that the line before runs on into it.
    """

    start: int
    name: str
    is_nested: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.name)


class Argument(NamedTuple):
    """`span` lies within any quotes."""

    span: Span
    is_quoted: bool

    @property
    def text(self) -> str:
        return self.span.text.replace('""', '"') if self.is_quoted else self.span.text


def read_calls(text: str) -> Iterator[Call]:
    """The calls in some whole lines, and then their braces."""
    for line in _CONTROL_LINE.finditer(text):
        start = line.start()
        is_continued = text.endswith("\\\n", 0, start) and _runs_on(text, start - 1)
        call = Call(line.start(1), line[1], is_continued)
        yield call
        while call.name in _PREFIXES and (nested := nested_call(text, call)):
            yield nested
            call = nested
    if "\\{" in text or "\\}" in text:
        for found in _BRACE_OR_COMMENT.finditer(text):
            if found[0] in (OPEN_BRACE, CLOSE_BRACE, *DEFERRED_BRACES):
                yield Call(found.start(), found[0])


def _runs_on(text: str, line_end: int) -> bool:
    return content_end(text, text.rfind("\n", 0, line_end) + 1, limit=line_end + 1) > line_end


def nested_call(text: str, outer: Call) -> Call | None:
    """The call that a conditional, `.do` or `.nop` makes in its own line."""
    at = outer.end
    if outer.name in ("if", "ie", "while"):
        condition = _CONDITION.match(text, at)
        if condition is None:
            return None
        at = condition.end()
    if outer.name != "do":
        control = _BEFORE_NESTED_CALL.match(text, at)
        if control is None:
            return None
        at = control.end()
    name = _NAME.match(text, at)
    assert name
    return Call(name.start(1), name[1], outer.is_nested or outer.name in CONDITIONALS)


def content_end(text: str, start: int, limit: int | None = None) -> int:
    """Where a line ends or its comment begins. A backslash at its end joins the next line to it."""
    found = _UP_TO_COMMENT.match(text, start, len(text) if limit is None else limit)
    assert found
    return found.end()


def is_in_comment(source: Source, offset: int) -> bool:
    return content_end(source.text, source.line_start(offset)) < offset


def arguments(source: Source, call: Call) -> list[Argument]:
    text, at = source.text, call.end
    end = content_end(text, at)
    found = []
    while word := _ARGUMENT.match(text, at, end):
        is_quoted = word[1] is not None
        found.append(Argument(Span(source, *word.span(1 if is_quoted else 2)), is_quoted))
        at = word.end()
    return found


def words(source: Source, call: Call) -> list[str]:
    return list(_words(source.text[call.end : content_end(source.text, call.end)]))


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    """A book's calls are read again after each edit, and most are as they were."""
    return tuple(argument.text for argument in arguments(Source("", text), Call(0, "")))


def calls_in_line(source: Source, offset: int) -> list[Call]:
    """From left to right, without braces. A line of text has none."""
    line = source.line_span(offset)
    calls = (call for call in read_calls(line.text) if not call.name.startswith("\\"))
    return [call._replace(start=line.start + call.start) for call in calls]
