"""Following the recipe of one target."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from refer_engine.builds.disk import Disk, PastLimitError
from refer_engine.builds.flow import Stream, Trace
from refer_engine.builds.make.expansion import MakeExpander
from refer_engine.builds.make.functions import stem_of, without_repeats
from refer_engine.builds.make.reader import MakefileReader, TargetAssignment, first_variables
from refer_engine.builds.make.rules import MakeRule, RecipeStep, RuleSet
from refer_engine.builds.make.variables import MakeVariable, assigned, either_variable, escaped, look_up
from refer_engine.builds.shell.interpreter import Shell
from refer_engine.builds.values import Answer, Text, Unknown, choices, one_of, spaced
from refer_engine.text.source import Source, Span

_MOST_EXPORTS = 60
_TYPESETTING = re.compile(r"(?i:refer|roff|pdfmom|soelim)(?![a-z])")
# A script, a program whose name is worked out, or make with a folder, a file or a variable of its own.
_CALLS_ANOTHER = re.compile(
    r"\.sh\b|\s\./|(?:^|[;&|(=])[ \t@+-]*(?:\w*sh |\.|[\w.]+/|\$\(shell\b)"
    r"|(?:MAKE[)}]|make|\bmk)(?:[^;&|\n]{0,200}(?:=| -[Cf])|\s*$)",
    re.M,
)
_REFERENCE = re.compile(r"\$[({](?:call\s+)?([\w.-]+)|\$(\w)")
_COMPUTED_NAME = re.compile(r"\$[({](?:call\s+)?[\w.-]*\$")
_ALWAYS_EXPORTED = ("REFER", "REFER_DIALECT", "GROFF_ENCODING")


class Job(NamedTuple):
    """A recipe to follow. `lineage` is the target, after those that it is being made for."""

    lineage: list[str]
    stem: str | None
    prerequisites: list[Text]
    steps: list[RecipeStep]
    assumes: tuple[Unknown, ...]

    @property
    def target(self) -> str:
        return self.lineage[-1]


class RuleFile(ABC):
    """A makefile or mkfile that has been read. `gaps` are the lines that could have set anything."""

    rules: RuleSet
    gaps: list[Unknown]

    @abstractmethod
    def follow(self, job: Job, trace: Trace) -> None: ...

    def may_typeset(self, rule: MakeRule) -> bool:
        """Whether a recipe could run refer or call what does, from a quick look at its words."""
        return True

    def defaults(self) -> dict[str, str]:
        """The variables that are there to be set on the command line, with their values."""
        return {}


class MakeRuleFile(RuleFile):
    """`given` are the assignments on make's command line."""

    def __init__(
        self,
        source: Source,
        folder: str,
        disk: Disk,
        environment: Mapping[str, Text],
        given: Mapping[str, Text],
    ) -> None:
        self._disk, self._given, self._span = disk, given, Span(source, 0, 0)
        self._is_template = source.path.endswith(".am")
        variables = first_variables(folder, environment, given)
        if self._is_template:
            variables |= _automake_folders(folder, disk)
        reader = self._reader = MakefileReader(folder, variables, disk, is_template=self._is_template)
        self.rules, self.gaps = reader.rules, reader.gaps
        try:
            reader.read(source)
            reader.finish(self._span)
        except PastLimitError:
            self.gaps.append(Unknown(reader.span or self._span, "a makefile so large or so deeply nested"))

    def _expander(self) -> MakeExpander:
        variables = self._reader.expander.variables
        self._disk.allowance.spend(len(variables) // 64)
        return MakeExpander(dict(variables), self.rules.folder, self._disk, is_template=self._is_template)

    def defaults(self) -> dict[str, str]:
        expander = self._expander()
        return {name: str(expander.value_of(name, self._span)).strip() for name in self._reader.defaults}

    def may_typeset(self, rule: MakeRule) -> bool:
        texts = [step.text for step in rule.steps]
        seen: set[str] = set()
        while texts:
            text = texts.pop()
            self._disk.allowance.spend(2, len(text))
            if _TYPESETTING.search(text) or _COMPUTED_NAME.search(text):
                return True
            # Most of an automake package's recipes call something, to compile, install or pack it.
            if not self._is_template and _CALLS_ANOTHER.search(text):
                return True
            for name in set(map("".join, _REFERENCE.findall(text))) - seen:
                seen.add(name)
                texts += self._written_values(name)
        return False

    def _written_values(self, name: str) -> list[str]:
        assignments = self._reader.target_assignments
        self._disk.allowance.spend(2 + len(assignments) // 8)
        values = [each.assignment.value for each in assignments if each.assignment.name == name]
        values.append(look_up(self._reader.expander.variables, name).value)
        possible = [each for value in values for unknown in value.unknowns for each in unknown.possible]
        return [str(value) for value in (*values, *possible)]

    def follow(self, job: Job, trace: Trace) -> None:
        expander = self._expander()
        for target in job.lineage:
            for each in self._assignments_for(target):
                if target == job.target or "private" not in each.assignment.modifiers:
                    self._assign(each, expander)
        stem, suffix = os.path.splitext(job.target)
        expander.bound = {
            "@": Text(job.target),
            "<": _first_word(job.prerequisites),
            "^": without_repeats(job.prerequisites),
            "+": spaced(job.prerequisites),
            "*": Text(job.stem or (stem if suffix in self._reader.suffixes else "")),
            ".PREFIX": Text(job.stem or stem),
        }
        shell: Shell | None = None
        for step in job.steps:
            text = expander.expand(step.text, step.span)
            environment = self._environment(expander, str(text), step.span)
            text = _open_after_refer(text)
            for choice in choices(filter(_may_be_syntax, text.unknowns)):
                for command in _commands(text.chosen(choice)):
                    if shell is None or not self._reader.is_one_shell:
                        shell = Shell(self.rules.folder, environment, trace, self._disk)
                    shell.assumes = tuple(dict.fromkeys([*job.assumes, *step.assumes, *choice]))
                    shell.run_text(command, step.span, Stream())

    def _assignments_for(self, target: str) -> list[TargetAssignment]:
        """Those for a pattern come first, and of those the least specific."""
        assignments = self._reader.target_assignments
        self._disk.allowance.spend(len(assignments) // 4)
        fitting = [each for each in assignments if stem_of(each.pattern, target) is not None]
        return sorted(fitting, key=lambda each: ("%" not in each.pattern, len(each.pattern)))

    def _assign(self, each: TargetAssignment, expander: MakeExpander) -> None:
        assignment = each.assignment
        old = look_up(expander.variables, assignment.name)
        self._disk.allowance.spend(4, old.value.size)
        # Only the command line outranks a target's own value, and what a target appends is expanded late.
        outer = old._replace(is_forced=Answer.of(assignment.name in self._given), is_simple=Answer.NO)
        new = assigned(outer, assignment, partial(expander.expand, span=assignment.span))
        expander.variables[assignment.name] = (
            either_variable(each.assumes[-1], old, [old, new]) if each.assumes else new
        )

    def _environment(self, expander: MakeExpander, command: str, span: Span) -> dict[str, Text]:
        """Of many exported variables, only those that the command or refer may look at."""
        variables = expander.variables
        self._disk.allowance.spend(len(variables) // 32)
        if self._reader.exports_all:
            names = [name for name, each in variables.items() if each.is_defined is not Answer.NO]
        else:
            names = [name for name, each in variables.items() if each.is_exported is not Answer.NO]
        if len(names) > _MOST_EXPORTS:
            wanted = {*_ALWAYS_EXPORTED, *re.findall(r"\$\{?(\w+)", command)}
            names = [name for name in names if name in wanted]
        environment = {}
        for name in filter(str.isidentifier, names):
            value, variable = expander.value_of(name, span), variables[name]
            if variable.cause and variable.is_exported is Answer.UNKNOWN and not self._reader.exports_all:
                value = one_of(variable.cause, [value, Text(os.environ.get(name, ""))])
            environment[name] = value
        return environment


def _may_be_syntax(unknown: Unknown) -> bool:
    """The shell can choose between words, but not between pieces of its own syntax."""
    return any(re.search(r"[^\w\s./,+-]", str(each)) for each in unknown.possible)


def _may_run_refer(command: str) -> bool:
    return bool(_TYPESETTING.search(command) or re.search(r"\.sh\b|\./", command))


def _open_after_refer(text: Text) -> Text:
    """Choices in a pipeline's stages after the last run of refer are not worth following."""
    later: list[Unknown] = []
    for piece in reversed(text.pieces):
        if isinstance(piece, Unknown):
            if any(_may_run_refer(str(each)) for each in piece.possible):
                break
            later.append(piece)
        elif found := list(_TYPESETTING.finditer(piece)):
            if "|" in piece[found[-1].end() :]:
                return text.chosen({each: Text(each.opened()) for each in later})
            break
        elif _may_run_refer(piece):
            break
    return text


def _first_word(words: list[Text]) -> Text:
    if not words or words[0].known is not None:
        return spaced(words[:1])
    readings = spaced(words).readings()
    firsts = [spaced(reading.words()[:1]) for reading in readings]
    if any(each.unknowns and not each.end for each in firsts):
        return Text(words[0].unknowns[0].opened())
    return one_of(words[0].unknowns[0], firsts)


def _commands(text: Text) -> list[Text]:
    """A variable may hold several lines. Each is for a shell of its own, and may begin with @, - or +."""
    lines: list[list[str | Unknown]] = [[]]
    for piece in text.pieces:
        if isinstance(piece, str):
            first, *others = re.split(r"(?<!\\)\n", piece)
            lines[-1].append(first)
            lines += ([each] for each in others)
        else:
            lines[-1].append(piece)
    commands = (Text(*line) for line in lines)
    return [
        each.without_start(len(each.start) - len(each.start.lstrip("@-+ \t"))) for each in commands if each
    ]


def _automake_folders(folder: str, disk: Disk) -> dict[str, MakeVariable]:
    """As they are when the package is built in its own tree."""
    top = folder
    while (
        not disk.files.exists(os.path.join(top, "configure.ac"))
        and top != disk.root
        and disk.is_in_project(top)
    ):
        if top == os.path.dirname(top):
            break
        top = os.path.dirname(top)
    folders = {"srcdir": ".", "builddir": ".", "abs_srcdir": folder, "abs_builddir": folder}
    folders |= dict.fromkeys(["top_srcdir", "top_builddir", "abs_top_srcdir", "abs_top_builddir"], top)
    return {name: MakeVariable(escaped(Text(value))) for name, value in folders.items()}
