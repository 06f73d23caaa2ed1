"""One editor's session: its files, folders and settings as they change."""

import asyncio
import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path

from refer_engine.project.file_kinds import ProjectFile, classify
from refer_engine.text.source import InputError
from refer_ls.buffers import Buffer, changed, path_of, source_of
from refer_ls.client import client_of
from refer_ls.editor_state import EditorState
from refer_ls.engine_thread import EngineThread
from refer_ls.publisher import Publisher
from refer_ls.settings import SECTION, EditorSettings, are_ours, read_settings, section_of
from refer_ls.typesetter import Typesetter

Result = TypeVar("Result")

TYPING_DELAY = 0.15
# Half of all editors never report a changed file, so the server looks for itself.
POLLING_INTERVAL = 0.5


class Session:
    """Its methods run on the protocol's loop. They hand every change on to the engine's thread."""

    def __init__(self, server: LanguageServer) -> None:
        self.server, self.state, self.engine = server, EditorState(), EngineThread()
        self.publisher = Publisher(server, self.state, self.engine)
        self.typesetter = Typesetter(server, self.state, self.engine, self._recheck)
        self.buffers: dict[str, Buffer] = {}
        self._roots: list[str] = []
        self._initial: dict[str, object] = {}
        self._configured: dict[str, object] = {}
        self._by_root: dict[str, dict[str, object]] = {}
        self._root_uris: dict[str, str] = {}
        self._problems: set[str] = set()
        self._settings = self.state.settings
        self._tasks: list[asyncio.Task[None]] = []

    def initialize(self, params: types.InitializeParams) -> None:
        self.state.client = client_of(params)
        uris = [folder.uri for folder in params.workspace_folders or ()] or list(
            filter(None, [params.root_uri])
        )
        self._roots = [path_of(uri) for uri in uris] or list(filter(None, [params.root_path]))
        self._root_uris = {path_of(uri): uri for uri in uris}
        self._initial = section_of(params.initialization_options)
        self._configure()
        self._tasks.append(asyncio.create_task(self._poll(params.process_id)))

    async def initialized(self, _: types.InitializedParams) -> None:
        await self._pull_settings()

    async def configuration_changed(self, params: types.DidChangeConfigurationParams) -> None:
        """Settings that come with the message are for every folder, so several folders must be asked for."""
        settings = params.settings
        can_ask = self.state.client.configuration
        if can_ask and (len(self._roots) > 1 or not are_ours(settings)):
            await self._pull_settings()
        else:
            self._configured = section_of(settings) if are_ours(settings) else {}
            self._by_root = {}
            self._configure()

    async def _pull_settings(self) -> None:
        if not self.state.client.configuration:
            return
        roots = list(self._roots)
        scopes = [None, *(self._root_uris.get(root) or from_fs_path(root) for root in roots)]
        asked = types.ConfigurationParams([types.ConfigurationItem(scope, SECTION) for scope in scopes])
        with suppress(JsonRpcException):
            general, *by_root = map(
                section_of, await self.server.workspace_configuration_async(asked) or [None]
            )
            self._configured = general
            self._by_root = {root: own for root, own in zip(roots, by_root, strict=False) if own}
            self._configure()

    async def folders_changed(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = [path_of(folder.uri) for folder in params.event.removed]
        added = {path_of(folder.uri): folder.uri for folder in params.event.added}
        self._roots = [*(root for root in self._roots if root not in removed), *added]
        self._root_uris |= added
        self._configure()
        if added:
            await self._pull_settings()

    def _read_settings(self, configured: dict[str, object]) -> EditorSettings:
        # An editor's default of an empty list must not undo an initialization option.
        kept = {key: value for key, value in configured.items() if value != [] or key not in self._initial}
        return read_settings(self._initial | kept)

    def _configure(self) -> None:
        settings = self._read_settings(self._configured)
        by_root = {root: self._read_settings(self._configured | own) for root, own in self._by_root.items()}
        problems = {problem for each in (settings, *by_root.values()) for problem in each.problems}
        for problem in problems - self._problems:
            self.server.window_show_message(
                types.ShowMessageParams(types.MessageType.Warning, f"refer-ls settings: {problem}")
            )
        self._settings, self._problems, roots = settings, problems, tuple(self._roots)

        def apply() -> None:
            self.state.settings = settings
            self.state.workspace.configure(
                roots, settings.config, {root: each.config for root, each in by_root.items()}
            )

        self.engine.post(apply)
        self.typesetter.configure([each.config for each in (settings, *by_root.values())])
        self._recheck()

    def opened(self, params: types.DidOpenTextDocumentParams) -> None:
        document = params.text_document
        self._take(
            Buffer(
                document.uri, source_of(path_of(document.uri, self._roots), document.text), document.version
            )
        )
        self.engine.post(self.state.workspace.refresh)
        self.publisher.schedule()
        self.typesetter.check(path_of(document.uri, self._roots))

    def edited(self, params: types.DidChangeTextDocumentParams) -> None:
        uri, version = params.text_document.uri, params.text_document.version
        if old := self.buffers.get(uri):
            self._take(
                Buffer(uri, changed(old.source, params.content_changes, self.state.client.encoding), version)
            )
            if self._settings.checks_while_typing:
                self.publisher.schedule(TYPING_DELAY)
            else:
                self.publisher.hold(uri)

    def _take(self, buffer: Buffer) -> None:
        self.buffers[buffer.uri] = buffer
        self.publisher.owe(buffer.uri)
        self.engine.post(partial(self.state.open, buffer))

    def saved(self, params: types.DidSaveTextDocumentParams) -> None:
        self.publisher.owe(params.text_document.uri)
        self.engine.post(self.state.workspace.refresh)
        self.publisher.schedule()
        self.typesetter.check(path_of(params.text_document.uri, self._roots), is_saved=True)

    def closed(self, params: types.DidCloseTextDocumentParams) -> None:
        if buffer := self.buffers.pop(params.text_document.uri, None):
            self.engine.post(partial(self.state.close, buffer))
            self.publisher.clear(buffer.uri)
            self.publisher.schedule()

    def files_changed(self, _: types.DidChangeWatchedFilesParams) -> None:
        self.engine.post(self.state.workspace.refresh)
        self._recheck()

    def _recheck(self) -> None:
        if self.buffers:
            self.publisher.schedule()

    async def _poll(self, editor: int | None) -> None:
        # In a container the editor's process number means nothing, so it counts only if it is there now.
        watches_editor = _is_running(editor)
        seen = 0
        while not watches_editor or _is_running(editor):
            await asyncio.sleep(POLLING_INTERVAL)
            await self.engine.run(self.state.workspace.refresh)
            if self.state.workspace.disk_changes != seen:
                seen = self.state.workspace.disk_changes
                self._recheck()
        os._exit(1)

    async def answer(
        self,
        feature: Callable[[EditorState, ProjectFile, Any], Result],
        params: Any,
        *,
        may_drop: bool = True,
    ) -> Result | None:
        """Run a feature on the document that its parameters name, open or not."""
        uri = params.text_document.uri
        buffer, path = self.buffers.get(uri), path_of(uri, self._roots)

        def job() -> Result | None:
            if may_drop and self.buffers.get(uri) not in (buffer, None):
                raise JsonRpcContentModified
            workspace = self.state.workspace
            workspace.refresh(thorough=False)
            try:
                source = workspace.files.read(path)
            except InputError:
                return None
            return feature(self.state, classify(source, workspace), params)

        return await self.engine.run(job)


def _is_running(process: int | None) -> bool:
    if not process or process < 0 or os.name != "posix":
        return False
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except PermissionError:
        pass
    return True
