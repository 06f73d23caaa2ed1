"""The project's files, as the possible origins of a text that reached refer."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from refer_engine.learning.calls import identity_of, is_written_since
from refer_engine.learning.lines import LineIndex, Lines
from refer_engine.text.files import read_bytes
from refer_engine.text.source import InputError

_HEAD, _LARGEST = 16384, 64 * 2**20
_REQUEST_OR_FIELD = re.compile(rb"(?m)^(?:\xef\xbb\xbf)?(?:\.[\w\[\\]|%\w )")
# Outputs and programs, which may hold a document's lines without being one.
_NEVER_SOURCES = (".ps", ".pdf", ".html", ".sh", ".bash", ".mk", ".py", ".patch", ".diff")


class SourceTree:
    """`listed` are the files under `root` that are not hidden, backups or ignored by version control."""

    def __init__(self, root: str, listed: Iterable[str], start_ns: int) -> None:
        self.root, self.listed, self._start_ns = root, set(listed), start_ns
        self._lines: dict[str, Lines | None] = {}

    def holds(self, path: str) -> bool:
        return path == self.root or path.startswith(os.path.join(self.root, ""))

    def is_written(self, path: str) -> bool:
        return is_written_since(path, self._start_ns)

    def is_lasting(self, path: str) -> bool:
        """Whether a path means something after the build: it is no temporary file or folder."""
        return os.path.exists(path) and (self.holds(path) or not self.is_written(path))

    def file_with_identity(self, identity: str) -> str:
        """The listed file that a shell opened for `< file`, or an empty string."""
        return self._by_identity.get(identity, "") if identity.startswith("file ") else ""

    def lines(self, path: str) -> Lines | None:
        if path not in self._lines:
            try:
                self._lines[path] = Lines(read_bytes(path))
            except InputError:
                self._lines[path] = None
        return self._lines[path]

    def is_source(self, path: str) -> bool:
        """Whether a person wrote it, rather than this build or an earlier one."""
        lines = self.lines(path)
        if lines is None or self.is_written(path) or (self.holds(path) and path not in self.listed):
            return False
        return not (lines.marks or lines.is_refer_output or self.parts_of(path))

    def parts_of(self, path: str) -> list[str]:
        """The files that this one is exactly the concatenation of, if there are several."""
        lines = self.lines(path)
        content = lines.content if lines else b""
        parts: list[str] = []
        at = 0
        while at < len(content):
            fitting = [
                (len(part), each)
                for each, part in self._by_first_line.get(_first_line(content, at), ())
                if len(part) < len(content) and content.startswith(part, at)
            ]
            if not fitting:
                return []
            size, part_path = max(fitting)
            parts.append(part_path)
            at += size
        return parts

    def sharing_lines(self, text: Lines) -> list[str]:
        """The listed files that may be part of a text."""
        paths = list(self._texts)
        return [paths[number] for number in self._index.within(text.counts)]

    @cached_property
    def _by_identity(self) -> dict[str, str]:
        return {identity_of(path): path for path in sorted(self.listed, key=os.path.islink, reverse=True)}

    @cached_property
    def _texts(self) -> dict[str, Lines]:
        paths = (path for path in sorted(self.listed) if _may_be_text(path))
        return {path: lines for path in paths if (lines := self.lines(path)) and lines.content}

    @cached_property
    def _by_first_line(self) -> dict[bytes, list[tuple[str, bytes]]]:
        found = defaultdict(list)
        for path, lines in self._texts.items():
            found[_first_line(lines.content, 0)].append((path, lines.content))
        return found

    @cached_property
    def _index(self) -> LineIndex:
        return LineIndex([lines.counts for lines in self._texts.values()])


def _first_line(content: bytes, start: int) -> bytes:
    return content[start : content.find(b"\n", start) + 1 or len(content)]


def _may_be_text(path: str) -> bool:
    """Whether it starts like a document or a database."""
    try:
        if path.endswith(_NEVER_SOURCES) or os.path.getsize(path) > _LARGEST:
            return False
        with open(path, "rb") as file:
            head = file.read(_HEAD)
    except OSError:
        return False
    head = Lines(head).content
    return b"\0" not in head and not head.startswith(b"#!") and bool(_REQUEST_OR_FIELD.search(head))
