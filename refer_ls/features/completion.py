"""Completion, in the one shape that every editor handles: only the word at the cursor is replaced."""

import re

from lsprotocol import types

from refer_engine.editing.completion import complete_document
from refer_engine.editing.record_completion import complete_database
from refer_engine.editing.suggestion import Suggestion
from refer_engine.project.file_kinds import DatabaseFile, Document, ProjectFile
from refer_engine.text.findings import Edit
from refer_engine.text.source import Span
from refer_ls.client import Client
from refer_ls.editor_state import EditorState
from refer_ls.markup import to_markup, to_snippet
from refer_ls.positions import width

OPTIONS = types.CompletionOptions(trigger_characters=[" ", "%", "["])
NOTHING = types.CompletionList(is_incomplete=False, items=[])

_KINDS = {
    "reference": types.CompletionItemKind.Reference,
    "command": types.CompletionItemKind.Keyword,
    "field": types.CompletionItemKind.Field,
    "file": types.CompletionItemKind.File,
    "value": types.CompletionItemKind.Value,
    "template": types.CompletionItemKind.Snippet,
}


def completion(state: EditorState, file: ProjectFile, params: types.CompletionParams) -> types.CompletionList:
    source = file.source
    offset = state.offset(source, params.position)
    match file:
        case DatabaseFile():
            suggestions = complete_database(file.indexed, source, offset)
        case Document():
            suggestions = complete_document(
                file.recent_book, source, offset, state.workspace, state.client.repairs
            )
        case _:
            return NOTHING
    items = (_item(state, each, rank) for rank, each in enumerate(suggestions))
    # Incomplete, so that the editor asks again at each key rather than filter by its own rules.
    return types.CompletionList(True, [item for item in items if item])


def _item(state: EditorState, suggestion: Suggestion, rank: int) -> types.CompletionItem | None:
    """None if this editor could not insert it rightly."""
    kind, label, typed, text, detail, preview, repairs = suggestion
    client = state.client
    is_snippet = not isinstance(text, str) and client.snippets
    edit = Edit(typed, text if isinstance(text, str) else to_snippet(text, client.snippets))
    if kind == "reference" and not client.shows_labels:
        # Such an editor lists the text to insert, so the query would be said twice and the record never.
        detail = label if edit.text.strip() in detail else f"{label} ({detail})"
    is_fitted = bool(client.word) and (kind == "reference" or client.corrects != "textEdit")
    if is_fitted:
        *lead, edit = _fitted(edit, client.word)
        repairs += tuple(lead)
    line_end = typed.source.line_end(typed.end)
    if (repairs and not client.repairs) or (
        not client.repairs_ahead and any(typed.end <= each.span.start <= line_end for each in repairs)
    ):
        return None
    documentation = to_markup(preview, client.markdown_documentation) if preview else None
    item = types.CompletionItem(
        label=label,
        kind=_KINDS[kind],
        detail=detail or None,
        documentation=documentation
        if client.markdown_documentation
        else documentation and documentation.value,
        sort_text=f"{rank:03}",
        filter_text=edit.span.text or None,
        insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
        additional_text_edits=[state.text_edit(each) for each in repairs] or None,
    )
    if not is_fitted and not (kind == "reference" and re.fullmatch(r"\w*", typed.text)):
        item.text_edit = state.text_edit(edit)
        return item
    # Given an empty text, editors insert the label.
    item.insert_text = edit.text or " "
    if is_fitted and not is_snippet and not _is_taken_whole(client, edit):
        return _with_stand_in(state, item, edit)
    return item


def _fitted(edit: Edit, word: str) -> list[Edit]:
    """The same change as edits of which the last replaces just the editor's own word."""
    source, start, end = edit.span
    line = source.line_start(end)
    found = re.search(f"{word}$", source.text[line:end])
    own = Span(source, line + found.start() if found else end, end)
    if own.start <= start:
        return [Edit(own, source.text[own.start : start] + edit.text)]
    lead = Span(source, start, own.start)
    if edit.text.startswith(lead.text):
        return [Edit(own, edit.text.removeprefix(lead.text))]
    return [Edit(lead, ""), Edit(own, edit.text)]


def _is_taken_whole(client: Client, edit: Edit) -> bool:
    """Vim's menu cannot insert a line end, and ALE also stops at a parenthesis."""
    is_cut = "\n" in edit.text or ("(" in edit.text and client.corrects == "additionalTextEdits")
    return not is_cut and (edit.text.startswith(edit.span.text) or not client.matches_text)


def _with_stand_in(state: EditorState, item: types.CompletionItem, edit: Edit) -> types.CompletionItem | None:
    """Offer a text that the editor will list and insert, and an edit that then puts the true one."""
    shown = re.split(r"[(\n]", edit.text)[0] or item.label.partition("(")[0]
    item.insert_text = shown if shown.startswith(edit.span.text) else f"{edit.span.text} {shown}"
    correction = state.text_edit(edit)
    if state.client.corrects == "textEdit":
        item.text_edit = correction
    elif state.client.corrects == "additionalTextEdits":
        # ALE counts the columns of these edits in the line as it is after the insertion.
        start = correction.range.start
        end = types.Position(start.line, start.character + width(item.insert_text, state.client.encoding))
        correction.range = types.Range(start, end)
        item.additional_text_edits = [*(item.additional_text_edits or ()), correction]
    else:
        return None
    return item
