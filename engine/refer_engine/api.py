"""The public Python interface. These names keep working in every release; all other modules are private."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from refer_engine.checks.files import check_files
from refer_engine.project.workspace import Workspace
from refer_engine.search.matching import GnuRule
from refer_engine.text.source import InputError

__all__ = ["InputError", "Match", "Problem", "check", "search"]


class Problem(NamedTuple):
    """A finding of `refer-ls check`. Lines and columns count from 1."""

    path: str
    line: int
    column: int
    severity: str
    code: str
    message: str


class Match(NamedTuple):
    """A record: where it starts, and the values of its fields by letter, as troff text."""

    path: str
    line: int
    fields: dict[str, list[str]]


def check(paths: Iterable[str | os.PathLike[str]], *, hints: bool = False) -> list[Problem]:
    """The findings for documents and databases, with absolute paths. Hints come only if asked for."""
    problems = []
    for finding, _ in check_files(
        [os.path.abspath(path) for path in paths], Workspace([os.getcwd()]), hints=hints
    ):
        source, start, _ = finding.span
        line, column = source.position(start)
        place = os.path.abspath(source.path), line + 1, column + 1
        problems.append(Problem(*place, finding.severity, finding.code, finding.message))
    return problems


def search(query: str, databases: Iterable[str | os.PathLike[str]]) -> list[Match]:
    """The records that a citation would match in the GNU dialect; refer takes the first.

    Raises InputError if a database cannot be read.
    """
    loader = Workspace([os.getcwd()]).loader
    opened = [indexed for path in databases for indexed in loader.open(os.path.abspath(path))]
    matches = []
    for record in loader.scope(opened, GnuRule()).search_all(query):
        fields = {field.name: list(record.fields.all(field.name)) for field in record.fields}
        matches.append(Match(record.span.source.path, record.head.line, fields))
    return matches
