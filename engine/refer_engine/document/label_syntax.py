"""Label expressions as trees."""

from functools import lru_cache
from typing import NamedTuple

from refer_engine.text import limits


class Expression(NamedTuple):
    """One node, and the part of the expression's text that it covers.

    | operator                     | operands  | `text`, `number`                 |
    |------------------------------|-----------|----------------------------------|
    | field                        |           | the letter, which occurrence     |
    | literal                      |           | the characters                   |
    | @                            |           |                                  |
    | %                            |           | `a A i I`; or the digits, first  |
    | cut                          | one       | -, a count (negative: the last)  |
    | .                            | one       | the function, with any sign      |
    | * <>                         | one       |                                  |
    | list (any number), ~ & \\|    | two       |                                  |
    | ?                            | three     |                                  |
    """

    operator: str
    start: int
    end: int
    operands: tuple["Expression", ...] = ()
    text: str = ""
    number: int = 0
    depth: int = 0

    def contains(self, operator: str) -> bool:
        return self.operator == operator or any(each.contains(operator) for each in self.operands)


class LabelError(Exception):
    """`expression` is set if GNU refer complains and carries on with it."""

    def __init__(self, column: int, message: str, expression: Expression | None = None) -> None:
        super().__init__(message)
        self.column, self.message, self.expression = column, message, expression


class Label(NamedTuple):
    """An expression with its text."""

    text: str
    expression: Expression


@lru_cache(maxsize=256)
def parse_label(text: str) -> Label:
    """Raises LabelError."""
    if len(text) > limits.LABEL_WIDTH:
        raise LabelError(0, f"the expression is longer than the limit of {limits.LABEL_WIDTH:,} characters")
    parser = _Parser(text)
    expression = parser.optional()
    if parser.peek():
        raise parser.unexpected("the end")
    if parser.complaint:
        raise LabelError(*parser.complaint, expression)
    return Label(text, expression)


def _is_letter(character: str) -> bool:
    return character.isascii() and character.isalpha()


def _is_digit(character: str) -> bool:
    return character.isascii() and character.isdigit()


class _Parser:
    """Recursive descent. White space may stand between any two characters outside quotes."""

    def __init__(self, text: str) -> None:
        self.text, self.at, self.nesting = text, 0, 0
        self.complaint: tuple[int, str] | None = None
        self.end = 0

    def peek(self) -> str:
        while self.text[self.at : self.at + 1] in (" ", "\t", "\n"):
            self.at += 1
        return self.text[self.at : self.at + 1]

    def take(self) -> str:
        character = self.peek()
        self.end = self.at = self.at + 1
        return character

    def expect(self, character: str) -> None:
        if self.peek() != character:
            raise self.unexpected(f"'{character}'")
        self.take()

    def unexpected(self, wanted: str) -> LabelError:
        found = f"'{self.peek()}'" if self.peek() else "the end"
        return LabelError(self.at, f"expected {wanted}, but found {found}")

    def node(
        self, operator: str, start: int, *operands: Expression, text: str = "", number: int = 0
    ) -> Expression:
        depth = 1 + max((each.depth for each in operands), default=0)
        self.check_depth(depth)
        return Expression(
            operator, start, max(start, self.end), operands, text=text, number=number, depth=depth
        )

    def check_depth(self, depth: int) -> None:
        if depth > limits.LABEL_DEPTH:
            raise LabelError(self.at, f"the expression nests deeper than the limit of {limits.LABEL_DEPTH}")

    def starts_operand(self) -> bool:
        return _is_letter(self.peek()) or self.peek() in ("@", "'", "%", "(", "<")

    def optional(self) -> Expression:
        return self.conditional() if self.starts_operand() else self.node("list", self.at)

    def conditional(self) -> Expression:
        self.nesting += 1
        self.check_depth(self.nesting)
        left = self.sequence()
        while self.peek() in ("|", "&"):
            left = self.node(self.take(), left.start, left, self.sequence())
        if self.peek() == "?":
            self.take()
            then = self.optional()
            self.expect(":")
            left = self.node("?", left.start, left, then, self.conditional())
        self.nesting -= 1
        return left

    def sequence(self) -> Expression:
        items: list[Expression] = []
        while not items or self.starts_operand():
            item = self.postfix()
            while self.peek() == "~":
                item = self.node(self.take(), item.start, item, self.postfix())
            items.append(item)
        return items[0] if len(items) == 1 else self.node("list", items[0].start, *items)

    def digits(self) -> str:
        found = ""
        while _is_digit(self.peek()):
            found += self.take()
        return found

    def postfix(self) -> Expression:
        operand = self.primary()
        while self.peek() in (".", "+", "-", "*"):
            operator = self.take()
            if operator == ".":
                operand = self.function(operand)
            elif operator == "*":
                operand = self.node("*", operand.start, operand)
            elif digits := self.digits():
                operand = self.node("cut", operand.start, operand, number=int(operator + digits[-18:]))
            else:
                raise self.unexpected(f"a number after '{operator}'")
        return operand

    def function(self, operand: Expression) -> Expression:
        sign = self.take() if self.peek() in ("+", "-") else ""
        if not _is_letter(self.peek()):
            raise self.unexpected("one of l u c r a y n after '.'")
        column, letter = self.at, self.take()
        self.digits()
        if letter not in "lucrayn":
            self.complaint = self.complaint or (column, f"'.{letter}' is none of .l .u .c .r .a .y .n")
            return operand
        return self.node(".", operand.start, operand, text=sign + letter if letter in "yn" else letter)

    def primary(self) -> Expression:
        if not self.starts_operand():
            raise self.unexpected("a field letter, @, %, a quoted string or '('")
        start, first = self.at, self.take()
        if first == "(":
            inner = self.optional()
            self.expect(")")
            return inner._replace(start=start, end=self.end)
        if first == "<":
            inner = self.optional()
            self.expect(">")
            return self.node("<>", start, inner)
        if first == "'":
            return self.node("literal", start, text=self.literal())
        if first == "%":
            return self.serial(start)
        if first == "@":
            return self.node("@", start)
        return self.node("field", start, text=first, number=int(self.digits()[-18:] or 1))

    def literal(self) -> str:
        """A doubled quote is a quote, and the closing one may be left out at the end."""
        pieces = []
        while True:
            piece, _, rest = self.text[self.at :].partition("'")
            pieces.append(piece)
            self.end = self.at = len(self.text) - len(rest)
            if not rest.startswith("'"):
                return "'".join(pieces)
            self.at += 1

    def serial(self, start: int) -> Expression:
        if digits := self.digits():
            return self.node("%", start, text=digits, number=int(digits[-18:]))
        if not _is_letter(self.peek()):
            raise self.unexpected("a number or one of a A i I after '%'")
        column, letter = self.at, self.take()
        if letter not in "aAiI":
            self.complaint = self.complaint or (column, f"'%{letter}' is none of %a %A %i %I, nor a number")
            letter = "a"
        return self.node("%", start, text=letter)
