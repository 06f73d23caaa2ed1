"""The findings for any file: a document, a database or a refer.toml, told apart by name and content."""

import os
from typing import NamedTuple

from refer_engine.checks.books import book_findings, unreadable
from refer_engine.checks.databases import database_findings
from refer_engine.project.book import Book
from refer_engine.project.config import read_config
from refer_engine.project.file_kinds import (
    Configuration,
    DatabaseFile,
    Document,
    ForeignDatabase,
    classify,
    database_file,
)
from refer_engine.project.listing import list_files
from refer_engine.project.scanning import FileKind
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError, Source


class Found(NamedTuple):
    """A finding, with the book that its fixes are worked out from if it is about a document."""

    finding: Finding
    book: Book | None = None


def config_findings(source: Source) -> list[Found]:
    return list(map(Found, read_config(source, os.path.dirname(source.path)).findings))


def check_files(paths: list[str], workspace: Workspace) -> list[Found]:
    """Each finding once, in the order of the files and their lines. A book is checked whole."""
    found: list[Found] = []
    books: dict[Book, None] = {}
    for path in paths:
        try:
            match file := classify(workspace.files.read(path), workspace):
                case Document():
                    books[file.book] = None
                case DatabaseFile():
                    found += _database_findings(file)
                case ForeignDatabase():
                    found += _database_findings(database_file(file.source, workspace))
                case Configuration():
                    found += config_findings(file.source)
        except InputError as error:
            found.append(Found(unreadable(error)))
    found += (Found(finding, book) for book in books for finding in book_findings(book))
    real = workspace.files.real
    unique = {
        (
            real(each.finding.span.source.path),
            each.finding.span.start,
            each.finding.code,
            each.finding.message,
        ): each
        for each in reversed(found)
    }
    order = {
        real(source.path): n
        for n, source in enumerate(source for book in books for source in book.parsed.sources)
    }
    return [unique[key] for key in sorted(unique, key=lambda key: (order.get(key[0], -1), key))]


def _database_findings(file: DatabaseFile) -> list[Found]:
    findings = database_findings(file.indexed, file.scope.rule)
    return [Found(each) for each in findings if each.code not in file.ignore]


def files_under(folder: str, workspace: Workspace) -> list[str]:
    """The documents, refer databases and refer.toml files in a folder and below it."""
    paths = []
    for path in list_files(folder, 20, workspace.files, most=1_000_000):
        scan = workspace.scanner.scan(path)
        if scan.cites or scan.kind in (FileKind.DATABASE, FileKind.CONFIGURATION):
            paths.append(path)
    return paths
