"""What a feature works with: the engine's workspace, and conversions for this client."""

import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from lsprotocol import types
from pygls.uris import from_fs_path

from refer_engine.editing.kept_outline import KeptOutline
from refer_engine.project.file_kinds import ProjectFile, classify
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Edit
from refer_engine.text.source import Source, Span
from refer_ls.buffers import Buffer
from refer_ls.client import Client
from refer_ls.groff_results import GroffResults
from refer_ls.positions import to_offset, to_position, to_range, to_span
from refer_ls.postponed import PostponedPreviews
from refer_ls.settings import EditorSettings


@dataclass
class EditorState:
    """Only the engine's thread touches it, so a feature sees nothing change while it runs."""

    client: Client = field(default_factory=Client)
    settings: EditorSettings = field(default_factory=EditorSettings)
    workspace: Workspace = field(default_factory=Workspace)
    buffers: dict[str, Buffer] = field(default_factory=dict)
    postponed: PostponedPreviews = field(default_factory=PostponedPreviews)
    outline: KeptOutline = field(default_factory=KeptOutline)
    groff: GroffResults = field(default_factory=GroffResults)

    def open(self, buffer: Buffer) -> None:
        self.buffers[buffer.source.path] = buffer
        if buffer.is_copy:
            self.workspace.copies.add(buffer.source.path)
        self.workspace.open(buffer.source)

    def close(self, buffer: Buffer) -> None:
        self.buffers.pop(buffer.source.path, None)
        self.workspace.copies.discard(buffer.source.path)
        self.workspace.close(buffer.source.path)

    def open_files(self) -> list[ProjectFile]:
        return [classify(buffer.source, self.workspace) for buffer in self.buffers.values()]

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

    def workspace_edit(
        self, edits: Iterable[Edit], creates: tuple[Source, ...] = (), *, versioned: bool = False
    ) -> types.WorkspaceEdit:
        changes: defaultdict[str, list[types.TextEdit]] = defaultdict(list)
        for edit in edits:
            if edit.span.source.path not in self.workspace.copies:
                changes[self.uri(edit.span.source.path)].append(self.text_edit(edit))
        if not creates and not versioned:
            return types.WorkspaceEdit(changes=dict(changes))
        # With the version, an editor refuses an edit that was worked out for an older text.
        versions = {buffer.uri: buffer.version for buffer in self.buffers.values()}
        made = [types.CreateFile(self.uri(source.path)) for source in creates]
        edited = [
            types.TextDocumentEdit(
                types.OptionalVersionedTextDocumentIdentifier(uri, versions.get(uri)), each
            )
            for uri, each in changes.items()
        ]
        return types.WorkspaceEdit(document_changes=[*made, *edited])
