"""Quick fixes and refactorings, each carrying its edit."""

from collections.abc import Iterable, Iterator, Mapping

from lsprotocol import types

from refer_engine.checks.books import book_findings
from refer_engine.checks.databases import database_findings
from refer_engine.checks.files import foreign_findings
from refer_engine.checks.fixes import fixes_for
from refer_engine.checks.records import record_findings
from refer_engine.checks.troff_text import troff_findings
from refer_engine.checks.usage import weighed
from refer_engine.editing.refactoring import refactorings
from refer_engine.project.file_kinds import DatabaseFile, Document, ForeignDatabase, ProjectFile
from refer_engine.rules.rule import Safety
from refer_engine.text.findings import Finding, Fix
from refer_engine.text.source import Span
from refer_ls.client import plain_name
from refer_ls.editor_state import EditorState
from refer_ls.features import adding
from refer_ls.features.applying import command_to_apply
from refer_ls.features.cursor import command_for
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
) -> list[types.CodeAction | types.Command]:
    source = file.source
    asked = state.span(source, params.range)
    book = file.book if isinstance(file, Document) else None
    lines = Span(source, source.line_start(asked.start), source.line_end(asked.end))
    if book and (cited := book.cited_at(source, asked.start)):
        lines = Span(source, cited.citation.start, max(lines.end, cited.citation.span.end))
    match file:
        case Document():
            findings = book_findings(file.book) + state.groff.of(file.book, state.workspace.files)
            findings += troff_findings(file.book.build, state.workspace)
        case DatabaseFile():
            findings = _database_findings(checked, file, lines)
        case ForeignDatabase():
            findings = foreign_findings(file, state.workspace)
        case _:
            return []
    near = [each for each in findings if _overlaps(each.span, lines)]
    actions = [
        _action(state, kind, fix, finding)
        for kind, fix, finding in _fixes(state, file, asked, near[:_MOST_FINDINGS])
        if _is_among(kind, params.context.only) and _is_among(kind, state.client.action_kinds)
    ]
    if _is_among("quickfix", params.context.only) and _is_among("quickfix", state.client.action_kinds):
        actions.insert(0, _adding_action(state, file, asked.start))
    return [action for action in actions if action]


def _overlaps(one: Span, other: Span) -> bool:
    return one.source is other.source and one.start <= other.end and other.start <= one.end


def _is_among(kind: str, wanted: Iterable[object] | None) -> bool:
    """`refactor` takes in `refactor.inline`, and naming no kinds takes in all."""
    return not wanted or any(f"{kind}.".startswith(f"{plain_name(each)}.") for each in wanted)


def _action(
    state: EditorState, kind: str, fix: Fix, finding: Finding | None
) -> types.CodeAction | types.Command | None:
    """None if this editor has no way to apply the fix."""
    client = state.client
    if client.action_kinds is None:
        return command_to_apply(state, fix) if client.applies_edits else None
    action = types.CodeAction(fix.title, kind)
    if finding:
        action.diagnostics = [to_diagnostic(state, finding)]
    if client.preferred_actions and fix.kind and fix.kind.safety is Safety.SAFE:
        action.is_preferred = True
    if client.creates_files or not fix.creates:
        action.edit = state.workspace_edit(fix.edits, fix.creates)
        action.command = command_for(state, fix)
    elif client.applies_edits:
        action.command = command_to_apply(state, fix)
    else:
        return None
    return action


def _adding_action(
    state: EditorState, file: ProjectFile, offset: int
) -> types.CodeAction | types.Command | None:
    offered = adding.offer(state, file, offset)
    if isinstance(offered, Fix):
        return _action(state, "quickfix", offered, None)
    if offered is None or state.client.action_kinds is None:
        return offered
    return types.CodeAction(offered.title, "quickfix", command=offered)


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
