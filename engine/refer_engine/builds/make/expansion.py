"""Expanding make's references to variables and functions."""

import os
import re
from collections.abc import Callable, Iterator, Mapping

from refer_engine.builds.disk import Disk, PastLimitError
from refer_engine.builds.make.functions import ARGUMENT_COUNTS, apply_function, apply_modifiers, each_word
from refer_engine.builds.make.variables import Variables, look_up
from refer_engine.builds.programs import is_known_program, program_name
from refer_engine.builds.shell.interpreter import output_of
from refer_engine.builds.values import Answer, Text, Unknown, computed, is_empty, one_of
from refer_engine.text.paths import with_slashes
from refer_engine.text.source import Span

_MOST_NESTING = 50
_BRACKETS = {"(": re.compile(r"[(),]"), "{": re.compile(r"[{},]")}
_FUNCTION = re.compile(r"([a-z-]+)[ \t\n]+")
_OTHER_NAMES = {".IMPSRC": "<", ".ALLSRC": "^", ">": "^", "?": "^", ".TARGET": "@"}


def end_of_reference(text: str, dollar: int) -> int:
    """Past the end of the text, if the reference is never closed."""
    opening = text[dollar + 1 : dollar + 2]
    if opening not in _BRACKETS:
        return dollar + 2
    depth = 0
    for bracket in _BRACKETS[opening].finditer(text, dollar):
        if bracket[0] != ",":
            depth += 1 if bracket[0] == opening else -1
            if not depth:
                return bracket.end()
    return len(text) + 1


def find_outside_references(text: str, characters: str, start: int = 0) -> int:
    """The place of the first of the characters that is not within a reference; -1 if there is none."""
    wanted = re.compile(f"[${characters}]")
    while found := wanted.search(text, start):
        if found[0] != "$":
            return found.start()
        start = end_of_reference(text, found.start())
    return -1


def split_arguments(text: str, opening: str, most: int | None = None) -> list[str]:
    arguments: list[str] = []
    start, depth = 0, 0
    for found in _BRACKETS[opening].finditer(text):
        if found[0] != ",":
            depth += 1 if found[0] == opening else -1
        elif not depth and len(arguments) + 1 != most:
            arguments.append(text[start : found.start()])
            start = found.end()
    return [*arguments, text[start:]]


class MakeExpander:
    """`bound` holds the variables of a recipe, `call` or `foreach`, whose values are already expanded.

    `is_template` is for automake, where `configure` gives the values that the makefile does not.
    `evaluate` takes the text of an `eval`, and the undecided test that it is under.
    """

    def __init__(self, variables: Variables, folder: str, disk: Disk, *, is_template: bool) -> None:
        self.variables, self.folder, self.disk, self.is_template = variables, folder, disk, is_template
        self.bound: Mapping[str, Text] = {}
        self.evaluate: Callable[[Text, Span, Unknown | None], None] = lambda *_: None
        self._expanding: set[str] = set()
        self._undecided: Unknown | None = None
        self._depth = 0

    def expand(self, text: Text | str, span: Span) -> Text:
        self._depth += 1
        if self._depth > _MOST_NESTING:
            raise PastLimitError
        parts: list[str | Unknown | Text] = []
        for piece in (text,) if isinstance(text, str) else text.pieces:
            if isinstance(piece, str):
                parts += self._expand_string(piece, span)
            elif any("$" in str(each) for each in piece.possible):
                parts.append(one_of(piece, [self._expand_if(piece, each, span) for each in piece.possible]))
            else:
                parts.append(piece)
        self._depth -= 1
        self.disk.allowance.spend(len(parts))
        return Text(*parts)

    def _expand_if(self, cause: Unknown, text: Text | str, span: Span) -> Text:
        outer, self._undecided = self._undecided, cause
        result = self.expand(text, span)
        self._undecided = outer
        return result

    def _expand_string(self, text: str, span: Span) -> Iterator[str | Text]:
        self.disk.allowance.spend(1 + (text.count("(") + text.count("{") + text.count(",")) // 4, len(text))
        at = 0
        while (dollar := text.find("$", at)) >= 0:
            yield text[at:dollar]
            at = end_of_reference(text, dollar)
            following = text[dollar + 1 : dollar + 2]
            if following in _BRACKETS:
                value = self._reference(text[dollar + 2 : at - 1], following, span)
            else:
                value = Text(following) if following in "$" else self.value_of(following, span)
            self.disk.allowance.spend(3, value.size)
            yield value if value or not _needs_value(text, dollar, at) else self._unset(text[dollar:at], span)
        yield text[at:]

    def _unset(self, reference: str, span: Span) -> Text:
        name = reference[2:-1]
        if not name.isidentifier() or name in self.variables or name in self.bound or name in os.environ:
            return Text()
        return Text(Unknown(span, f"the unset variable {name}"))

    def value_of(self, name: str, span: Span) -> Text:
        name = _OTHER_NAMES.get(name, name)
        if name in self.bound:
            return self.bound[name]
        if re.fullmatch(r"[<^@*+][DF]", name):
            return apply_modifiers(self.value_of(name[0], span), "H" if name[1] == "D" else "T") or Text()
        variable = look_up(self.variables, name)
        if variable.is_defined is Answer.NO and self.is_template:
            return _configured(name, span)
        if name in self._expanding:
            return Text(Unknown(variable.span or span, f"the variable {name} within itself"))
        self._expanding.add(name)
        value = self.expand(variable.value, variable.span or span)
        self._expanding.discard(name)
        return value

    def _reference(self, inner: str, opening: str, span: Span) -> Text:
        if function := _FUNCTION.match(inner):
            return self._function(function[1], inner[function.end() :], opening, span)
        return computed(lambda reference: self._modified(reference, span), self.expand(inner, span))

    def _modified(self, reference: str, span: Span) -> Text:
        name, _, modifiers = reference.partition(":")
        value = self.value_of(name, span)
        if modifiers:
            self._charge_for_words(value, len(modifiers))
        modified = apply_modifiers(value, modifiers)
        return Text(Unknown(span, f"the modifier :{modifiers[:20]}")) if modified is None else modified

    def _charge_for_words(self, words: Text, growth: int) -> None:
        """Before the work is done: each word may be compared with, or grow by, `growth` characters."""
        count = str(words).count(" ") + 1 + 50 * len(words.unknowns)
        self.disk.allowance.spend(count, count * growth)

    def _function(self, name: str, text: str, opening: str, span: Span) -> Text:
        if name in ARGUMENT_COUNTS:
            arguments = [
                self.expand(each, span) for each in split_arguments(text, opening, ARGUMENT_COUNTS[name])
            ]
            if len(arguments) == ARGUMENT_COUNTS[name]:
                growth = sum(each.size for each in arguments[:-1])
                self._charge_for_words(arguments[-1], growth)
                if name == "subst":
                    self.disk.allowance.spend(0, arguments[-1].size * arguments[1].size)
                return apply_function(name, arguments)
        match name, split_arguments(text, opening, 3 if name in ("if", "foreach") else None):
            case "if", [test, then, *otherwise]:
                return self._if(self.expand(test.strip(), span), then, "".join(otherwise), span)
            case "or" | "and", tests:
                return self._or_and(name, tests, span)
            case "foreach", [variable, words, body]:
                return self._foreach(str(self.expand(variable, span)).strip(), words, body, span)
            case "call", [variable, *given]:
                values = [self.expand(each, span) for each in given]
                return computed(
                    lambda callee: self._call(callee.strip(), values, span), self.expand(variable, span)
                )
            case "wildcard" | "abspath" | "realpath", _:
                return each_word(self.expand(text, span), lambda word: self._paths(name, word))
            case "shell", _:
                return output_of(self.expand(text, span), self.folder, span, self.disk)
            case "eval", _:
                self.evaluate(self.expand(text, span), span, self._undecided)
                return Text()
            case "info" | "warning" | "error", _:
                return Text()
        return Text(Unknown(span, f"the function {name}"))

    def _if(self, test: Text, then: str, otherwise: str, span: Span) -> Text:
        answer = is_empty(test).negated()
        if answer is not Answer.UNKNOWN:
            return self.expand(then if answer is Answer.YES else otherwise, span)
        cause = test.unknowns[0]
        return one_of(cause, [self._expand_if(cause, each, span) for each in (then, otherwise)])

    def _or_and(self, name: str, tests: list[str], span: Span) -> Text:
        value = Text()
        for test in tests:
            value = self.expand(test.strip(), span)
            if value.unknowns:
                return Text(value.unknowns[0].opened())
            if bool(value) == (name == "or"):
                break
        return value

    def _with(self, bound: Mapping[str, Text], action: Callable[[], Text]) -> Text:
        outer, self.bound = self.bound, {**self.bound, **bound}
        self.disk.allowance.spend(len(self.bound))
        result = action()
        self.bound = outer
        return result

    def _foreach(self, variable: str, words: str, body: str, span: Span) -> Text:
        listed = self.expand(words, span)
        cause = listed.unknowns[0] if listed.unknowns else self._undecided
        if cause and "eval" in body:
            self.evaluate(Text(cause.opened()), span, cause)
        return each_word(
            listed, lambda word: self._with({variable: Text(word)}, lambda: self.expand(body, span))
        )

    def _call(self, name: str, values: list[Text], span: Span) -> Text:
        hidden = {each: Text() for each in self.bound if each.isdigit()}
        given = {str(number): value for number, value in enumerate([Text(name), *values])}
        if name in ARGUMENT_COUNTS:
            return Text(Unknown(span, f"this call of {name}"))
        return self._with(hidden | given, lambda: self.value_of(name, span))

    def _paths(self, function: str, word: str) -> str:
        if function == "wildcard":
            return " ".join(self.disk.matching(os.path.expanduser(word), self.folder))
        path = os.path.normpath(os.path.join(self.folder, word))
        if function == "abspath":
            return with_slashes(path)
        return with_slashes(os.path.realpath(path)) if self.disk.exists(path) else ""


def _needs_value(text: str, start: int, end: int) -> bool:
    """Whether an empty value makes no sense here, so that whoever runs make must be setting one."""
    before = text[max(0, start - 4) : start]
    is_whole_word = not text[end : end + 1].strip()
    is_folder = text.startswith("/", end) and (not before or before[-1] in " \t=\"'" or before.endswith("-p"))
    return is_folder or (is_whole_word and before.rstrip().endswith(" -p"))


def _configured(name: str, span: Span) -> Text:
    """What `configure` and automake are sure to give a variable."""
    if name.startswith("AM_V_"):
        return Text()
    if name.isupper() and is_known_program(program_name(Text(name.lower())) or ""):
        return Text(name.lower())
    return Text(Unknown(span, f"configure's value of {name}"))
