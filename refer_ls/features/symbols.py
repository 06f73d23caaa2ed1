"""Document symbols, workspace symbols and folding."""

from itertools import islice

from lsprotocol import types

from refer_engine.editing.outline import Symbol, document_symbols, project_symbols, record_symbol
from refer_engine.project.file_kinds import (
    DatabaseFile,
    Document,
    ProjectFile,
)
from refer_ls.editor_state import EditorState

_KINDS = {
    "citation": types.SymbolKind.Key,
    "block": types.SymbolKind.Namespace,
    "record": types.SymbolKind.Struct,
}
# For editors that know only the protocol's first kinds.
_OLDER_KINDS = {
    types.SymbolKind.Key: types.SymbolKind.String,
    types.SymbolKind.Struct: types.SymbolKind.Class,
}
# Editors stall on a longer outline. Workspace symbols search the whole of any database.
_MOST = 20_000


def _symbols(file: ProjectFile) -> list[Symbol]:
    match file:
        case DatabaseFile():
            return [record_symbol(record) for record in islice(file.indexed.database, _MOST)]
        case Document():
            return document_symbols(file.book, file.source)
    return []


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


def in_document(
    state: EditorState, file: ProjectFile, _: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    symbols = _symbols(file)
    known = state.client.symbol_kinds
    if not state.client.nested_symbols:
        return [_information(state, symbol, known) for symbol in symbols]
    return [
        types.DocumentSymbol(name, _kind(kind, known), state.range(span), state.range(head), detail or None)
        for kind, name, detail, span, head in symbols
    ]


def in_workspace(state: EditorState, params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    known = state.client.workspace_symbol_kinds
    return [_information(state, symbol, known) for symbol in project_symbols(state.workspace, params.query)]


def folding(state: EditorState, file: ProjectFile, _: types.FoldingRangeParams) -> list[types.FoldingRange]:
    source = file.source
    lines = ((source.line(symbol.span.start), source.line(symbol.span.end)) for symbol in _symbols(file))
    return [
        types.FoldingRange(first, last, kind=types.FoldingRangeKind.Region)
        for first, last in lines
        if last > first
    ]
