"""Definition, references, highlights and links."""

from lsprotocol import types

from refer_engine.editing import navigation
from refer_engine.project.file_kinds import Document, ProjectFile
from refer_engine.text.source import Source, Span
from refer_ls.editor_state import EditorState


def definition(state: EditorState, file: ProjectFile, params: types.DefinitionParams) -> list[types.Location]:
    if not isinstance(file, Document):
        return []
    offset = state.offset(file.source, params.position)
    for span, path in navigation.links(file.book, file.source):
        if span.holds(offset):
            return [state.location(Span(Source(path, ""), 0, 0))]
    return [state.location(record.head) for record in navigation.records_at(file, offset)]


def references(state: EditorState, file: ProjectFile, params: types.ReferenceParams) -> list[types.Location]:
    records = navigation.records_at(file, state.offset(file.source, params.position))
    if not records:
        return []
    spans = navigation.citations_of(state.workspace, records[0], file.source)
    if params.context.include_declaration:
        spans.insert(0, records[0].head)
    return [state.location(span) for span in spans]


def highlights(
    state: EditorState, file: ProjectFile, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight]:
    if not isinstance(file, Document):
        return []
    spans = navigation.highlights(file.book, file.source, state.offset(file.source, params.position))
    return [types.DocumentHighlight(state.range(span), types.DocumentHighlightKind.Read) for span in spans]


def links(state: EditorState, file: ProjectFile, _: types.DocumentLinkParams) -> list[types.DocumentLink]:
    if not isinstance(file, Document):
        return []
    found = navigation.links(file.book, file.source)
    return [types.DocumentLink(state.range(span), state.uri(path)) for span, path in found]
