"""A makefile's variables, and how assignments change them."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from refer_engine.builds.values import Answer, Text, Unknown, one_of, one_of_after
from refer_engine.text.paths import with_slashes
from refer_engine.text.source import Span


class MakeVariable(NamedTuple):
    """`value` is not yet expanded, so that of a simple (`:=`) variable has each `$` doubled.

    `is_forced` is for `override` and the command line. An answer is unknown where the branches of the
    conditional `cause` differ.
    """

    value: Text
    span: Span | None = None
    is_defined: Answer = Answer.YES
    is_simple: Answer = Answer.NO
    is_forced: Answer = Answer.NO
    is_exported: Answer = Answer.NO
    cause: Unknown | None = None


UNDEFINED = MakeVariable(Text(), is_defined=Answer.NO)
Variables = dict[str, MakeVariable]


class MakeAssignment(NamedTuple):
    """`modifiers` are words such as `export` and `override`."""

    name: str
    operator: str
    value: Text
    span: Span
    modifiers: tuple[str, ...] = ()


def escaped(text: Text) -> Text:
    """What expands to this text."""
    pieces: list[str | Unknown] = []
    for piece in text.pieces:
        if isinstance(piece, str):
            pieces.append(piece.replace("$", "$$"))
        elif any("$" in str(each) for each in piece.possible):
            pieces.append(Unknown(piece.span, piece.what, tuple(map(escaped, piece.possible))))
        else:
            pieces.append(piece)
    return Text(*pieces)


def look_up(variables: Mapping[str, MakeVariable], name: str) -> MakeVariable:
    if name in variables:
        return variables[name]
    if name in os.environ:
        return MakeVariable(Text(with_slashes(os.environ[name])), is_exported=Answer.YES)
    return UNDEFINED


def assigned(old: MakeVariable, assignment: MakeAssignment, expand: Callable[[Text], Text]) -> MakeVariable:
    """A variable after `=`, `:=`, `?=` or `+=`."""
    is_override = "override" in assignment.modifiers
    new = old
    if is_override or old.is_forced is not Answer.YES:
        new = _changed(old, assignment, expand)
        if is_override and new is not old:
            new = new._replace(is_forced=Answer.YES)
        elif old.cause and old.is_forced is Answer.UNKNOWN:
            new = either_variable(old.cause, old, [old, new])
    return new._replace(is_exported=Answer.YES) if "export" in assignment.modifiers else new


def _changed(old: MakeVariable, assignment: MakeAssignment, expand: Callable[[Text], Text]) -> MakeVariable:
    value, operator = assignment.value, assignment.operator
    new = old._replace(value=value, span=assignment.span, is_defined=Answer.YES, is_simple=Answer.NO)
    if operator.startswith(":"):
        return new._replace(value=escaped(expand(value)), is_simple=Answer.YES)
    if operator == "=" or old.is_defined is Answer.NO:
        return new
    if operator == "?=":
        if old.cause and old.is_defined is Answer.UNKNOWN:
            return either_variable(old.cause, old, [old, new])._replace(is_defined=Answer.YES)
        return old
    if old.is_simple is Answer.YES:
        value = escaped(expand(value))
    elif old.cause and old.is_simple is Answer.UNKNOWN:
        value = one_of(old.cause, [value, escaped(expand(value))])
    # The line to name for an unknown in the value is one that expands something.
    span = assignment.span if "$" in str(value) else old.span
    whole = Text(old.value, " " if old.value and value else "", value)
    return old._replace(value=whole, span=span, is_defined=Answer.YES)


def either_variable(cause: Unknown, before: MakeVariable, variables: Sequence[MakeVariable]) -> MakeVariable:
    return MakeVariable(
        value=one_of_after(cause, before.value, [each.value for each in variables]),
        span=next((each.span for each in variables if each.span is not before.span), before.span),
        is_defined=Answer.agreed(each.is_defined for each in variables),
        is_simple=Answer.agreed(each.is_simple for each in variables),
        is_forced=Answer.agreed(each.is_forced for each in variables),
        is_exported=Answer.agreed(each.is_exported for each in variables),
        cause=cause,
    )


def merged_variables(cause: Unknown, before: Variables, branches: Sequence[Variables]) -> Variables:
    """The variables after one of several branches."""
    changed = {name for each in branches for name, value in each.items() if value is not before.get(name)}
    return before | {
        name: either_variable(cause, look_up(before, name), [look_up(each, name) for each in branches])
        for name in sorted(changed)
    }
