"""The findings for any file: a document, a database or a refer.toml, told apart by name and content."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from refer_engine.checks.books import book_findings, unreadable
from refer_engine.checks.databases import database_findings
from refer_engine.checks.foreign import first_pasted_entries
from refer_engine.checks.troff_text import repeats_among, troff_findings
from refer_engine.checks.usage import weighed
from refer_engine.database.file_names import has_refer_name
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
from refer_engine.rules.rule import HINT
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError, Source


class Found(NamedTuple):
    """A finding, with the book that its fixes are worked out from if it is about a document."""

    finding: Finding
    book: Book | None = None


def config_findings(source: Source) -> list[Found]:
    return list(map(Found, read_config(source, os.path.dirname(source.path)).findings))


def foreign_findings(file: ForeignDatabase, workspace: Workspace) -> list[Finding]:
    findings = first_pasted_entries(file.source)
    return [each for each in findings if each.code not in workspace.build(file.source.path).ignore]


def check_files(
    paths: list[str],
    workspace: Workspace,
    *,
    hints: bool = False,
    book_check: Callable[[Book], list[Finding]] = book_findings,
) -> list[Found]:
    """Each finding once, in the order of the files and their lines. A book is checked whole."""
    found: list[Found] = []
    books: dict[Book, None] = {}
    databases = []
    for path in paths:
        try:
            match file := classify(workspace.files.read(path), workspace):
                case Document():
                    books[file.book] = None
                case DatabaseFile():
                    databases.append(file)
                case ForeignDatabase():
                    found += map(Found, foreign_findings(file, workspace))
                    databases.append(database_file(file.source, workspace))
                case Configuration():
                    found += config_findings(file.source)
        except InputError as error:
            found.append(Found(unreadable(error)))
    for database in databases:
        found += map(Found, _database_findings(database, list(books)))
    found += (Found(finding, book) for book in books for finding in book_check(book))
    found += (Found(finding, book) for book in books for finding in troff_findings(book.build, workspace))
    is_repeat = repeats_among(each.finding for each in found)
    found = [each for each in found if not is_repeat(each.finding)]
    wanted = [each for each in found if hints or each.finding.severity != HINT]
    return _in_order(wanted, list(books), workspace)


def _database_findings(file: DatabaseFile, checked: list[Book]) -> list[Finding]:
    """A book that is checked with a database counts as using it, even if it lies far away."""
    users = [book for book in checked if any(each.database.source is file.source for each in book.databases)]
    file = replace(file, books=tuple(dict.fromkeys([*file.books, *users])))
    return weighed(database_findings(file.indexed, file.scope.rule), file)


def _in_order(found: list[Found], books: list[Book], workspace: Workspace) -> list[Found]:
    """Databases come first, and then the books' files as they are read."""
    real = workspace.files.real
    sources = (source for book in books for source in book.parsed.sources)
    ranks = {real(source.path): n for n, source in enumerate(sources)}
    unique: dict[tuple[int, str, int, str, str], Found] = {}
    for each in found:
        finding = each.finding
        path = real(finding.span.source.path)
        unique.setdefault(
            (ranks.get(path, -1), path, finding.span.start, finding.code, finding.message), each
        )
    return [unique[key] for key in sorted(unique)]


def files_under(folder: str, workspace: Workspace) -> list[str]:
    """The documents, refer databases and refer.toml files in a folder and below it."""
    paths = []
    for path in list_files(folder, 20, workspace.files, most=1_000_000):
        kind = workspace.scanner.kind(path)
        is_pasted = kind is FileKind.FOREIGN_DATABASE and has_refer_name(path)
        if kind in (FileKind.DATABASE, FileKind.CONFIGURATION) or is_pasted or workspace.cites(path):
            paths.append(path)
    return paths
