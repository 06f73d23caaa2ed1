"""Which of the runs of refer in nearby makefiles and scripts builds a document."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from refer_engine.builds.build_files import BuildFile, Fit, may_hold
from refer_engine.builds.flow import Passage, ReferCommand
from refer_engine.builds.shell.state import UNKNOWN_ARGUMENTS
from refer_engine.builds.values import Answer, Text, path_in
from refer_engine.dialects.dialect import NAMES, dialect_named
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName
from refer_engine.project.nearby_builds import generated_from, superseded
from refer_engine.project.project_files import ProjectFiles
from refer_engine.project.runs import (
    Preprocessing,
    ReferRun,
    is_program,
    named_dialect,
    sort_options,
    words_of,
)
from refer_engine.project.uncertainty import Doubt, Reach, doubt_about
from refer_engine.text.files import Files

_MOST_CANDIDATES = 64


class _PossibleCommand(NamedTuple):
    file: BuildFile
    command: ReferCommand
    fit: Fit
    document: str


def script_runs(chain: list[str], project: ProjectFiles, dialect: str) -> list[ReferRun]:
    """The run that most plainly takes the document or a file that includes it, then its other readings."""
    candidates = list(_candidates(chain, project))
    outranked = superseded([each for path in chain for each in project.build_files(os.path.dirname(path))])

    def rank(each: _PossibleCommand) -> tuple[Fit, bool, int, bool, bool]:
        command = each.command
        length = len({passage.path for passage in command.input.passages if passage.path})
        return each.fit, each.file in outranked, -length, bool(command.doubts), bool(command.assumes)

    candidates = sorted(candidates, key=rank)[:_MOST_CANDIDATES]
    for best in candidates:
        if run := _applied(best, project.files, dialect):
            others = (
                _applied(each, project.files, dialect) for each in candidates if _may_replace(each, best)
            )
            return _with_choice(best.command, [run, *filter(None, others)])
    return []


def gaps_near(document: str, project: ProjectFiles) -> list[Doubt]:
    """The lines that may run refer on a document for which no run was found."""
    files = project.build_files(os.path.dirname(document))
    doubts = [doubt_about(line, Reach.ANYTHING) for file in files for line in file.whole.unfollowed]
    doubts += (doubt_about(line, Reach.TEXT) for file in files for line in file.whole.gaps)
    return doubts[:1]


def _candidates(chain: list[str], project: ProjectFiles) -> Iterator[_PossibleCommand]:
    for document in reversed(chain):
        home = os.path.dirname(document)
        near = project.levels(home)
        folders = dict.fromkeys([home, os.path.dirname(chain[-1])])
        for file in dict.fromkeys(each for folder in folders for each in project.build_files(folder)):
            for command, fit in file.calls_for(document):
                # A script that takes any file says nothing about another project's.
                if fit is not Fit.IF_GIVEN or file.folder in near:
                    yield _PossibleCommand(file, command, fit, document)


def _may_replace(other: _PossibleCommand, best: _PossibleCommand) -> bool:
    is_alike = other is not best and other.file is best.file and other.document == best.document
    return is_alike and any(cause in best.command.assumes for cause in other.command.assumes)


def _with_choice(command: ReferCommand, runs: list[ReferRun]) -> list[ReferRun]:
    """Readings that come to the same are one, and leave no doubt."""

    def effect(run: ReferRun) -> object:
        default = run.default_database.name if run.default_database else None
        return run.words, default, run.folder, run.inputs, run.commands, run.dialect

    distinct: dict[object, ReferRun] = {}
    for run in runs:
        distinct.setdefault(effect(run), run)
    first, *others = distinct.values()
    doubts = [doubt for run in runs for doubt in run.doubts]
    if others:
        has_same_text = all((run.inputs, run.commands) == (first.inputs, first.commands) for run in others)
        doubts.append(doubt_about(command.assumes[-1], Reach.CHOICE if has_same_text else Reach.ANYTHING))
    preprocessing = first.preprocessing._replace(
        soelim=Answer.agreed(run.preprocessing.soelim for run in runs),
        preconv=Answer.agreed(run.preprocessing.preconv for run in runs),
        preconv_on_includes=Answer.agreed(run.preprocessing.preconv_on_includes for run in runs),
    )
    return [first._replace(doubts=tuple(doubts), preprocessing=preprocessing), *others]


def _applied(candidate: _PossibleCommand, files: Files, dialect: str) -> ReferRun | None:
    command = candidate.command
    from_variable = command.environment.get("REFER_DIALECT", Text()).known
    own_dialect = named_dialect(command.options) or (from_variable if from_variable in NAMES else None)
    is_neat = "neatrefer" in str(command.program)
    options = sort_options(command.options, dialect_named(own_dialect or dialect), is_neat=is_neat)
    if options.reads_nothing:
        return None
    folder = command.folder.known or candidate.file.folder
    doubts = [doubt_about(each, Reach.ANYTHING) for each in (*command.doubts, *command.folder.unknowns)]
    doubts += (Doubt(command.span, f"the option {words}", Reach.FLAG) for words in options.strange)
    named = [option.value for option in command.options if option.names_database and option.value]
    databases = [_database(name, OriginKind.DATABASE_OPTION, command, doubts) for name in named]
    default = command.environment.get("REFER")
    if default is not None and is_program(str(default), folder):
        default = None
    text = _Input(candidate, files)
    return ReferRun(
        origin=Origin(OriginKind.SCRIPT).at(command.span),
        folder=folder,
        inputs=tuple(dict.fromkeys(text.paths)),
        options=options.own,
        words=tuple(word for option in command.options for word in words_of(option)),
        dialect=own_dialect,
        databases=tuple(filter(None, databases)),
        default_database=_database(default, OriginKind.REFER_VARIABLE, command, doubts) if default else None,
        inherits_default=default is None,
        preprocessing=_preprocessing(text.own, _encoding_after(candidate)),
        labels=options.labels,
        commands=text.commands,
        generated={path: generated_from(content, command.span) for path, content in command.made.items()},
        doubts=(*doubts, *text.doubts),
        is_specific=candidate.fit is not Fit.IF_GIVEN,
    )


def _database(
    name: Text, kind: OriginKind, command: ReferCommand, doubts: list[Doubt]
) -> DatabaseName | None:
    """None, and a doubt, if the name is not wholly known."""
    if name.unknowns:
        path = path_in(command.folder, name) if name.start else name
        doubts.append(doubt_about(name.unknowns[0], Reach.DATABASE, path))
        return None
    home = os.path.join(os.path.expanduser("~"), "")
    is_at_home = name.start.startswith(home) and home != os.sep
    written = os.path.join("~", name.start.removeprefix(home)) if is_at_home else name.start
    return DatabaseName(written, Origin(kind).at(command.span))


class _Input:
    """The files that reach refer. `own` are the passages that hold the document."""

    def __init__(self, candidate: _PossibleCommand, files: Files) -> None:
        self._document, self._files, self._span = candidate.document, files, candidate.command.span
        stream = candidate.command.input
        self.paths: list[str] = []
        self.own: list[Passage] = []
        self.commands = ""
        self.doubts = [doubt_about(each, Reach.TEXT) for each in stream.doubts]
        for passage in stream.passages:
            if passage.path is None:
                self._add_text(passage)
            else:
                self._add_file(passage, passage.path)
        if not self.own:
            self.paths.append(self._document)

    def _add_text(self, passage: Passage) -> None:
        text = passage.text or Text()
        is_in_block = self.commands.rfind(".R1") > self.commands.rfind(".R2")
        if text.known is not None and not self.paths and not passage.filter:
            self.commands += text.start
        elif is_in_block or ".R1" in str(text):
            self.doubts.append(Doubt(self._span, "the commands that the build writes", Reach.ANYTHING))

    def _add_file(self, passage: Passage, path: Text) -> None:
        real = self._files.real
        held = [each for each in passage.through if self._files.exists(each)]
        if path.known is None:
            is_own = may_hold(passage, self._document) and not self.own
            is_given = path.unknowns[0].what == UNKNOWN_ARGUMENTS
            if not is_given:
                reach = Reach.TEXT if is_own and path.end else Reach.ANYTHING
                self.doubts.append(doubt_about(path.unknowns[0], reach))
        else:
            is_own = real(self._document) in map(real, (path.start, *passage.through))
        if is_own:
            self.paths.append(self._document)
            self.own.append(passage)
        elif passage.filter and held:
            # What an unknown program made is better read from the last build than from its source.
            self.paths.append(held[0])
        elif path.known and self._files.exists(path.start) and not os.path.isdir(path.start):
            self.paths.append(path.start)
        if passage.filter:
            self.doubts.append(doubt_about(passage.filter, Reach.TEXT))


def _encoding_after(candidate: _PossibleCommand) -> str | None:
    """The one encoding in which the build reads what this run of refer writes."""
    noted = candidate.file.whole.later_encodings
    named = {name for span, name in noted if span == candidate.command.span}
    return named.pop() if len(named) == 1 else None


def _preprocessing(passages: Sequence[Passage], later_encoding: str | None) -> Preprocessing:
    if not passages:
        return Preprocessing(encoding=later_encoding)
    return Preprocessing(
        soelim=Answer.agreed(each.soelim for each in passages),
        preconv=Answer.agreed(each.preconv for each in passages),
        preconv_on_includes=Answer.agreed(each.preconv_on_includes for each in passages),
        encoding=passages[0].encoding or later_encoding,
        include_folders=passages[0].soelim_folders,
    )
