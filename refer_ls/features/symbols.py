"""Document symbols, workspace symbols and folding."""

from lsprotocol import types

from refer_engine.editing.outline import Symbol, document_symbols, project_symbols, record_symbol
from refer_engine.text.source import Source
from refer_ls.editor_state import EditorState

_KINDS = {
    "citation": types.SymbolKind.Key,
    "block": types.SymbolKind.Namespace,
    "record": types.SymbolKind.Struct,
}
# Editors stall on a longer outline. Workspace symbols search the whole of any database.
_MOST = 20_000


def _symbols(state: EditorState, source: Source) -> list[Symbol]:
    if scope := state.database(source):
        return [
            record_symbol(record)
            for record, _ in zip(scope.databases[0].database, range(_MOST), strict=False)
        ]
    book = state.book(source)
    return document_symbols(book, source) if book else []


def _information(state: EditorState, symbol: Symbol) -> types.SymbolInformation:
    return types.SymbolInformation(
        state.location(symbol.span), symbol.name, _KINDS[symbol.kind], container_name=symbol.detail or None
    )


def in_document(
    state: EditorState, source: Source, _: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    symbols = _symbols(state, source)
    if not state.client.nested_symbols:
        return [_information(state, symbol) for symbol in symbols]
    return [
        types.DocumentSymbol(name, _KINDS[kind], state.range(span), state.range(head), detail or None)
        for kind, name, detail, span, head in symbols
    ]


def in_workspace(state: EditorState, params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    return [_information(state, symbol) for symbol in project_symbols(state.workspace, params.query)]


def folding(state: EditorState, source: Source, _: types.FoldingRangeParams) -> list[types.FoldingRange]:
    lines = (
        (source.line(symbol.span.start), source.line(symbol.span.end)) for symbol in _symbols(state, source)
    )
    return [
        types.FoldingRange(first, last, kind=types.FoldingRangeKind.Region)
        for first, last in lines
        if last > first
    ]
