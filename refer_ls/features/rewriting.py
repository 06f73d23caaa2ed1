"""Renaming a key, macro, string or register, and formatting a database."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from refer_engine.editing.formatting import format_database
from refer_engine.editing.new_keys import give_key, keyless_record
from refer_engine.editing.renaming import Refusal, key_at, rename_key
from refer_engine.editing.troff_names import is_renamable, name_at, rename_name
from refer_engine.project.file_kinds import DatabaseFile, Document, ProjectFile
from refer_engine.text.findings import Edit
from refer_ls.editor_state import EditorState


def prepare_rename(
    state: EditorState, file: ProjectFile, params: types.PrepareRenameParams
) -> types.Range | None:
    offset = state.offset(file.source, params.position)
    if key := key_at(file, offset):
        return state.range(key.at_cursor)
    cited = file.book.cited_at(file.source, offset) if isinstance(file, Document) else None
    if cited and cited.citation.keywords.holds(offset) and keyless_record(file, offset):
        # An editor offers this text for editing, and takes no range of several lines.
        keywords, line = cited.citation.keywords, file.source.line_span(offset)
        return state.range(
            keywords._replace(start=max(keywords.start, line.start), end=min(keywords.end, line.end))
        )
    name = name_at(file, offset)
    return state.range(name.span) if name and is_renamable(name, state.workspace) else None


def rename(state: EditorState, file: ProjectFile, params: types.RenameParams) -> types.WorkspaceEdit:
    try:
        return state.workspace_edit(_renaming(state, file, params), versioned=state.client.versioned_edits)
    except Refusal as refusal:
        raise JsonRpcException(f"Cannot rename: {refusal}", types.LSPErrorCodes.RequestFailed.value) from None


def _renaming(state: EditorState, file: ProjectFile, params: types.RenameParams) -> list[Edit]:
    offset = state.offset(file.source, params.position)
    if key := key_at(file, offset):
        return rename_key(state.workspace, key, params.new_name)
    if isinstance(file, Document) and (record := keyless_record(file, offset)):
        return give_key(file, record, params.new_name)
    if name := name_at(file, offset):
        return rename_name(name, params.new_name, state.workspace)
    raise Refusal(
        "only a %K or %L key of a refer database, a citation of a record with none, "
        "or a macro, string or register can be renamed"
    )


def formatting(
    state: EditorState, file: ProjectFile, _: types.DocumentFormattingParams
) -> list[types.TextEdit]:
    if not isinstance(file, DatabaseFile):
        return []
    return [state.text_edit(edit) for edit in format_database(file)]
