"""Which of the runs of refer in nearby scripts builds a document."""

import os
import re
from typing import NamedTuple

from refer_engine.dialects.dialect import (
    NAMES,
    Invocation,
    OwnOptions,
    UsageError,
    dialect_named,
    split_own_options,
)
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName
from refer_engine.project.make import STEM, UNKNOWN, expand_pattern
from refer_engine.project.project_files import ProjectFiles
from refer_engine.project.scripts import Recipe

_NAMED, _BY_PATTERN, _ANY = range(3)


class ReferRun(NamedTuple):
    """A recipe as it applies to one document. `options` hold no file names."""

    recipe: Recipe
    options: OwnOptions
    inputs: tuple[str, ...]
    vagueness: int

    @property
    def origin(self) -> Origin:
        return Origin(OriginKind.SCRIPT).at(self.recipe.span)

    @property
    def is_specific(self) -> bool:
        """Whether it takes the document by name or pattern, and not just whatever it is given."""
        return self.vagueness != _ANY

    def database(self, name: str, how: OriginKind) -> list[DatabaseName]:
        """A database that it names, unless the name depends on something that cannot be known."""
        stem = os.path.splitext(os.path.relpath(self.inputs[-1], self.recipe.folder))[0]
        named = DatabaseName(name.replace(STEM, stem), Origin(how).at(self.recipe.span))
        return [] if UNKNOWN in name else [named]


def recipe_dialect(recipe: Recipe, options: OwnOptions) -> str | None:
    name = options.dialect or recipe.environment.get("REFER_DIALECT")
    return name if name in NAMES else None


def run_for(chain: list[str], project: ProjectFiles, dialect: str) -> ReferRun | None:
    """The run that most plainly takes the document or a file that includes it; of those, the longest."""
    folders = dict.fromkeys(os.path.dirname(path) for path in reversed(chain))
    runs = [
        run
        for folder in folders
        for recipe in project.recipes(folder)
        for path in reversed(chain)
        if (run := _applied(recipe, path, project, dialect))
    ]
    return min(runs, key=lambda run: (run.vagueness, -len(run.inputs)), default=None)


def _applied(recipe: Recipe, document: str, project: ProjectFiles, dialect: str) -> ReferRun | None:
    def is_file(word: str) -> bool:
        return os.path.exists(os.path.join(recipe.folder, word))

    try:
        options = split_own_options(list(recipe.arguments))
        reader = dialect_named(recipe_dialect(recipe, options) or dialect)
        invocation = reader.read_options(options.rest, Invocation(), is_file)
    except UsageError:
        return None
    if invocation.lists_databases or invocation.wants_version:
        return None
    names = [
        each for name in invocation.files or ("-",) for each in (recipe.piped if name == "-" else [name])
    ]
    inputs, vagueness = [], []
    for name in names or [UNKNOWN]:
        path = os.path.normpath(os.path.join(recipe.folder, name))
        if STEM in name or UNKNOWN in name:
            is_near = recipe.folder in project.levels(os.path.dirname(document)) or STEM in name
            if is_near and re.fullmatch(
                ".*".join(map(re.escape, re.split(f"[{STEM}{UNKNOWN}]+", path, maxsplit=2))), document
            ):
                inputs.append(document)
                vagueness.append(_ANY if name == UNKNOWN else _BY_PATTERN)
            continue
        paths = expand_pattern(name, recipe.folder, project.files) if re.search(r"[*?[]", name) else [name]
        for each in (os.path.normpath(os.path.join(recipe.folder, each)) for each in paths):
            inputs += [each] * project.files.exists(each)
            vagueness += [_NAMED] * (project.files.real(each) == project.files.real(document))
    flags = options.rest[: len(options.rest) - len(invocation.files)]
    return (
        ReferRun(recipe, options._replace(rest=flags), tuple(dict.fromkeys(inputs)), min(vagueness))
        if vagueness
        else None
    )
