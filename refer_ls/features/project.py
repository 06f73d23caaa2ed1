"""Our own two requests, for an editor's status line and its list of references to pick from."""

from dataclasses import dataclass

from lsprotocol import types

from refer_engine.checks.searches import location
from refer_engine.database.summary import author_and_year, title_of
from refer_engine.editing.citing import search_references
from refer_engine.editing.inserting import citation_insertion
from refer_engine.output.readable import readable_reference
from refer_engine.project.explanation import Explanation, explain
from refer_engine.project.file_kinds import Document, ProjectFile
from refer_ls.editor_state import EditorState

PROJECT, SEARCH = "refer-ls/project", "refer-ls/search"


@dataclass(frozen=True)
class Asked:
    """The parameters of both: `{textDocument: {uri}, query?, position?}`."""

    text_document: types.TextDocumentIdentifier
    query: str
    position: types.Position | None = None

    @staticmethod
    def of(params: object) -> "Asked":
        uri = getattr(getattr(params, "textDocument", None), "uri", "")
        at = getattr(params, "position", None)
        line, character = getattr(at, "line", None), getattr(at, "character", None)
        position = None
        if isinstance(line, int) and isinstance(character, int) and min(line, character) >= 0:
            position = types.Position(line, character)
        return Asked(types.TextDocumentIdentifier(str(uri)), str(getattr(params, "query", "")), position)


def project(state: EditorState, file: ProjectFile, _: Asked) -> Explanation | None:
    return explain(file.book) if isinstance(file, Document) else None


def search(state: EditorState, file: ProjectFile, params: Asked) -> list[dict[str, object]]:
    if not isinstance(file, Document):
        return []
    return [
        {
            "who": author_and_year(record.fields),
            "title": title_of(record.fields),
            "reference": "".join(run.text for run in readable_reference(record.fields)),
            "location": location(record),
            "query": query.text,
            "unique": query.is_unique,
            **_insertion(state, file, params.position, query.text),
        }
        for record, query in search_references(file.book, params.query)
    ]


def _insertion(
    state: EditorState, file: Document, position: types.Position | None, query: str
) -> dict[str, object]:
    """In whole lines, so that a plug-in can apply it without counting columns."""
    if position is None:
        return {}
    insertion = citation_insertion(file.source, file.book.syntax, state.offset(file.source, position), query)
    lines = state.range(insertion.lines)
    where = {"firstLine": lines.start.line, "lastLine": lines.end.line}
    return {"insertion": where | {"lead": insertion.lead, "rest": insertion.rest}}
