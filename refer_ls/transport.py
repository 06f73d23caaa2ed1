"""The protocol over standard input and output.

pygls's own reader asks a thread for each header line and for each body. This one hands over whole
messages, which takes a millisecond off each keystroke.
"""

import asyncio
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from pygls.io_ import StdoutWriter, run_async
from pygls.lsp.server import LanguageServer


def serve_streams(server: LanguageServer, incoming: BinaryIO, outgoing: BinaryIO) -> None:
    """Until the editor says `exit`, or goes away."""

    async def serve() -> None:
        never = threading.Event()
        await run_async(never, _Reader(incoming), server.protocol, error_handler=server.report_server_error)

    server.protocol.set_writer(StdoutWriter(outgoing))
    with suppress(BrokenPipeError, KeyboardInterrupt, SystemExit):
        asyncio.run(serve())


class _Reader:
    """What pygls reads from: for each message its header's lines, and then its body. Last comes nothing."""

    def __init__(self, incoming: BinaryIO) -> None:
        self._loop = asyncio.get_running_loop()
        self._parts: asyncio.Queue[bytes] = asyncio.Queue()
        threading.Thread(target=self._read, args=[incoming], daemon=True).start()

    async def readline(self) -> bytes:
        # The handler of the last request must start first, or it would see the edits that follow it.
        await asyncio.sleep(0)
        return await self._parts.get()

    async def readexactly(self, _length: int) -> bytes:
        return await self._parts.get()

    def _read(self, incoming: BinaryIO) -> None:
        # The loop may be closed by now.
        with suppress(RuntimeError):
            for body in _bodies(incoming):
                self._loop.call_soon_threadsafe(
                    self._put, b"Content-Length: %d\r\n" % len(body), b"\r\n", body
                )
            self._loop.call_soon_threadsafe(self._put, b"")

    def _put(self, *parts: bytes) -> None:
        for part in parts:
            self._parts.put_nowait(part)


def _bodies(incoming: BinaryIO) -> Iterator[bytes]:
    """Up to the end of the input, or to a length that no memory could hold."""
    length = 0
    with suppress(OSError, OverflowError, MemoryError, ValueError):
        for line in incoming:
            name, _, value = line.partition(b":")
            if name.lower() == b"content-length" and value.strip().isdigit():
                length = int(value)
            elif length and not line.strip() and (body := incoming.read(length)):
                yield body
                length = 0
