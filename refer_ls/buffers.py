"""The editor's open files."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from lsprotocol import types
from pygls.uris import to_fs_path, uri_scheme

from refer_engine.document.changes import common_length
from refer_engine.text.source import Source
from refer_ls.positions import MARKED, to_span

_COPY_SCHEMES = (
    "git",
    "gitlens",
    "hg",
    "svn",
    "pr",
    "review",
    "fugitive",
    "diffview",
    "vscode-local-history",
)


@dataclass(frozen=True)
class Buffer:
    uri: str
    source: Source
    version: int | None

    @property
    def is_copy(self) -> bool:
        """Whether it shows another version of a file, and takes no edits."""
        return uri_scheme(self.uri) in _COPY_SCHEMES


def path_of(uri: str, roots: Sequence[str] = ()) -> str:
    """A document that is no file, such as an untitled one, is taken to be in the first workspace folder."""
    local = re.sub(r"(?i)^file://localhost/", "file:///", uri)
    if uri_scheme(local) == "file" and (path := to_fs_path(local)):
        return os.path.abspath(path)
    return os.path.join(roots[0] if roots else os.getcwd(), f"<{quote(uri, '')}>")


def source_of(path: str, text: str) -> Source:
    return Source(path, text[1:], MARKED) if text.startswith("\ufeff") else Source(path, text)


def changed(source: Source, changes: Sequence[types.TextDocumentContentChangeEvent], encoding: str) -> Source:
    for change in changes:
        earlier = source
        if isinstance(change, types.TextDocumentContentChangePartial):
            _, start, end = to_span(earlier, change.range, encoding)
            inserted = Source("", change.text)
            text = "".join([earlier.text[:start], inserted.text, earlier.text[end:]])
            source = Source(earlier.path, text, earlier.encoding)
            source.newline = inserted.newline if "\n" in inserted.text else earlier.newline
        else:
            source = source_of(earlier.path, change.text)
            start = common_length(earlier.text, source.text, from_end=False)
        source.keep_line_counts(earlier, start)
    return source
