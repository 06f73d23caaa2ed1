"""Completion, in the one shape that every editor handles: only the word at the cursor is replaced."""

import re

from lsprotocol import types

from refer_engine.editing.completion import complete_document
from refer_engine.editing.csl_styles import complete_style
from refer_engine.editing.record_completion import complete_database
from refer_engine.editing.suggestion import Suggestion
from refer_engine.project.file_kinds import Configuration, DatabaseFile, Document, OtherFile, ProjectFile
from refer_engine.text.findings import Edit
from refer_engine.text.source import Span
from refer_ls.client import Client
from refer_ls.editor_state import EditorState
from refer_ls.features import troff
from refer_ls.markup import to_markup, to_snippet
from refer_ls.positions import width

OPTIONS = types.CompletionOptions(resolve_provider=True, trigger_characters=[" ", "%", "[", *troff.TRIGGERS])
NOTHING = types.CompletionList(is_incomplete=False, items=[])

_PREVIEWS_AT_ONCE = 3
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
                file.recent_book(offset), source, offset, state.workspace, state.client.repairs
            )
        case Configuration():
            suggestions = complete_style(source, offset)
        case OtherFile():
            suggestions = []
        case _:
            return NOTHING
    suggestions = troff.with_troff_suggestions(state, file, offset, params.context, suggestions)
    items = (_item(state, each, rank) for rank, each in enumerate(suggestions))
    # Incomplete, so that the editor asks again at each key rather than filter by its own rules.
    return types.CompletionList(True, [item for item in items if item])


def resolve(state: EditorState, item: types.CompletionItem) -> types.CompletionItem:
    if suggestion := state.postponed.suggestion_of(item):
        item.documentation = _documentation(suggestion, state.client)
    return item


def _item(state: EditorState, suggestion: Suggestion, rank: int) -> types.CompletionItem | None:
    """None if this editor could not insert it rightly."""
    client, typed = state.client, suggestion.typed
    is_reference = suggestion.kind == "reference"
    is_snippet = not isinstance(suggestion.text, str) and client.snippets
    edit, repairs = Edit(typed, _text(suggestion, client)), suggestion.repairs
    is_fitted = bool(client.word) and (is_reference or client.corrects != "textEdit")
    if is_fitted:
        edit, removals = _fitted(edit, client.word)
        repairs += removals
    if not _can_apply(client, repairs, typed):
        return None
    item = types.CompletionItem(
        label=suggestion.label,
        kind=_KINDS[suggestion.kind],
        detail=_detail(suggestion, client) or None,
        sort_text=f"{rank:03}",
        filter_text=edit.span.text or None,
        insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
        additional_text_edits=[state.text_edit(each) for each in repairs] or None,
    )
    if suggestion.make_preview and client.resolves_previews and rank >= _PREVIEWS_AT_ONCE:
        state.postponed.postpone(item, suggestion)
    else:
        item.documentation = _documentation(suggestion, client)
    if not is_fitted and not (is_reference and re.fullmatch(r"\w*", typed.text)):
        item.text_edit = state.text_edit(edit)
        return item
    # Given an empty text, editors insert the label.
    item.insert_text = edit.text or " "
    if is_fitted and not is_snippet and not _is_taken_whole(client, edit):
        item.insert_text = _stand_in(suggestion, edit)
        return _with_correction(state, item, edit)
    return item


def _text(suggestion: Suggestion, client: Client) -> str:
    if isinstance(suggestion.text, str):
        return suggestion.text
    return to_snippet(suggestion.text, client.snippets)


def _detail(suggestion: Suggestion, client: Client) -> str:
    if suggestion.kind != "reference" or client.shows_labels:
        return suggestion.detail
    # Such an editor lists the text to insert, so the query would be said twice and the record never.
    if _text(suggestion, client).strip() in suggestion.detail:
        return suggestion.label
    return f"{suggestion.label} ({suggestion.detail})"


def _documentation(suggestion: Suggestion, client: Client) -> types.MarkupContent | str | None:
    preview = suggestion.whole_preview()
    if not preview:
        return None
    content = to_markup(preview, client.markdown_documentation)
    return content if client.markdown_documentation else content.value


def _can_apply(client: Client, repairs: tuple[Edit, ...], typed: Span) -> bool:
    if not client.repairs:
        return not repairs
    line_end = typed.source.line_end(typed.end)
    return client.repairs_ahead or not any(typed.end <= each.span.start <= line_end for each in repairs)


def _fitted(edit: Edit, word: str) -> tuple[Edit, tuple[Edit, ...]]:
    """The same change as an edit of just the editor's own word, and the removal of any text before it."""
    source, start, end = edit.span.source, edit.span.start, edit.span.end
    line = source.line_start(end)
    found = re.search(f"{word}$", source.text[line:end])
    own = Span(source, line + found.start() if found else end, end)
    if own.start <= start:
        return Edit(own, source.text[own.start : start] + edit.text), ()
    lead = Span(source, start, own.start)
    if edit.text.startswith(lead.text):
        return Edit(own, edit.text.removeprefix(lead.text)), ()
    return Edit(own, edit.text), (Edit(lead, ""),)


def _is_taken_whole(client: Client, edit: Edit) -> bool:
    """Vim's menu cannot insert a line end, and ALE also stops at a parenthesis."""
    is_cut = "\n" in edit.text or ("(" in edit.text and client.corrects == "additionalTextEdits")
    return not is_cut and (edit.text.startswith(edit.span.text) or not client.matches_text)


def _stand_in(suggestion: Suggestion, edit: Edit) -> str:
    """A text that the editor will list and insert, where it would not take the true one."""
    typed = suggestion.typed
    if suggestion.kind == "template":
        # What lies before the editor's word stays in the line, and is not to be shown twice.
        shown = suggestion.label.removeprefix(typed.source.text[typed.start : edit.span.start])
    else:
        shown = edit.text.partition("(")[0] or suggestion.label.partition("(")[0]
    return shown if shown.startswith(edit.span.text) else f"{edit.span.text} {shown}"


def _with_correction(
    state: EditorState, item: types.CompletionItem, edit: Edit
) -> types.CompletionItem | None:
    """Add the edit that puts the true text in the place of the item's stand-in."""
    correction = state.text_edit(edit)
    if state.client.corrects == "textEdit":
        item.text_edit = correction
    elif state.client.corrects == "additionalTextEdits":
        # ALE counts the columns of these edits in the line as it is after the insertion.
        start = correction.range.start
        end = types.Position(
            start.line, start.character + width(item.insert_text or "", state.client.encoding)
        )
        correction.range = types.Range(start, end)
        item.additional_text_edits = [*(item.additional_text_edits or ()), correction]
    else:
        return None
    return item
