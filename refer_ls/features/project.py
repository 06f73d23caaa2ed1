"""Our own two requests, for an editor's status line and its list of references to pick from."""

from dataclasses import dataclass

from lsprotocol import types

from refer_engine.checks.searches import location
from refer_engine.database.summary import author_and_year, title_of
from refer_engine.editing.citing import search_references
from refer_engine.output.readable import readable_reference
from refer_engine.project.explanation import Explanation, explain
from refer_engine.project.file_kinds import Document, ProjectFile
from refer_ls.editor_state import EditorState

PROJECT, SEARCH = "refer-ls/project", "refer-ls/search"


@dataclass(frozen=True)
class Asked:
    """The parameters of both: `{textDocument: {uri}, query?}`."""

    text_document: types.TextDocumentIdentifier
    query: str

    @staticmethod
    def of(params: object) -> "Asked":
        uri = getattr(getattr(params, "textDocument", None), "uri", "")
        return Asked(types.TextDocumentIdentifier(str(uri)), str(getattr(params, "query", "")))


def project(state: EditorState, file: ProjectFile, _: Asked) -> Explanation | None:
    return explain(file.book) if isinstance(file, Document) else None


def search(state: EditorState, file: ProjectFile, params: Asked) -> list[dict[str, str | bool]]:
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
        }
        for record, query in search_references(file.book, params.query)
    ]
