"""When diagnostics are worked out and sent."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from refer_engine.checks.databases import database_findings
from refer_engine.checks.usage import weighed
from refer_engine.editing.citing import prepare_keywords
from refer_engine.project.book import Book
from refer_engine.project.file_kinds import DatabaseFile, Document
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.ranking import prepare_ranking
from refer_engine.text.findings import Finding
from refer_ls.editor_state import EditorState
from refer_ls.engine_thread import EngineThread, progress
from refer_ls.features.diagnostics import gather, to_diagnostics

INDEXING = "Indexing references"
_LULL = 0.012


class _Outdated(Exception):
    pass


class Publisher:
    """One round at a time: the documents first, and then, on a thread of their own so that typing
    is never held up, the checks of each open database. A new round abandons the one before."""

    def __init__(self, server: LanguageServer, state: EditorState, engine: EngineThread) -> None:
        self._server, self._state, self._engine = server, state, engine
        self._background, self._indexing = EngineThread(), EngineThread()
        self._round: asyncio.Task[None] | None = None
        self._preparation: asyncio.Task[None] | None = None
        self._warming: asyncio.Task[None] | None = None
        self._has_gathered = False
        self._sent: dict[str, list[types.Diagnostic]] = {}
        self._owed: set[str] = set()
        self._held: set[str] = set()
        self._databases: dict[str, DatabaseFile] = {}
        self.checked: dict[DatabaseFile, list[Finding]] = {}

    def owe(self, uri: str) -> None:
        """Send a file's diagnostics in the next round even if they are the same: ALE waits for them."""
        self._owed.add(uri)
        # Its own checks, if they are running, are about the old text and would only slow the new round.
        self._databases = {each: database for each, database in self._databases.items() if each != uri}
        self._held.discard(uri)

    def hold(self, uri: str) -> None:
        """Send nothing for a file until it is owed again."""
        self._held.add(uri)

    def clear(self, uri: str) -> None:
        """A closed file stays clear, even while another file of its book is open."""
        self.hold(uri)
        self._sent.pop(uri, None)
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def schedule(self, delay: float = 0) -> None:
        if self._round:
            is_cut_short = self._round.cancel()
            if is_cut_short and delay and not self._has_gathered and self._warming is None:
                self._warming = asyncio.create_task(self._warm_up())
        self._round = asyncio.create_task(self._run(delay))

    async def _warm_up(self) -> None:
        """The first round takes several times as long as the others. If typing cuts it short, it is still
        done, in two jobs so that a completion can go between them. Failures are left to the next round."""
        with suppress(Exception):
            await self._engine.run(lambda: list(map(prepare_keywords, self._books())))
            await self._engine.run(partial(gather, self._state))
            self._prepare_completion(await self._engine.run(self._unedited_databases))

    async def _run(self, delay: float) -> None:
        resolve_books = partial(self._resolve_books, asyncio.current_task())
        try:
            async with progress(self._server, self._state.client.progress, "Checking references"):
                if delay:
                    await asyncio.gather(asyncio.sleep(delay), self._in_a_lull(resolve_books))
                await self._engine.run(resolve_books)
                await self._check()
        except Exception:
            logging.getLogger(__name__).exception("diagnostics failed")

    async def _in_a_lull(self, job: Callable[[], None]) -> None:
        await self._engine.idle(_LULL)
        await self._engine.run(job)

    def _resolve_books(self, own_round: object) -> None:
        """Most of a round's work, which hints and hovers need too. It gives way to the next key."""

        def pause() -> None:
            if self._round is not own_round:
                raise _Outdated

        with suppress(_Outdated):
            for book in self._books():
                prepare_keywords(book)
                book.resolve(pause)

    def _books(self) -> list[Book]:
        return [file.book for file in self._state.open_files() if isinstance(file, Document)]

    async def _check(self) -> None:
        state = self._state

        def look() -> tuple[dict[str, list[Finding]], dict[str, DatabaseFile]]:
            state.workspace.refresh(thorough=False)
            return gather(state)

        findings, databases = await self._engine.run(look)
        self._databases, self._has_gathered = databases, True
        self.checked = {key: found for key, found in self.checked.items() if key in self._databases.values()}
        for uri in {**self._sent, **findings}.keys() - databases.keys():
            await self._send(uri, findings.get(uri, []))
        self._refresh_decorations()
        self._prepare_completion(await self._engine.run(self._unedited_databases))
        self._engine.post(partial(self._prepare_styles, asyncio.get_running_loop()))
        for uri, database in databases.items():
            if database not in self.checked:
                await self._background.run(partial(self._check_database, database))
            own = await self._engine.run(partial(weighed, self.checked.get(database, []), database))
            await self._send(uri, findings[uri] + own)

    def _check_database(self, database: DatabaseFile) -> None:
        def pause() -> None:
            if database not in self._databases.values():
                raise _Outdated

        if database not in self.checked:
            with suppress(_Outdated):
                found = database_findings(database.indexed, database.scope.rule, pause)
                self.checked = self.checked | {database: found}

    def _unedited_databases(self) -> set[IndexedDatabase]:
        return {indexed for book in self._books() for indexed in book.databases if not indexed.is_edited}

    def _prepare_completion(self, databases: set[IndexedDatabase]) -> None:
        """Have the indexes that rank a short prefix ready before one is typed."""

        async def build() -> None:
            async with progress(self._server, self._state.client.progress, INDEXING):
                for indexed in databases:
                    await self._indexing.run(partial(prepare_ranking, indexed))

        if self._preparation is None or self._preparation.done():
            self._preparation = asyncio.create_task(build())

    def _prepare_styles(self, loop: asyncio.AbstractEventLoop) -> None:
        """Set pandoc to work before a hover asks, and have the hints fetched again when it is done."""
        workspace = self._state.workspace
        for book in self._books():
            if book.build.settings.style:
                workspace.style_previews.on_ready = lambda: loop.call_soon_threadsafe(
                    self._refresh_decorations
                )
                workspace.styled(book)

    async def _send(self, uri: str, findings: list[Finding]) -> None:
        def convert() -> types.PublishDiagnosticsParams:
            version = next((each.version for each in self._state.buffers.values() if each.uri == uri), None)
            return types.PublishDiagnosticsParams(uri, to_diagnostics(self._state, findings), version)

        params = await self._engine.run(convert)
        diagnostics = list(params.diagnostics)
        if uri not in self._held and (uri in self._owed or diagnostics != self._sent.get(uri, [])):
            self._owed.discard(uri)
            self._sent[uri] = diagnostics
            self._server.text_document_publish_diagnostics(params)

    def _refresh_decorations(self) -> None:
        """An edit to one file changes the labels and counts shown in others."""
        client, server = self._state.client, self._server
        if client.refreshes_hints:
            server.workspace_inlay_hint_refresh(None)
        if client.refreshes_lenses and self._databases:
            server.workspace_code_lens_refresh(None)
