"""The state behind `check` and the server: files, and each document's book, kept until something changes."""

import os
from collections.abc import Iterator, Sequence

from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.database.records import looks_like_database
from refer_engine.document.changes import keeps_structure
from refer_engine.document.settings import DatabaseName
from refer_engine.project.book import Book
from refer_engine.project.config import Config
from refer_engine.project.discovery import Build, discover
from refer_engine.project.project_files import ProjectFiles
from refer_engine.project.survey import Survey
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.loader import DatabaseLoader
from refer_engine.search.matching import KeyRule
from refer_engine.text.files import Files
from refer_engine.text.source import InputError, Source

GUESSED = "found nearby; nothing names it"


class Workspace:
    """Paths are absolute. `roots` are the editor's workspace folders, and `editor` its settings."""

    def __init__(self, roots: Sequence[str] = (), editor: Config | None = None) -> None:
        self.files = Files()
        self.loader = DatabaseLoader(self.files)
        self.survey = Survey(self.files)
        self.buffers: dict[str, Source] = {}
        self.disk_changes = 0
        self.configure(roots, editor or Config())

    def configure(self, roots: Sequence[str], editor: Config) -> None:
        self.roots, self.editor = tuple(roots), editor
        self._forget_builds()

    def _forget_builds(self) -> None:
        self.project = ProjectFiles(self.files, self.survey, self.roots)
        self._builds: dict[str, Build] = {}
        self._books: dict[object, Book] = {}
        self._recent: dict[str, Book] = {}

    def open(self, source: Source) -> None:
        """Take an editor's text for a file, in place of what is on disk."""
        path, old = source.path, self.buffers.get(source.path)
        before = self.survey.facts(path)
        self.buffers[path] = source
        self.files.open_buffer(source)
        self._books = {}
        if old and before.cites and keeps_structure(old, source):
            self.survey.carry_over(source)
            return
        self._recent = {}
        after = self.survey.facts(path)
        # Typing in a document or a database cannot change how anything is built.
        if (
            not old
            or after != before
            or not (after.cites or after.is_database or after.is_foreign or after.includes)
        ):
            self._forget_builds()

    def close(self, path: str) -> None:
        self.buffers.pop(path, None)
        self.files.close_buffer(path)
        self._forget_builds()

    def refresh(self, *, thorough: bool = True) -> None:
        """Take in what has changed on disk, and count it in `disk_changes`."""
        if self.files.refresh(thorough=thorough):
            self.disk_changes += 1
            self._forget_builds()

    def build(self, path: str) -> Build:
        if path not in self._builds:
            self._builds[path] = discover(path, self.project, self.editor)
        return self._builds[path]

    def book(self, path: str) -> Book:
        """The book that a document is part of."""
        build = self.build(path)
        book = self._book(build)
        try:
            is_part = self.files.read(path) in book.parsed.sources
        except InputError:
            is_part = True
        self._recent[path] = book if is_part else self._book(build._replace(inputs=(*build.inputs, path)))
        return self._recent[path]

    def recent_book(self, path: str) -> Book:
        """The same, or one from before edits to text and keywords alone. Its positions may be out of
        date, but not its databases, which are the same for every citation. That is all that
        completion needs, and it saves reading a long book at every key."""
        book = self._recent.get(path)
        return book if book and book.has_one_scope else self.book(path)

    def _book(self, build: Build) -> Book:
        key = build.inputs, build.folder, build.config.folder
        if key not in self._books:
            book = self._read(build)
            parsed = book.parsed
            parsed.scope(parsed.settings)  # Opens the default database, even if nothing is cited yet.
            if not parsed.opened:
                paths = self.project.databases(os.path.dirname(build.inputs[0]))
                guessed = tuple(DatabaseName(path, GUESSED) for path in paths)
                book = (
                    self._read(build._replace(environment=build.environment._replace(fallback=guessed)))
                    if guessed
                    else book
                )
            self._books[key] = book
        return self._books[key]

    def _read(self, build: Build) -> Book:
        sources, unreadable = [], []
        for path in build.inputs:
            try:
                sources.append(self.files.read(path))
            except InputError as error:
                unreadable.append(error)
        rules = build.dialect.rules._replace(syntax=build.dialect.rules.syntax._replace(recover=True))
        return Book(
            build,
            ParsedInput(rules, build.settings, self.loader, build.environment).read(sources),
            unreadable,
        )

    def books_near(self, path: str) -> list[Book]:
        """The books of the open documents, and of all others in the project of a file."""
        paths = dict.fromkeys([*self.buffers, *self.project.project_files(os.path.dirname(path))])
        return list(dict.fromkeys(self.book(each) for each in paths if self.survey.facts(each).cites))

    def books_using(self, source: Source) -> Iterator[tuple[Book, IndexedDatabase]]:
        """The books that have a file as a database, each with its view of that file."""
        for book in self.books_near(source.path):
            yield from ((book, indexed) for indexed in book.databases if indexed.database.source is source)

    def as_database(self, source: Source) -> tuple[IndexedDatabase, KeyRule] | None:
        """A file as a refer database, if it is one by its content or by being used as one."""
        facts = self.survey.facts(source.path)
        if (
            facts.is_foreign
            or facts.is_script
            or facts.includes
            or (facts.cites and not looks_like_database(source.text))
        ):
            return None
        for book, indexed in self.books_using(source):
            return indexed, book.parsed.rules.key_rule(book.parsed.settings)
        if not facts.is_database:
            return None
        build = self.build(source.path)
        return self.loader.indexed(source, build.dialect.rules.layout), build.dialect.rules.key_rule(
            build.settings
        )
