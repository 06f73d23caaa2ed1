"""Hover, and signature help for commands, requests and macros."""

from lsprotocol import types

from refer_engine.document.parser import Block, node_at
from refer_engine.editing.blocks import signature_at
from refer_engine.editing.hover import document_hover, record_hover
from refer_engine.project.file_kinds import DatabaseFile, Document, ProjectFile
from refer_ls.editor_state import EditorState
from refer_ls.features import troff
from refer_ls.markup import to_markup

SIGNATURE_OPTIONS = types.SignatureHelpOptions(trigger_characters=[" "])


def hover(state: EditorState, file: ProjectFile, params: types.HoverParams) -> types.Hover | None:
    offset = state.offset(file.source, params.position)
    found = None
    match file:
        case DatabaseFile() if record := file.indexed.database.record_at(offset):
            found = record_hover(record, file.scope, offset)
        case Document():
            found = document_hover(file.book, file.source, offset, state.workspace.styled(file.book))
    found = found or troff.hover(state, file, offset)
    if found is None:
        return None
    return types.Hover(to_markup(found.preview, state.client.markdown_hover), state.range(found.span))


def signature_help(
    state: EditorState, file: ProjectFile, params: types.SignatureHelpParams
) -> types.SignatureHelp | None:
    source = file.source
    offset = state.offset(source, params.position)
    # Every space in prose asks, and should not wait for the book.
    may_be_in_block = source.text.rfind(".R1", 0, offset) > source.text.rfind("\n.R2", 0, offset)
    node = (
        node_at(source, file.book.syntax, offset) if isinstance(file, Document) and may_be_in_block else None
    )
    found = signature_at(node, offset) if isinstance(node, Block) else troff.signature(state, file, offset)
    if found is None:
        return None
    parameters = [types.ParameterInformation(name) for name in found.parameters]
    signature = types.SignatureInformation(found.usage, found.help, parameters)
    return types.SignatureHelp([signature], active_signature=0, active_parameter=found.active)
