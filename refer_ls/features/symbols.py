"""Document symbols, workspace symbols and folding."""

from lsprotocol import types

from refer_engine.editing.outline import Symbol, document_symbols, project_symbols, record_symbol
from refer_engine.text.source import Source
from refer_ls.view import View

_KINDS = {
    "citation": types.SymbolKind.Key,
    "block": types.SymbolKind.Namespace,
    "record": types.SymbolKind.Struct,
}
# Editors stall on a longer outline. Workspace symbols search the whole of any database.
_MOST = 20_000


def _symbols(view: View, source: Source) -> list[Symbol]:
    if catalog := view.database(source):
        return [
            record_symbol(record)
            for record, _ in zip(catalog.shelves[0].database, range(_MOST), strict=False)
        ]
    book = view.book(source)
    return document_symbols(book, source) if book else []


def _information(view: View, symbol: Symbol) -> types.SymbolInformation:
    return types.SymbolInformation(
        view.location(symbol.span), symbol.name, _KINDS[symbol.kind], container_name=symbol.detail or None
    )


def in_document(
    view: View, source: Source, _: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    symbols = _symbols(view, source)
    if not view.client.nested_symbols:
        return [_information(view, symbol) for symbol in symbols]
    return [
        types.DocumentSymbol(name, _KINDS[kind], view.range(span), view.range(head), detail or None)
        for kind, name, detail, span, head in symbols
    ]


def in_workspace(view: View, params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    return [_information(view, symbol) for symbol in project_symbols(view.workspace, params.query)]


def folding(view: View, source: Source, _: types.FoldingRangeParams) -> list[types.FoldingRange]:
    lines = (
        (source.line(symbol.span.start), source.line(symbol.span.end)) for symbol in _symbols(view, source)
    )
    return [
        types.FoldingRange(first, last, kind=types.FoldingRangeKind.Region)
        for first, last in lines
        if last > first
    ]
