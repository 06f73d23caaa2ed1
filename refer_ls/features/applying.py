"""Fixes as commands, for editors that cannot create a file or take no edit in a code action."""

import os
from collections.abc import Sequence

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from refer_engine.text.findings import Fix
from refer_ls.buffers import path_of
from refer_ls.editor_state import EditorState

APPLY_FIX = "refer-ls.applyFix"


def command_to_apply(state: EditorState, fix: Fix) -> types.Command:
    created = [state.uri(source.path) for source in fix.creates]
    return types.Command(fix.title, APPLY_FIX, arguments=[state.workspace_edit(fix.edits), created])


def apply_fix(server: LanguageServer, edit: types.WorkspaceEdit, created: Sequence[str]) -> None:
    """The new files are made empty, and the editor fills them in."""
    for path in map(path_of, created):
        try:
            os.makedirs(os.path.dirname(path), exist_ok=True)
            open(path, "xb").close()
        except OSError as error:
            message = f"Cannot create {path}: {error.strerror}"
            raise JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value) from None
    if edit.changes or edit.document_changes:
        server.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))
    else:
        # Nothing else would show that the fix has been made.
        names = ", ".join(os.path.basename(path_of(uri)) for uri in created)
        server.window_show_message(types.ShowMessageParams(types.MessageType.Info, f"Created {names}"))
