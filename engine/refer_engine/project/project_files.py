"""The files around a document: its project's root, the files that include it, scripts and databases."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile

from refer_engine.builds.build_files import BuildFile
from refer_engine.citing.environment import GeneratedFile
from refer_engine.learning import learned
from refer_engine.project.config import FILE_NAME, ancestors
from refer_engine.project.learned_runs import LearnedFiles
from refer_engine.project.listing import list_files
from refer_engine.project.nearby_builds import NearbyBuilds, generated_by
from refer_engine.project.scanning import FileKind, Scanner
from refer_engine.text import limits
from refer_engine.text.files import Files
from refer_engine.text.paths import is_home_or_top
from refer_engine.text.source import InputError

_ROOT_MARKS = (FILE_NAME, learned.FILE_NAME, ".git", ".hg", ".jj", ".svn")
# With no mark of a root to stop at, how far up to look for a file that names the document.
_UNMARKED_LEVELS = 2
_LABEL_OPTION = re.compile(r"""neatrefer|(?<![^\s="'])-[oa] ?[a-zA-Z]""")


class ProjectFiles:
    """Good until a file is added, removed or changes its kind. `roots` are workspace folders."""

    def __init__(self, files: Files, scanner: Scanner, roots: Sequence[str], builds: NearbyBuilds) -> None:
        self.files, self.roots, self._scanner, self._builds = files, roots, scanner, builds
        self.learned = LearnedFiles(files)
        self._generated: dict[tuple[str, str], GeneratedFile | None] = {}
        self._neatrefer_folders: dict[str, bool] = {}
        self._marked_roots: dict[str, str | None] = {}
        self._listings: dict[tuple[str, int], list[str]] = {}
        self._include_folders: dict[str, list[str]] = {}
        self._inclusions: dict[str, dict[str, str]] = {}

    def _marked_root(self, folder: str) -> str | None:
        if folder not in self._marked_roots:
            self._marked_roots[folder] = next(filter(_is_marked, _below_home(folder)), None)
        return self._marked_roots[folder]

    def root_of(self, folder: str) -> str | None:
        """The project's top folder, if a mark or the editor gives one."""
        tops = (self._marked_root(folder), *self.roots)
        return next((each for each in _below_home(folder) if each in tops), None)

    def share_root(self, folder: str, other: str) -> bool:
        return self.root_of(folder) is not None and self.root_of(folder) == self.root_of(other)

    def levels(self, folder: str) -> list[str]:
        """The folders from this one up to the root, if there is one."""
        above, root = ancestors(folder), self.root_of(folder)
        return above[: above.index(root) + 1] if root else [folder]

    def _naming_levels(self, folder: str) -> list[str]:
        """The folders whose files may name a document. They go on past a root that is only where the
        editor or the shell happens to be."""
        above, marked = ancestors(folder), self._marked_root(folder)
        if marked:
            return above[: above.index(marked) + 1]
        count = max(len(self.levels(folder)), 1 + _UNMARKED_LEVELS)
        return [each for each in above[:count] if each == folder or each != os.path.dirname(each)]

    def _files_in(self, folder: str, depth: int) -> list[str]:
        if (folder, depth) not in self._listings:
            self._listings[folder, depth] = list(list_files(folder, depth, self.files))
        return self._listings[folder, depth]

    def _of_kind(self, kind: FileKind, folder: str, depth: int) -> list[str]:
        return [path for path in self._files_in(folder, depth) if self._scanner.kind(path) is kind]

    def databases(self, folder: str) -> list[str]:
        """The refer databases in the nearest folder that has any, in it or a little below."""
        for level in self.levels(folder):
            # What lies below a home folder is other projects.
            for depth in (0, 2) if _below_home(level) else (0,):
                if found := self._own(self._of_kind(FileKind.DATABASE, level, depth), folder):
                    return found
        return []

    def all_databases(self, folder: str) -> list[str]:
        paths = self.all_files(folder) if _below_home(folder) else self._files_in(folder, 0)
        return self._own([path for path in paths if self._scanner.kind(path) is FileKind.DATABASE], folder)

    def _own(self, paths: list[str], folder: str) -> list[str]:
        """Without those that belong to a project within the project."""
        return [
            path for path in paths if self._marked_root(os.path.dirname(path)) == self._marked_root(folder)
        ]

    def all_files(self, folder: str) -> list[str]:
        return self._files_in(self.root_of(folder) or folder, 4)

    def _top(self, level: str) -> str:
        return self._marked_root(level) or self.root_of(level) or level

    def build_files(self, folder: str) -> list[BuildFile]:
        """The makefiles and scripts in and above a folder that may run refer, nearest first."""
        levels = self._naming_levels(folder)
        return [file for level in levels for file in self._builds.typesetting(level, self._top(level))]

    def may_use_neatrefer(self, folder: str) -> bool:
        """From a quick look at the text of the build files, which saves following them."""
        return any(map(self._mentions_neatrefer, self._naming_levels(folder)))

    def _mentions_neatrefer(self, folder: str) -> bool:
        if folder not in self._neatrefer_folders:
            paths = [
                *self._of_kind(FileKind.BUILD_SCRIPT, folder, 0),
                os.path.join(folder, learned.FILE_NAME),
            ]
            self._neatrefer_folders[folder] = False
            for path in paths:
                with suppress(InputError):
                    text = self.files.read(path).text
                    self._neatrefer_folders[folder] |= bool(
                        re.search(r"refer\b", text) and _LABEL_OPTION.search(text)
                    )
        return self._neatrefer_folders[folder]

    def include_folders(self, folder: str) -> list[str]:
        """All that those give to soelim or groff with -I."""
        if folder not in self._include_folders:
            given = (each for file in self.build_files(folder) for each in file.whole.include_folders)
            self._include_folders[folder] = list(dict.fromkeys(given))
        return self._include_folders[folder]

    def generated(self, path: str, folder: str) -> GeneratedFile | None:
        """How a file is made, by a build in or above a document's folder or in the file's own."""
        if (path, folder) not in self._generated:
            self._generated[path, folder] = self._find_generated(path, folder)
        return self._generated[path, folder]

    def _find_generated(self, path: str, folder: str) -> GeneratedFile | None:
        levels = self._naming_levels(folder)
        if self.share_root(os.path.dirname(path), folder):
            levels = [os.path.dirname(path), *levels]
        exists = self.files.exists(path)
        find = self._builds.typesetting if exists else self._builds.generating
        files = (file for level in dict.fromkeys(levels) for file in find(level, self._top(level)))
        return generated_by(files, path, exists=exists)

    def includers(self, path: str) -> list[str]:
        """The file itself, then the one that includes it with `.so`, and so on to the top."""
        chain = [path]
        while len(chain) < limits.INCLUDE_DEPTH:
            levels = self._naming_levels(os.path.dirname(chain[-1]))
            real = self.files.real(chain[-1])
            includer = next(
                (found[real] for found in map(self._included_from, levels) if real in found), None
            )
            if includer is None or includer in chain:
                # In a cycle no file is on top, so take the same one from wherever it is entered.
                return (
                    chain
                    if includer is None
                    else chain[: chain.index(min(chain[chain.index(includer) :])) + 1]
                )
            chain.append(includer)
        return chain

    def _included_from(self, folder: str) -> dict[str, str]:
        """For each file that one in this folder includes, the first that does."""
        if folder not in self._inclusions:
            found = self._inclusions[folder] = {}
            root = self.root_of(folder)
            for path in self._files_in(folder, 1 if root else 0):
                for name in self._scanner.scan(path).includes:
                    bases = (os.path.dirname(path), folder, root or folder)
                    if included := self._first(name, bases) or self._first(
                        name, self.include_folders(folder)
                    ):
                        found.setdefault(self.files.real(included), path)
        return self._inclusions[folder]

    def _first(self, name: str, folders: Sequence[str]) -> str | None:
        return next(filter(self.files.exists, (os.path.join(folder, name) for folder in folders)), None)


def _below_home(folder: str) -> list[str]:
    """A folder and those above it that could be a project. A home folder is none."""
    return list(takewhile(lambda each: not is_home_or_top(each), ancestors(folder)))


def _is_marked(folder: str) -> bool:
    return any(os.path.exists(os.path.join(folder, mark)) for mark in _ROOT_MARKS)
