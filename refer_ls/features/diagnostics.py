"""Findings as diagnostics."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from lsprotocol import types

from refer_engine.checks.books import book_findings, usage_findings
from refer_engine.checks.files import config_findings, is_config
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import KeyRule
from refer_engine.text.findings import ERROR, HINT, INFORMATION, WARNING, Finding
from refer_engine.text.source import Source
from refer_ls.editor_state import EditorState

# Editors stall on more, and nobody reads that far.
MOST_PER_FILE = 5000

_SEVERITIES = {
    ERROR: types.DiagnosticSeverity.Error,
    WARNING: types.DiagnosticSeverity.Warning,
    INFORMATION: types.DiagnosticSeverity.Information,
    HINT: types.DiagnosticSeverity.Hint,
}


@dataclass(frozen=True)
class OpenDatabase:
    """A database whose own checks are still to be run."""

    indexed: IndexedDatabase
    rule: KeyRule
    ignore: tuple[str, ...]


def to_diagnostic(state: EditorState, finding: Finding) -> types.Diagnostic:
    client = state.client
    notes = [
        types.DiagnosticRelatedInformation(state.location(span), message) for span, message in finding.related
    ]
    return types.Diagnostic(
        range=state.range(finding.span),
        message=finding.message,
        severity=_SEVERITIES[finding.severity],
        code=finding.code,
        source="refer-ls",
        related_information=notes if notes and client.related_information else None,
        tags=[types.DiagnosticTag.Unnecessary]
        if finding.code == "uncited-record" and client.diagnostic_tags
        else None,
    )


def to_diagnostics(state: EditorState, findings: Iterable[Finding]) -> list[types.Diagnostic]:
    unique = {(each.span.start, each.code, each.message): each for each in findings}
    return [to_diagnostic(state, unique[key]) for key in sorted(unique)[:MOST_PER_FILE]]


def open_database(state: EditorState, source: Source) -> OpenDatabase | None:
    found = state.workspace.as_database(source)
    return found and OpenDatabase(*found, state.workspace.build(source.path).ignore)


def gather(state: EditorState) -> tuple[dict[str, list[Finding]], dict[str, OpenDatabase]]:
    """By URI: the findings for the open files and the rest of their books; and the open databases."""
    findings: list[Finding] = []
    databases, books = {}, {}
    for buffer in state.buffers.values():
        source = buffer.source
        if is_config(source):
            findings += (found.finding for found in config_findings(source))
        elif database := open_database(state, source):
            databases[buffer.uri] = database
            usage = usage_findings(state.workspace.books_using(source), state.settings.dims_uncited)
            findings += (each for each in usage if each.code not in database.ignore)
        elif book := state.book(source):
            books[book] = book
    by_uri: defaultdict[str, list[Finding]] = defaultdict(
        list, {each.uri: [] for each in state.buffers.values()}
    )
    for finding in (*findings, *(each for book in books for each in book_findings(book))):
        by_uri[state.uri(finding.span.source.path)].append(finding)
    return dict(by_uri), databases
