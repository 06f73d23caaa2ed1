"""A bounded listing of the files in a project's folders."""

import os
import re
from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from refer_engine.text.files import Files
from refer_engine.text.source import InputError

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

MOST_ENTRIES = 3000
_TOOL_FOLDERS = frozenset(["node_modules", "__pycache__", "site-packages", "venv", "CVS", "RCS", "SCCS"])
_COPIES = ("~", "#", ".bak", ".orig", ".rej", ".swp", ".tmp")

# The patterns of each .gitignore that applies, by its folder.
_Ignores = dict[str, "GitIgnoreSpec"]


def list_files(top: str, depth: int, files: Files, most: int = MOST_ENTRIES) -> Iterator[str]:
    """The ordinary files in a folder and `depth` levels below, nearest first, out of `most` entries.

    Hidden files, backups, tool folders and what .gitignore lists are left out.
    """
    folders: deque[tuple[str, int, _Ignores]] = deque([(top, depth, {})])
    while folders and most > 0:
        folder, levels_left, ignores = folders.popleft()
        files.watch(folder)
        ignores = ignores | _ignores_in(folder, files)
        for entry in _entries(folder, most):
            most -= 1
            if _is_left_out(entry, ignores):
                continue
            if levels_left and entry.is_dir(follow_symlinks=False):
                folders.append((entry.path, levels_left - 1, ignores))
            elif os.path.isfile(entry.path):
                yield entry.path


def _is_left_out(entry: os.DirEntry[str], ignores: _Ignores) -> bool:
    if entry.name.startswith(".") or entry.name.endswith(_COPIES) or entry.name in _TOOL_FOLDERS:
        return True
    path = entry.path + "/" if entry.is_dir(follow_symlinks=False) else entry.path
    return any(spec.match_file(path.removeprefix(folder).lstrip(os.sep)) for folder, spec in ignores.items())


def _ignores_in(folder: str, files: Files) -> _Ignores:
    try:
        lines = files.read(os.path.join(folder, ".gitignore")).text.split("\n")
        from pathspec import GitIgnoreSpec

        return {folder: GitIgnoreSpec.from_lines(lines)}
    except (InputError, ValueError, re.error):
        return {}


def _entries(folder: str, most: int) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as listing:
            return sorted(islice(listing, most), key=lambda entry: entry.name)
    except OSError:
        return []
