"""The variables of a shell at one point in a script."""

import os
from collections.abc import Mapping, Sequence

from refer_engine.builds.values import Text, Unknown, one_of, one_of_after, spaced
from refer_engine.text.source import Span

ARGUMENTS = "@"
UNKNOWN_ARGUMENTS = "the script's arguments"


class ShellState:
    """`variables` are those that the build has set; PWD is the folder. The arguments are the array "@".

    `is_live` is false after `exit`, `return`, `break` and `continue`.
    """

    def __init__(self, folder: Text, environment: Mapping[str, Text]) -> None:
        self.variables = {**environment, "PWD": folder}
        self.exported = set(environment)
        self.arrays: dict[str, tuple[Text, ...]] = {ARGUMENTS: ()}
        self.is_live = True

    @property
    def folder(self) -> Text:
        return self.variables["PWD"]

    @property
    def environment(self) -> dict[str, Text]:
        return {name: value for name, value in self.variables.items() if name in self.exported}

    @property
    def size(self) -> int:
        return len(self.variables) + len(self.arrays)

    def copy(self) -> "ShellState":
        state = ShellState(self.folder, {})
        state.variables, state.arrays = dict(self.variables), dict(self.arrays)
        state.exported, state.is_live = set(self.exported), self.is_live
        return state

    def get(self, name: str) -> Text | None:
        if name in self.arrays:
            return self.arrays[name][0] if self.arrays[name] else None
        if name in self.variables:
            return self.variables[name]
        return Text(os.environ[name]) if name in os.environ else None

    def set(self, name: str, value: Text) -> None:
        self.variables[name] = value
        self.arrays.pop(name, None)
        if name in os.environ:
            self.exported.add(name)

    def argument(self, number: int) -> Text | None:
        """From 1. After an argument that may be several or none, the rest have no known places."""
        arguments = self.arrays[ARGUMENTS][:number]
        for argument in arguments:
            if argument.unknowns and not argument.start and not argument.end:
                return argument if argument is arguments[-1] else Text(argument.unknowns[0].opened())
        return arguments[-1] if len(arguments) == number else None


def unknown_arguments(span: Span) -> tuple[Text, ...]:
    return (Text(Unknown(span, UNKNOWN_ARGUMENTS)),)


def merged(cause: Unknown, before: ShellState, states: Sequence[ShellState]) -> ShellState:
    """The state after one of several branches from `before`."""
    live = [state for state in states if state.is_live]
    if len(live) < 2:
        return live[0] if live else states[0]
    result = live[0].copy()
    for name in dict.fromkeys(name for state in live for name in state.variables):
        values = [state.get(name) or Text() for state in live]
        result.variables[name] = one_of_after(cause, before.get(name) or Text(), values)
    for name in dict.fromkeys(name for state in live for name in state.arrays):
        arrays = [state.arrays.get(name, ()) for state in live]
        result.arrays[name] = _one_array(cause, arrays)
    result.exported = {name for state in live for name in state.exported}
    return result


def _one_array(cause: Unknown, arrays: list[tuple[Text, ...]]) -> tuple[Text, ...]:
    """The elements that all have, then one that stands for the rest and is divided at spaces."""
    shared = 0
    while all(len(each) > shared and each[shared] == arrays[0][shared] for each in arrays):
        shared += 1
    rests = [each[shared:] for each in arrays]
    if not any(rests):
        return arrays[0]
    if any(len(element.words()) != 1 for rest in rests for element in rest):
        return (*arrays[0][:shared], Text(cause.opened()))
    return (*arrays[0][:shared], one_of(cause, map(spaced, rests)))


def forget_changes(cause: Unknown, earlier: ShellState, later: ShellState) -> None:
    """What still changes in a loop's second round may become anything."""
    for name, value in later.variables.items():
        old = earlier.get(name) or Text()
        if value != old and {*map(str, value.readings())} != {*map(str, old.readings())}:
            later.variables[name] = Text(cause.opened())
    for name, array in later.arrays.items():
        if array != earlier.arrays.get(name):
            later.arrays[name] = (Text(cause.opened()),)
