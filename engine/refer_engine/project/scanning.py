"""What a file's name and content say that it is, from a quick look."""

import os
import re
from enum import Enum, auto
from typing import NamedTuple

from refer_engine.builds.build_files import is_makefile
from refer_engine.builds.shell.interpreter import is_script
from refer_engine.database.records import looks_like_database
from refer_engine.document.macros import is_macro_file
from refer_engine.formats.detect import detect_format
from refer_engine.project.config import FILE_NAME
from refer_engine.text.decoding import sniff
from refer_engine.text.files import Files, Stamp
from refer_engine.text.source import Source

_HEAD, _DOCUMENT = 16384, 8 * 2**20
# Files that may quote a citation without being typeset.
_NOT_TROFF = (".md", ".rst", ".py", ".html", ".js", ".ts", ".json", ".c", ".cpp", ".el", ".lua", ".vim")
_INCLUDED_NAME = re.compile(r'\n\.(?:so|INCLUDE)[ \t]+"?([^\n"]*?)[ \t]*(?=\\?"|\n|$)')
# Another name for a manual page. man finds the page itself, from the top of its tree.
_MANUAL_ALIAS = re.compile(r"""(?:[.']?\\".*\n|\n)*\.so[ \t]+man\w+/\S+\s*(?:[.']?\\".*\n\s*)*""")


class FileKind(Enum):
    DOCUMENT = auto()  # or any text that shows no sign of being something else
    DATABASE = auto()
    FOREIGN_DATABASE = auto()
    BUILD_SCRIPT = auto()
    CONFIGURATION = auto()
    OTHER = auto()  # a macro file, or another name for a manual page


class Scan(NamedTuple):
    """`cites` says that it has a citation or a block. `includes` are the names on its `.so` lines.

    `is_troff` says that a document has a request or a string in it.
    """

    kind: FileKind
    cites: bool = False
    includes: tuple[str, ...] = ()
    is_troff: bool = False


def scan_text(source: Source) -> Scan:
    name, text = os.path.basename(source.path), source.text
    if name == FILE_NAME:
        return Scan(FileKind.CONFIGURATION)
    if detect_format(text) not in ("refer", "endnote"):
        return Scan(FileKind.FOREIGN_DATABASE)
    if is_makefile(name) or is_script(name, text[:200]):
        return Scan(FileKind.BUILD_SCRIPT)
    if looks_like_database(text):
        return Scan(FileKind.DATABASE)
    marked = "\n" + text
    cites = ("\n.[" in marked or "\n.R1" in marked) and not name.endswith(_NOT_TROFF)
    includes = tuple(_INCLUDED_NAME.findall(marked))
    if len(includes) == 1 and _MANUAL_ALIAS.fullmatch(text):
        return Scan(FileKind.OTHER)
    if cites and is_macro_file(source):
        return Scan(FileKind.OTHER, includes=includes)
    is_troff = ("\n." in marked or "\\*[" in text) and not name.endswith(_NOT_TROFF)
    return Scan(FileKind.DOCUMENT, cites, includes, is_troff)


class Scanner:
    """Keeps only the scan of each file, for as long as its stamp or its buffer stays the same."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._scans: dict[str, Scan] = {}
        self._versions: dict[str, Stamp | Source] = {}

    def scan(self, path: str) -> Scan:
        version = self._files.read(path) if self._files.is_buffer(path) else self._files.watch(path)
        if path not in self._scans or self._versions[path] != version:
            self._scans[path] = scan_text(version if isinstance(version, Source) else _start_of(path))
            self._versions[path] = version
        return self._scans[path]

    def kind(self, path: str) -> FileKind:
        return self.scan(path).kind

    def carry_over(self, source: Source) -> None:
        """Take in an edit to a buffer that cannot have changed its scan."""
        self._versions[source.path] = source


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
