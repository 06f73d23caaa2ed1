"""Reading a makefile of GNU make, BSD make or automake into its variables and rules."""

import os
import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

from refer_engine.builds.disk import Disk, PastLimitError
from refer_engine.builds.make.conditions import test_of
from refer_engine.builds.make.expansion import MakeExpander, find_outside_references
from refer_engine.builds.make.lines import Conditionals, MakeLine, lines_of, lines_until
from refer_engine.builds.make.rules import MakeRule, RecipeStep, RuleSet, names_in, plain_name
from refer_engine.builds.make.variables import (
    UNDEFINED,
    MakeAssignment,
    MakeVariable,
    Variables,
    assigned,
    escaped,
    look_up,
)
from refer_engine.builds.shell.interpreter import output_of
from refer_engine.builds.values import Answer, Text, Unknown
from refer_engine.text.paths import name_from, with_slashes
from refer_engine.text.source import Source, Span

_MOST_NESTING = 12
_MODIFIERS = re.compile(r"(?:(?:export|override|private)\s+(?![\s:?+!]*=))*")
_CONDITIONAL = re.compile(
    r"(else\s+|\.\s*el|\.\s*)?(if(?:n?def|n?eq|n?make)?)\b\s*(?![\s:?+]*=)(.*)|\.?\s*(else|endif)\b(?![\s:?+]*[=:]).*"
)
_DEFINE = r"\s*(?:(?:export|override)\s+)*define\s+(?![:?+]*=)"
_SUFFIX_RULE = re.compile(r"(\.[a-z\d]\w*)(\.\w+)?")


class TargetAssignment(NamedTuple):
    """An assignment that holds for the targets that fit a pattern, and for what they need."""

    pattern: str
    assignment: MakeAssignment
    assumes: tuple[Unknown, ...]


class MakefileReader:
    """`gaps` are the lines that could have set anything. `defaults` are the variables set with `?=`."""

    def __init__(self, folder: str, variables: Variables, disk: Disk, *, is_template: bool) -> None:
        self.expander = MakeExpander(variables, folder, disk, is_template=is_template)
        self.expander.evaluate = self._evaluate
        self.rules = RuleSet(folder, disk)
        self.target_assignments: list[TargetAssignment] = []
        self.exports_all = False
        self.is_one_shell = False
        self.defaults: list[str] = []
        self.gaps: list[Unknown] = []
        self.span: Span | None = None
        self._disk = disk
        self._conditionals = Conditionals(self.expander)
        self._rule: MakeRule | None = None
        self.suffixes = {".dvi", ".tex", ".info", ".out"}  # Of make's own, those that documents have.
        self._depth = 0

    def read(self, source: Source) -> None:
        self._set("MAKEFILE_LIST", "+=", name_from(self.rules.folder, source.path), Span(source, 0, 0))
        self._set(".PARSEDIR", "=", with_slashes(os.path.dirname(source.path)), Span(source, 0, 0))
        self._disk.allowance.spend(0, len(source.text))
        self._read_lines(lines_of(source.text, source))

    def finish(self, span: Span) -> None:
        """Take in the variables that make itself consults."""
        folders = str(self.expander.expand(look_up(self.expander.variables, "VPATH").value, span))
        self.rules.search_paths += (("%", each) for each in folders.replace(":", " ").split())
        goal = self.expander.expand(look_up(self.expander.variables, ".DEFAULT_GOAL").value, span).known
        self.rules.default_goal = (goal or "").strip() or self.rules.default_goal

    def _set(self, name: str, operator: str, value: str, span: Span) -> None:
        self._assign(MakeAssignment(name, operator, escaped(Text(value)), span))

    def _read_lines(self, lines: Iterator[MakeLine]) -> None:
        self._depth += 1
        if self._depth > _MOST_NESTING:
            raise PastLimitError
        for line in lines:
            self.span = line.span
            self._disk.allowance.spend(4, len(line.text))
            if self._rule and line.text.startswith("\t"):
                if self._conditionals.is_reading:
                    text = line.text[1:].replace("\\\n\t", "\\\n")
                    self._rule.steps.append(RecipeStep(text, line.span, self._conditionals.assumes))
            elif statement := line.statement:
                self._read_statement(statement, line, lines)
        self._depth -= 1

    def _read_statement(self, text: str, line: MakeLine, lines: Iterator[MakeLine]) -> None:
        span = line.span
        if conditional := _CONDITIONAL.fullmatch(text.rstrip()):
            self._conditional(conditional, span)
        elif define := re.match(_DEFINE, text):
            self._define(text, define.end(), lines_until(lines, _DEFINE, r"\s*endef\b"), span)
        elif not self._conditionals.is_reading:
            return
        elif loop := re.fullmatch(r"\.\s*for\s+(\S+)\s+in\s(.*)", text):
            self._loop(loop[1], loop[2], lines_until(lines, r"\.\s*for\s", r"\.\s*endfor\b"), span)
        elif assignment := self._assignment(text, span):
            self._rule = None
            self._assign(assignment)
        elif not self._directive(text.rstrip(), span):
            self._rule = None
            self._read_rule(text, line)

    def _conditional(self, found: re.Match[str], span: Span) -> None:
        prefix, directive, text, other = found.groups("")
        cause = Unknown(span, "this conditional")
        test = partial(test_of, f".{directive}" if "." in prefix else directive, text, self.expander, span)
        if other == "endif":
            self._conditionals.end()
        elif other == "else":
            self._conditionals.otherwise(lambda: Answer.YES, cause)
        elif "el" in prefix:
            self._conditionals.otherwise(test, cause)
        else:
            self._conditionals.begin(test, cause)

    def _define(self, text: str, name_start: int, body: list[MakeLine], span: Span) -> None:
        if self._conditionals.is_reading:
            self._rule = None
            head = text[:name_start].replace("define", "") + text[name_start:].rstrip()
            if assignment := self._assignment(head if head.endswith("=") else head + "=", span):
                self._assign(assignment._replace(value=Text("\n".join(line.text for line in body))))

    def _loop(self, variable: str, words: str, body: list[MakeLine], span: Span) -> None:
        listed = self.expander.expand(words, span)
        self.gaps += listed.unknowns
        size = sum(len(line.text) for line in body)
        for word in names_in(listed):
            self._disk.allowance.spend(5, size * (1 + len(word) // 4))
            # The word may have modifiers after it, so it goes through a variable of its own.
            name = f"{variable}.{self._disk.allowance.steps}"
            self._set(name, "=", word, span)
            self._read_lines(line._replace(text=_renamed(line.text, variable, name)) for line in body)

    def _evaluate(self, text: Text, span: Span, undecided: Unknown | None) -> None:
        if text.known is None:
            self.gaps += text.unknowns
            return
        self._conditionals.begin(
            lambda: Answer.UNKNOWN if undecided else Answer.YES, undecided or Unknown(span, "")
        )
        self._read_lines(line._replace(span=span) for line in lines_of(text.start, span.source))
        self._conditionals.end()
        self._rule = None

    def _assignment(self, text: str, span: Span) -> MakeAssignment | None:
        at = find_outside_references(text, ":=")
        found = re.compile(r":{0,3}=[ \t]*").match(text, at) if at > 0 else None
        if not found:
            return None
        start = at - 1 if text[at - 1] in "?+!" else at
        modifiers = _MODIFIERS.match(text)
        assert modifiers
        name = self.expander.expand(text[modifiers.end() : start].strip(), span)
        if name.known is None:
            self.gaps += name.unknowns
        operator, value = text[start : found.end()].strip(), Text(text[found.end() :])
        if self.expander.is_template:
            value = _with_substitutions(value.start)
        if operator == "!=":
            operator, value = (
                "=",
                output_of(self.expander.expand(value, span), self.rules.folder, span, self._disk),
            )
        return MakeAssignment(str(name), operator, value, span, tuple(modifiers[0].split()))

    def _assign(self, assignment: MakeAssignment) -> None:
        old = look_up(self.expander.variables, assignment.name)
        self._disk.allowance.spend(4 + len(old.value.pieces), old.value.size // 64)
        if assignment.operator == "?=" and old.is_defined is Answer.NO:
            self.defaults.append(assignment.name)
        new = assigned(old, assignment, lambda text: self.expander.expand(text, assignment.span))
        self.expander.variables[assignment.name] = new

    def _directive(self, text: str, span: Span) -> bool:
        found = re.fullmatch(
            r"(?:\.\s*)?([-s]?include|(?:un)?export|undefine|undef|vpath)\b(?!\s*:)\s*(.*)", text
        )
        if not found:
            return False
        if found[1].endswith("include"):
            self._include(found[2], span, is_optional=found[1] != "include")
            return True
        names = names_in(self.expander.expand(found[2], span))
        if found[1] == "vpath":
            folders = [folder for each in names[1:] for folder in each.split(":")]
            self.rules.search_paths += ((names[0], folder) for folder in folders)
        elif not found[2]:
            self.exports_all = found[1] == "export"
        for name in names if found[1] != "vpath" else ():
            old = look_up(self.expander.variables, name)
            if found[1].endswith("export"):
                old = old._replace(is_exported=Answer.of(found[1] == "export"), is_defined=Answer.YES)
            elif old.is_forced is Answer.NO:
                old = UNDEFINED
            self.expander.variables[name] = old
        return True

    def _include(self, written: str, span: Span, *, is_optional: bool) -> None:
        self._rule = None
        if written.startswith("<"):
            self._include_system(written.strip("<>"), span)
            return
        for name in self.expander.expand(written.strip('"'), span).words():
            if name.known is None:
                # What is optional and generated lists prerequisites, and sets nothing.
                self.gaps += [] if is_optional else name.unknowns
                continue
            folders = [os.path.dirname(span.source.path)] if written.startswith('"') else []
            paths = [
                os.path.normpath(os.path.join(folder, each))
                for folder in (*folders, self.rules.folder)
                for each in self._disk.matching(os.path.expanduser(name.start), folder)
            ]
            sources = [source for source in map(self._disk.read, dict.fromkeys(paths)) if source]
            if not sources and not is_optional:
                self.gaps.append(Unknown(span, f"the missing file {name}"))
            for source in sources:
                self.read(source)
        self._rule = None

    def _include_system(self, name: str, span: Span) -> None:
        """Of BSD's own makefiles, one builds documents: it gives SRCS to groff."""
        if name not in ("bsd.doc.mk", "doc.mk"):
            return
        if inherited := self._disk.read(self.rules.path("../Makefile.inc")):
            self.read(inherited)
        lines = [
            "SRCDIR ?= ${.CURDIR}",
            ".PATH: ${SRCDIR}",
            ".ifdef USE_SOELIM",
            "TRFLAGS += -I${SRCDIR}",
            ".endif",
        ]
        for program, flag in {"REFER": "-R", "TBL": "-t", "EQN": "-e", "PIC": "-p"}.items():
            lines += f".ifdef USE_{program}", f"TRFLAGS += {flag}", ".endif"
        lines += "paper.ascii: ${SRCS}", "\tgroff ${TRFLAGS} ${MACROS} ${.ALLSRC} > ${.TARGET}"
        self._read_lines(MakeLine(line, span) for line in lines)

    def _read_rule(self, text: str, line: MakeLine) -> None:
        span, colon = line.span, find_outside_references(text, ":")
        if colon < 0:
            # It is there for its effects, or else a variable holds the whole line.
            expanded = self.expander.expand(text, span)
            if ":" in expanded.start and expanded.known:
                self._evaluate(escaped(expanded), span, None)
            return
        targets, rest = self.expander.expand(text[:colon], span), text[colon + 1 :]
        semicolon = find_outside_references(rest, ";")
        equals = find_outside_references(rest, "=")
        if equals >= 0 and not 0 <= semicolon < equals:
            self._assign_for(targets, rest.lstrip(": \t"), span)
            return
        head = self.expander.expand((rest if semicolon < 0 else rest[:semicolon]).removeprefix(":"), span)
        static, listed = _divided(head, ":")
        needed, order_only = _divided(static if listed is None else listed, "|")
        rule = self._rule = MakeRule(needed, span, self._conditionals.assumes)
        rule.order_only, rule.is_double_colon = order_only or Text(), rest.startswith(":")
        rule.pattern = None if listed is None else plain_name(str(static).strip())
        if semicolon >= 0:
            recipe = line.text[find_outside_references(line.text, ";") + 1 :]
            rule.steps.append(RecipeStep(recipe, span, rule.assumes))
        # A rule for a target that cannot be known still shows how refer is run.
        for target in names_in(targets) or [str(targets).strip()]:
            self._add_rule(target, rule)

    def _add_rule(self, target: str, rule: MakeRule) -> None:
        suffixes = _SUFFIX_RULE.fullmatch(target)
        if target == ".SUFFIXES":
            self.suffixes.update(names_in(rule.prerequisites))
        elif target.startswith(".PATH"):
            pattern = "%" + target.removeprefix(".PATH")
            self.rules.search_paths += ((pattern, folder) for folder in names_in(rule.prerequisites))
        elif suffixes and (suffixes[2] or target in self.suffixes):
            implicit = MakeRule(Text("%", suffixes[1]), rule.span, rule.assumes)
            implicit.steps = rule.steps
            self.rules.add("%" + (suffixes[2] or ""), implicit)
        elif target:
            self.exports_all = self.exports_all or target == ".EXPORT_ALL_VARIABLES"
            self.is_one_shell = self.is_one_shell or target == ".ONESHELL"
            self.rules.add(target, rule)

    def _assign_for(self, targets: Text, text: str, span: Span) -> None:
        assignment = self._assignment(text, span)
        if assignment is None:
            return
        if assignment.operator.startswith(":"):
            value = escaped(self.expander.expand(assignment.value, span))
            assignment = assignment._replace(operator="=", value=value)
        assumes = (*self._conditionals.assumes, *targets.unknowns)
        for pattern in names_in(targets):
            self._disk.allowance.spend()
            self.target_assignments.append(TargetAssignment(plain_name(pattern), assignment, assumes))


def _renamed(text: str, old: str, new: str) -> str:
    """With each reference to one variable turned to another."""
    if len(old) == 1:
        text = re.sub(rf"(?<!\$)\${re.escape(old)}", lambda _: f"${{{old}}}", text)
    return re.sub(rf"(?<=\$[({{]){re.escape(old)}(?=[:)}}])", lambda _: new, text)


def _divided(text: Text, separator: str) -> tuple[Text, Text | None]:
    for at, piece in enumerate(text.pieces):
        if isinstance(piece, str) and separator in piece:
            before, _, after = piece.partition(separator)
            return Text(*text.pieces[:at], before), Text(after, *text.pieces[at + 1 :])
    return text, None


def _with_substitutions(value: str) -> Text:
    """`configure` puts a value for each `@NAME@`."""
    return Text(re.sub(r"@(\w+)@", lambda found: f"$({found[1]})", value))


def first_variables(folder: str, environment: Mapping[str, Text], given: Mapping[str, Text]) -> Variables:
    """What is set before a makefile is read: by make itself, by its caller, and on its command line."""
    own = {"MAKE": "make", "RM": "rm -f", "SHELL": "/bin/sh", "CC": "cc", "AR": "ar"}
    own |= dict.fromkeys(["CURDIR", "PWD", ".CURDIR", ".OBJDIR"], with_slashes(folder))
    variables = {
        name: MakeVariable(escaped(value), is_exported=Answer.YES) for name, value in environment.items()
    }
    variables |= {name: MakeVariable(escaped(Text(value))) for name, value in own.items()}
    for name, value in given.items():
        variables[name] = MakeVariable(escaped(value), is_forced=Answer.YES, is_exported=Answer.YES)
    return variables
