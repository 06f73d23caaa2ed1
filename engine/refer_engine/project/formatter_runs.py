"""How a book goes through groff, as far as its build, refer.toml and the editor say."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from refer_engine.builds.flow import TypesettingStep
from refer_engine.builds.groff_options import PREPROCESSOR_FLAGS, GroffOptions, read_groff_options
from refer_engine.builds.values import Text
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.project.config import Config
from refer_engine.project.discovery import Build
from refer_engine.project.workspace import Workspace

# A program that we do not know has no name.
_REWRITING = ("", "sed", "awk", "m4", "grep")


class FormatterRun(NamedTuple):
    """A line of a build that runs groff. `is_complete` says that all its options are known, and every
    program before it. `has_other_programs` says that one of those is not groff's, and may change the text."""

    options: GroffOptions
    folder: str
    origin: Origin
    is_complete: bool
    has_other_programs: bool


def formatter_run(build: Build, workspace: Workspace) -> FormatterRun | None:
    """That of the nearest makefile or script. One that writes pages wins over one that writes text."""
    # The files before it may be a set-up that other books share.
    document = build.inputs[-1]
    for file in workspace.project.build_files(os.path.dirname(document)):
        if pipelines := file.pipelines_for(document):
            return _run_of(min(pipelines, key=_is_for_screen), file.folder)
    return None


def _is_for_screen(pipeline: Sequence[TypesettingStep]) -> bool:
    formatter = pipeline[-1]
    words = "".join(map(str, formatter.arguments))
    devices = ("html", "xhtml", "utf8", "ascii", "latin1")
    return formatter.name == "nroff" or any(f"-T{device}" in words for device in devices)


def _run_of(pipeline: Sequence[TypesettingStep], default_folder: str) -> FormatterRun:
    formatter = pipeline[-1]
    folder = formatter.folder.known or default_folder
    options = read_groff_options(list(formatter.arguments), folder)
    if formatter.name == "pdfmom":
        options = options._replace(macros=tuple(dict.fromkeys(["mom", *options.macros])))
    earlier = [step.name for step in pipeline if step.name in PREPROCESSOR_FLAGS.values()]
    return FormatterRun(
        options=options._replace(preprocessors=(*earlier, *options.preprocessors)),
        folder=folder,
        origin=Origin(OriginKind.SCRIPT).at(formatter.span),
        is_complete=all(step.is_known for step in pipeline),
        has_other_programs=any(step.name in _REWRITING for step in pipeline),
    )


def configured_options(config: Config, default_folder: str) -> GroffOptions:
    options = read_groff_options(list(map(Text, config.typeset.options)), config.folder or default_folder)
    return options._replace(macros=(*(config.typeset.macros or ()), *options.macros))


def named_macros(build: Build, workspace: Workspace) -> tuple[str, ...] | None:
    """The macro packages that refer.toml, the editor or the build names; None if none of them does."""
    for config in (build.config, workspace.editor_settings(build.inputs[0])):
        if config.typeset.macros is not None:
            return configured_options(config, build.folder).macros
    run = formatter_run(build, workspace)
    if run is None or not (run.options.macros or run.is_complete):
        return None
    return run.options.macros
