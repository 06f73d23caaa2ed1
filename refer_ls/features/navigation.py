"""Definition, references, highlights and links."""

from lsprotocol import types

from refer_engine.editing import navigation
from refer_engine.text.source import Source, Span
from refer_ls.view import View


def definition(view: View, source: Source, params: types.DefinitionParams) -> list[types.Location]:
    offset, book = view.offset(source, params.position), view.book(source)
    if book is None:
        return []
    files = [
        Span(Source(path, ""), 0, 0) for span, path in navigation.links(book, source) if span.holds(offset)
    ]
    records = navigation.records_at(view.workspace, source, offset)
    return [view.location(span) for span in files or [record.head for record in records]]


def references(view: View, source: Source, params: types.ReferenceParams) -> list[types.Location]:
    spans = []
    for record in navigation.records_at(view.workspace, source, view.offset(source, params.position))[:1]:
        spans += [record.head] * params.context.include_declaration
        spans += navigation.citations_of(view.workspace, record, source)
    return list(map(view.location, spans))


def highlights(
    view: View, source: Source, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight]:
    book = view.book(source)
    spans = navigation.highlights(book, source, view.offset(source, params.position)) if book else []
    return [types.DocumentHighlight(view.range(span), types.DocumentHighlightKind.Read) for span in spans]


def links(view: View, source: Source, _: types.DocumentLinkParams) -> list[types.DocumentLink]:
    book = view.book(source)
    found = navigation.links(book, source) if book else []
    return [types.DocumentLink(view.range(span), view.uri(path)) for span, path in found]
