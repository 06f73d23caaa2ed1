"""What making each target would do. A recipe is followed only when something asks about it."""

from collections import Counter, deque
from collections.abc import Callable, Iterator
from functools import cache, partial

from refer_engine.builds.disk import Disk, PastLimitError
from refer_engine.builds.flow import Generation, Stream, Trace, concatenated
from refer_engine.builds.make.functions import each_word
from refer_engine.builds.make.recipes import Job, RuleFile
from refer_engine.builds.make.rules import AppliedRule, MakeRule
from refer_engine.builds.programs import filtered
from refer_engine.builds.values import Text, Unknown, one_of

_SAMPLE_PER_RULE = 4
_MOST_EARLIER = 20
_MOST_DOWNSTREAM = 60
_LONGEST_LINEAGE = 50
_MOST_NESTING = 6


class Targets:
    """`order` ranks the targets that the makefile leads to, beginning with its default goal."""

    def __init__(self, file: RuleFile, disk: Disk) -> None:
        self._file, self._rules, self._disk = file, file.rules, disk
        self.order: dict[str, int] = {}
        self._made_for: dict[str, str] = {}
        self._needed_by: dict[str, list[str]] = {}
        self._traces: dict[str, Trace] = {}
        self._following: list[str] = []
        self._may_typeset = cache(file.may_typeset)

    def survey(self) -> None:
        """Find what needs what. Raises PastLimitError, and keeps what it had found."""
        rules = self._rules
        needed = {name for target in rules.explicit for name in rules.needs(target)}
        roots = sorted(rules.explicit, key=lambda target: (target != rules.default_goal, target in needed))
        for root in roots:
            pending = [(root, "")]
            while pending:
                target, parent = pending.pop()
                if target in self.order:
                    continue
                self.order[target], self._made_for[target] = len(self.order), parent
                for name in reversed(rules.needs(target)):
                    self._needed_by.setdefault(rules.path(rules.located(name)), []).append(target)
                    pending.append((name, target))

    def sample(self, *, typesetting: bool) -> Iterator[str]:
        """The targets whose recipes may typeset, or else the others. Of a rule's many, only the first."""
        taken: Counter[MakeRule] = Counter()
        for target in self.order:
            rules = [each.rule for each in self._rules.recipes(target)]
            taken.update(rules)
            is_wanted = any(taken[rule] <= _SAMPLE_PER_RULE for rule in rules)
            if is_wanted and any(map(self._may_typeset, rules)) == typesetting:
                yield target

    def downstream(self, path: str, is_wanted: Callable[[Trace], bool]) -> Iterator[str]:
        """The first targets whose trace is wanted, of those that are made from a file or could be."""
        seen: set[str] = set()
        pending = deque([path])
        while pending and len(seen) < _MOST_DOWNSTREAM:
            path = pending.popleft()
            names = self._rules.names_of(path)
            by_pattern = [target for name in names[:-1] for target in self._rules.made_by_patterns_from(name)]
            for target in (*self._needed_by.get(path, []), *by_pattern):
                if target not in seen and len(seen) < _MOST_DOWNSTREAM:
                    seen.add(target)
                    rules = (each.rule for each in self._rules.recipes(target))
                    if any(map(self._may_typeset, rules)) and is_wanted(self.trace(target)):
                        yield target
                    else:
                        pending.append(self._rules.path(target))

    def trace(self, target: str) -> Trace:
        if target not in self._traces:
            if len(self._following) >= _MOST_NESTING:
                raise PastLimitError
            trace = Trace(partial(self._made_before, target))
            self._following.append(target)
            try:
                recipes = self._rules.recipes(target)
                # A reading in which refer does not run says nothing about citations.
                typesetting = [each for each in recipes if len(recipes) > 1 and self._may_typeset(each.rule)]
                for applied in typesetting or recipes:
                    self._follow(target, applied, trace)
            finally:
                self._following.pop()
            self._traces[target] = trace
        return self._traces[target]

    def _follow(self, target: str, applied: AppliedRule, trace: Trace) -> None:
        lists = [applied.prerequisites]
        for rule, listed in self._rules.other_prerequisites(target, applied.rule):
            is_certain = all(cause in applied.rule.assumes for cause in rule.assumes)
            lists.append(
                listed if is_certain or not listed.words() else one_of(rule.assumes[-1], [listed, Text()])
            )
        self._disk.allowance.spend(0, 16 * sum(each.size for each in lists))
        prerequisites = [word for each in lists for word in each_word(each, self._rules.located).words()]
        lineage = [target]
        while self._made_for.get(lineage[0]) and len(lineage) < _LONGEST_LINEAGE:
            lineage.insert(0, self._made_for[lineage[0]])
        assumes = tuple(cause for each in self._rules.recipes(target) for cause in each.rule.assumes)
        self._file.follow(Job(lineage, applied.stem, prerequisites, applied.rule.steps, assumes), trace)
        path = self._rules.path(target)
        if path not in trace.generated and target not in self._rules.phony:
            # The recipe must write its target, though we did not see how.
            paths = [Text(self._rules.path(each.start)) for each in prerequisites[:100] if each.known]
            cause = Unknown(applied.rule.span, f"how {target} is made")
            trace.generated[path] = Generation(
                cause.span, filtered(concatenated(map(trace.read, paths)), cause)
            )

    def generation(self, path: str) -> Generation | None:
        """How a file is made, if it is a rule's target."""
        for name in self._rules.names_of(path):
            if name not in self._following and self._rules.path(name) == path and self._rules.recipes(name):
                return self.trace(name).generated.get(path)
        return None

    def _made_before(self, target: str, path: str) -> Stream | None:
        """A file as a recipe finds it: made by its own rule, or on the side by a prerequisite's."""
        found = self.generation(path)
        if found is None and not self._disk.exists(path):
            earlier = [
                each for each in self._rules.needs(target)[:_MOST_EARLIER] if each not in self._following
            ]
            found = next(filter(None, (self.trace(each).generated.get(path) for each in earlier)), None)
        return found.content if found else None
