"""The tests of GNU's, BSD's and automake's conditionals."""

import os
import re

from refer_engine.builds.make.expansion import MakeExpander, split_arguments
from refer_engine.builds.make.variables import look_up
from refer_engine.builds.values import Answer, Text, decided, is_blank
from refer_engine.text.source import Span


def test_of(directive: str, text: str, expander: MakeExpander, span: Span) -> Answer:
    """`directive` is a word such as `ifeq` or `.ifndef`."""
    if directive in ("ifdef", "ifndef"):
        name = expander.expand(text, span).known
        answer = Answer.UNKNOWN if name is None else _has_value(name.strip(), expander)
    elif directive in ("ifeq", "ifneq"):
        answer = _are_equal(text, expander, span)
    elif directive in (".ifdef", ".ifndef") and re.fullmatch(r"[\w.]+", text):
        answer = look_up(expander.variables, text).is_defined
    elif directive == ".if":
        answer = _bsd_test(text, expander, span)
    else:
        answer = Answer.UNKNOWN
    return answer.negated() if directive.endswith(("ndef", "neq")) else answer


def _has_value(name: str, expander: MakeExpander) -> Answer:
    return decided(bool, look_up(expander.variables, name).value)


def _are_equal(text: str, expander: MakeExpander, span: Span) -> Answer:
    if quoted := re.fullmatch(r"""("[^"]*"|'[^']*')\s+("[^"]*"|'[^']*')""", text):
        sides = [quoted[1][1:-1], quoted[2][1:-1]]
    elif (
        text.startswith("(") and text.endswith(")") and len(sides := split_arguments(text[1:-1], "(", 2)) == 2
    ):
        sides = [sides[0].rstrip(), sides[1].lstrip()]
    else:
        return Answer.UNKNOWN
    return decided(str.__eq__, *(expander.expand(side, span) for side in sides))


def _bsd_test(text: str, expander: MakeExpander, span: Span) -> Answer:
    """Terms joined by `&&` and `||`. With brackets around any, the answer is unknown."""
    if re.search(r"(?<![\w$])\(", text):
        return Answer.UNKNOWN
    alternatives = [
        _all([_bsd_term(term.strip(), expander, span) for term in alternative.split("&&")])
        for alternative in text.split("||")
    ]
    return _all([each.negated() for each in alternatives]).negated()


def _all(answers: list[Answer]) -> Answer:
    return Answer.NO if Answer.NO in answers else Answer.agreed(answers)


def _bsd_term(term: str, expander: MakeExpander, span: Span) -> Answer:
    if term.startswith("!") and not term.startswith("!", 1):
        return _bsd_term(term[1:].lstrip("! \t"), expander, span).negated()
    if call := re.fullmatch(r"(defined|empty|exists)\((.*)\)", term):
        if call[1] == "empty":
            return is_blank(expander.expand(f"${{{call[2]}}}", span))
        name = expander.expand(call[2], span).known
        if name is None:
            return Answer.UNKNOWN
        if call[1] == "exists":
            return Answer.of(expander.disk.exists(os.path.join(expander.folder, name)))
        return look_up(expander.variables, name).is_defined
    if comparison := re.fullmatch(r'("[^"]*"|[^\s=!]+)\s*([=!])=\s*("[^"]*"|[^\s\d]\S*)', term):
        sides = (expander.expand(Text(comparison[number].strip('"')), span) for number in (1, 3))
        answer = decided(str.__eq__, *sides)
        return answer if comparison[2] == "=" else answer.negated()
    return Answer.UNKNOWN
