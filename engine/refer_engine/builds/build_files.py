"""A makefile or script as a whole: the runs of refer that take a document, and the files that it makes."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from refer_engine.builds.disk import Allowance, Disk, PastLimitError
from refer_engine.builds.flow import (
    Generation,
    MakeCall,
    Passage,
    ReferCommand,
    Stream,
    Trace,
    TypesettingStep,
)
from refer_engine.builds.make.mkfile import MkRuleFile
from refer_engine.builds.make.recipes import MakeRuleFile, RuleFile
from refer_engine.builds.make.targets import Targets
from refer_engine.builds.shell.interpreter import MAY_RUN_REFER, Shell
from refer_engine.builds.shell.state import unknown_arguments
from refer_engine.builds.values import Text, Unknown
from refer_engine.text.paths import name_from
from refer_engine.text.source import Source, Span

# In the order in which make looks for them. Automake's stands in until the package is configured.
MAKEFILE_NAMES = ("GNUmakefile", "makefile", "Makefile", "BSDmakefile", "Makefile.am")
MKFILE_NAME = "mkfile"
_STEPS_FOR_A_FILE = 250_000
_STEPS_FOR_A_QUESTION = 50_000


def is_makefile(name: str) -> bool:
    return name in (*MAKEFILE_NAMES, MKFILE_NAME) or name.endswith(".mk")


class Fit(IntEnum):
    """How plainly a run takes a document: the lower, the plainer."""

    NAMED = 0
    BY_PATTERN = 1
    IF_GIVEN = 2


class FittingCall(NamedTuple):
    call: ReferCommand
    fit: Fit


def may_hold(passage: Passage, document: str) -> bool:
    """Whether a file whose name is not wholly known may be the document."""
    return passage.path is not None and passage.path.known is None and passage.path.may_be(document)


class BuildFile(ABC):
    """`whole` gathers what the file does whichever document is asked about."""

    def __init__(self, source: Source, folder: str, disk: Disk) -> None:
        self.source, self.folder, self._disk = source, folder, disk
        self.whole = Trace()
        self._by_input: dict[str, list[ReferCommand]] = {}
        self._with_open_input: list[ReferCommand] = []

    @abstractmethod
    def calls_for(self, document: str) -> list[FittingCall]:
        """Those for the default goal come first."""

    def pipelines_for(self, document: str) -> list[tuple[TypesettingStep, ...]]:
        """Those that bring a document to groff. One that would take any file says nothing about it."""
        return self._reading(self.whole.pipelines, document)

    def _reading(
        self, pipelines: list[tuple[TypesettingStep, ...]], document: str
    ) -> list[tuple[TypesettingStep, ...]]:
        real = self._disk.files.real
        return [
            pipeline
            for pipeline in pipelines
            if any(real(path) == real(document) for step in pipeline for path in step.paths)
        ]

    def generation(self, path: str) -> Generation | None:
        """How a file is made, if the build may make it."""
        return self.whole.generated.get(path)

    @contextmanager
    def _within(self, steps: int, *, is_for_runs: bool = True) -> Iterator[None]:
        """Work that stops at a limit. What it had found is kept, and a gap says that there may be more."""
        self._disk.allowance = Allowance(steps)
        try:
            yield
        except (PastLimitError, RecursionError):
            if is_for_runs and not self.whole.gaps and MAY_RUN_REFER.search(self.source.text):
                self.whole.gaps.append(
                    Unknown(Span(self.source, 0, 0), "a build so large or so deeply nested")
                )

    def _paths_in(self, call: ReferCommand) -> set[str]:
        named = (each.path.start for each in call.input.passages if each.path and each.path.known)
        held = (path for each in call.input.passages for path in each.through)
        return set(map(self._disk.files.real, (*named, *held)))

    def _index(self) -> None:
        for call in self.whole.calls:
            for path in self._paths_in(call):
                self._by_input.setdefault(path, []).append(call)
            if _reads_any(call) or any(each.path and each.path.unknowns for each in call.input.passages):
                self._with_open_input.append(call)

    def _naming(self, document: str) -> list[ReferCommand]:
        return self._by_input.get(self._disk.files.real(document), [])

    def _taking(self, calls: Iterable[ReferCommand], document: str, fit: Fit) -> list[FittingCall]:
        real = self._disk.files.real(document)
        return [FittingCall(call, fit) for call in calls if real in self._paths_in(call)]

    def _perhaps_taking(self, document: str) -> list[FittingCall]:
        found = []
        for call in self._with_open_input:
            names = [each.path for each in call.input.passages if each.path and may_hold(each, document)]
            if names or _reads_any(call):
                found.append(
                    FittingCall(call, Fit.BY_PATTERN if any(each.end for each in names) else Fit.IF_GIVEN)
                )
        return found


def _reads_any(call: ReferCommand) -> bool:
    """Whether it reads the standard input of the build itself, or the output of who knows what."""
    return not call.input.passages


class ScriptBuild(BuildFile):
    """A shell script, run in `folder`."""

    def __init__(self, source: Source, folder: str, disk: Disk) -> None:
        super().__init__(source, folder, disk)
        self._follow(unknown_arguments(Span(source, 0, 0)), self.whole, _STEPS_FOR_A_FILE)
        self._index()

    def _follow(self, arguments: tuple[Text, ...], trace: Trace, steps: int) -> None:
        with self._within(steps):
            shell = Shell(self.folder, {}, trace, self._disk)
            shell.run_script(self.source, arguments, Stream())
            # A script may choose a function by its argument.
            for name, function in list(shell.functions.items()) if not trace.calls else ():
                shell.state.is_live = True
                shell.assumes = (Unknown(function.span, "which function is called"),)
                shell.call_function(name, arguments, Stream())

    def calls_for(self, document: str) -> list[FittingCall]:
        if named := self._naming(document):
            return [FittingCall(call, Fit.NAMED) for call in named]
        perhaps = self._perhaps_taking(document)
        name = name_from(self.folder, document)
        for argument in (name, os.path.splitext(name)[0]) if perhaps else ():
            trace = Trace()
            self._follow((Text(argument),), trace, _STEPS_FOR_A_QUESTION)
            if given := self._taking(trace.calls, document, min(each.fit for each in perhaps)):
                return given
        return perhaps


class MakeBuild(BuildFile):
    """A makefile or mkfile, as `call` runs it. `is_plain` says that the call adds nothing."""

    def __init__(self, source: Source, call: MakeCall, disk: Disk) -> None:
        super().__init__(source, call.folder, disk)
        self._call = call
        self.is_plain = not (call.file or call.assignments or call.environment)
        self._file, self._targets = self._read(dict(call.assignments), _STEPS_FOR_A_FILE)
        self._defaults: dict[str, str] = {}
        with self._within(_STEPS_FOR_A_FILE):
            for target in self._targets.sample(typesetting=True):
                trace = self._targets.trace(target)
                self.whole.calls += self._with_gaps(trace.calls)
                self.whole.makes += trace.makes
                self.whole.scripts += trace.scripts
                self.whole.include_folders += trace.include_folders
                self.whole.later_encodings |= trace.later_encodings
                self.whole.pipelines += trace.pipelines
                self.whole.unfollowed += trace.unfollowed
                self.whole.gaps += trace.gaps
            self._defaults = self._file.defaults() if self.whole.calls else {}
        self.whole.gaps += self._file.gaps
        self._index()

    def _read(self, given: dict[str, Text], steps: int) -> tuple[RuleFile, Targets]:
        self._disk.allowance = Allowance(steps)
        file: RuleFile
        if os.path.basename(self.source.path) == MKFILE_NAME:
            file = MkRuleFile(self.source, self.folder, self._disk, given)
        else:
            file = MakeRuleFile(self.source, self.folder, self._disk, dict(self._call.environment), given)
        targets = Targets(file, self._disk)
        with self._within(3 * steps):  # Its steps are the quickest.
            targets.survey()
        return file, targets

    def _with_gaps(self, calls: list[ReferCommand]) -> list[ReferCommand]:
        return [call._replace(doubts=(*call.doubts, *self._file.gaps[:1])) for call in calls]

    def calls_for(self, document: str) -> list[FittingCall]:
        found = [FittingCall(call, Fit.NAMED) for call in self._naming(document)]
        if found:
            return found
        with self._within(_STEPS_FOR_A_QUESTION):
            for target in self._targets.downstream(document, lambda trace: bool(trace.calls)):
                fit = Fit.NAMED if target in self._targets.order else Fit.BY_PATTERN
                found += self._taking(self._with_gaps(self._targets.trace(target).calls), document, fit)
                if found and fit is Fit.NAMED:
                    break
        return found or self._perhaps_taking(document) or self._if_named_to_make(document)

    def pipelines_for(self, document: str) -> list[tuple[TypesettingStep, ...]]:
        found = super().pipelines_for(document)
        if not found:
            with self._within(_STEPS_FOR_A_QUESTION, is_for_runs=False):
                for target in self._targets.downstream(document, lambda trace: bool(trace.pipelines)):
                    found += self._reading(self._targets.trace(target).pipelines, document)
        return found

    def _if_named_to_make(self, document: str) -> list[FittingCall]:
        """After `DOC ?= one`, other documents are built with `make DOC=two`."""
        name = name_from(self.folder, document)
        stem, suffix = os.path.splitext(name)
        for variable, value in self._defaults.items():
            for ending, ours in (("", name), (suffix, stem)):
                if value and self._naming(os.path.normpath(os.path.join(self.folder, value + ending))):
                    _, targets = self._read(
                        {**dict(self._call.assignments), variable: Text(ours)}, _STEPS_FOR_A_QUESTION
                    )
                    calls: list[ReferCommand] = []
                    with self._within(_STEPS_FOR_A_QUESTION):
                        for target in targets.sample(typesetting=True):
                            calls += targets.trace(target).calls
                    return self._taking(self._with_gaps(calls), document, Fit.IF_GIVEN)
        return []

    def generation(self, path: str) -> Generation | None:
        return self.rule_for(path) or self._made_on_the_side.get(path)

    @cached_property
    def _made_on_the_side(self) -> dict[str, Generation]:
        """What recipes write besides their targets."""
        found: dict[str, Generation] = {}
        with self._within(_STEPS_FOR_A_FILE, is_for_runs=False):
            for typesetting in (True, False):
                for target in self._targets.sample(typesetting=typesetting):
                    for path, generation in self._targets.trace(target).generated.items():
                        found.setdefault(path, generation)
        return found

    def rule_for(self, path: str) -> Generation | None:
        """How a file is made, if it is the target of a rule."""
        with self._within(_STEPS_FOR_A_QUESTION, is_for_runs=False):
            return self._targets.generation(path)
        return None
