"""The lines of a makefile, and which of them its conditionals let through."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from refer_engine.builds.make.expansion import MakeExpander, find_outside_references
from refer_engine.builds.make.variables import Variables, merged_variables
from refer_engine.builds.values import Answer, Unknown
from refer_engine.text.source import Source, Span


class MakeLine(NamedTuple):
    """A line with those that continue it."""

    text: str
    span: Span

    @property
    def statement(self) -> str:
        """As one line, without its comment. Spaces before the comment stay: make keeps them in a value."""
        text = self.text
        if "\\\n" in text:
            first, *others = text.split("\\\n")
            text = " ".join([first.rstrip(), *filter(None, (each.strip() for each in others))])
        at = 0
        while "#" in text and (at := find_outside_references(text, "#", at) + 1):
            if not text.endswith("\\#", 0, at):
                text = text[: at - 1]
                break
        return text.replace("\\#", "#").lstrip()


def lines_of(text: str, source: Source) -> Iterator[MakeLine]:
    for line in re.finditer(r"(?:[^\\\n]++|\\.?)++", text, re.S):
        yield MakeLine(line[0], Span(source, *line.span()))


def lines_until(lines: Iterator[MakeLine], opening: str, closing: str) -> list[MakeLine]:
    """The body of a block, which may have others of its kind in it. Both ends are regular expressions."""
    body, depth = [], 1
    for line in lines:
        if re.match(opening, line.text):
            depth += 1
        elif re.match(closing, line.text):
            depth -= 1
            if not depth:
                break
        body.append(line)
    return body


class _OpenConditional:
    """`cause` is set once a test could not be decided. `results` are the variables after each branch."""

    def __init__(self, *, is_settled: bool) -> None:
        self.is_settled, self.is_reading = is_settled, False
        self.cause: Unknown | None = None
        self.before: Variables = {}
        self.results: list[Variables] = []


class Conditionals:
    """Each branch that may be taken is read from the same variables, and their results are merged."""

    def __init__(self, expander: MakeExpander) -> None:
        self._expander = expander
        self._open: list[_OpenConditional] = []

    @property
    def is_reading(self) -> bool:
        return not self._open or self._open[-1].is_reading

    @property
    def assumes(self) -> tuple[Unknown, ...]:
        self._expander.disk.allowance.spend(len(self._open) // 8)
        return tuple(each.cause for each in self._open if each.cause)

    def begin(self, test: Callable[[], Answer], cause: Unknown) -> None:
        self._open.append(_OpenConditional(is_settled=not self.is_reading))
        self.otherwise(test, cause)

    def otherwise(self, test: Callable[[], Answer], cause: Unknown) -> None:
        if not self._open:
            return
        current = self._open[-1]
        self._leave_branch(current)
        answer = Answer.NO if current.is_settled else test()
        if answer is Answer.UNKNOWN and not current.cause:
            current.cause, current.before = cause, self._expander.variables
            self._start_again(current)
        current.is_reading = answer is not Answer.NO
        current.is_settled = current.is_settled or answer is Answer.YES

    def end(self) -> None:
        if not self._open:
            return
        current = self._open.pop()
        self._leave_branch(current)
        if current.cause:
            # Where no test is sure to hold, nothing being done is the first reading.
            results = current.results if current.is_settled else [current.before, *current.results]
            self._expander.variables = merged_variables(current.cause, current.before, results)

    def _leave_branch(self, current: _OpenConditional) -> None:
        if current.cause and current.is_reading:
            current.results.append(self._expander.variables)
            self._start_again(current)

    def _start_again(self, current: _OpenConditional) -> None:
        self._expander.disk.allowance.spend(5 + len(current.before) // 16)
        self._expander.variables = dict(current.before)
