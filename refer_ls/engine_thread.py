"""The one thread that runs the engine, so that the protocol's loop is never kept waiting."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from typing import Any, TypeVar
from uuid import uuid4

from lsprotocol import types
from pygls.lsp.server import LanguageServer

Result = TypeVar("Result")

# Work that ends sooner is not worth a progress report.
_PATIENCE = 0.4


class EngineThread:
    """Jobs run in the order given, so a request sees exactly the edits that came before it.

    A job whose waiter is cancelled before it starts is dropped.
    """

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(1)
        self._last: Future[Any] = self._pool.submit(int)

    def post(self, job: Callable[[], object]) -> None:
        self._last = self._pool.submit(job)
        self._last.add_done_callback(_log_failure)

    def run(self, job: Callable[[], Result]) -> "asyncio.Future[Result]":
        self._last = self._pool.submit(job)
        return asyncio.wrap_future(self._last)

    async def idle(self, seconds: float) -> None:
        """Wait until it has had nothing to do for a while."""
        finished = None
        while finished is not self._last:
            while not self._last.done():
                # A job that does nothing, to learn when those before it have ended.
                await asyncio.wrap_future(self._pool.submit(int))
            finished = self._last
            await asyncio.sleep(seconds)


def _log_failure(done: "Future[object]") -> None:
    if error := done.exception():
        logging.getLogger(__name__).error("background work failed", exc_info=error)


@asynccontextmanager
async def progress(server: LanguageServer, is_supported: bool, title: str) -> AsyncIterator[None]:
    """Tell the editor about the enclosed work, if it lasts."""
    token, has_begun = str(uuid4()), False

    async def begin() -> None:
        nonlocal has_begun
        await asyncio.sleep(_PATIENCE)
        with suppress(Exception):
            await asyncio.shield(
                server.window_work_done_progress_create_async(types.WorkDoneProgressCreateParams(token))
            )
            server.work_done_progress.begin(token, types.WorkDoneProgressBegin(title))
            has_begun = True

    reporter = asyncio.create_task(begin()) if is_supported else None
    try:
        yield
    finally:
        if reporter:
            reporter.cancel()
        if has_begun:
            server.work_done_progress.end(token, types.WorkDoneProgressEnd())
            server.work_done_progress.tokens.pop(token, None)
