"""Renaming a key, and formatting a database."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from refer_engine.editing.formatting import format_database
from refer_engine.editing.renaming import Refusal, key_at, rename_key
from refer_engine.project.file_kinds import DatabaseFile, ProjectFile
from refer_ls.editor_state import EditorState


def prepare_rename(
    state: EditorState, file: ProjectFile, params: types.PrepareRenameParams
) -> types.Range | None:
    key = key_at(file, state.offset(file.source, params.position))
    return key and state.range(key.at_cursor)


def rename(state: EditorState, file: ProjectFile, params: types.RenameParams) -> types.WorkspaceEdit:
    key = key_at(file, state.offset(file.source, params.position))
    try:
        if key is None:
            raise Refusal("only a %K or %L key of a refer database can be renamed")
        return state.workspace_edit(rename_key(state.workspace, key, params.new_name))
    except Refusal as refusal:
        raise JsonRpcException(f"Cannot rename: {refusal}", types.LSPErrorCodes.RequestFailed.value) from None


def formatting(
    state: EditorState, file: ProjectFile, _: types.DocumentFormattingParams
) -> list[types.TextEdit]:
    if not isinstance(file, DatabaseFile):
        return []
    return [state.text_edit(edit) for edit in format_database(file)]
