"""Hover, and signature help in command blocks."""

from lsprotocol import types

from refer_engine.document.parser import Block, node_at
from refer_engine.editing.blocks import signature_at
from refer_engine.editing.hover import document_hover, record_hover
from refer_engine.text.source import Source
from refer_ls.editor_state import EditorState
from refer_ls.markup import to_markup

SIGNATURE_OPTIONS = types.SignatureHelpOptions(trigger_characters=[" "])


def hover(state: EditorState, source: Source, params: types.HoverParams) -> types.Hover | None:
    offset, found = state.offset(source, params.position), None
    if scope := state.database(source):
        record = scope.databases[0].database.record_at(offset)
        found = record and record_hover(record, scope, offset)
    elif book := state.book(source):
        found = document_hover(book, source, offset)
    return found and types.Hover(
        to_markup(found.preview, state.client.markdown_hover), state.range(found.span)
    )


def signature_help(
    state: EditorState, source: Source, params: types.SignatureHelpParams
) -> types.SignatureHelp | None:
    offset = state.offset(source, params.position)
    book = (
        state.book(source)
        if source.text.rfind(".R1", 0, offset) > source.text.rfind("\n.R2", 0, offset)
        else None
    )
    node = book and node_at(source, book.syntax, offset)
    found = signature_at(node, offset) if isinstance(node, Block) else None
    if found is None:
        return None
    parameters = [types.ParameterInformation(name) for name in found.parameters]
    signature = types.SignatureInformation(found.usage, found.help, parameters)
    return types.SignatureHelp([signature], active_signature=0, active_parameter=found.active)
