"""The action that makes a record of a DOI or a pasted entry, and cites it.

Offering it costs nothing and fetches nothing. For a DOI it carries a command, which the editor sends
back if the action is picked.
"""

import asyncio
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from refer_engine.adding.fetching import DoiResolver
from refer_engine.adding.pasted import destination_for, everywhere, pasted_at, replacing, work_at_hand
from refer_engine.adding.works import Work
from refer_engine.formats.model.identifiers import is_doi
from refer_engine.project.file_kinds import ProjectFile
from refer_engine.text.findings import Fix
from refer_engine.text.source import InputError
from refer_ls.editor_state import EditorState
from refer_ls.engine_thread import progress
from refer_ls.features.project import Asked
from refer_ls.session import Session

ADD_BY_DOI = "refer-ls.addByDoi"


def offer(state: EditorState, file: ProjectFile, offset: int) -> Fix | types.Command | None:
    """A fix if the work is at hand, and else the command that fetches it."""
    pasted = pasted_at(file, offset)
    if pasted is None or file.source.path in state.workspace.copies:
        return None
    try:
        into = destination_for(file, state.workspace)
        if work := work_at_hand(pasted, into):
            fix, _ = replacing([pasted], work, into)
            return fix
    except InputError:
        return None
    if not pasted.doi or not state.client.applies_edits:
        return None
    title = f"Fetch {pasted.doi} and add it to {os.path.basename(into.source.path)}"
    return types.Command(title, ADD_BY_DOI, arguments=[state.uri(file.source.path), pasted.doi])


class _TitledEdit(NamedTuple):
    edit: types.WorkspaceEdit
    title: str
    outcome: str


def _change_by_doi(work: Work, state: EditorState, file: ProjectFile, asked: Asked) -> _TitledEdit | None:
    places = list(everywhere(file, asked.query))
    if not places:
        return None
    fix, outcome = replacing(places, work, destination_for(file, state.workspace))
    if state.client.creates_files:
        return _TitledEdit(state.workspace_edit(fix.edits, fix.creates), fix.title, outcome)
    for source in fix.creates:
        os.makedirs(os.path.dirname(source.path), exist_ok=True)
        open(source.path, "ab").close()
    return _TitledEdit(state.workspace_edit(fix.edits), fix.title, outcome)


class DoiCommand:
    """Requests to the resolver take turns on a thread of their own, so that the server goes on answering."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._thread = ThreadPoolExecutor(1)
        self._resolver = DoiResolver()

    async def execute(self, uri: str, doi: str) -> None:
        if not is_doi(doi):
            raise JsonRpcInvalidParams(f"{ADD_BY_DOI} takes a document's URI and a DOI")
        asked = Asked(types.TextDocumentIdentifier(uri), doi)
        session = self._session
        try:
            async with progress(session.server, session.state.client.progress, f"Fetching {doi}"):
                work = await asyncio.wrap_future(self._thread.submit(self._resolver.fetch, doi))
            await self._apply(work, asked)
        except (InputError, OSError) as error:
            self._show(types.MessageType.Error, f"Nothing was added. {error}")

    async def _apply(self, work: Work, asked: Asked) -> None:
        session = self._session
        while True:
            # An edit holds only for the texts that it was worked out from.
            texts = dict(session.buffers)
            change = await session.answer(partial(_change_by_doi, work), asked, may_drop=False)
            if texts == session.buffers:
                break
        if change is None:
            self._show(types.MessageType.Warning, f"Nothing was added, as {asked.query} is no longer there.")
            return
        with suppress(JsonRpcException):
            params = types.ApplyWorkspaceEditParams(change.edit, change.title)
            if (await session.server.workspace_apply_edit_async(params)).applied:
                self._show(types.MessageType.Info, change.outcome)
                return
        self._show(types.MessageType.Error, "Nothing was added, as the editor refused the edit.")

    def _show(self, kind: types.MessageType, message: str) -> None:
        # Some editors make links of Markdown in a message, and a title is somebody else's text.
        self._session.server.window_show_message(types.ShowMessageParams(kind, message.replace("](", "] (")))
