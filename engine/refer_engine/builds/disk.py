"""The files that a build can see, and the limit on the work of reading it."""

import os
import re
from fnmatch import fnmatchcase
from itertools import islice

from refer_engine.text.files import Files
from refer_engine.text.source import InputError, Source

_MOST_ENTRIES = 20_000
_LARGEST_FILE = 8 * 2**20
_CHARACTERS_PER_STEP = 64


class PastLimitError(Exception):
    """The build is too large or too deeply nested to follow further."""


class Allowance:
    """Work that may still be done. A step is a few microseconds, or a few words of memory."""

    def __init__(self, steps: int) -> None:
        self.steps = steps

    def spend(self, steps: int = 1, characters: int = 0) -> None:
        self.steps -= steps + characters // _CHARACTERS_PER_STEP
        if self.steps < 0:
            raise PastLimitError


def has_wildcard(name: str) -> bool:
    return re.search(r"[*?[]", name) is not None


class Disk:
    """Everything asked about is watched, so that a reading is dropped when its grounds change.

    `root` is the project's folder. `allowance` is replaced for each new piece of work.
    `consulted` are the files that were read and the folders that were looked in.
    """

    def __init__(self, files: Files, root: str) -> None:
        self.files, self.root = files, root
        self.allowance = Allowance(0)
        self.consulted: set[str] = set()
        self._listings: dict[str, list[str]] = {}

    def watch(self, path: str) -> None:
        self.files.watch(path)
        self.consulted.add(path)

    def exists(self, path: str) -> bool:
        """A missing file costs no watch of its own: its folder changes when it appears."""
        self.allowance.spend(2)
        self.watch(os.path.dirname(path))
        return os.path.exists(path) or self.files.is_buffer(path)

    def is_file(self, path: str) -> bool:
        return self.exists(path) and not os.path.isdir(path)

    def is_in_project(self, path: str) -> bool:
        return os.path.join(path, "").startswith(os.path.join(self.root, ""))

    def read(self, path: str) -> Source | None:
        """A makefile or script, unless it cannot be read, is not text or is too large to be one."""
        self.watch(path)
        self.watch(self.files.real(path))
        try:
            if not self.files.exists(path) or (
                os.path.exists(path) and os.path.getsize(path) > _LARGEST_FILE
            ):
                return None
            source = self.files.read(path)
        except (InputError, OSError):
            return None
        return None if "\0" in source.text else source

    def matching(self, pattern: str, folder: str) -> list[str]:
        """The names that a shell pattern matches in a folder, sorted."""
        names = ["/" if pattern.startswith("/") else ""]
        parts = pattern.lstrip("/").split("/")
        for at, part in enumerate(parts):
            slash = "/" if at < len(parts) - 1 else ""
            self.allowance.spend(len(names))
            names = [name + entry + slash for name in names for entry in self._matches(part, folder, name)]
        if not has_wildcard(parts[-1]):
            names = [name for name in names if self.exists(os.path.join(folder, name))]
        return names

    def _matches(self, part: str, folder: str, parent: str) -> list[str]:
        if not has_wildcard(part):
            return [part]
        entries = self.listing(os.path.join(folder, parent))
        self.allowance.spend(2 + len(entries) // 4 + len(part))
        is_for_hidden = part.startswith(".")
        return [each for each in entries if fnmatchcase(each, part) and (is_for_hidden or each[0] != ".")]

    def listing(self, folder: str) -> list[str]:
        if folder not in self._listings:
            self.watch(folder)
            try:
                with os.scandir(folder) as entries:
                    self._listings[folder] = sorted(entry.name for entry in islice(entries, _MOST_ENTRIES))
            except (OSError, ValueError):
                self._listings[folder] = []
        return self._listings[folder]


def expand_pattern(pattern: str, files: Files) -> list[str]:
    """The paths that an absolute shell pattern matches; none if the search would be too long."""
    disk = Disk(files, "")
    disk.allowance = Allowance(100_000)
    try:
        return disk.matching(pattern, "")
    except PastLimitError:
        return []
