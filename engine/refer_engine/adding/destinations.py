"""The database that new records go to, and the search that must then find them."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from refer_engine.database.records import Layout, looks_like_database
from refer_engine.document.origins import OriginKind
from refer_engine.formats.detect import FORMAT_NAMES, detect_format
from refer_engine.formats.export import FORMATS
from refer_engine.project.book import Book
from refer_engine.project.scanning import FileKind
from refer_engine.project.workspace import Workspace
from refer_engine.search.loader import DEFAULT_DATABASE
from refer_engine.search.scope import SearchScope
from refer_engine.text.paths import relative_path
from refer_engine.text.source import InputError, Source

NEW_DATABASE = "references.ref"
_FORMAT_BY_ENDING = {".bib": "bibtex", ".ris": "ris", ".json": "csl-json"}


class Destination(NamedTuple):
    """`source` is empty if the file is yet to be made. `scope` has it, and the other databases of `books`."""

    source: Source
    exists: bool
    format: str
    layout: Layout
    scope: SearchScope
    books: Sequence[Book]


def database_paths(book: Book) -> list[str]:
    """Those that can take a record, in the order of the search, and refer's own format first.

    One that is named but missing is there to be made. One that the build writes would lose the record.
    """
    own: list[str] = []
    others: list[str] = []
    for opened in (*book.parsed.opened.values(), *book.parsed.listed):
        for indexed in opened.databases:
            database = indexed.database
            if database.format in FORMATS:
                (own if database.format == "refer" else others).append(database.source.path)
        is_to_be_made = not (opened.databases or os.path.exists(opened.path))
        if is_to_be_made and opened.path != DEFAULT_DATABASE:
            others.append(opened.path)
    paths = map(os.path.abspath, (*own, *others))
    return [path for path in paths if not book.build.environment.first_generated([path])]


def project_database(workspace: Workspace, folder: str) -> str:
    """The one that the documents in a folder share, or else those of its project. Raises InputError."""
    books = workspace.books_near(os.path.join(folder, NEW_DATABASE))
    here = [book for book in books if any(os.path.dirname(path) == folder for path in book.build.inputs)]
    choices = [paths for book in here or books if (paths := database_paths(book))]
    if not choices:
        # refer.toml and REFER hold for a document that is not written yet, too.
        unwritten = workspace.book(os.path.join(folder, "untitled.ms"))
        choices = [database_paths(unwritten) or [os.path.join(folder, NEW_DATABASE)]]
        is_guess = any(each.name.origin.kind is OriginKind.GUESS for each in unwritten.parsed.opened.values())
        if is_guess:
            choices = [[path] for path in choices[0]]
    for path in choices[0]:
        if all(path in paths for paths in choices):
            return path
    names = ", ".join(sorted({relative_path(paths[0], folder) for paths in choices})[:5])
    raise InputError("this project", f"has several databases ({names}); choose one with -p")


def destination(path: str, workspace: Workspace, books: Sequence[Book]) -> Destination:
    """`books` are those that search it. Raises InputError if it is not a database that can be added to."""
    exists = workspace.files.exists(path)
    source = workspace.files.read(path) if exists else Source(path, "")
    format = _format(source, workspace)
    build = books[0].build if books else workspace.build(path)
    rules = build.dialect.rules
    own = workspace.loader.indexed(source, rules.layout)
    if books:
        scope = books[0].parsed.scope(books[0].parsed.settings)
    else:
        scope = SearchScope([], rules.key_rule(build.settings))
    if own not in scope.databases:
        scope = SearchScope([*scope.groups, [own]], scope.rule)
    return Destination(source, exists, format, rules.layout, scope, books)


def _format(source: Source, workspace: Workspace) -> str:
    text = source.text
    format = detect_format(text)
    lines = [line for line in text[:16384].split("\n") if line.strip() and not line.startswith(("#", "% "))]
    if not lines:
        return _FORMAT_BY_ENDING.get(os.path.splitext(source.path)[1], "refer")
    if format == "endnote":
        return "refer"
    if format not in FORMATS:
        advice = "convert it with 'refer-ls convert --to refer'"
        raise InputError(
            source.path, f"records cannot be written in {FORMAT_NAMES[format]}'s format; {advice}"
        )
    if format == "refer" and not looks_like_database(text):
        scan = workspace.scanner.scan(source.path)
        if scan.cites or scan.is_troff or scan.kind in (FileKind.BUILD_SCRIPT, FileKind.CONFIGURATION):
            raise InputError(source.path, "is not a database, and was left as it is")
    return format
