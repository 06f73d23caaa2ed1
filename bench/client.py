"""A bare LSP client, which adds little to the times that it measures."""

import itertools
import json
import os
import queue
import subprocess
import tempfile
import threading
import time
from pathlib import Path

CAPABILITIES = {
    "workspace": {"applyEdit": True, "workspaceEdit": {"documentChanges": True}},
    "textDocument": {
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "completion": {
            "completionItem": {
                "documentationFormat": ["markdown"],
                "resolveSupport": {"properties": ["documentation"]},
            }
        },
        "publishDiagnostics": {"relatedInformation": True},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "inlayHint": {},
    },
}


class Client:
    """Speaks LSP over stdio, with UTF-16 columns and no file watching."""

    def __init__(self, program, root):
        self.cache = tempfile.TemporaryDirectory()
        env = {k: v for k, v in os.environ.items() if k != "REFER"} | {"XDG_CACHE_HOME": self.cache.name}
        self.process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env)
        self.inbox, self.ids, self.diagnostics = queue.Queue(), itertools.count(1), {}
        threading.Thread(target=self._read, daemon=True).start()
        uri = Path(root).absolute().as_uri()
        folders = [{"uri": uri, "name": "root"}]
        self.request(
            "initialize", processId=None, rootUri=uri, workspaceFolders=folders, capabilities=CAPABILITIES
        )
        self.notify("initialized")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.cache.cleanup()

    def _read(self):
        length = 0
        while line := self.process.stdout.readline():
            if line.lower().startswith(b"content-length"):
                length = int(line.split(b":")[1])
            elif not line.strip():
                self.inbox.put(json.loads(self.process.stdout.read(length)))

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _receive(self, seconds):
        message = self.inbox.get(timeout=seconds)
        if message.get("method") == "textDocument/publishDiagnostics":
            self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
        elif "method" in message and "id" in message:
            self._send(id=message["id"], result=None)
        return message

    def notify(self, method, **params):
        self._send(method=method, params=params)

    def request(self, method, **params):
        number = next(self.ids)
        self._send(id=number, method=method, params=params)
        while (reply := self._receive(30)).get("id") != number or "method" in reply:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply.get("result")

    def open(self, path, language="nroff"):
        uri = Path(path).absolute().as_uri()
        text = Path(path).read_bytes().decode()
        self.notify(
            "textDocument/didOpen",
            textDocument={"uri": uri, "languageId": language, "version": 0, "text": text},
        )
        return uri

    def change(self, uri, text):
        document = {"uri": uri, "version": next(self.ids)}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])

    def at(self, feature, uri, line, character, **more):
        position = {"line": line, "character": character}
        return self.request("textDocument/" + feature, textDocument={"uri": uri}, position=position, **more)

    def complete(self, uri, line, character):
        result = self.at("completion", uri, line, character) or []
        return result["items"] if isinstance(result, dict) else result

    def await_diagnostics(self, uri, wanted, seconds=10):
        """Return the diagnostics of uri once wanted(them) holds, or None."""
        deadline = time.monotonic() + seconds
        while uri not in self.diagnostics or not wanted(self.diagnostics[uri]):
            try:
                self._receive(max(0, deadline - time.monotonic()))
            except queue.Empty:
                return None
        return self.diagnostics[uri]
