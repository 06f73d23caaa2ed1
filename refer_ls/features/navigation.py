"""Definition, references, highlights and links."""

from lsprotocol import types

from refer_engine.editing import navigation, troff_names
from refer_engine.project.file_kinds import Document, ProjectFile, TroffFile
from refer_engine.text.source import Source, Span
from refer_ls.editor_state import EditorState


def definition(state: EditorState, file: ProjectFile, params: types.DefinitionParams) -> list[types.Location]:
    if not isinstance(file, TroffFile):
        return []
    offset = state.offset(file.source, params.position)
    for span, path in navigation.links(file.book, file.source) if isinstance(file, Document) else ():
        if span.holds(offset):
            return [state.location(Span(Source(path, ""), 0, 0))]
    spans = [record.head for record in navigation.records_at(file, offset)]
    return list(
        map(state.location, spans or troff_names.definitions_at(file.source, offset, state.workspace))
    )


def references(state: EditorState, file: ProjectFile, params: types.ReferenceParams) -> list[types.Location]:
    offset = state.offset(file.source, params.position)
    records = navigation.records_at(file, offset)
    if not records:
        name = troff_names.name_at(file, offset)
        declared = params.context.include_declaration
        uses = troff_names.references_to(name, state.workspace, with_definitions=declared) if name else []
        return list(map(state.location, uses))
    spans = navigation.citations_of(state.workspace, records[0], file.source)
    if params.context.include_declaration:
        spans.insert(0, records[0].head)
    return [state.location(span) for span in spans]


def highlights(
    state: EditorState, file: ProjectFile, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight]:
    offset = state.offset(file.source, params.position)
    spans = navigation.highlights(file.book, file.source, offset) if isinstance(file, Document) else []
    if not spans and (name := troff_names.name_at(file, offset)):
        spans = troff_names.highlights_of(name, state.workspace)
    return [types.DocumentHighlight(state.range(span), types.DocumentHighlightKind.Read) for span in spans]


def links(state: EditorState, file: ProjectFile, _: types.DocumentLinkParams) -> list[types.DocumentLink]:
    if not isinstance(file, Document):
        return []
    found = navigation.links(file.book, file.source)
    return [types.DocumentLink(state.range(span), state.uri(path)) for span, path in found]
