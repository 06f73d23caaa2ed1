"""The files around a document: its project's root, the files that include it, scripts and databases."""

import os
from collections.abc import Iterator, Sequence

from refer_engine.project.config import FILE_NAME, ancestors
from refer_engine.project.listing import list_files
from refer_engine.project.scanning import FileKind, Scanner
from refer_engine.project.scripts import Recipe, recipes_in
from refer_engine.text import limits
from refer_engine.text.files import Files
from refer_engine.text.source import InputError

_ROOT_MARKS = (FILE_NAME, ".git", ".hg", ".jj", ".svn")
# With no root to stop at, how far up to look for a file that names the document.
_UNMARKED_LEVELS = 2


class ProjectFiles:
    """Good until a file is added, removed or changes its kind. `roots` are workspace folders."""

    def __init__(self, files: Files, scanner: Scanner, roots: Sequence[str]) -> None:
        self.files, self.roots, self._scanner = files, roots, scanner
        self._listings: dict[tuple[str, int], list[str]] = {}
        self._recipes: dict[str, list[Recipe]] = {}
        self._inclusions: dict[str, dict[str, str]] = {}

    def root_of(self, folder: str) -> str | None:
        """The project's top folder, if anything marks one. A home folder is no project."""
        for each in ancestors(folder):
            if each in (os.path.expanduser("~"), os.sep):
                break
            if each in self.roots or any(os.path.exists(os.path.join(each, mark)) for mark in _ROOT_MARKS):
                return each
        return None

    def levels(self, folder: str, unmarked: int = 0) -> list[str]:
        """The folders from this one up to the root; or `unmarked` more, if there is no root."""
        above, root = ancestors(folder), self.root_of(folder)
        return above[: above.index(root) + 1] if root else above[: 1 + unmarked]

    def _files_in(self, folder: str, depth: int) -> list[str]:
        if (folder, depth) not in self._listings:
            self._listings[folder, depth] = list(list_files(folder, depth, self.files))
        return self._listings[folder, depth]

    def _of_kind(self, kind: FileKind, folder: str, depth: int) -> list[str]:
        return [path for path in self._files_in(folder, depth) if self._scanner.kind(path) is kind]

    def databases(self, folder: str) -> list[str]:
        """The refer databases in the nearest folder that has any, in it or a little below."""
        for level in self.levels(folder):
            for depth in (0, 2):
                if found := self._of_kind(FileKind.DATABASE, level, depth):
                    return found
        return []

    def all_files(self, folder: str) -> list[str]:
        return self._files_in(self.root_of(folder) or folder, 4)

    def recipes(self, folder: str) -> Iterator[Recipe]:
        """The runs of refer in the scripts in and above a folder, nearest first."""
        for level in self.levels(folder, _UNMARKED_LEVELS):
            if level not in self._recipes:
                paths = self._of_kind(FileKind.BUILD_SCRIPT, level, 0)
                self._recipes[level] = [recipe for path in paths for recipe in self._recipes_in(path)]
            yield from self._recipes[level]

    def _recipes_in(self, path: str) -> list[Recipe]:
        try:
            return recipes_in(self.files.read(path), self.files)
        except InputError:
            return []

    def includers(self, path: str) -> list[str]:
        """The file itself, then the one that includes it with `.so`, and so on to the top."""
        chain = [path]
        while len(chain) < limits.INCLUDE_DEPTH:
            levels = self.levels(os.path.dirname(chain[-1]), _UNMARKED_LEVELS)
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
                    tried = (
                        os.path.join(base, name) for base in (os.path.dirname(path), folder, root or folder)
                    )
                    if included := next(filter(self.files.exists, tried), None):
                        found.setdefault(self.files.real(included), path)
        return self._inclusions[folder]
