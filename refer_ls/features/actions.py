"""Quick fixes and refactorings, each carrying its edit."""

from collections.abc import Iterator, Mapping

from lsprotocol import types

from refer_engine.checks.books import book_findings
from refer_engine.checks.databases import database_findings
from refer_engine.checks.files import foreign_findings
from refer_engine.checks.fixes import fixes_for
from refer_engine.checks.records import record_findings
from refer_engine.checks.usage import weighed
from refer_engine.editing.refactoring import refactorings
from refer_engine.project.file_kinds import DatabaseFile, Document, ForeignDatabase, ProjectFile
from refer_engine.rules.rule import Safety
from refer_engine.text.findings import Finding, Fix
from refer_engine.text.source import Span
from refer_ls.editor_state import EditorState
from refer_ls.features.diagnostics import to_diagnostic

OPTIONS = types.CodeActionOptions(["quickfix", "refactor.extract", "refactor.inline", "refactor.rewrite"])
_MOST_FINDINGS = 50
# A larger database is not checked whole just to answer one request.
_SMALL = 500


def code_actions(
    checked: Mapping[DatabaseFile, list[Finding]],
    state: EditorState,
    file: ProjectFile,
    params: types.CodeActionParams,
) -> list[types.CodeAction]:
    source = file.source
    asked = state.span(source, params.range)
    book = file.book if isinstance(file, Document) else None
    lines = Span(source, source.line_start(asked.start), source.line_end(asked.end))
    if book and (cited := book.cited_at(source, asked.start)):
        lines = Span(source, cited.citation.start, max(lines.end, cited.citation.span.end))
    match file:
        case Document():
            findings = book_findings(file.book)
        case DatabaseFile():
            findings = _database_findings(checked, file, lines)
        case ForeignDatabase():
            findings = foreign_findings(file, state.workspace)
        case _:
            return []
    near = [
        f
        for f in findings
        if f.span.source is source and f.span.start <= lines.end and lines.start <= f.span.end
    ]
    only = params.context.only
    return [
        types.CodeAction(
            fix.title,
            kind,
            diagnostics=finding and [to_diagnostic(state, finding)],
            is_preferred=True if fix.kind and fix.kind.safety is Safety.SAFE else None,
            edit=state.workspace_edit(fix.edits, fix.creates),
        )
        for kind, fix, finding in _fixes(state, file, asked, near[:_MOST_FINDINGS])
        if (not only or any(f"{kind}.".startswith(f"{getattr(each, 'value', each)}.") for each in only))
        and (state.client.creates_files or not fix.creates)
    ]


def _fixes(
    state: EditorState, file: ProjectFile, asked: Span, findings: list[Finding]
) -> Iterator[tuple[str, Fix, Finding | None]]:
    book = file.book if isinstance(file, Document) else None
    for finding in findings:
        yield from (("quickfix", fix, finding) for fix in fixes_for(finding, book, state.workspace))
    for kind, fix in refactorings(file, asked.start):
        yield f"refactor.{kind}", fix, None


def _database_findings(
    checked: Mapping[DatabaseFile, list[Finding]], file: DatabaseFile, lines: Span
) -> list[Finding]:
    database, findings = file.indexed.database, checked.get(file)
    if findings is None and len(database) <= _SMALL:
        findings = database_findings(file.indexed, file.scope.rule)
    elif findings is None:
        findings = [
            each for record in database.paragraphs(lines.start, lines.end) for each in record_findings(record)
        ]
    return weighed(findings, file)
