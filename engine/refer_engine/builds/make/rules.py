"""A makefile's rules, and which of them make would use for a target."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.builds.disk import Disk
from refer_engine.builds.make.functions import each_word, stem_of
from refer_engine.builds.values import Text, Unknown
from refer_engine.text.paths import name_from, with_slashes
from refer_engine.text.source import Span

_LONGEST_CHAIN = 4


class RecipeStep(NamedTuple):
    """A line of a recipe, not yet expanded, and the undecided conditionals that it is in."""

    text: str
    span: Span
    assumes: tuple[Unknown, ...] = ()


class MakeRule:
    """`pattern` is the middle part of a static pattern rule. Steps are added as they are read."""

    def __init__(self, prerequisites: Text, span: Span, assumes: tuple[Unknown, ...] = ()) -> None:
        self.prerequisites, self.span, self.assumes = prerequisites, span, assumes
        self.order_only = Text()
        self.pattern: str | None = None
        self.is_double_colon = False
        self.steps: list[RecipeStep] = []


class AppliedRule(NamedTuple):
    """A rule with a recipe, as it applies to one target. Its prerequisites are the rule's own."""

    rule: MakeRule
    stem: str | None
    prerequisites: Text


def names_in(text: Text) -> list[str]:
    """The words that a list may hold, as far as they are known."""
    if text.known is not None:
        return text.start.split()
    words = (word for each in text.words() for reading in each.readings() for word in reading.words())
    return [word.start for word in words if word.known]


def plain_name(name: str) -> str:
    while name.startswith("./") and len(name) > 2:
        name = name[2:].lstrip("/")
    return name


def _filled(patterns: Text, stem: str, folder: str = "") -> Text:
    return each_word(patterns, lambda word: folder + word.replace("%", stem, 1) if "%" in word else word)


class RuleSet:
    """Names are as the makefile has them. `search_paths` pairs a pattern with a folder, as `vpath` does."""

    def __init__(self, folder: str, disk: Disk) -> None:
        self.folder, self._disk = folder, disk
        self.explicit: dict[str, list[MakeRule]] = {}
        self.patterns: list[tuple[str, MakeRule]] = []
        self.search_paths: list[tuple[str, str]] = []
        self.default_goal: str | None = None
        self.phony: set[str] = set()
        self._needs: dict[str, list[str]] = {}
        self._names: dict[Text, list[str]] = {}
        self._recipes: dict[str, list[AppliedRule]] = {}

    def add(self, target: str, rule: MakeRule) -> None:
        self._disk.allowance.spend()
        target = plain_name(target)
        if "%" in target:
            self.patterns.append((target, rule))
        elif target == ".PHONY":
            self.phony.update(names_in(rule.prerequisites))
        elif not (target.startswith(".") and target[1:].isupper()):
            self.explicit.setdefault(target, []).append(rule)
            self.default_goal = self.default_goal or target

    def path(self, name: str) -> str:
        return os.path.normpath(os.path.join(self.folder, name))

    def located(self, name: str) -> str:
        """A prerequisite's name after the search that VPATH asks for."""
        name = plain_name(name)
        if self.search_paths and not self._disk.exists(self.path(name)):
            for pattern, folder in self.search_paths:
                self._disk.allowance.spend()
                found = with_slashes(os.path.join(folder, name))
                if stem_of(pattern, name) is not None and self._disk.exists(self.path(found)):
                    return plain_name(found)
        return name

    def names_of(self, path: str) -> list[str]:
        """What the makefile may call a file."""
        folders = dict.fromkeys([self.folder, *(self.path(folder) for _, folder in self.search_paths)])
        relative = (name_from(folder, path) for folder in folders)
        return list(dict.fromkeys([*relative, with_slashes(path)]))

    def _applied(self, rule: MakeRule, target: str) -> AppliedRule:
        stem = None if rule.pattern is None else stem_of(rule.pattern, target)
        self._disk.allowance.spend(1, rule.prerequisites.size * (1 if stem is None else 8 + len(stem)))
        return AppliedRule(
            rule, stem, rule.prerequisites if stem is None else _filled(rule.prerequisites, stem)
        )

    def recipes(self, target: str) -> list[AppliedRule]:
        """One as a rule; several for double-colon rules, or where conditionals leave it open."""
        if target not in self._recipes:
            found: list[AppliedRule] = []
            for rule in reversed(self.explicit.get(target, [])):
                if rule.steps:
                    found.insert(0, self._applied(rule, target))
                    if not rule.assumes and not rule.is_double_colon:
                        break
            if all(each.rule.assumes for each in found) and target not in self.phony:
                found += self._implicit(target, ())
            self._recipes[target] = found
        return self._recipes[target]

    def other_prerequisites(self, target: str, rule: MakeRule | None) -> Iterator[tuple[MakeRule, Text]]:
        """Those that other rules give a target."""
        for each in self.explicit.get(target, []):
            if each is not rule and not (rule and each.is_double_colon):
                yield each, self._applied(each, target).prerequisites

    def needs(self, target: str) -> list[str]:
        """All that may be made before a target."""
        if target not in self._needs:
            lists = [each.prerequisites for each in self.recipes(target)]
            for rule, prerequisites in self.other_prerequisites(target, None):
                lists += prerequisites, rule.order_only
            names = (name for each in dict.fromkeys(lists) for name in self._names_in(each))
            self._needs[target] = list(dict.fromkeys(names))
            self._disk.allowance.spend(len(self._needs[target]) // 2)
        return self._needs[target]

    def _names_in(self, listed: Text) -> list[str]:
        if listed not in self._names:
            self._disk.allowance.spend(20 * len(listed.unknowns), 16 * listed.size)
            self._names[listed] = list(map(plain_name, names_in(listed)))
        return self._names[listed]

    def _matching_patterns(self, target: str) -> list[AppliedRule]:
        """The shortest stem comes first. A rule replaces an earlier one with the same patterns."""
        self._disk.allowance.spend(1 + len(self.patterns) // 4)
        found: dict[object, AppliedRule] = {}
        for pattern, rule in self.patterns:
            name = target if "/" in pattern else target.rpartition("/")[2]
            if rule.steps and (stem := stem_of(pattern, name)):
                folder = target.removesuffix(name)
                self._disk.allowance.spend(5, rule.prerequisites.size * (8 + len(target)))
                key = rule if rule.assumes else (pattern, rule.prerequisites)
                found[key] = AppliedRule(rule, folder + stem, _filled(rule.prerequisites, stem, folder))
        return sorted(found.values(), key=lambda each: (len(each.stem or ""), not each.rule.assumes))

    def _implicit(self, target: str, chain: tuple[MakeRule, ...]) -> list[AppliedRule]:
        candidates = [each for each in self._matching_patterns(target) if each.rule not in chain]
        if chain:
            candidates = [each for each in candidates if each.stem != target]
        for may_chain in (False, True):
            found = []
            for each in candidates:
                further = (*chain, each.rule) if may_chain and len(chain) < _LONGEST_CHAIN else None
                known = (word.start for word in each.prerequisites.words() if word.known)
                if all(self._can_be_had(plain_name(name), further) for name in known):
                    found.append(each)
                    if not each.rule.assumes:
                        break
            if found:
                return found
        return []

    def _can_be_had(self, name: str, chain: tuple[MakeRule, ...] | None) -> bool:
        if name in self.explicit or self._disk.exists(self.path(self.located(name))):
            return True
        return chain is not None and bool(self._implicit(name, chain))

    def made_by_patterns_from(self, name: str) -> Iterator[str]:
        """The targets that pattern rules could make from a file, or that have its name and another suffix."""
        folder, slash, base = name.rpartition("/")
        for pattern, rule in self.patterns:
            sources = [each for each in names_in(rule.prerequisites) if "%" in each]
            self._disk.allowance.spend(2, rule.prerequisites.size * 8)
            if not sources and pattern != "%":
                yield pattern.replace("%", os.path.splitext(name)[0], 1)
            for source in map(plain_name, sources):
                if "/" not in pattern and (stem := stem_of(source, base)):
                    yield folder + slash + pattern.replace("%", stem, 1)
                elif stem := stem_of(source, name):
                    yield pattern.replace("%", stem, 1)
