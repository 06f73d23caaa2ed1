"""Running groff for the editor: on opening and saving for its messages, and on request for a PDF."""

import asyncio
import logging
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from threading import Event
from typing import TypedDict, TypeVar

from pygls.exceptions import JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer

from refer_engine.checks.books import book_findings
from refer_engine.project.book import Book
from refer_engine.project.config import Config
from refer_engine.project.file_kinds import Document, classify
from refer_engine.project.typeset_settings import TypesetSettings
from refer_engine.rules.rule import ERROR, WARNING
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError
from refer_engine.text.writing import write_atomically
from refer_engine.typesetting import jobs
from refer_engine.typesetting.plan import DEVICES
from refer_engine.typesetting.programs import MissingProgramError
from refer_engine.typesetting.running import build_with_groff, check_with_groff, refuse_to_overwrite
from refer_ls.buffers import path_of
from refer_ls.editor_state import EditorState
from refer_ls.engine_thread import EngineThread, progress

Result = TypeVar("Result")
BookKey = tuple[str, ...]

BUILD = "refer-ls.build"
# It is "never" or "on-request". No setting will do for this, since a workspace can bring its own.
PERMISSION = "REFER_LS_GROFF"
_QUIET_SECONDS = 0.2
_CHECKS_AT_ONCE = 2


class BuildResult(TypedDict):
    """`output` is a URI. If there is a `failure`, that file is as it was. `problems` are for a log."""

    output: str | None
    failure: str | None
    problems: list[str]


class Typesetter:
    """Its methods run on the protocol's loop. `publish` has the diagnostics sent again."""

    def __init__(
        self, server: LanguageServer, state: EditorState, engine: EngineThread, publish: Callable[[], None]
    ) -> None:
        self._server, self._state, self._engine, self._publish = server, state, engine, publish
        self._checks: dict[BookKey, asyncio.Task[None]] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._running: set[Event] = set()
        self._turns = asyncio.Semaphore(_CHECKS_AT_ONCE)
        self._building = asyncio.Lock()
        self._settings = {TypesetSettings()}

    def configure(self, configs: list[Config]) -> None:
        settings = {config.typeset for config in configs}
        if settings != self._settings:
            self._settings = settings
            self.check(None)

    def check(self, path: str | None, *, is_saved: bool = False) -> None:
        """The book of a document; or those of all open documents, which any other file may bear on."""
        task = asyncio.create_task(self._start_checks(path, is_saved))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    def stop(self) -> None:
        for task in (*self._tasks, *self._checks.values()):
            task.cancel()
        for cancel in self._running:
            cancel.set()

    async def _start_checks(self, path: str | None, is_saved: bool) -> None:
        if not is_saved:
            # Preparing a long book for groff must not hold up the first completion.
            await self._engine.idle(_QUIET_SECONDS)
        for key, document in (await self._engine.run(partial(self._books_due, path, is_saved))).items():
            if earlier := self._checks.pop(key, None):
                earlier.cancel()
            self._checks[key] = asyncio.create_task(self._check(key, document))

    def _books_due(self, path: str | None, is_saved: bool) -> dict[BookKey, str]:
        """Each with one of its open files."""
        if os.environ.get(PERMISSION) and not self._state.groff.has_any:
            return {}
        documents = [file for file in self._state.open_files() if isinstance(file, Document)]
        own = [file for file in documents if file.source.path == path]
        if not own and path and not is_saved:
            return {}
        return {file.book.build.inputs: file.source.path for file in own or documents}

    async def _check(self, key: BookKey, path: str) -> None:
        findings: list[Finding] = []
        try:
            async with self._turns:
                with suppress(InputError, MissingProgramError):
                    if job := await self._engine.run(partial(self._job_to_check, path)):
                        findings = await self._in_thread(partial(check_with_groff, job))
        except Exception:
            logging.getLogger(__name__).exception("checking with groff failed")
        await self._keep(key, findings)

    def _job_to_check(self, path: str) -> jobs.TypesettingJob | None:
        workspace = self._state.workspace
        if os.environ.get(PERMISSION) or path in workspace.copies or not os.path.isfile(path):
            return None
        book = workspace.book(path)
        return jobs.job_to_check(book, workspace) if jobs.is_check_wanted(book, workspace) else None

    async def _keep(self, key: BookKey, findings: list[Finding]) -> None:
        if await self._engine.run(partial(self._state.groff.replace, key, findings)):
            self._publish()

    async def _in_thread(self, work: Callable[[Event], Result]) -> Result:
        """Cancelling the wait stops the program."""
        cancel = Event()
        self._running.add(cancel)
        try:
            return await asyncio.to_thread(work, cancel)
        finally:
            cancel.set()
            self._running.discard(cancel)

    async def build(self, arguments: Sequence[object]) -> BuildResult:
        """One at a time, so that an older text never replaces the result of a newer."""
        if len(arguments) not in (1, 2) or not isinstance(arguments[0], str):
            raise JsonRpcInvalidParams("the arguments are a document's URI, and perhaps a device")
        path, device = path_of(arguments[0]), arguments[1] if len(arguments) == 2 else "pdf"
        if not isinstance(device, str) or device not in DEVICES:
            raise JsonRpcInvalidParams(f"the device must be one of {', '.join(DEVICES)}")
        if os.environ.get(PERMISSION) not in (None, "", "on-request"):
            return {"output": None, "failure": "only a trusted workspace can be typeset", "problems": []}
        title = f"Typesetting {os.path.basename(path)}"
        try:
            async with self._building, progress(self._server, self._state.client.progress, title):
                return await self._build(path, device)
        except (InputError, MissingProgramError) as error:
            return {"output": None, "failure": str(error), "problems": []}

    async def _build(self, path: str, device: str) -> BuildResult:
        def prepare() -> tuple[Book, jobs.TypesettingJob, list[Finding]]:
            workspace = self._state.workspace
            workspace.refresh()
            file = classify(workspace.files.read(path), workspace)
            if not isinstance(file, Document) or not os.path.isfile(path):
                raise InputError(os.path.basename(path), "is no troff document on disk")
            refuse_to_overwrite(jobs.default_output(file.book, device), file.book)
            return file.book, jobs.job_to_build(file.book, workspace, device), book_findings(file.book)

        book, job, own_findings = await self._engine.run(prepare)
        built = await self._in_thread(lambda cancel: build_with_groff(job, cancel, lambda name: None))
        output = jobs.default_output(book, device)
        if not built.failure:
            await asyncio.to_thread(write_atomically, output, built.output)
        await self._keep(book.build.inputs, built.findings)
        problems = [
            f"{each.span.source.path}:{each.span.line}: {each.severity}: {each.message}"
            for each in (*own_findings, *built.findings)
            if each.severity in (ERROR, WARNING)
        ]
        return {"output": self._state.uri(output), "failure": built.failure, "problems": problems}
