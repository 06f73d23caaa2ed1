"""Our own requests for an editor's list of citation styles. Each takes a name or words as its query."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from refer_engine.editing.csl_styles import setting_style, why_style_is_fixed
from refer_engine.project.file_kinds import Document, ProjectFile
from refer_engine.styles.catalog import find_styles
from refer_engine.styles.errors import StyleError
from refer_ls.editor_state import EditorState
from refer_ls.features.project import Asked

FIND, SAMPLE, CHOOSE = "refer-ls/styles", "refer-ls/styleSample", "refer-ls/chooseStyle"
_MOST_STYLES = 12


def _refusal(message: str) -> JsonRpcException:
    return JsonRpcException(message, code=types.LSPErrorCodes.RequestFailed)


def find(params: object) -> list[dict[str, str]]:
    """It needs no document, and reads many files, so it runs beside the engine's thread."""
    try:
        entries = find_styles(Asked.of(params).query.split(), most=_MOST_STYLES)
    except StyleError as error:
        raise _refusal(str(error)) from None
    return [{"name": entry.name, "title": entry.title, "form": entry.form} for entry in entries]


def sample(params: object) -> dict[str, str]:
    """It waits for pandoc, so it too runs beside the engine's thread."""
    from refer_engine.editing.styled_previews import citation_text, entry_text
    from refer_engine.styles.samples import style_sample

    try:
        found = style_sample(Asked.of(params).query)
    except StyleError as error:
        raise _refusal(str(error)) from None
    return {
        "citation": citation_text(found.citation),
        "entry": entry_text(found.entry) if found.entry else "",
    }


def choose(state: EditorState, file: ProjectFile, params: Asked) -> types.WorkspaceEdit | None:
    if not isinstance(file, Document):
        return None
    if reason := why_style_is_fixed(file.book):
        raise _refusal(reason)
    fix = setting_style(file.book, params.query, "Change citation style")
    return state.workspace_edit(fix.edits, fix.creates)
