"""Where a fix puts a new record, and whether that is harmless."""

from refer_engine.citing.resolver import Cited
from refer_engine.database.records import Database
from refer_engine.project.book import Book
from refer_engine.search.matching import exact_terms, holds
from refer_engine.text.findings import Edit, insertion


def writable_database(cited: Cited, book: Book) -> Database | None:
    """The first refer database that a citation searches."""
    scope = cited.scope or book.parsed.scope(cited.settings)
    return next((indexed.database for indexed in scope.databases if indexed.database.format == "refer"), None)


def appended(database: Database, record: str) -> Edit:
    text = database.source.text
    if not text or text.endswith("\n\n"):
        gap = ""
    else:
        gap = "\n" if text.endswith("\n") else "\n\n"
    is_wrapped = text.rstrip().endswith("\n.]")
    return insertion(
        database.source, len(text), gap + (f".[\n{record}\n.]\n" if is_wrapped else record + "\n")
    )


def disturbs(record: str, book: Book, but: Cited) -> bool:
    """Whether a new record would match a citation that now finds another."""
    for each in book.cited:
        if each is not but and each.scope and each.matches.records:
            needles = [term.needle for term in exact_terms(each.scope.rule, each.citation.query) or ()]
            if needles and holds(each.scope.rule.haystack(record), needles):
                return True
    return False
