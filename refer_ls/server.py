"""The wiring: which function answers which message."""

import asyncio
import gc
import logging
import os
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from refer_engine import __version__
from refer_engine.editing.completion import is_prose
from refer_engine.editing.labelled import may_be_in_label
from refer_engine.project.config import FILE_NAME
from refer_engine.project.file_kinds import ProjectFile
from refer_ls.editor_state import EditorState
from refer_ls.engine_thread import progress
from refer_ls.features import (
    actions,
    adding,
    applying,
    completion,
    cursor,
    decorations,
    hover,
    navigation,
    project,
    rewriting,
    styles,
    symbols,
)
from refer_ls.protocol import StrictProtocol
from refer_ls.publisher import INDEXING
from refer_ls.session import Session
from refer_ls.transport import serve_streams
from refer_ls.typesetter import BUILD, BuildResult

Feature = Callable[[EditorState, ProjectFile, Any], Any]

_AFTER_REPLY = 0.001
_KEYS_PER_FULL_COLLECTION = 500
_FEATURES: dict[str, tuple[Feature, object]] = {
    types.TEXT_DOCUMENT_HOVER: (hover.hover, None),
    types.TEXT_DOCUMENT_SIGNATURE_HELP: (hover.signature_help, hover.SIGNATURE_OPTIONS),
    types.TEXT_DOCUMENT_DEFINITION: (navigation.definition, None),
    types.TEXT_DOCUMENT_REFERENCES: (navigation.references, None),
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: (navigation.highlights, None),
    types.TEXT_DOCUMENT_DOCUMENT_LINK: (navigation.links, types.DocumentLinkOptions()),
    types.TEXT_DOCUMENT_INLAY_HINT: (decorations.inlay_hints, None),
    types.TEXT_DOCUMENT_CODE_LENS: (decorations.code_lenses, None),
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: (decorations.semantic_tokens, decorations.LEGEND),
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: (decorations.semantic_tokens, decorations.LEGEND),
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: (symbols.in_document, None),
    types.TEXT_DOCUMENT_FOLDING_RANGE: (symbols.folding, None),
    types.TEXT_DOCUMENT_PREPARE_RENAME: (rewriting.prepare_rename, None),
    types.TEXT_DOCUMENT_RENAME: (rewriting.rename, None),
    types.TEXT_DOCUMENT_FORMATTING: (rewriting.formatting, None),
}


class _Server(LanguageServer):
    def report_server_error(self, error: Exception, source: Any) -> None:
        """A failed request has its error in the reply, and needs no pop-up as well."""
        if not isinstance(error, JsonRpcException):
            logging.getLogger(__name__).error("a message could not be handled", exc_info=error)


def _collect_garbage() -> None:
    """Between two keys this is not felt. Left to Python, it is a long pause in the making of some list."""
    _, _, young_collections = gc.get_count()
    gc.collect(2 if young_collections >= _KEYS_PER_FULL_COLLECTION else 1)


def create_server() -> LanguageServer:
    server = _Server(
        "refer-ls", __version__, types.TextDocumentSyncKind.Incremental, protocol_cls=StrictProtocol
    )
    session = Session(server)

    def on(method: str, handler: Callable[[Any], Any], options: object = None) -> None:
        # pygls marks the function that it is given, which a bound method does not allow.
        server.feature(method, options)(partial(handler))

    async def complete(params: types.CompletionParams) -> types.CompletionList:
        buffer = session.buffers.get(params.text_document.uri)
        if buffer and os.path.basename(buffer.source.path) != FILE_NAME:
            source, offset = buffer.source, session.state.offset(buffer.source, params.position)
            if is_prose(source, offset) and not may_be_in_label(session.state.workspace, source, offset):
                return completion.NOTHING
        # An editor goes on filtering a late list while the word grows, so one is never dropped.
        async with progress(server, session.state.client.progress, INDEXING):
            found = await session.answer(completion.completion, params, may_drop=False)
        asyncio.get_running_loop().call_later(_AFTER_REPLY, _collect_garbage)
        return found or completion.NOTHING

    async def resolve(item: types.CompletionItem) -> types.CompletionItem:
        return await session.engine.run(partial(completion.resolve, session.state, item))

    async def code_actions(params: types.CodeActionParams) -> Any:
        return await session.answer(partial(actions.code_actions, session.publisher.checked), params)

    async def workspace_symbols(params: types.WorkspaceSymbolParams) -> Any:
        return await session.engine.run(partial(symbols.in_workspace, session.state, params))

    async def own_request(feature: Feature, params: object) -> Any:
        return await session.answer(feature, project.Asked.of(params), may_drop=False)

    async def beside_engine(answer: Callable[[object], Any], params: object) -> Any:
        return await asyncio.to_thread(answer, params)

    on(types.INITIALIZE, session.initialize)
    on(types.SHUTDOWN, lambda _: session.typesetter.stop())
    on(types.INITIALIZED, session.initialized)
    on(types.WORKSPACE_DID_CHANGE_CONFIGURATION, session.configuration_changed)
    on(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, session.folders_changed)
    on(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, session.files_changed)
    on(types.TEXT_DOCUMENT_DID_OPEN, session.opened)
    on(types.TEXT_DOCUMENT_DID_CHANGE, session.edited)
    on(types.TEXT_DOCUMENT_DID_SAVE, session.saved)
    on(types.TEXT_DOCUMENT_DID_CLOSE, session.closed)
    on(types.TEXT_DOCUMENT_COMPLETION, complete, completion.OPTIONS)
    on(types.COMPLETION_ITEM_RESOLVE, resolve)
    on(types.TEXT_DOCUMENT_CODE_ACTION, code_actions, actions.OPTIONS)
    on(types.WORKSPACE_SYMBOL, workspace_symbols)
    on(project.PROJECT, partial(own_request, project.project))
    on(project.SEARCH, partial(own_request, project.search))
    on(styles.FIND, partial(beside_engine, styles.find))
    on(styles.SAMPLE, partial(beside_engine, styles.sample))
    on(styles.CHOOSE, partial(own_request, styles.choose))

    @server.command(BUILD)
    async def build(*arguments: Any) -> BuildResult:
        return await session.typesetter.build(arguments)

    @server.command(applying.APPLY_FIX)
    def apply_fix(edit: types.WorkspaceEdit, created: list[str]) -> None:
        applying.apply_fix(server, edit, created)

    server.command(cursor.GO_TO)(cursor.go_to)
    server.command(cursor.EDIT_AND_GO_TO)(cursor.edit_and_go_to)
    doi_command = adding.DoiCommand(session)

    @server.command(adding.ADD_BY_DOI)
    async def add_by_doi(uri: str, doi: str) -> None:
        await doi_command.execute(uri, doi)

    for method, (feature, options) in _FEATURES.items():
        on(method, partial(session.answer, feature), options)
    return server


def serve() -> int:
    """Speak the protocol on standard input and output until the editor leaves."""
    # Whatever else is printed, by us or by a library, goes to standard error.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    logging.basicConfig(level=logging.WARNING, format="refer-ls: %(message)s")
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    server = create_server()
    # The protocol's classes are most of the heap, and would be walked again at every full collection.
    gc.freeze()
    sys.setswitchinterval(0.001)
    serve_streams(server, sys.stdin.buffer, output)
    return 0 if server.protocol._shutdown else 1
