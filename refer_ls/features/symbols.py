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
# Editors stall on a longer outline. Workspace symbols search the whole of any database.
_MOST = 20_000


def _symbols(file: ProjectFile) -> list[Symbol]:
    match file:
        case DatabaseFile():
            return [record_symbol(record) for record in islice(file.indexed.database, _MOST)]
        case Document():
            return document_symbols(file.book, file.source)
    return []


def _information(state: EditorState, symbol: Symbol) -> types.SymbolInformation:
    return types.SymbolInformation(
        state.location(symbol.span), symbol.name, _KINDS[symbol.kind], container_name=symbol.detail or None
    )


def in_document(
    state: EditorState, file: ProjectFile, _: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    symbols = _symbols(file)
    if not state.client.nested_symbols:
        return [_information(state, symbol) for symbol in symbols]
    return [
        types.DocumentSymbol(name, _KINDS[kind], state.range(span), state.range(head), detail or None)
        for kind, name, detail, span, head in symbols
    ]


def in_workspace(state: EditorState, params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    return [_information(state, symbol) for symbol in project_symbols(state.workspace, params.query)]


def folding(state: EditorState, file: ProjectFile, _: types.FoldingRangeParams) -> list[types.FoldingRange]:
    source = file.source
    lines = ((source.line(symbol.span.start), source.line(symbol.span.end)) for symbol in _symbols(file))
    return [
        types.FoldingRange(first, last, kind=types.FoldingRangeKind.Region)
        for first, last in lines
        if last > first
    ]
