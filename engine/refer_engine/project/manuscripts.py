"""The manuscript that a file is part of. No citation is resolved, so it is quick enough for every key."""

import os
from contextlib import suppress
from functools import partial

from refer_engine.language.manuscript import Manuscript
from refer_engine.language.packages import package_named
from refer_engine.project.discovery import Build
from refer_engine.project.formatter_runs import named_macros
from refer_engine.project.workspace import Workspace
from refer_engine.text.source import InputError, Source


def manuscript_of(source: Source, workspace: Workspace) -> Manuscript:
    build = workspace.build(source.path)
    manuscript = manuscript_built(build, workspace)
    if manuscript and manuscript.script(source):
        return manuscript
    return _manuscript([*_inputs(build, workspace), source], build, workspace)


def manuscript_built(build: Build, workspace: Workspace) -> Manuscript | None:
    """None if no file of the build can be read."""
    inputs = _inputs(build, workspace)
    return _manuscript(inputs, build, workspace) if inputs else None


def _manuscript(inputs: list[Source], build: Build, workspace: Workspace) -> Manuscript:
    package = package_named(named_macros(build, workspace) or ())
    return Manuscript(inputs, partial(_find, build, workspace), package)


def _inputs(build: Build, workspace: Workspace) -> list[Source]:
    sources = []
    for path in build.inputs:
        with suppress(InputError):
            sources.append(workspace.files.read(path))
    return sources


def _find(build: Build, workspace: Workspace, name: str, named_in: Source) -> Source | None:
    name = name.replace("\\ ", " ")
    # A name with an escape is troff's to work out.
    if "\\" in name:
        return None
    environment, exists = build.environment, workspace.files.exists
    paths = [os.path.join(folder, name) for folder in environment.first_include_folders]
    paths += environment.paths_for(name, named_in)
    if not any(map(exists, paths)):
        paths = [os.path.join(folder, name) for folder in environment.last_include_folders()]
    for path in filter(exists, paths):
        with suppress(InputError):
            return workspace.files.read(os.path.normpath(path))
    return None
