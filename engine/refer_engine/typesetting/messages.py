"""Reading what groff's programs and macro packages print, in the wordings of 1.22 to 1.24."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple


class Topic(Enum):
    NAME = auto()
    FONT = auto()
    GLYPH = auto()
    MISSING_FILE = auto()
    LOOSE_LINE = auto()
    UNSAFE = auto()
    RECURSION = auto()
    NOISE = auto()
    OTHER = auto()


class Position(NamedTuple):
    """`file` is empty for the text that groff was given. `line` is 0 at the end of it."""

    file: str
    line: int


class GroffMessage(NamedTuple):
    """`subject` is the name that it is about. `calls` are the lines of the macros that were running,
    innermost first, and `position` is the line of the file that was being read."""

    program: str
    position: Position | None
    is_error: bool
    text: str
    topic: Topic = Topic.OTHER
    subject: str = ""
    calls: tuple[Position, ...] = ()


_FILE = r"(?P<file>(?:[A-Za-z]:[\\/])?[^:]*)"
_PROGRAM = r"(?P<program>g?(?:troff|roff|pic|tbl|eqn|grn|chem)|gro[a-z]+|[\w-]+\.tmac|mdoc)"
_KIND = r"(?P<kind>(?:fatal |internal )?(?:macro )?(?:error|warning))(?: \[[^\]]*\])?: *"
_CALL_FORMS = (
    rf"{_FILE}:(?P<line>\d+): backtrace\b.*",
    r"\S+ backtrace: (?:file |pipe )?'(?P<file>.*?)':(?P<line>\d+).*",
)
_FORMS = (
    rf"{_PROGRAM}: ?{_FILE}(?::\(.*?\))?:(?P<line>\d+): *(?:{_KIND})?(?P<text>.*)",
    rf"{_FILE}:(?P<line>\d+): {_KIND}(?P<text>.*)",  # ms until 1.22
    r"(?P<kind>WARNING|ERROR):\((?P<file>.*?)\) input line (?P<line>\d+): *(?P<text>.*)",  # mm until 1.22
    r"(?P<kind>warning): file '(?P<file>.*?)', around line (?P<line>\d+): *(?P<text>.*)",  # tbl until 1.22
    r"(?P<kind>warning|error): (?P<text>page \d+: table .*)",
    r"Line (?P<line>\d+) -- (?P<text>.*)",  # me
    r"(?:mdoc (?P<kind>warning|error): |(?=Usage: ))(?P<text>.*) \(#(?P<line>\d+)\)",
    r"\[(?P<program>mom)\]: (?P<text>(?:.*?\bline (?P<line>\d+))?.*)",
    rf"{_PROGRAM}:(?:[^:\s]+:)? *(?:{_KIND})?(?P<text>.*)",
)
_FOR_OTHER_PROGRAMS = ("pdfroff-option:", "gropdf-info:", "grohtml-info:")
_CANNOT = r"(?:can't|cannot)"
_TOPICS = (
    (Topic.NAME, r"(?:macro|name) [`'](.+?)' not defined.*"),
    (Topic.FONT, rf"{_CANNOT} (?:find|select|load) font (?:description )?[`'](.+?)'.*"),
    (Topic.GLYPH, r"can't find (?:special )?character [`'](.+)'"),
    (Topic.GLYPH, r"(?:special )?character '(.+)' (?:is )?not defined"),
    (Topic.MISSING_FILE, rf"{_CANNOT} (?:open|find)(?: macro file)? [`'](.+?)'.*"),
    (Topic.LOOSE_LINE, r"cannot adjust line(?:; underset .*)?()"),
    (Topic.UNSAFE, r".*(?:not allowed in safer mode|unsafe to run command.*)()"),
    (Topic.RECURSION, r"input stack limit .*()"),
    (Topic.NOISE, r"giving up on this (?:table|picture).*()"),  # It follows the error itself.
    # From 1.24 on, ms says this after tbl's own error, or where we have said that tbl is missing.
    (Topic.NOISE, r"tbl preprocessor failed, or it or soelim was not run.*()"),
    (Topic.NOISE, r"out of memory()"),  # The limit is reported.
    # Until 1.24, nearly any heading draws these on its way into a PDF's bookmarks.
    (Topic.NOISE, r"can't (?:transparently output node|translate .* transparent throughput).*()"),
    (Topic.NOISE, r".* is not encodable in device-independent output.*()"),
)
# A message from these that does not say what it is, is an error. That was so until 1.22.
_PLAIN_ERRORS = re.compile(r"g?(?:troff|pic|tbl|eqn|grn)")

# troff carries on just as it did when this was a warning, before 1.24.
_FORMER_WARNING = "ignoring invalid numeric expression"


def read_messages(printed: str) -> tuple[list[GroffMessage], list[str]]:
    """The messages, and the other lines, which are what the document itself prints with `.tm`."""
    messages, others = [], []
    calls: list[Position] = []
    for line in _joined_lines(printed):
        if call := _match(_CALL_FORMS, line):
            calls.append(Position(call["file"], int(call["line"])))
            continue
        if found := _match(_FORMS, line):
            messages.append(_message(found)._replace(calls=tuple(calls)))
        elif not line.startswith(_FOR_OTHER_PROGRAMS):
            others.append(line)
        calls = []
    return messages, others


def _joined_lines(printed: str) -> Iterator[str]:
    """mom, mdoc and eqn go on with a message in indented lines."""
    for lines in re.split(r"\n(?![ \t])", printed.replace("\r", "")):
        if line := re.sub(r"\s*\n\s*", " ", lines).strip():
            yield line[:2000]


def _match(forms: tuple[str, ...], line: str) -> dict[str, str] | None:
    found = next(filter(None, (re.fullmatch(form, line) for form in forms)), None)
    return found.groupdict("") if found else None


def _message(parts: dict[str, str]) -> GroffMessage:
    program, kind, text = parts.get("program", ""), parts.get("kind", "").lower(), parts["text"]
    if kind:
        is_error = "error" in kind and not text.startswith(_FORMER_WARNING)
    else:
        is_error = bool(_PLAIN_ERRORS.fullmatch(program)) or "Aborting" in text
    # The preprocessors of 1.24 keep the quote that opens the name in an `.lf` line.
    file = parts.get("file", "").removeprefix('"')
    position = Position(file, int(parts["line"])) if parts.get("line") else None
    message = GroffMessage(program, position, is_error, text.replace(" context is ", ": "))
    for topic, form in _TOPICS:
        if found := re.fullmatch(form, text):
            return message._replace(topic=topic, subject=found[1])
    return message
