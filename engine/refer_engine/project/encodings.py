"""What a project says of the encoding of its files."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from refer_engine.project.config import ancestors, find_config
from refer_engine.text.decoding import LEGACY, StatedEncodings
from refer_engine.text.encoding_names import codec_named
from refer_engine.text.files import Files, read_bytes
from refer_engine.text.paths import is_home_or_top
from refer_engine.text.source import InputError

if TYPE_CHECKING:
    from refer_engine.project.book import Book

_LEVELS = 4
_SCRIPT_FOLDERS = ("", "scripts", "script", "bin", "tools", "mk")
_BUILD_FILE_NAME = r"(?i)[\w-]+(\.(mk|make|inc|am|sh|bash))?|makefile.*|refer-learned\.json"
_NAMES_AN_ENCODING = rb'\W-[a-zA-Z]*K|preconv|GROFF_ENCODING|--encoding|"encoding"'
_MOST_BUILD_FILE_BYTES = 2**20


class ProjectEncodings:
    """`roots` are the folders being worked in, whose word also counts for a database kept elsewhere.
    `documents` are those that refer was given, which may use a database that nothing else shows.

    It reads the project's files for itself, since the usual reader would need its answers to do so.
    """

    def __init__(
        self,
        roots: Sequence[str],
        editor_setting: str | None = None,
        documents: Sequence[str] = (),
        *,
        reads_learned: bool = True,
    ) -> None:
        self.files = Files(StatedEncodings(of_project=lambda path: LEGACY))
        self.answers: dict[str, str | None] = {}
        self._roots = [os.path.abspath(root) for root in roots]
        self._editor_setting, self._documents = editor_setting, documents
        self._reads_learned = reads_learned
        self._books: dict[str, list[Book]] = {}

    def of(self, path: str) -> str | None:
        """The codec for a file that does not name its own."""
        if path not in self.answers:
            folders = list(dict.fromkeys([os.path.dirname(os.path.abspath(path)), *self._roots]))
            self.answers[path] = (
                self._configured(folders)
                or self._of_build(path, folders)
                or _given_to_preconv(os.environ.get("GROFF_ENCODING"))
                or self._editor_setting
                or self._of_documents(path, folders)
            )
        return self.answers[path]

    def _configured(self, folders: list[str]) -> str | None:
        named = (find_config(folder, self.files).named_encoding for folder in folders)
        return next(filter(None, named), None)

    def _of_build(self, path: str, folders: list[str]) -> str | None:
        """The one that the builds which read the file name, if they agree."""
        # Working out the builds takes many times as long as a run of refer.
        if not any(map(self._may_name_encoding, _build_files_near(folders, self.files))):
            return None
        builds = (book.build for book in self._books_reading(path, folders))
        return _agreed(
            each.encoding_option or _given_to_preconv(each.preprocessing.encoding) for each in builds
        )

    def _of_documents(self, path: str, folders: list[str]) -> str | None:
        """A file that is plainly not Western goes by the coding tags of the documents that use it."""
        from refer_engine.text.guessing import unwestern_word

        try:
            if unwestern_word(read_bytes(path)) is None:
                return None
            sources = [self.files.read(each) for each in self._documents if os.path.isfile(each)]
        except InputError:
            return None
        if not sources:
            sources = [each for book in self._books_reading(path, folders) for each in book.parsed.sources]
        codecs = (source.encoding for source in sources)
        return _agreed(codec for codec in codecs if codec != LEGACY and not codec.startswith("utf"))

    def _may_name_encoding(self, path: str) -> bool:
        self.files.watch(path)
        with suppress(InputError, OSError):
            if os.path.getsize(path) <= _MOST_BUILD_FILE_BYTES:
                return re.search(_NAMES_AN_ENCODING, read_bytes(path)) is not None
        return False

    def _books_reading(self, path: str, folders: list[str]) -> Iterator["Book"]:
        from refer_engine.project.workspace import Workspace

        for folder in folders:
            if folder not in self._books:
                workspace = Workspace(self._roots, files=self.files)
                workspace.project.learned.is_ignored = not self._reads_learned
                self._books[folder] = workspace.books_near(os.path.join(folder, ""))
            for book in self._books[folder]:
                sources = [*book.parsed.sources, *(indexed.database.source for indexed in book.databases)]
                if any(self.files.real(source.path) == self.files.real(path) for source in sources):
                    yield book


def _agreed(codecs: Iterable[str | None]) -> str | None:
    named = set(codecs) - {None}
    return named.pop() if len(named) == 1 else None


def _given_to_preconv(name: str | None) -> str | None:
    """UTF-8 there is about the documents: with groff -R, a database in Latin-1 prints right beside them."""
    codec = codec_named(name) if name else None
    return None if codec == "utf-8" else codec


def _build_files_near(folders: list[str], files: Files) -> Iterator[str]:
    """By their names alone, and so with some that are none."""
    for level in dict.fromkeys(each for folder in folders for each in _levels(folder)):
        for folder in (os.path.normpath(os.path.join(level, name)) for name in _SCRIPT_FOLDERS):
            if files.exists(folder):
                with suppress(OSError):
                    names = (name for name in os.listdir(folder) if re.fullmatch(_BUILD_FILE_NAME, name))
                    yield from (os.path.join(folder, name) for name in names)


def _levels(folder: str) -> Iterator[str]:
    """A folder and those above it, as far as they may be of one project."""
    yield folder
    for below, each in zip(ancestors(folder), ancestors(folder)[1:_LEVELS], strict=False):
        if os.path.exists(os.path.join(below, ".git")) or is_home_or_top(each):
            return
        yield each
