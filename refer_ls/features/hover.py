"""Hover, and signature help in command blocks."""

from lsprotocol import types

from refer_engine.document.parser import Block, node_at
from refer_engine.editing.blocks import signature_at
from refer_engine.editing.hover import document_hover, record_hover
from refer_engine.text.source import Source
from refer_ls.markup import to_markup
from refer_ls.view import View

SIGNATURE_OPTIONS = types.SignatureHelpOptions(trigger_characters=[" "])


def hover(view: View, source: Source, params: types.HoverParams) -> types.Hover | None:
    offset, found = view.offset(source, params.position), None
    if catalog := view.database(source):
        record = catalog.shelves[0].database.record_at(offset)
        found = record and record_hover(record, catalog, offset)
    elif book := view.book(source):
        found = document_hover(book, source, offset)
    return found and types.Hover(to_markup(found.preview, view.client.markdown_hover), view.range(found.span))


def signature_help(
    view: View, source: Source, params: types.SignatureHelpParams
) -> types.SignatureHelp | None:
    offset = view.offset(source, params.position)
    book = (
        view.book(source)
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
