"""The protocol over standard input and output.

pygls's own reader asks a thread for each header line and for each body. This one hands over whole
messages, so an edit and the request behind it are taken in one turn of the loop.
"""

import asyncio
import threading
from contextlib import suppress
from typing import BinaryIO

from pygls.io_ import StdoutWriter, run_async
from pygls.lsp.server import LanguageServer


def serve_streams(server: LanguageServer, incoming: BinaryIO, outgoing: BinaryIO) -> None:
    """Until the editor says `exit`, or goes away."""
    server.protocol.set_writer(StdoutWriter(outgoing))
    with suppress(BrokenPipeError, KeyboardInterrupt, SystemExit):
        asyncio.run(_serve(server, incoming))


async def _serve(server: LanguageServer, incoming: BinaryIO) -> None:
    loop, reader = asyncio.get_running_loop(), asyncio.StreamReader()

    def hand_over() -> None:
        # The loop may be closed by now.
        with suppress(RuntimeError):
            while message := _next_message(incoming):
                loop.call_soon_threadsafe(reader.feed_data, message)
            loop.call_soon_threadsafe(reader.feed_eof)

    threading.Thread(target=hand_over, daemon=True).start()
    never = threading.Event()
    await run_async(never, reader, server.protocol, error_handler=server.report_server_error)


def _next_message(incoming: BinaryIO) -> bytes:
    """With its length as its only header. Empty at the end of the input, or if the message is cut short."""
    length = 0
    with suppress(OSError, OverflowError, MemoryError):
        for line in incoming:
            name, _, value = line.partition(b":")
            if name.lower() == b"content-length" and value.strip().isdigit():
                length = int(value)
            elif length and not line.strip():
                body = incoming.read(length)
                return b"Content-Length: %d\r\n\r\n%s" % (length, body) if len(body) == length else b""
    return b""
