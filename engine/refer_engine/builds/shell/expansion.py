"""From the words of a command to its arguments: braces, variables, output, splitting and wildcards."""

import glob
import re
from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from itertools import groupby
from typing import NamedTuple

from refer_engine.builds.disk import Disk, PastLimitError, has_wildcard
from refer_engine.builds.shell.state import ARGUMENTS, ShellState
from refer_engine.builds.shell.syntax import (
    OutputPart,
    ParameterPart,
    PlainPart,
    ShellWord,
    UnknownPart,
    WordPart,
)
from refer_engine.builds.values import Answer, Text, Unknown, computed, decided, one_of, spaced

_LONGEST_TRIMMED = 1024
_MOST_FROM_BRACES = 1000
_BRACES = re.compile(r"\{(?:([^{},]*(?:,[^{},]*)+)|(\d{1,3})\.\.(\d{1,3}))\}")


class Segment(NamedTuple):
    """Part of an argument. If it is not quoted, it is still to be divided and matched against files."""

    text: Text
    is_quoted: bool


class WordExpander:
    """`output_of` runs a command substitution."""

    def __init__(self, state: ShellState, disk: Disk, output_of: Callable[[OutputPart], Text]) -> None:
        self._state, self._disk, self._output_of = state, disk, output_of

    def text(self, word: ShellWord) -> Text:
        """As one string, which is how an assignment or a redirection takes it."""
        return spaced(Text(*(each.text for each in group)) for group in self._groups(word))

    def pattern(self, word: ShellWord) -> Text:
        return spaced(Text(*map(_as_pattern, group)) for group in self._groups(word))

    def segments(self, words: Iterable[ShellWord]) -> list[list[Segment]]:
        """A group for each word, or for each element where a word names a whole array."""
        return [
            group for word in words for each in self._without_braces(word) for group in self._groups(each)
        ]

    def _without_braces(self, word: ShellWord) -> list[ShellWord]:
        if not any(isinstance(part, PlainPart) and "{" in part.text for part in word):
            return [word]
        words: list[ShellWord] = [()]
        for is_bare, parts in groupby(word, lambda part: isinstance(part, PlainPart) and not part.is_quoted):
            options: list[ShellWord] = [tuple(parts)]
            if is_bare:
                text = "".join(part.text for part in options[0] if isinstance(part, PlainPart))
                options = [(PlainPart(each, False),) for each in self._braces(text)]
            self._disk.allowance.spend(len(words) * len(options) * len(word))
            words = [start + option for start in words for option in options]
        return words

    def _braces(self, text: str) -> list[str]:
        done, pending = [], [text]
        while pending:
            text = pending.pop()
            self._disk.allowance.spend(2, len(text) * 8)
            if not (found := _BRACES.search(text)):
                done.append(text)
                continue
            if found[1] is not None:
                items = found[1].split(",")
            else:
                width = len(found[2]) if found[2].startswith("0") else 0
                items = [str(number).zfill(width) for number in range(int(found[2]), int(found[3]) + 1)]
            if len(done) + len(pending) + len(items) > _MOST_FROM_BRACES:
                raise PastLimitError
            self._disk.allowance.spend(0, len(text) * len(items))
            pending += (text[: found.start()] + item + text[found.end() :] for item in reversed(items))
        return done

    def _groups(self, word: ShellWord) -> list[list[Segment]]:
        groups: list[list[Segment]] = [[]]
        for at, part in enumerate(word):
            if isinstance(part, ParameterPart) and (elements := self._elements(part)) is not None:
                for number, element in enumerate(elements):
                    if number:
                        groups.append([])
                    # Where branches gave an array different elements, one element stands for them all.
                    is_several = any(unknown.possible for unknown in element.unknowns)
                    groups[-1].append(Segment(element, part.is_quoted and not is_several))
            elif (
                at == 0
                and isinstance(part, PlainPart)
                and not part.is_quoted
                and re.match("~(/|$)", part.text)
            ):
                groups[-1] += (
                    Segment(self._state.get("HOME") or Text("~"), True),
                    Segment(Text(part.text[1:]), False),
                )
            else:
                groups[-1].append(Segment(self._value(part), part.is_quoted))
            self._disk.allowance.spend(2, groups[-1][-1].text.size if groups[-1] else 0)
        self._disk.allowance.spend(len(groups))
        return groups

    def _elements(self, part: ParameterPart) -> tuple[Text, ...] | None:
        """The elements, if the part names a whole array."""
        name = ARGUMENTS if part.name == "*" else part.name
        if name not in self._state.arrays or (name != ARGUMENTS and part.subscript not in ("@", "*")):
            return None
        elements = self._state.arrays[name]
        self._disk.allowance.spend(len(elements), sum(each.size for each in elements))
        if part.operator:
            elements = tuple(self._operated(part, each) for each in elements or [None])
        return (spaced(elements),) if "*" in (part.name, part.subscript) else elements

    def _value(self, part: WordPart) -> Text:
        if isinstance(part, PlainPart):
            return Text(part.text)
        if isinstance(part, UnknownPart):
            return Text(part.unknown)
        if isinstance(part, OutputPart):
            return self._output_of(part)
        return self._operated(part, self._parameter(part))

    def _parameter(self, part: ParameterPart) -> Text | None:
        state = self._state
        if part.name in ("0", "BASH_SOURCE"):
            return state.get("0")
        if part.name.isdecimal() and len(part.name) < 4:
            return state.argument(int(part.name))
        if part.name in ("#", "?", "$", "!", "-", "RANDOM") or part.subscript not in ("", "0", "@", "*"):
            return Text(Unknown(part.span, f"${part.name}"))
        return state.get(part.name)

    def _operated(self, part: ParameterPart, value: Text | None) -> Text:
        operator = part.operator.removeprefix(":")
        if operator in ("-", "=", "+"):
            return self._defaulted(part, value)
        if value is None:
            # Whoever runs the build may set it. An argument that was not given is simply empty.
            is_argument = part.name.isdecimal() or part.name in "@*"
            return Text() if is_argument else Text(Unknown(part.span, f"the unset variable {part.name}"))
        if operator in ("", "?"):
            return value
        if value.size > _LONGEST_TRIMMED:
            return Text(Unknown(part.span, "this expansion"))
        self._disk.allowance.spend(20 + value.size)
        if operator in ("/", "//"):
            return computed(lambda *strings: _replaced(part, *strings), value, self.text(part.operand))
        return computed(lambda *strings: _trimmed(operator, *strings), value, self.pattern(part.operand))

    def _defaulted(self, part: ParameterPart, value: Text | None) -> Text:
        is_set = Answer.of(value is not None)
        if value is not None and part.operator.startswith(":") and not value.start and not value.end:
            is_set = decided(bool, value)
        operator = part.operator.removeprefix(":")
        if is_set is Answer.of(operator != "+"):
            return Text() if operator == "+" else value or Text()
        result = self.text(part.operand)
        if value is not None and is_set is Answer.UNKNOWN:
            others = [Text()] if operator == "+" else [each for each in value.readings() if each]
            result = one_of(value.unknowns[0], [result, *others])
        if operator == "=":
            self._state.set(part.name, result)
        return result


def _as_pattern(segment: Segment) -> Text:
    if not segment.is_quoted:
        return segment.text
    return Text(*(glob.escape(each) if isinstance(each, str) else each for each in segment.text.pieces))


def _trimmed(operator: str, value: str, pattern: str) -> str:
    cuts = list(range(len(value) + 1))
    if operator in ("%", "##"):
        cuts.reverse()
    for cut in cuts:
        if operator.startswith("%") and fnmatchcase(value[cut:], pattern):
            return value[:cut]
        if operator.startswith("#") and fnmatchcase(value[:cut], pattern):
            return value[cut:]
    return value


def _replaced(part: ParameterPart, value: str, operand: str) -> str | Text:
    old, _, new = operand.partition("/")
    if has_wildcard(old) or old[:1] in "#%" or len(new) > _LONGEST_TRIMMED:
        return Text(Unknown(part.span, "this expansion"))
    return value.replace(old, new, 1 if part.operator == "/" else -1)


def unknowns_in(groups: list[list[Segment]]) -> list[Unknown]:
    return [unknown for group in groups for segment in group for unknown in segment.text.unknowns]


def arguments_of(
    groups: list[list[Segment]], choice: Mapping[Unknown, Text], folder: Text, disk: Disk
) -> list[Text]:
    """Divide what is not quoted at white space, and match its wildcards."""
    arguments = []
    for group in groups:
        divided: list[list[Segment]] = [[]]
        for text, is_quoted in group:
            for piece in text.chosen(choice).pieces or ("",):
                if is_quoted or isinstance(piece, Unknown):
                    divided[-1].append(Segment(Text(piece), True))
                    continue
                parts = re.split(r"[ \t\n]+", piece)
                disk.allowance.spend(3 * len(parts))
                for number, each in enumerate(parts):
                    if number:
                        divided.append([])
                    if each:
                        divided[-1].append(Segment(Text(each), False))
        for segments in filter(None, divided):
            arguments += _matched(segments, folder, disk)
    return arguments


def _matched(segments: list[Segment], folder: Text, disk: Disk) -> list[Text]:
    argument = Text(*(segment.text for segment in segments))
    if not any(has_wildcard(text.start) for text, is_quoted in segments if not is_quoted):
        return [argument]
    pattern = Text(*map(_as_pattern, segments))
    if pattern.known is None or folder.known is None:
        return [Text((pattern.unknowns + folder.unknowns)[0].opened(), re.split(r"[*?\]]", pattern.end)[-1])]
    names = disk.matching(pattern.start, folder.start) if pattern.known != "[" else []
    disk.allowance.spend(len(names))
    return [Text(name) for name in names] or [argument]
