"""Document symbols, workspace symbols and folding."""

from itertools import islice

from lsprotocol import types

from refer_engine.editing.outline import Symbol, project_symbols, record_symbol
from refer_engine.editing.troff_outline import (
    Branch,
    folds,
    nested,
    project_troff_symbols,
)
from refer_engine.project.file_kinds import (
    DatabaseFile,
    ProjectFile,
    TroffFile,
)
from refer_engine.project.manuscripts import manuscript_of
from refer_ls.editor_state import EditorState

_KINDS = {
    "citation": types.SymbolKind.Key,
    "block": types.SymbolKind.Namespace,
    "record": types.SymbolKind.Struct,
    "heading": types.SymbolKind.Module,
    "macro": types.SymbolKind.Function,
}
# For editors that know only the protocol's first kinds.
_OLDER_KINDS = {
    types.SymbolKind.Key: types.SymbolKind.String,
    types.SymbolKind.Struct: types.SymbolKind.Class,
}
# Editors stall on a longer outline. Workspace symbols search the whole of any database.
_MOST = 20_000


def _symbols(state: EditorState, file: ProjectFile) -> list[Symbol]:
    if isinstance(file, DatabaseFile):
        return [record_symbol(record) for record in islice(file.indexed.database, _MOST)]
    if not isinstance(file, TroffFile):
        return []
    return state.outline.of(file, state.workspace)


def _kind(name: str, known: frozenset[int]) -> types.SymbolKind:
    kind = _KINDS[name]
    return kind if kind in known else _OLDER_KINDS.get(kind, types.SymbolKind.Variable)


def _information(state: EditorState, symbol: Symbol, known: frozenset[int]) -> types.SymbolInformation:
    return types.SymbolInformation(
        state.location(symbol.span),
        symbol.name,
        _kind(symbol.kind, known),
        container_name=symbol.detail or None,
    )


def _with_children(state: EditorState, branch: Branch) -> types.DocumentSymbol:
    symbol = branch.symbol
    return types.DocumentSymbol(
        symbol.name,
        _kind(symbol.kind, state.client.symbol_kinds),
        state.range(symbol.span),
        state.range(symbol.head),
        detail=symbol.detail or None,
        children=[_with_children(state, child) for child in branch.children] or None,
    )


def in_document(
    state: EditorState, file: ProjectFile, _: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    symbols = _symbols(state, file)
    if not state.client.nested_symbols:
        return [_information(state, symbol, state.client.symbol_kinds) for symbol in symbols]
    return [_with_children(state, branch) for branch in nested(symbols)]


def in_workspace(state: EditorState, params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    workspace, query = state.workspace, params.query
    symbols = [*project_symbols(workspace, query), *project_troff_symbols(workspace, query)]
    return [_information(state, symbol, state.client.workspace_symbol_kinds) for symbol in symbols]


def folding(state: EditorState, file: ProjectFile, _: types.FoldingRangeParams) -> list[types.FoldingRange]:
    source = file.source
    spans = [symbol.span for symbol in _symbols(state, file)]
    if isinstance(file, TroffFile):
        spans += folds(manuscript_of(source, state.workspace), source)
    lines = sorted({(source.line(span.start), source.line(span.end)) for span in spans})
    return [
        types.FoldingRange(first, last, kind=types.FoldingRangeKind.Region)
        for first, last in lines
        if last > first
    ]
