"""A bounded look at the files near a document: which are databases, documents and build scripts."""

import os
import re
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from refer_engine.database.records import looks_like_database
from refer_engine.formats.detect import detect_format
from refer_engine.project.scripts import is_makefile, is_script
from refer_engine.text.decoding import sniff
from refer_engine.text.files import Files, Stamp
from refer_engine.text.source import InputError, Source

MOST_ENTRIES = 3000
_HEAD, _DOCUMENT = 16384, 8 * 2**20
_TOOL_FOLDERS = frozenset(["node_modules", "__pycache__", "site-packages", "venv", "CVS", "RCS", "SCCS"])
_COPIES = ("~", "#", ".bak", ".orig", ".rej", ".swp", ".tmp")
# Files that may quote a citation without being typeset.
_NOT_TROFF = (".md", ".rst", ".py", ".html", ".js", ".ts", ".json", ".c", ".cpp", ".el", ".lua", ".vim")


class Facts(NamedTuple):
    """What a file's content says that it is. `includes` are the names on its `.so` lines."""

    is_database: bool = False
    is_foreign: bool = False
    is_script: bool = False
    cites: bool = False
    includes: tuple[str, ...] = ()


def facts_of(source: Source) -> Facts:
    name, text = os.path.basename(source.path), source.text
    if detect_format(text) not in ("refer", "endnote"):
        return Facts(is_foreign=True)
    if is_makefile(name) or is_script(name, text[:200]):
        return Facts(is_script=True)
    if looks_like_database(text):
        return Facts(is_database=True)
    marked = "\n" + text
    includes = (
        tuple(re.findall(r'\n\.so[ \t]+"?([^\n"]*?)[ \t]*(?=\\?"|\n|$)', marked)) if "\n.so" in marked else ()
    )
    cites = ("\n.[" in marked or "\n.R1" in marked) and not name.endswith(_NOT_TROFF)
    return Facts(cites=cites, includes=includes)


class Survey:
    """Keeps only the facts about each file, for as long as its stamp stays the same."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._facts: dict[str, tuple[Stamp | Source, Facts]] = {}

    def facts(self, path: str) -> Facts:
        version = self._files.read(path) if self._files.is_buffer(path) else self._files.watch(path)
        known = self._facts.get(path)
        if known is None or known[0] != version:
            known = self._facts[path] = (
                version,
                facts_of(version if isinstance(version, Source) else _start_of(path)),
            )
        return known[1]

    def carry_over(self, source: Source) -> None:
        """An edit that cannot have changed the facts about a buffer."""
        self._facts[source.path] = source, self._facts[source.path][1]

    def files(self, top: str, depth: int, most: int = MOST_ENTRIES) -> Iterator[str]:
        """The ordinary files in a folder and `depth` levels below, nearest first, out of `most` entries.

        Hidden files, backups, tool folders and what .gitignore lists are left out.
        """
        folders: deque[tuple[str, int, list[tuple[str, GitIgnoreSpec]]]] = deque([(top, depth, [])])
        while folders and most > 0:
            folder, below, ignores = folders.popleft()
            self._files.watch(folder)
            ignores = ignores + self._ignores(folder)
            for entry in _entries(folder, most):
                most -= 1
                is_folder = entry.is_dir(follow_symlinks=False)
                if entry.name.startswith(".") or entry.name.endswith(_COPIES) or entry.name in _TOOL_FOLDERS:
                    continue
                if any(
                    spec.match_file(entry.path[len(base) :].lstrip(os.sep) + "/" * is_folder)
                    for base, spec in ignores
                ):
                    continue
                if is_folder and below:
                    folders.append((entry.path, below - 1, ignores))
                elif os.path.isfile(entry.path):
                    yield entry.path

    def _ignores(self, folder: str) -> list[tuple[str, GitIgnoreSpec]]:
        try:
            lines = self._files.read(os.path.join(folder, ".gitignore")).text.split("\n")
            return [(folder, GitIgnoreSpec.from_lines(lines))]
        except (InputError, ValueError, re.error):
            return []


def _entries(folder: str, most: int) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as listing:
            return sorted(
                (entry for entry, _ in zip(listing, range(most), strict=False)), key=lambda entry: entry.name
            )
    except OSError:
        return []


def _start_of(path: str) -> Source:
    """Enough of a file to know it by: its head, and the rest only if that looks like troff."""
    try:
        if not os.path.isfile(path):
            return Source(path, "")
        with open(path, "rb") as file:
            data = file.read(_HEAD)
            mark, encoding = sniff(data)
            head = data[len(mark) :].decode(encoding, "replace")
            if "\0" not in head and re.search(r"(?:^|[\n\r])\.[\w\[\\]", head):
                head = (data + file.read(_DOCUMENT))[len(mark) :].decode(encoding, "replace")
    except OSError:
        return Source(path, "")
    return Source(path, "" if "\0" in head else head)
