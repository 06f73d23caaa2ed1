"""The value of a label expression for one reference."""

from collections.abc import Callable
from functools import lru_cache

from refer_engine.citing.reference import Mark, Standing
from refer_engine.citing.sorting import Values, authors_key
from refer_engine.database.dates import letters, split_at_year
from refer_engine.database.names import abbreviate_name, reverse_name, split_name
from refer_engine.document.label_syntax import Expression
from refer_engine.document.settings import Settings
from refer_engine.troff import tokens

# troff's own extension of Roman numerals: w is 5,000 and z 10,000.
_NUMERALS = "ivxlcdmwz"
# Each digit as steps along the numerals from its own place: 4 is i and v in the units, x and l in the tens.
_DIGITS = ("", "0", "00", "000", "01", "1", "10", "100", "1000", "02")
_MAPS: dict[str, Callable[[str], str]] = {
    "l": tokens.lower,
    "u": tokens.upper,
    "c": tokens.small_capitals,
    "r": reverse_name,
}


def roman(number: int) -> str:
    if number >= 40_000:
        return str(number)
    places = reversed(list(enumerate(reversed(str(number)))))
    return "".join(
        _NUMERALS[2 * place + int(step)] for place, digit in places for step in _DIGITS[int(digit)]
    )


@lru_cache(maxsize=256)
def is_variable(expression: Expression) -> bool:
    """Whether references can differ in their tentative labels. If not, the serial is the number."""
    if expression.operator in ("field", "@"):
        return True
    return expression.operator != "*" and any(map(is_variable, expression.operands))


def evaluate(expression: Expression, values: Values, settings: Settings, standing: Standing | None) -> Mark:
    """The label, or the tentative label if there is no `standing` yet."""
    evaluation = _Evaluation(values, settings, standing)
    evaluation.add(expression)
    return Mark(evaluation.text, evaluation.separator)


class _Evaluation:
    __slots__ = ("separator", "settings", "standing", "text", "values")

    def __init__(self, values: Values, settings: Settings, standing: Standing | None) -> None:
        self.values, self.settings, self.standing = values, settings, standing
        self.text = ""
        self.separator: tuple[int, int] | None = None

    def apart(self, expression: Expression) -> str:
        """A value that is only looked at or transformed; a `<>` inside it is lost."""
        return evaluate(expression, self.values, self.settings, self.standing).text

    def add(self, expression: Expression) -> None:
        operator, operands, start = expression.operator, expression.operands, len(self.text)
        if operator == "list":
            for operand in operands:
                self.add(operand)
        elif operator == "|":
            self.add(operands[0])
            if len(self.text) == start:
                self.add(operands[1])
        elif operator in ("&", "?"):
            if self.apart(operands[0]):
                self.add(operands[1])
            elif operator == "?":
                self.add(operands[2])
        elif operator == "~":
            self.add(operands[0])
            if self.text.endswith("-", start):
                self.text = self.text[:-1]
                self.add(operands[1])
        elif operator == "*":
            if self.standing and self.standing.is_shared:
                self.add(operands[0])
        elif operator == "<>":
            is_first = self.separator is None
            self.add(operands[0])
            if is_first:
                self.separator = start, len(self.text)
        else:
            self.text += self.value(expression)

    def value(self, expression: Expression) -> str:
        operator, text, number = expression.operator, expression.text, expression.number
        if operator == "field":
            occurrences = self.values.get(text, ())
            return occurrences[max(number - 1, 0)] if occurrences and number <= len(occurrences) else ""
        if operator == "@":
            return self.standing.authors if self.standing else authors_key(self.values)
        if operator == "%":
            return _serial(text, number, self.standing.serial) if self.standing else ""
        if operator == "cut":
            return tokens.cut(self.apart(expression.operands[0]), number)
        if operator == ".":
            return self.function(text, self.apart(expression.operands[0]))
        return text

    def function(self, name: str, argument: str) -> str:
        if name == "a":
            return abbreviate_name(argument, self.settings.periods)
        if name in _MAPS:
            return _MAPS[name](argument)
        before, part, after = split_at_year(argument) if name[-1] == "y" else split_name(argument)
        if name[0] == "+":
            return before
        return after if name[0] == "-" else part


def _serial(form: str, first: int, earlier: int) -> str:
    if form.isdigit():
        return str(first + earlier).zfill(len(form))
    text = letters(earlier + 1) if form in "aA" else roman(earlier + 1)
    return text.upper() if form.isupper() else text
