"""Taking the writer to where a fix leaves work to do, such as a new record."""

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from refer_engine.text.findings import Fix
from refer_ls.editor_state import EditorState

GO_TO = "refer-ls.goTo"
EDIT_AND_GO_TO = "refer-ls.editAndGoTo"


def command_for(state: EditorState, fix: Fix) -> types.Command | None:
    """What the editor is to run after the fix's edit, or in its place."""
    if fix.cursor is None:
        return None
    location = state.location(fix.cursor)
    if state.client.command_replaces_edit:
        return types.Command(fix.title, EDIT_AND_GO_TO, arguments=[state.workspace_edit(fix.edits), location])
    if state.client.goes_to_fixes:
        return types.Command(fix.title, GO_TO, arguments=[location])
    return None


def go_to(server: LanguageServer, location: types.Location) -> None:
    """Nothing waits for the editor's answer, which ALE never gives."""
    server.window_show_document(
        types.ShowDocumentParams(location.uri, take_focus=True, selection=location.range)
    )


def edit_and_go_to(server: LanguageServer, edit: types.WorkspaceEdit, location: types.Location) -> None:
    # The file is shown first, since ALE cannot leave a changed buffer in order to edit another.
    server.window_show_document(types.ShowDocumentParams(location.uri, take_focus=True))
    server.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))
    go_to(server, location)
