"""An editor for tests: a pytest-lsp client on the real server, with small inline projects."""

import asyncio
import os
import re
from contextlib import asynccontextmanager
from pathlib import Path
from urllib.parse import unquote, urlparse

from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

from support import BIN, write_files

CURSOR = "¦"
PROFILES = {"vscode": "visual-studio-code", "neovim": "neovim@v0.11.0", "emacs": "emacs"}


def uri(name):
    return name if name.startswith("untitled:") else Path(name).absolute().as_uri()


def name_of(uri):
    return uri if uri.startswith("untitled:") else os.path.relpath(unquote(urlparse(uri).path))


def as_json(value):
    """pygls gives the objects of an unknown message as named tuples."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: as_json(each) for key, each in value.items()}
    return [as_json(each) for each in value] if isinstance(value, list) else value


async def until(condition, seconds=30):
    async with asyncio.timeout(seconds):
        while not (result := condition()):
            await asyncio.sleep(0.01)
    return result


@asynccontextmanager
async def started(profile="vscode", options=None, folders=(".",), adjust=None):
    client = await ClientServerConfig([str(BIN / "refer-ls")], server_env=dict(os.environ)).start()
    editor = Editor(client)
    capabilities = client_capabilities(PROFILES[profile])
    if adjust:
        adjust(capabilities)
    result = await client.initialize_session(
        types.InitializeParams(
            capabilities,
            initialization_options=options,
            workspace_folders=[types.WorkspaceFolder(uri(folder), folder) for folder in folders],
        )
    )
    editor.encoding = result.capabilities.position_encoding or "utf-16"
    try:
        yield editor
    finally:
        await client.shutdown_session()
        await client.stop()


class Editor:
    """Keeps its own copy of each text and counts columns by itself, to check the server's."""

    def __init__(self, client):
        self.client, self.texts, self.versions, self.published = client, {}, {}, {}
        self.name, self.cursor, self.encoding = None, 0, "utf-16"
        features = client.protocol.fm.features
        features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = lambda p: self.published.update(
            {name_of(p.uri): p}
        )
        for method in (types.WORKSPACE_INLAY_HINT_REFRESH, types.WORKSPACE_CODE_LENS_REFRESH):
            features[method] = lambda _: None

    def project(self, files):
        """Write the files, and open the one with the cursor, or else the first."""
        write_files({name: text.replace(CURSOR, "") for name, text in files.items()})
        name = next((name for name, text in files.items() if CURSOR in text), next(iter(files)))
        self.type(files[name], name)

    def type(self, text, name=None):
        """Give a file this text, opening it if need be, and make it the current one."""
        self.name = name = name or self.name
        self.cursor, text = max(text.find(CURSOR), 0), text.replace(CURSOR, "")
        version = self.versions[name] = self.versions.get(name, 0) + 1
        if name in self.texts:
            document = types.VersionedTextDocumentIdentifier(version, uri(name))
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        else:
            item = types.TextDocumentItem(uri(name), "plaintext", version, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.texts[name] = text

    def replace(self, start, end, new, name=None):
        """An incremental change."""
        name = name or self.name
        where = types.Range(self.position(start, name), self.position(end, name))
        self.versions[name] += 1
        self.texts[name] = self.texts[name][:start] + new + self.texts[name][end:]
        document = types.VersionedTextDocumentIdentifier(self.versions[name], uri(name))
        change = types.TextDocumentContentChangePartial(where, new)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def close(self, name):
        del self.texts[name]
        self.client.text_document_did_close(
            types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(uri(name)))
        )

    def text(self, name=None):
        name = name or self.name
        return (
            self.texts[name] if name in self.texts else Path(name).read_text() if Path(name).is_file() else ""
        )

    def _codec(self):
        return {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}[self.encoding]

    def position(self, offset, name=None):
        codec, size = self._codec()
        lines = re.split(r"\r\n|\r|\n", self.text(name)[:offset])
        return types.Position(len(lines) - 1, len(lines[-1].encode(codec)) // size)

    def offset(self, position, name=None):
        codec, size = self._codec()
        text = self.text(name)
        start = [0, *(end.end() for end in re.finditer(r"\r\n|\r|\n", text))][position.line]
        return start + len(text[start:].encode(codec)[: position.character * size].decode(codec))

    def under(self, where, name=None):
        return self.text(name)[self.offset(where.start, name) : self.offset(where.end, name)]

    def places(self, locations):
        return [(name_of(each.uri), self.under(each.range, name_of(each.uri))) for each in locations]

    @property
    def everything(self):
        return types.Range(types.Position(0, 0), self.position(len(self.text())))

    async def ask(self, feature, **more):
        """A request about the current file, at the cursor if it takes a position."""
        method = f"textDocument/{feature}"
        kind = types.METHOD_TO_TYPES[method][2]
        if "position" in kind.__annotations__:
            more.setdefault("position", self.position(self.cursor))
        params = kind(text_document=types.TextDocumentIdentifier(uri(self.name)), **more)
        return await self.client.protocol.send_request_async(method, params)

    async def diagnostics(self, name=None):
        """Those for the present text of an open file."""
        name = name or self.name
        await until(lambda: name in self.published and self.published[name].version == self.versions[name])
        return list(self.published[name].diagnostics)

    def _marked(self, name):
        return [(each.code, self.under(each.range, name)) for each in self.published[name].diagnostics]

    async def marked(self, name=None):
        await self.diagnostics(name)
        return self._marked(name or self.name)

    async def becomes(self, name, expected):
        """Wait for diagnostics that something other than an edit to that file brings about."""
        try:
            await until(lambda: name in self.published and self._marked(name) == expected)
        except TimeoutError:
            assert self._marked(name) == expected

    async def hover(self):
        found = await self.ask("hover")
        return found and found.contents.value

    async def complete(self):
        return list((await self.ask("completion")).items)

    def edited(self, edits, name=None):
        text = self.text(name)
        spans = [
            (self.offset(e.range.start, name), self.offset(e.range.end, name), e.new_text) for e in edits
        ]
        for start, end, new in sorted(spans, reverse=True):
            text = text[:start] + new + text[end:]
        return text

    def accepted(self, item):
        """The text after accepting a completion, as editors do it."""
        start = re.search(r"\w*\Z", self.text()[: self.cursor]).start()
        word = types.Range(self.position(start), self.position(self.cursor))
        edit = item.text_edit or types.TextEdit(word, item.insert_text)
        return self.edited([edit, *(item.additional_text_edits or ())])

    async def actions(self, only=None):
        at = self.position(self.cursor)
        found = await self.ask(
            "codeAction", range=types.Range(at, at), context=types.CodeActionContext([], only)
        )
        return {action.title: action.edit for action in found}

    def apply(self, edit):
        current = self.name
        changes = edit.changes or {
            c.text_document.uri: c.edits for c in edit.document_changes if hasattr(c, "edits")
        }
        for each, edits in changes.items():
            self.type(self.edited(edits, name_of(each)), name_of(each))
        self.name = current
