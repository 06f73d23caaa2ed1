"""What a feature works with: the engine's workspace, and conversions for this client."""

import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from lsprotocol import types
from pygls.uris import from_fs_path

from refer_engine.checks.files import is_config
from refer_engine.project.book import Book
from refer_engine.project.workspace import Workspace
from refer_engine.search.scope import SearchScope
from refer_engine.text.findings import Edit
from refer_engine.text.source import Source, Span
from refer_ls.buffers import Buffer
from refer_ls.client import Client
from refer_ls.positions import to_offset, to_position, to_range, to_span
from refer_ls.settings import EditorSettings


@dataclass
class EditorState:
    """Only the engine's thread touches it, so a feature sees nothing change while it runs."""

    client: Client = field(default_factory=Client)
    settings: EditorSettings = field(default_factory=EditorSettings)
    workspace: Workspace = field(default_factory=Workspace)
    buffers: dict[str, Buffer] = field(default_factory=dict)

    def open(self, buffer: Buffer) -> None:
        self.buffers[buffer.source.path] = buffer
        self.workspace.open(buffer.source)

    def close(self, buffer: Buffer) -> None:
        self.buffers.pop(buffer.source.path, None)
        self.workspace.close(buffer.source.path)

    def database(self, source: Source) -> SearchScope | None:
        """The file as a catalog of one shelf, if it is a refer database."""
        found = self.workspace.as_database(source)
        return found and self.workspace.loader.scope([found[0]], found[1])

    def book(self, source: Source, *, recent: bool = False) -> Book | None:
        """The file's book, unless it is something other than a document."""
        facts = self.workspace.survey.facts(source.path)
        is_other = facts.is_foreign or facts.is_script or is_config(source) or self.database(source)
        if is_other:
            return None
        return self.workspace.recent_book(source.path) if recent else self.workspace.book(source.path)

    def offset(self, source: Source, position: types.Position) -> int:
        return to_offset(source, position, self.client.encoding)

    def span(self, source: Source, where: types.Range) -> Span:
        return to_span(source, where, self.client.encoding)

    def position(self, source: Source, offset: int) -> types.Position:
        return to_position(source, offset, self.client.encoding)

    def range(self, span: Span) -> types.Range:
        return to_range(span, self.client.encoding)

    def uri(self, path: str) -> str:
        """An open file keeps the editor's own spelling."""
        buffer = self.buffers.get(path)
        return buffer.uri if buffer else from_fs_path(os.path.abspath(path)) or path

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(span.source.path), self.range(span))

    def text_edit(self, edit: Edit) -> types.TextEdit:
        return types.TextEdit(self.range(edit.span), edit.text.replace("\n", edit.span.source.newline))

    def workspace_edit(self, edits: Iterable[Edit], creates: tuple[Source, ...] = ()) -> types.WorkspaceEdit:
        changes: defaultdict[str, list[types.TextEdit]] = defaultdict(list)
        for edit in edits:
            changes[self.uri(edit.span.source.path)].append(self.text_edit(edit))
        if not creates:
            return types.WorkspaceEdit(changes=dict(changes))
        made = [types.CreateFile(self.uri(source.path)) for source in creates]
        edited = [
            types.TextDocumentEdit(types.OptionalVersionedTextDocumentIdentifier(uri, None), each)
            for uri, each in changes.items()
        ]
        return types.WorkspaceEdit(document_changes=[*made, *edited])
