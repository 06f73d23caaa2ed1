"""The mkfiles of Plan 9's mk. Their recipes are read as the Bourne shell's, which rc's simple ones are."""

import os
import re
from collections.abc import Mapping

from refer_engine.builds.disk import Disk, PastLimitError
from refer_engine.builds.flow import Stream, Trace
from refer_engine.builds.make.functions import apply_modifiers
from refer_engine.builds.make.lines import lines_of
from refer_engine.builds.make.recipes import Job, RuleFile
from refer_engine.builds.make.rules import MakeRule, RecipeStep, RuleSet, names_in
from refer_engine.builds.shell.interpreter import Shell, output_of
from refer_engine.builds.values import Text, Unknown, spaced
from refer_engine.text.source import Source, Span

_MOST_NESTING = 12
_EXPANSION = re.compile(r"\$(\w+)|\$\{(\w+):?([^{}]*)\}|`\{([^{}]*)\}|`([^`]*)`|'([^']*)'")
_RULE = re.compile(r"((?:\$\{[^{}]*\}|[^:])*+):(?:([A-Za-z]*):)?(.*)")


class MkRuleFile(RuleFile):
    def __init__(self, source: Source, folder: str, disk: Disk, given: Mapping[str, Text]) -> None:
        self.rules, self.gaps = RuleSet(folder, disk), []
        self._disk, self._given, self._variables = disk, given, dict(given)
        try:
            self._read(source, 0)
        except PastLimitError:
            self.gaps.append(Unknown(Span(source, 0, 0), "an mkfile so large or so deeply nested"))

    def _read(self, source: Source, depth: int) -> None:
        if depth > _MOST_NESTING:
            raise PastLimitError
        rule: MakeRule | None = None
        for line in lines_of(source.text, source):
            self._disk.allowance.spend(4, len(line.text))
            if rule and line.text[0] in " \t":
                rule.steps.append(RecipeStep(line.text[1:], line.span))
                continue
            text = line.statement.strip()
            if assignment := re.fullmatch(r"(\w+)\s*=(.*)", text):
                value = spaced(self._expanded(assignment[2], line.span).words())
                self._variables[assignment[1]] = self._given.get(assignment[1], value)
            elif text.startswith("<"):
                self._include(text[1:].strip(), line.span, depth)
            elif head := _RULE.fullmatch(text):
                rule = self._rule(head, line.span)

    def _include(self, written: str, span: Span, depth: int) -> None:
        name = self._expanded(written, span).known
        if name and (source := self._disk.read(self.rules.path(name))):
            self._read(source, depth + 1)
        elif not written.startswith(("/", "$PLAN9")):
            # The system's own mkfiles say how to compile, not how to typeset.
            self.gaps.append(Unknown(span, "this include"))

    def _rule(self, head: re.Match[str], span: Span) -> MakeRule:
        rule = MakeRule(self._expanded(head[3].replace("&", "%"), span), span)
        if "R" in (head[2] or ""):
            self.gaps.append(Unknown(span, "a rule with a regular expression"))
            return rule
        for target in names_in(self._expanded(head[1].replace("&", "%"), span)):
            self.rules.add(target, rule)
        return rule

    def _expanded(self, text: str, span: Span) -> Text:
        parts: list[str | Text] = []
        at = 0
        for found in _EXPANSION.finditer(text):
            value = self._value(found, span)
            self._disk.allowance.spend(3, 16 * value.size)
            parts += text[at : found.start()], value
            at = found.end()
        return Text(*parts, text[at:])

    def _value(self, found: re.Match[str], span: Span) -> Text:
        if name := found[1] or found[2]:
            value = self._variables.get(name, Text(os.environ.get(name, "")))
            modifiers = self._expanded(found[3] or "", span).known
            self._disk.allowance.spend(0, value.size * len(modifiers or ""))
            modified = None if modifiers is None else apply_modifiers(value, modifiers)
            return Text(Unknown(span, "this substitution")) if modified is None else modified
        if command := found[4] or found[5]:
            return output_of(Text(command), self.rules.folder, span, self._disk)
        return Text(found[6] or "")

    def follow(self, job: Job, trace: Trace) -> None:
        """The whole recipe goes to one shell, with every variable in its environment."""
        environment = self._variables | {"target": Text(job.target), "stem": Text(job.stem or "")}
        environment |= dict.fromkeys(["prereq", "newprereq"], spaced(job.prerequisites))
        self._disk.allowance.spend(len(environment) // 16)
        shell = Shell(self.rules.folder, environment, trace, self._disk)
        shell.run_text(Text("\n".join(step.text for step in job.steps)), job.steps[0].span, Stream())
