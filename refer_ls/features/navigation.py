"""Definition, references, highlights and links."""

from lsprotocol import types

from refer_engine.editing import navigation
from refer_engine.text.source import Source, Span
from refer_ls.editor_state import EditorState


def definition(state: EditorState, source: Source, params: types.DefinitionParams) -> list[types.Location]:
    offset, book = state.offset(source, params.position), state.book(source)
    if book is None:
        return []
    files = [
        Span(Source(path, ""), 0, 0) for span, path in navigation.links(book, source) if span.holds(offset)
    ]
    records = navigation.records_at(state.workspace, source, offset)
    return [state.location(span) for span in files or [record.head for record in records]]


def references(state: EditorState, source: Source, params: types.ReferenceParams) -> list[types.Location]:
    spans = []
    for record in navigation.records_at(state.workspace, source, state.offset(source, params.position))[:1]:
        spans += [record.head] * params.context.include_declaration
        spans += navigation.citations_of(state.workspace, record, source)
    return list(map(state.location, spans))


def highlights(
    state: EditorState, source: Source, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight]:
    book = state.book(source)
    spans = navigation.highlights(book, source, state.offset(source, params.position)) if book else []
    return [types.DocumentHighlight(state.range(span), types.DocumentHighlightKind.Read) for span in spans]


def links(state: EditorState, source: Source, _: types.DocumentLinkParams) -> list[types.DocumentLink]:
    book = state.book(source)
    found = navigation.links(book, source) if book else []
    return [types.DocumentLink(state.range(span), state.uri(path)) for span, path in found]
