"""What is drawn among the text: inlay hints, code lenses and colours."""

from lsprotocol import types

from refer_engine.editing.navigation import citations_by_record, hints
from refer_engine.editing.outline import COLOURS, colours
from refer_engine.text.source import Source, Span
from refer_ls.positions import width
from refer_ls.view import View

LEGEND = types.SemanticTokensLegend(list(COLOURS), [])
SHOW_CITATIONS = "refer-ls.showCitations"
# In a larger database only the records that are cited get a lens.
_MOST_LENSES = 5000


def inlay_hints(view: View, source: Source, params: types.InlayHintParams) -> list[types.InlayHint]:
    book = view.book(source)
    found = hints(book, view.span(source, params.range)) if book else []
    return [
        types.InlayHint(view.position(source, hint.place.end), hint.text, padding_left=True) for hint in found
    ]


def code_lenses(view: View, source: Source, params: types.CodeLensParams) -> list[types.CodeLens]:
    catalog = view.database(source)
    if catalog is None:
        return []
    database = catalog.shelves[0].database
    citations = citations_by_record(book for book, _ in view.workspace.books_using(source))
    lenses = []
    for record in database:
        cited = citations.get(record.span, [])
        if cited or len(database) <= _MOST_LENSES:
            where = view.range(record.head)
            places = [view.location(each.citation.keywords) for each in cited]
            title = f"{len(cited)} citation{'s' * (len(cited) != 1)}"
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
    view: View, source: Source, params: types.SemanticTokensParams | types.SemanticTokensRangeParams
) -> types.SemanticTokens:
    catalog = view.database(source)
    within = (
        view.span(source, params.range)
        if isinstance(params, types.SemanticTokensRangeParams)
        else Span(source, 0, len(source.text))
    )
    data: list[int] = []
    line = column = 0
    for span, colour in colours(catalog.shelves[0].database, within) if catalog else ():
        at = view.position(source, span.start)
        step = at.character - column * (at.line == line)
        data += at.line - line, step, width(span.text, view.client.encoding), COLOURS.index(colour), 0
        line, column = at.line, at.character
    return types.SemanticTokens(data)
