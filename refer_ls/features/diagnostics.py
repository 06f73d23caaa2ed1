"""Findings as diagnostics."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import filterfalse

from lsprotocol import types

from refer_engine.checks.books import book_findings
from refer_engine.checks.encodings import open_file_encoding_findings
from refer_engine.checks.files import config_findings, foreign_findings
from refer_engine.checks.troff_text import repeats_among, troff_findings
from refer_engine.checks.usage import usage_findings, weighed
from refer_engine.project.book import Book
from refer_engine.project.file_kinds import (
    Configuration,
    DatabaseFile,
    Document,
    ForeignDatabase,
)
from refer_engine.rules.databases import UNCITED_RECORD
from refer_engine.rules.rule import ERROR, HINT, INFORMATION, WARNING
from refer_engine.text.findings import Finding
from refer_ls.editor_state import EditorState

# Editors stall on more, and nobody reads that far.
MOST_PER_FILE = 5000

_SEVERITIES = {
    ERROR: types.DiagnosticSeverity.Error,
    WARNING: types.DiagnosticSeverity.Warning,
    INFORMATION: types.DiagnosticSeverity.Information,
    HINT: types.DiagnosticSeverity.Hint,
}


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
        if finding.rule is UNCITED_RECORD and client.diagnostic_tags
        else None,
    )


def to_diagnostics(state: EditorState, findings: Iterable[Finding]) -> list[types.Diagnostic]:
    unique = {(each.span.start, each.code, each.message): each for each in findings}
    return [to_diagnostic(state, unique[key]) for key in sorted(unique)[:MOST_PER_FILE]]


def gather(state: EditorState) -> tuple[dict[str, list[Finding]], dict[str, DatabaseFile]]:
    """By URI: the findings for the open files and the rest of their books; and the open databases."""
    findings: list[Finding] = []
    databases = {}
    books: dict[Book, None] = {}
    for file in state.open_files():
        findings += open_file_encoding_findings(file, state.workspace)
        match file:
            case Configuration():
                findings += (found.finding for found in config_findings(file.source))
            case DatabaseFile():
                databases[state.uri(file.source.path)] = file
                findings += weighed(usage_findings(file, state.settings.dims_uncited), file)
            case ForeignDatabase():
                findings += foreign_findings(file, state.workspace)
            case Document():
                books[file.book] = None
    for book in books:
        structural = troff_findings(book.build, state.workspace)
        findings += structural
        findings += filterfalse(repeats_among(structural), state.groff.of(book, state.workspace.files))
    by_uri: defaultdict[str, list[Finding]] = defaultdict(
        list, {each.uri: [] for each in state.buffers.values()}
    )
    for finding in (*findings, *(each for book in books for each in book_findings(book))):
        by_uri[state.uri(finding.span.source.path)].append(finding)
    return dict(by_uri), databases
