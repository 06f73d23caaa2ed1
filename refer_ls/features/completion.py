"""Completion, in the one shape that every editor handles: only the word at the cursor is replaced."""

import re

from lsprotocol import types

from refer_engine.editing.completion import complete_document
from refer_engine.editing.record_completion import complete_database
from refer_engine.editing.suggestion import Suggestion
from refer_engine.text.findings import Edit
from refer_engine.text.source import Source
from refer_ls.markup import to_markup, to_snippet
from refer_ls.view import View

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


def completion(view: View, source: Source, params: types.CompletionParams) -> types.CompletionList:
    offset = view.offset(source, params.position)
    if database := view.database(source):
        suggestions = complete_database(database.shelves[0], source, offset)
    elif book := view.book(source, recent=True):
        suggestions = complete_document(book, source, offset, view.workspace, view.client.repairs)
    else:
        return NOTHING
    # Incomplete, so that the editor asks again at each key rather than filter by its own rules.
    return types.CompletionList(True, [_item(view, each, rank) for rank, each in enumerate(suggestions)])


def _item(view: View, suggestion: Suggestion, rank: int) -> types.CompletionItem:
    kind, label, typed, text, detail, preview, repairs = suggestion
    client = view.client
    is_snippet = not isinstance(text, str) and client.snippets
    text = text if isinstance(text, str) else to_snippet(text, client.snippets)
    item = types.CompletionItem(
        label=label,
        kind=_KINDS[kind],
        detail=detail or None,
        documentation=to_markup(preview, client.markdown_documentation) if preview else None,
        sort_text=f"{rank:03}",
        filter_text=typed.text or None,
        insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
        additional_text_edits=[view.text_edit(edit) for edit in repairs] or None,
    )
    if kind == "reference" and re.fullmatch(r"\w*", typed.text):
        item.insert_text = text
    else:
        item.text_edit = view.text_edit(Edit(typed, text))
    return item
