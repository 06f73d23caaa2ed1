"""The parts of a file: for symbol lists, folding and colour."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from refer_engine.database.fields import parse_fields
from refer_engine.database.records import Database, Record
from refer_engine.database.summary import keys_of, summary
from refer_engine.document.commands import parse_commands
from refer_engine.document.parser import Block, Citation
from refer_engine.editing.citing import matching_records
from refer_engine.editing.suggestion import MOST_SUGGESTIONS
from refer_engine.project.book import Book
from refer_engine.project.scanning import FileKind
from refer_engine.project.workspace import Workspace
from refer_engine.search.matching import GnuRule
from refer_engine.search.scope import SearchScope
from refer_engine.text.source import InputError, Source, Span

COLOURS = ("keyword", "comment", "type", "string", "number", "variable", "namespace")
_FIELD_COLOURS = {
    **dict.fromkeys("AEQ", "type"),
    **dict.fromkeys("T", "string"),
    **dict.fromkeys("JB", "namespace"),
    **dict.fromkeys("DVNP", "number"),
    **dict.fromkeys("KL", "variable"),
    **dict.fromkeys("XYZ", "comment"),
}


# The outline is asked for after every edit.
_summary = lru_cache(maxsize=4096)(summary)


class Symbol(NamedTuple):
    """`kind` is citation, block, record, heading or macro. `head` is the part to put the cursor on."""

    kind: str
    name: str
    detail: str
    span: Span
    head: Span


def document_symbols(book: Book, source: Source) -> list[Symbol]:
    """They need no labels, so the book is not resolved."""
    symbols = []
    for node, scope in {step.node: step.scope for step in book.parsed.steps}.items():
        if isinstance(node, Block) and node.source is source:
            names = ", ".join(command.name.text for command in parse_commands(node.body)[:8])
            symbols.append(Symbol("block", ".R1", names, node.span, source.line_span(node.start)))
        elif isinstance(node, Citation) and node.source is source:
            symbols.append(_citation_symbol(node, scope))
    return symbols


def _citation_symbol(citation: Citation, scope: SearchScope | None) -> Symbol:
    query = citation.query
    records = scope.search(query).records if scope else ()
    fields = records[0].fields if records else parse_fields(citation.fields.text)
    detail = _summary(fields) if fields else ""
    name = " ".join(query.split())[:100] or detail or ".["
    head = citation.source.line_span(citation.start)
    return Symbol("citation", name, "" if detail == name else detail, citation.span, head)


def record_symbol(record: Record) -> Symbol:
    return Symbol(
        "record", summary(record.fields), " ".join(keys_of(record.fields)), record.span, record.head
    )


def project_symbols(workspace: Workspace, text: str) -> list[Symbol]:
    """The best records for some words, from the databases in use and the open ones."""
    paths = [*workspace.buffers, *(f"{root}/" for root in workspace.roots)]
    databases = {
        s.database.source: s for path in paths for book in workspace.books_near(path) for s in book.databases
    }
    for path in [
        *workspace.buffers,
        *(path for root in workspace.roots for path in workspace.project.all_files(root)),
    ]:
        if workspace.scanner.kind(path) is FileKind.DATABASE:
            try:
                source = workspace.files.read(path)
                databases[source] = databases.get(source) or workspace.loader.indexed(source)
            except InputError:
                continue
    scope = workspace.loader.scope(list(databases.values()), GnuRule())
    return list(map(record_symbol, islice(matching_records(scope, text.split(), {}), MOST_SUGGESTIONS)))


def colours(database: Database, within: Span) -> Iterator[tuple[Span, str]]:
    """In order, and never across a line end, for the paragraphs that touch `within`."""
    for record in database.paragraphs(within.start, within.end):
        source, start, end = record.span
        fields = record.fields
        yield from _lines(Span(source, start, start + fields[0].start if fields else end), "comment")
        for field in fields:
            yield Span(source, start + field.start, start + field.text_start), "keyword"
            if colour := _FIELD_COLOURS.get(field.name):
                yield from _lines(Span(source, start + field.text_start, start + field.end), colour)


def _lines(span: Span, colour: str) -> Iterator[tuple[Span, str]]:
    start = span.start
    for line in span.text.split("\n"):
        if line.strip():
            yield Span(span.source, start, start + len(line)).stripped(), colour
        start += len(line) + 1
