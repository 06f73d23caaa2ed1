"""What is drawn among the text: inlay hints, code lenses and colours."""

from lsprotocol import types

from refer_engine.editing.navigation import citations_by_record, hints
from refer_engine.editing.outline import COLOURS, colours
from refer_engine.project.file_kinds import (
    DatabaseFile,
    Document,
    ProjectFile,
)
from refer_engine.text.source import Span
from refer_engine.text.wording import counted
from refer_ls.editor_state import EditorState
from refer_ls.positions import width

LEGEND = types.SemanticTokensLegend(list(COLOURS), [])
SHOW_CITATIONS = "refer-ls.showCitations"
# In a larger database only the records that are cited get a lens.
_MOST_LENSES = 5000


def inlay_hints(
    state: EditorState, file: ProjectFile, params: types.InlayHintParams
) -> list[types.InlayHint]:
    if not isinstance(file, Document):
        return []
    source = file.source
    found = hints(file.book, state.span(source, params.range), state.workspace.styled(file.book))
    return [
        types.InlayHint(state.position(source, hint.place.end), hint.text, padding_left=True)
        for hint in found
    ]


def code_lenses(state: EditorState, file: ProjectFile, params: types.CodeLensParams) -> list[types.CodeLens]:
    if not isinstance(file, DatabaseFile):
        return []
    database = file.indexed.database
    citations = citations_by_record(file.books)
    lenses = []
    for record in database:
        cited = citations.get(record.span, [])
        if cited or len(database) <= _MOST_LENSES:
            where = state.range(record.head)
            places = [state.location(each.citation.keywords) for each in cited]
            title = counted(len(cited), "citation")
            lenses.append(
                types.CodeLens(
                    where,
                    types.Command(
                        title, SHOW_CITATIONS, arguments=[params.text_document.uri, where.start, places]
                    ),
                )
            )
    return lenses


def semantic_tokens(
    state: EditorState,
    file: ProjectFile,
    params: types.SemanticTokensParams | types.SemanticTokensRangeParams,
) -> types.SemanticTokens:
    if not isinstance(file, DatabaseFile):
        return types.SemanticTokens([])
    source = file.source
    within = (
        state.span(source, params.range)
        if isinstance(params, types.SemanticTokensRangeParams)
        else Span(source, 0, len(source.text))
    )
    data: list[int] = []
    line = column = 0
    for span, colour in colours(file.indexed.database, within):
        at = state.position(source, span.start)
        step = at.character - column if at.line == line else at.character
        data += at.line - line, step, width(span.text, state.client.encoding), COLOURS.index(colour), 0
        line, column = at.line, at.character
    return types.SemanticTokens(data)
