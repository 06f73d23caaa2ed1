"""Databases that lie nearby, for a book that names none or may have more than it names."""

import os

from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName
from refer_engine.project.book import Book
from refer_engine.project.project_files import ProjectFiles
from refer_engine.project.uncertainty import Reach


def guessed_databases(book: Book, document: str, project: ProjectFiles) -> tuple[DatabaseName, ...]:
    """Only the document's own project is searched, wherever the book's other files are."""
    uncertainty = book.build.uncertainty
    if book.parsed.opened and (uncertainty.is_settled or not uncertainty.hides_databases):
        return ()
    first, home = os.path.dirname(book.build.inputs[0]), os.path.dirname(document)
    folder = first if first in project.levels(home) or project.share_root(first, home) else home
    names = [doubt.name for doubt in uncertainty.of_reach(Reach.DATABASE) if doubt.name and doubt.name.end]
    paths = []
    if names and len(names) == len(uncertainty.of_reach(Reach.DATABASE, Reach.ANYTHING)):
        paths = [path for path in project.all_databases(folder) if any(name.may_be(path) for name in names)]
    named = {project.files.real(each.database.source.path) for each in book.databases}
    return tuple(
        DatabaseName(path, Origin(OriginKind.GUESS))
        for path in paths or project.databases(folder)
        if project.files.real(path) not in named
    )
