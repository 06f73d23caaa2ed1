"""A DOI resolver on loopback. Like the real one, it redirects to the registry that has the item."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

DOI = "10.5555/tides.2019.7"
# In the form of Crossref's replies.
ITEM = {
    "indexed": {"date-parts": [[2024, 1, 2]]},
    "member": "7822",
    "reference": [{"key": "r1", "unstructured": "Another work"}],
    "type": "journal-article",
    "DOI": DOI,
    "URL": f"http://dx.doi.org/{DOI}",
    "title": "A Grammar of <i>Tides</i> &amp; Shores",
    "author": [{"given": "Jiří", "family": "Marsh", "sequence": "first", "affiliation": []}],
    "container-title": "Coastal Studies",
    "volume": "12",
    "page": "5-19",
    "issued": {"date-parts": [[2019, 3]]},
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        if not self.path.startswith("/registry/"):
            server.asked.append(unquote(self.path[1:]))
            return self.reply(302, b"", Location="/registry" + self.path)
        server.is_open.wait(60)
        answer = server.answers.get(unquote(self.path.removeprefix("/registry/")).lower())
        with suppress(ConnectionError):
            if answer is None:
                self.reply(404, b"<html>DOI Not Found</html>")
            elif callable(answer):
                answer(self)
            elif self.headers["Accept"] == "application/vnd.citationstyles.csl+json":
                self.reply(200, json.dumps(answer, ensure_ascii=False).encode())
            else:
                self.reply(200, b"<html>The publisher's page</html>")

    def reply(self, status, body, **headers):
        self.send_response(status)
        for name, value in ({"Content_Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(monkeypatch):
    """`answers` has each DOI's item or function, and `asked` the DOIs. Replies wait for `is_open`."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.answers, server.asked, server.is_open = {DOI: ITEM}, [], threading.Event()
    server.is_open.set()
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("REFER_DOI_RESOLVER", f"http://127.0.0.1:{server.server_port}")
    try:
        yield server
    finally:
        server.is_open.set()
        server.shutdown()
        server.server_close()
