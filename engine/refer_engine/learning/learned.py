"""refer-learned.json: the runs of refer that `refer-ls learn` saw in a project's own build.

To use it for a document:

    for path in learned_files(folder_of_document, files):       # nearest first
        learned = read_learned(files.read(path))                # InputError if damaged or newer
        if run := learned.run_for(document, files):             # with absolute paths
            changed_files(run, files)                           # [] while it is up to date

`read_learned` is in `storing`, and docs/learn.md gives the format.
"""

import os
import re
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from refer_engine.text.files import Files
from refer_engine.text.source import InputError, Source

FILE_NAME = "refer-learned.json"


class LearnedRun(NamedTuple):
    """One run of refer. Its paths are as stored, except in what `LearnedBuild.run_for` returns."""

    # Where it ran, and so where the names in `database` and `include` commands start.
    folder: str = "."
    # The files whose text reached it, in order: the sources, not the pipes or copies between.
    documents: tuple[str, ...] = ()
    # The files that soelim put into those.
    included: tuple[str, ...] = ()
    # Whose refer it was: a dialect's name, "refer-ls", "neatrefer" or "unknown".
    program: str = "unknown"
    # None if the run does not settle it: it was ours and left to refer.toml, or none that we know.
    dialect: str | None = None
    # Its arguments, without files, -p and --dialect. Our own switches, such as --no-config, are here.
    options: tuple[str, ...] = ()
    # Those given with -p, in order.
    databases: tuple[str, ...] = ()
    # What REFER named. None means that it named nothing, whatever the editor's environment says.
    default_database: str | None = None
    # Whether `.so` lines were replaced first. None if that could not be told.
    soelim: bool | None = False
    # Where the names on `.so` lines were looked for, before `folder`.
    include_paths: tuple[str, ...] = ()
    # Whether preconv came first.
    preconv: bool = False
    # preconv's -e (groff's -K), before refer or after it, and its -D. The names are preconv's.
    encoding: str | None = None
    default_encoding: str | None = None
    # Each document, included file or database that the build writes, and so that a fresh clone
    # lacks, with the files that it is made from. There are none if they could not be told.
    generated: Mapping[str, tuple[str, ...]] = MappingProxyType({})
    # What could not be traced to a file, as phrases. With any, there may be more databases or commands.
    doubts: tuple[str, ...] = ()
    # The makefiles and scripts behind the run, each with its `digest` at the time.
    build_files: Mapping[str, str] = MappingProxyType({})

    def with_paths(self, change: Callable[[str], str | None]) -> "LearnedRun":
        """The same with every path changed. One that is changed to None is left out."""

        def changed(paths: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(new for path in paths if (new := change(path)))

        return self._replace(
            folder=change(self.folder) or self.folder,
            documents=changed(self.documents),
            included=changed(self.included),
            databases=changed(self.databases),
            default_database=self.default_database and change(self.default_database),
            include_paths=changed(self.include_paths),
            generated={new: changed(made) for path, made in self.generated.items() if (new := change(path))},
            build_files={new: value for path, value in self.build_files.items() if (new := change(path))},
        )


class LearnedBuild:
    """The content of one file. `root` is the folder that holds it."""

    def __init__(self, root: str, runs: tuple[LearnedRun, ...]) -> None:
        self.root, self.runs = root, runs
        self._runs_by_file: dict[str, list[LearnedRun]] | None = None

    def path(self, name: str) -> str | None:
        """The absolute path for a stored one; None if it starts with a variable that is not set."""
        if variable := re.match(r"\$(\w+)", name):
            value = os.environ.get(variable[1])
            if not value:
                return None
            name = value + name[variable.end() :]
        return os.path.normpath(os.path.join(self.root, os.path.expanduser(name)))

    def located(self, run: LearnedRun) -> LearnedRun:
        """A run with absolute paths, and a doubt for each that this environment cannot give."""
        needed = (*run.documents, *run.databases, *run.include_paths, run.default_database or ".")
        unset = [f"{name}, whose variable is not set here" for name in needed if not self.path(name)]
        located = run._replace(folder=self.path(run.folder) or self.root).with_paths(self.path)
        return located._replace(doubts=(*run.doubts, *unset))

    def run_for(self, document: str, files: Files) -> LearnedRun | None:
        """The run that a file reached. Of several, one that is up to date, and then the longest."""
        if self._runs_by_file is None:
            self._runs_by_file = {}
            for run in map(self.located, self.runs):
                for path in {*map(files.real, (*run.documents, *run.included))}:
                    self._runs_by_file.setdefault(path, []).append(run)

        def rank(run: LearnedRun) -> tuple[bool, int]:
            return bool(changed_files(run, files)), -len(run.documents) - len(run.included)

        return min(self._runs_by_file.get(files.real(document), ()), key=rank, default=None)


def learned_files(folder: str, files: Files) -> list[str]:
    """The paths of such files in and above a folder, nearest first."""
    folders = [os.path.abspath(folder)]
    while (parent := os.path.dirname(folders[-1])) != folders[-1]:
        folders.append(parent)
    return [path for each in folders if files.exists(path := os.path.join(each, FILE_NAME))]


def digest(source: Source) -> str:
    """It is of the text, so a checkout with other dates or line ends has the same."""
    import hashlib

    return hashlib.sha256(source.text.encode("utf-8", "surrogateescape")).hexdigest()[:16]


def changed_files(run: LearnedRun, files: Files) -> list[str]:
    """The build files of a run with absolute paths that are gone, or are not as they were."""

    def is_same(path: str, known: str) -> bool:
        try:
            return digest(files.read(path)) == known
        except InputError:
            return False

    return [path for path, known in run.build_files.items() if not is_same(path, known)]
