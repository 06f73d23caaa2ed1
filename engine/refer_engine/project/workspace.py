"""The state behind `check` and the server: files, and each document's book, kept until something changes."""

import os
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.document.changes import keeps_structure
from refer_engine.document.labelled import LabelSyntax, macro_labels
from refer_engine.project.book import Book
from refer_engine.project.config import Config, ancestors
from refer_engine.project.discovery import Build, as_read, discover
from refer_engine.project.encodings import ProjectEncodings
from refer_engine.project.guessing import guessed_databases
from refer_engine.project.nearby_builds import NearbyBuilds
from refer_engine.project.project_files import ProjectFiles
from refer_engine.project.scanning import FileKind, Scanner
from refer_engine.search.loader import DatabaseLoader
from refer_engine.text.decoding import StatedEncodings
from refer_engine.text.files import Files, Stamp, read_source
from refer_engine.text.source import InputError, Source

if TYPE_CHECKING:
    from refer_engine.styles.previews import StyledDocument, StylePreviews

_LONG = 50_000


class Workspace:
    """Paths are absolute. `roots` are the editor's workspace folders, and `editor` its settings.

    `encoding` is the codec that --encoding names. `files` replaces the usual reader of files.
    """

    def __init__(
        self,
        roots: Sequence[str] = (),
        editor: Config | None = None,
        *,
        encoding: str | None = None,
        files: Files | None = None,
    ) -> None:
        self.files = files or Files(StatedEncodings(encoding, lambda path: self._encodings.of(path)))
        self._encodings = ProjectEncodings(roots)
        self._saved: dict[str, tuple[Stamp, Source | None]] = {}
        self.loader = DatabaseLoader(self.files)
        self.scanner = Scanner(self.files)
        self.buffers: dict[str, Source] = {}
        self.copies: set[str] = set()  # buffers that show another version of a file, and are in no project
        self.disk_changes = 0
        self.label_syntaxes: dict[str, LabelSyntax | None] = {}  # of each document, as last worked out
        self.configure(roots, editor or Config())

    def configure(
        self, roots: Sequence[str], editor: Config, by_root: Mapping[str, Config] | None = None
    ) -> None:
        """`by_root` has the settings of the folders that have their own."""
        self.roots, self.editor = tuple(roots), editor
        self._editor_by_root = dict(by_root or {})
        self._build_files = NearbyBuilds(self.files, self.scanner)
        self._forget_encodings()
        self._forget_builds(())

    def _forget_encodings(self) -> bool:
        """Have the files read again of which the project now says something else. True if there are any."""
        earlier = self._encodings.answers
        self._encodings = ProjectEncodings(self.roots, self.editor.named_encoding)
        changed = [path for path, codec in earlier.items() if self._encodings.of(path) != codec]
        for path in changed:
            self.files.forget(path)
            self._saved.pop(path, None)
        return bool(changed)

    def _forget_builds(self, changed: Collection[str]) -> None:
        """Makefiles and scripts are read again only if what changed bears on them."""
        if self._build_files.rests_on(changed):
            self._build_files = NearbyBuilds(self.files, self.scanner)
        self.project = ProjectFiles(self.files, self.scanner, self.roots, self._build_files)
        self._builds: dict[str, Build] = {}
        self._books: dict[object, Book] = {}
        self._recent: dict[str, Book] = {}

    def open(self, source: Source) -> None:
        """Take an editor's text for a file, in place of what is on disk."""
        path, old = source.path, self.buffers.get(source.path)
        before = self.scanner.scan(path)
        self.buffers[path] = source
        self.files.open_buffer(source)
        self._books = {}
        # A short file with no citation may yet turn out to be of another kind.
        is_settled = before.cites or (before.is_troff and len(source.text) > _LONG)
        if old and is_settled and keeps_structure(old, source):
            self.scanner.carry_over(source)
            return
        self._recent = {}
        after = self.scanner.scan(path)
        # Typing in a document or a database cannot change how anything is built.
        is_database = after.kind in (FileKind.DATABASE, FileKind.FOREIGN_DATABASE)
        is_text = is_database or after.cites or after.is_troff or bool(after.includes)
        if not old or after != before or not is_text:
            is_new_to_builds = after.kind is not before.kind or not (old or os.path.exists(path))
            self._forget_builds([path, os.path.dirname(path)] if is_new_to_builds else [path])

    def close(self, path: str) -> None:
        self.buffers.pop(path, None)
        self._saved.pop(path, None)
        self.files.close_buffer(path)
        self._forget_builds([path] if os.path.exists(path) else [path, os.path.dirname(path)])

    def refresh(self, *, thorough: bool = True) -> None:
        """Take in what has changed on disk, and count it in `disk_changes`."""
        has_new_encodings = (
            bool(self._encodings.files.refresh(thorough=thorough)) and self._forget_encodings()
        )
        changed = self.files.refresh(thorough=thorough)
        if changed or has_new_encodings:
            self.disk_changes += 1
            self._forget_builds(changed)

    def saved_in_legacy_encoding(self, path: str) -> Source | None:
        """The text on disk of a file that is open in the editor, unless that is sound Unicode."""
        now = self.files.watch(path)
        if path in self._saved:
            then, saved = self._saved[path]
            if then == now:
                return saved
        try:
            saved = read_source(path, self.files.stated)
        except InputError:
            return None
        is_sound = saved.doubt is None and (saved.encoding.startswith("utf") or saved.text.isascii())
        self._saved[path] = now, None if is_sound else saved
        return None if is_sound else saved

    def editor_settings(self, path: str) -> Config:
        """Those of the nearest workspace folder."""
        root = next((folder for folder in ancestors(path) if folder in self.roots), "")
        return self._editor_by_root.get(root, self.editor)

    def build(self, path: str) -> Build:
        if path not in self._builds:
            self._builds[path] = discover(path, self.project, self.editor_settings(path))
            self.label_syntaxes[path] = self._builds[path].labels
        return self._builds[path]

    def book(self, path: str) -> Book:
        """The book that a document is part of."""
        build = self.build(path)
        book = self._book(build, path)
        try:
            is_part = self.files.read(path) in book.parsed.sources
        except InputError:
            is_part = True
        if not is_part:
            book = self._book(build._replace(inputs=(*build.inputs, path)), path)
        self._recent[path] = book
        return book

    def recent_book(self, path: str, *, for_search: bool = True) -> Book:
        """The same, or one from before edits to text and keywords alone. Its positions may be out of
        date, so it serves `for_search` only if its databases are the same for every citation. That is
        all that completion needs, and it saves reading a long book at every key."""
        book = self._recent.get(path)
        return book if book and (book.has_one_scope or not for_search) else self.book(path)

    def _book(self, build: Build, document: str) -> Book:
        key = build.inputs, build.folder, build.config.folder
        if key not in self._books:
            book = self._read(build)
            if guessed := guessed_databases(book, document, self.project):
                fallback = (*build.environment.fallback, *guessed)
                book = self._read(build._replace(environment=build.environment._replace(fallback=fallback)))
            self._books[key] = book
        return self._books[key]

    def _read(self, build: Build) -> Book:
        sources, unreadable = [], []
        for path in build.inputs:
            try:
                sources.append(self.files.read(path))
            except InputError as error:
                unreadable.append(error.copy())
        rules = build.dialect.rules._replace(syntax=build.dialect.rules.syntax._replace(recover=True))
        parsed = ParsedInput(rules, build.settings, self.loader, build.environment).read(sources)
        parsed.scope(parsed.settings)  # Opens the default database, even if nothing is cited yet.
        return Book(as_read(build, parsed), parsed, unreadable)

    @cached_property
    def style_previews(self) -> "StylePreviews":
        from refer_engine.styles.previews import StylePreviews

        return StylePreviews()

    def styled(self, book: Book) -> "StyledDocument | None":
        """What the book's CSL style will print, as far as that is known yet. None if it has no style."""
        if not book.build.settings.style:
            return None
        return self.style_previews.of(book.build.inputs, book.resolution)

    def cites(self, path: str) -> bool:
        """Whether a file has a citation or a block. Only its build can say what neatrefer's look like."""
        scan = self.scanner.scan(path)
        if scan.cites or not scan.is_troff or not self.project.may_use_neatrefer(os.path.dirname(path)):
            return scan.cites
        syntax = self.build(path).labels
        try:
            return syntax is not None and any(macro_labels(self.files.read(path), syntax))
        except InputError:
            return False

    def books_near(self, path: str) -> list[Book]:
        """The books of the open documents, and of all others in the project of a file."""
        paths = dict.fromkeys([*self.buffers, *self.project.all_files(os.path.dirname(path))])
        return list(
            dict.fromkeys(self.book(each) for each in paths if each not in self.copies and self.cites(each))
        )

    def books_using(self, source: Source) -> list[Book]:
        """The books that have a file as a database."""
        return [
            book
            for book in self.books_near(source.path)
            if any(indexed.database.source is source for indexed in book.databases)
        ]
