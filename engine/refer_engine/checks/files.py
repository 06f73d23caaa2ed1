"""The findings for any file: a document, a database or a refer.toml, told apart by name and content."""

import os
from typing import NamedTuple

from refer_engine.checks.books import book_findings, unreadable
from refer_engine.checks.databases import database_findings
from refer_engine.project.book import Book
from refer_engine.project.config import FILE_NAME, read_config
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError, Source


class Found(NamedTuple):
    """A finding, with the book that its fixes are worked out from if it is about a document."""

    finding: Finding
    book: Book | None = None


def is_config(source: Source) -> bool:
    return os.path.basename(source.path) == FILE_NAME


def config_findings(source: Source) -> list[Found]:
    return list(map(Found, read_config(source, os.path.dirname(source.path)).findings))


def check_files(paths: list[str], workspace: Workspace) -> list[Found]:
    """Each finding once, in the order of the files and their lines. A book is checked whole."""
    found: list[Found] = []
    books: dict[Book, None] = {}
    for path in paths:
        try:
            source = workspace.files.read(path)
            if is_config(source):
                found += config_findings(source)
            elif workspace.survey.facts(path).is_foreign:
                build = workspace.build(path)
                rules = build.dialect.rules
                findings = database_findings(
                    workspace.loader.indexed(source, rules.layout), rules.key_rule(build.settings)
                )
                found += (Found(each) for each in findings if each.code not in build.ignore)
            elif database := workspace.as_database(source):
                ignored = workspace.build(path).ignore
                found += (Found(each) for each in database_findings(*database) if each.code not in ignored)
            else:
                books[workspace.book(path)] = None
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


def files_under(folder: str, workspace: Workspace) -> list[str]:
    """The documents, refer databases and refer.toml files in a folder and below it."""
    survey = workspace.survey
    paths = survey.files(folder, depth=20, most=1_000_000)
    return [
        p
        for p in paths
        if os.path.basename(p) == FILE_NAME or survey.facts(p).cites or survey.facts(p).is_database
    ]
