"""A file as one kind, with what that kind has. The checker and the editor's features match on it."""

from dataclasses import dataclass, field

from refer_engine.database.file_names import has_refer_name
from refer_engine.document.parser import Syntax, node_at
from refer_engine.project.book import Book
from refer_engine.project.scanning import FileKind
from refer_engine.project.workspace import Workspace
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import KeyRule
from refer_engine.search.scope import SearchScope
from refer_engine.text.source import Source


@dataclass(frozen=True)
class Document:
    """troff text. Its book is read only when a feature asks for it."""

    source: Source
    workspace: Workspace

    @property
    def book(self) -> Book:
        return self.workspace.book(self.source.path)

    def recent_book(self, offset: int) -> Book:
        """One that will do for completion at a place: see `Workspace.recent_book`."""
        node = node_at(self.source, Syntax(compatible=True, recover=True), offset)
        return self.workspace.recent_book(self.source.path, for_search=node is not None)


@dataclass(frozen=True)
class DatabaseFile:
    """A refer database. `scope` searches it alone, as the first of the `books` that use it would.

    Two are equal if the file's own checks give the same, whatever becomes of the books.
    """

    source: Source
    indexed: IndexedDatabase
    scope: SearchScope
    books: tuple[Book, ...] = field(compare=False)
    ignore: tuple[str, ...]


@dataclass(frozen=True)
class ForeignDatabase:
    """BibTeX, RIS or CSL-JSON. It is not translated until it is checked or cited."""

    source: Source


@dataclass(frozen=True)
class BuildScript:
    source: Source


@dataclass(frozen=True)
class Configuration:
    source: Source


@dataclass(frozen=True)
class OtherFile:
    source: Source


ProjectFile = Document | DatabaseFile | ForeignDatabase | BuildScript | Configuration | OtherFile
# Those that are troff text, and so have headings, macros and the like.
TroffFile = Document | OtherFile


def classify(source: Source, workspace: Workspace) -> ProjectFile:
    """By its name and content; and text with no sign of troff is a database if it is named or used as one."""
    scan = workspace.scanner.scan(source.path)
    match scan.kind:
        case FileKind.CONFIGURATION:
            return Configuration(source)
        case FileKind.BUILD_SCRIPT:
            return BuildScript(source)
        case FileKind.FOREIGN_DATABASE:
            return ForeignDatabase(source)
        case FileKind.OTHER:
            return OtherFile(source)
        case FileKind.DATABASE:
            return database_file(source, workspace)
    if scan.cites or scan.includes:
        return Document(source, workspace)
    # Looking for books that use it would read every book in the project, at every key.
    may_be_used = not scan.is_troff or "\n%" in source.text or source.text.startswith("%")
    if has_refer_name(source.path) or (may_be_used and workspace.books_using(source)):
        return database_file(source, workspace)
    return Document(source, workspace)


def database_file(source: Source, workspace: Workspace) -> DatabaseFile:
    """A file as a database, whatever its format. Raises InputError if none of its entries can be read."""
    books = workspace.books_using(source)
    build = workspace.build(source.path)
    rules = books[0].parsed.rules if books else build.dialect.rules
    rule: KeyRule = rules.key_rule(books[0].parsed.settings if books else build.settings)
    indexed = workspace.loader.indexed(source, rules.layout)
    return DatabaseFile(source, indexed, workspace.loader.scope([indexed], rule), tuple(books), build.ignore)
