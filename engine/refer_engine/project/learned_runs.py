"""The run that `refer-ls learn` saw for a document."""

import os
from typing import NamedTuple

from refer_engine.builds.values import Answer
from refer_engine.citing.environment import GeneratedFile
from refer_engine.dialects.dialect import dialect_named
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName
from refer_engine.learning.learned import LearnedBuild, LearnedRun, changed_files, learned_files
from refer_engine.learning.storing import read_learned
from refer_engine.project.runs import Preprocessing, ReferRun, is_program, options_in, sort_options
from refer_engine.project.uncertainty import Doubt, Reach
from refer_engine.rules.builds import BAD_SETTING
from refer_engine.text.files import Files
from refer_engine.text.findings import Finding
from refer_engine.text.paths import relative_path
from refer_engine.text.source import InputError, Source, Span


class WhatWasLearned(NamedTuple):
    """`changed` are the run's build files that are no longer as they were."""

    run: ReferRun | None = None
    changed: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


class LearnedFiles:
    """Each file is read once, or with `is_ignored` never."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self.is_ignored = False
        self._read: dict[str, LearnedBuild | Finding] = {}

    def _content(self, path: str) -> LearnedBuild | Finding:
        if path not in self._read:
            source = Source(path, "")
            try:
                source = self._files.read(path)
                self._read[path] = read_learned(source)
            except InputError as error:
                line = source.line_span(source.offset_of_line((error.line or 1) - 1))
                self._read[path] = Finding(BAD_SETTING, line, f"{os.path.basename(path)} {error.cause}")
        return self._read[path]

    def run_for(self, chain: list[str], dialect: str) -> WhatWasLearned:
        """For a document, or else for a file that includes it."""
        if self.is_ignored:
            return WhatWasLearned()
        findings = []
        for path in learned_files(os.path.dirname(chain[0]), self._files):
            content = self._content(path)
            if isinstance(content, Finding):
                findings.append(content)
                continue
            for document in chain:
                if run := content.run_for(document, self._files):
                    applied = _applied(run, self._files.read(path), self._files, dialect)
                    return WhatWasLearned(applied, tuple(changed_files(run, self._files)), tuple(findings))
        return WhatWasLearned(findings=tuple(findings))


def _applied(run: LearnedRun, source: Source, files: Files, dialect: str) -> ReferRun:
    origin, place = Origin(OriginKind.LEARNED, source.path), Span(source, 0, 0)

    def doubt(what: str, reach: Reach) -> Doubt:
        return Doubt(place, what, reach, kind=OriginKind.LEARNED)

    def database(path: str, kind: OriginKind) -> DatabaseName:
        is_inside = path.startswith(os.path.join(run.folder, ""))
        return DatabaseName(relative_path(path, run.folder) if is_inside else path, Origin(kind, source.path))

    is_neat = run.program == "neatrefer"
    options = sort_options(options_in(run.options), dialect_named(run.dialect or dialect), is_neat=is_neat)
    doubts = [doubt(what, Reach.ANYTHING) for what in run.doubts]
    doubts += (doubt(f"the option {words}", Reach.FLAG) for words in options.strange)
    databases = tuple(database(path, OriginKind.DATABASE_OPTION) for path in run.databases)
    default = run.default_database
    if default and not files.exists(default) and is_program(os.path.basename(default), run.folder):
        default = None
    preconv = Answer.of(run.preconv)
    return ReferRun(
        origin=origin,
        folder=run.folder,
        inputs=tuple(path for path in run.documents if files.exists(path)),
        options=options.own,
        words=(*run.options, *(word for each in databases for word in ("-p", each.name))),
        dialect=run.dialect,
        databases=databases,
        default_database=database(default, OriginKind.REFER_VARIABLE) if default else None,
        inherits_default=False,
        preprocessing=Preprocessing(
            soelim=Answer.UNKNOWN if run.soelim is None else Answer.of(run.soelim),
            preconv=preconv,
            # The file does not say whether soelim came before preconv or after it.
            preconv_on_includes=Answer.UNKNOWN if run.preconv else Answer.NO,
            encoding=run.encoding,
            include_folders=run.include_paths,
        ),
        labels=options.labels,
        generated={path: GeneratedFile(made, bool(made), place) for path, made in run.generated.items()},
        doubts=tuple(doubts),
    )
