"""The shape of a shell script."""

from typing import NamedTuple

from refer_engine.builds.values import Text, Unknown
from refer_engine.text.source import Span


class PlainPart(NamedTuple):
    text: str
    is_quoted: bool


class UnknownPart(NamedTuple):
    """A value that make could not give, or an expansion that we do not follow."""

    unknown: Unknown
    is_quoted: bool


class ParameterPart(NamedTuple):
    """`$name` or `${name[subscript]<operator><operand>}`."""

    name: str
    is_quoted: bool
    span: Span
    subscript: str = ""
    operator: str = ""
    operand: "ShellWord" = ()


class OutputPart(NamedTuple):
    """`$(body)`, or the same in backquotes."""

    body: "Statement"
    is_quoted: bool
    span: Span


WordPart = PlainPart | UnknownPart | ParameterPart | OutputPart
ShellWord = tuple[WordPart, ...]


class Redirection:
    """The `target` of a here-document is its text, which is filled in when the line has ended."""

    def __init__(self, descriptor: str, operator: str, target: ShellWord) -> None:
        self.descriptor, self.operator, self.target = descriptor, operator, target


class ShellAssignment(NamedTuple):
    """`elements` are given for an array."""

    name: str
    appends: bool
    value: ShellWord
    elements: tuple[ShellWord, ...] | None = None


class SimpleCommand(NamedTuple):
    """For `export` and its kin, `assignments` are the operands that have values."""

    assignments: tuple[ShellAssignment, ...]
    words: tuple[ShellWord, ...]
    span: Span


class Redirected(NamedTuple):
    body: "Statement"
    redirections: tuple[Redirection, ...]
    span: Span


class Pipeline(NamedTuple):
    stages: tuple["Statement", ...]


class Negation(NamedTuple):
    body: "Statement"


class StatementList(NamedTuple):
    statements: tuple["Statement", ...]


class Subshell(NamedTuple):
    body: "Statement"


class IfStatement(NamedTuple):
    """Also `a && b` and `a || b`, where the missing branch keeps the status of the test."""

    test: "Statement"
    then: "Statement | None"
    otherwise: "Statement | None"
    span: Span


class ForLoop(NamedTuple):
    name: str
    words: tuple[ShellWord, ...]
    body: "Statement"
    span: Span


class WhileLoop(NamedTuple):
    """Also `until`. How often it runs is never worked out."""

    test: "Statement"
    body: "Statement"
    span: Span


class CaseStatement(NamedTuple):
    word: ShellWord
    arms: tuple[tuple[tuple[ShellWord, ...], "Statement"], ...]
    span: Span


class FunctionDefinition(NamedTuple):
    name: str
    body: "Statement"
    span: Span


Statement = (
    SimpleCommand
    | Redirected
    | Pipeline
    | Negation
    | StatementList
    | Subshell
    | IfStatement
    | ForLoop
    | WhileLoop
    | CaseStatement
    | FunctionDefinition
)


def plain_text(word: ShellWord) -> Text | None:
    """The word, if it has nothing to expand."""
    texts = [part.text for part in word if isinstance(part, PlainPart)]
    return Text(*texts) if len(texts) == len(word) else None
