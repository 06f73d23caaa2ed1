"""Completion and help for troff itself, where those for citations have nothing to say."""

from lsprotocol import types

from refer_engine.editing.blocks import Signature
from refer_engine.editing.preview import Hover
from refer_engine.editing.suggestion import Suggestion
from refer_engine.editing.troff_completion import complete_troff, indent_suggestion, slot_at
from refer_engine.editing.troff_help import is_among_arguments, troff_hover, troff_signature
from refer_engine.project.file_kinds import ProjectFile, TroffFile
from refer_engine.project.manuscripts import manuscript_of
from refer_ls.editor_state import EditorState

# In a citation or a record these are only punctuation.
TRIGGERS = [".", "("]


def with_troff_suggestions(
    state: EditorState,
    file: ProjectFile,
    offset: int,
    context: types.CompletionContext | None,
    for_citations: list[Suggestion],
) -> list[Suggestion]:
    slot = slot_at(file.source, offset) if isinstance(file, TroffFile) else None
    if slot is None:
        return [] if context and context.trigger_character in TRIGGERS else for_citations
    is_asked = context is None or context.trigger_kind == types.CompletionTriggerKind.Invoked
    own = complete_troff(slot, state.workspace, is_asked=is_asked)
    if slot.form == "call" and not slot.typed.text and not is_asked:
        # A lone dot is a whole line, and Enter accepts an item in some of the editors that have a word.
        return [] if state.client.word else [indent_suggestion(slot), *for_citations, *own]
    is_whole = bool(own) and own[0].text == slot.typed.text
    if is_whole:
        return [*own, *for_citations]
    # `.R` is a whole name, though `.R1` begins with it.
    return [] if slot.typed.text == "R" and not is_asked and not own else [*for_citations, *own]


def hover(state: EditorState, file: ProjectFile, offset: int) -> Hover | None:
    if not isinstance(file, TroffFile):
        return None
    return troff_hover(manuscript_of(file.source, state.workspace), file.source, offset)


def signature(state: EditorState, file: ProjectFile, offset: int) -> Signature | None:
    if not isinstance(file, TroffFile) or not is_among_arguments(file.source, offset):
        return None
    return troff_signature(manuscript_of(file.source, state.workspace), file.source, offset)
