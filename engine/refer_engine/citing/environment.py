"""Where a build looks for the files that its documents name."""

import os
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from refer_engine.document.settings import DatabaseName
from refer_engine.text.source import Source, Span


class GeneratedFile(NamedTuple):
    """A file that the build writes at `span`. `is_plain` says that its records or text are its sources'."""

    sources: tuple[str, ...]
    is_plain: bool
    span: Span


class BuildEnvironment(NamedTuple):
    """Where a build runs. Relative names are tried in `folders`; None is the naming file's own folder,
    and those above it as far as `root`. For a `.so` file, other folders come first and last.

    `follows_includes` puts each `.so` file in its place, as soelim does before refer runs.
    `fallback` is searched last, whatever the settings say. `generated` tells how a path is made, if it is.
    """

    folders: tuple[str | None, ...] = ("",)
    default_database: DatabaseName | None = None
    follows_includes: bool = False
    fallback: tuple[DatabaseName, ...] = ()
    root: str | None = None
    first_include_folders: tuple[str, ...] = ()
    last_include_folders: Callable[[], list[str]] = list
    generated: Callable[[str], GeneratedFile | None] | None = None

    def paths_for(self, name: str, named_in: Source | None) -> list[str]:
        """The paths to try for a name, in order."""
        spellings = [name, os.path.expanduser(name)] if name.startswith("~") and "\0" not in name else [name]
        if "\\[u" in name:
            from refer_engine.troff.escapes import from_preconv

            spellings += [from_preconv(each) for each in spellings]
        own = self._up_to_root(os.path.dirname(named_in.path)) if named_in else []
        folders = [each for folder in self.folders for each in (own if folder is None else [folder])]
        paths = (os.path.join(folder, each) for folder in folders or [""] for each in reversed(spellings))
        return list(dict.fromkeys(paths))

    def _up_to_root(self, folder: str) -> list[str]:
        folders = [folder]
        while self.root and folders[-1].startswith(self.root + os.sep):
            folders.append(os.path.dirname(folders[-1]))
        return folders

    def first_generated(self, paths: Iterable[str]) -> GeneratedFile | None:
        if self.generated is None:
            return None
        return next(filter(None, map(self.generated, map(os.path.normpath, paths))), None)


def writes_file(document: Source, name: str) -> bool:
    """Whether a request that runs a command or opens a file for writing has the name in it."""
    return name in _writing_requests(document)


@lru_cache(maxsize=16)
def _writing_requests(document: Source) -> str:
    # A pattern that starts with fixed letters is found ten times sooner in a long book.
    words = (*re.finditer(r"sy[ \t]", document.text), *re.finditer(r"opena?[ \t]", document.text))
    lines = "\n".join(span.text for span in {document.line_span(word.start()) for word in words})
    return "\n".join(re.findall(r"^(?:[.'].*)?[.'][ \t]*(?:sy|opena?)[ \t](.*)", lines, re.M))
