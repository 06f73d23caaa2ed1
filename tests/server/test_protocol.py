"""The server keeps to what a client declares, and to the order of messages."""

import json
import re
from pathlib import Path

import pytest
from lsprotocol import types

from editor import started, until, uri
from samples import REFS, block, cite, paper
from support import run, write_files


def exchange(*messages):
    """The replies, by id, to messages sent all at once."""
    bodies = [json.dumps({"jsonrpc": "2.0", **each}).encode() for each in (*messages, {"method": "exit"})]
    sent = b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)
    replies = map(json.loads, re.split(rb"Content-Length: [^{]*", run("refer-ls", stdin=sent).stdout)[1:])
    return {each["id"]: each for each in replies if "id" in each}


def test_requests_out_of_turn():
    start = {"method": "initialize", "params": {"capabilities": {}}}
    search = {"method": "workspace/symbol", "params": {"query": ""}}
    replies = exchange(
        search | {"id": 1},
        start | {"id": 2},
        start | {"id": 3},
        {"method": "shutdown", "id": 4},
        search | {"id": 5},
    )
    codes = {number: reply.get("error", {}).get("code") for number, reply in replies.items()}
    assert codes == {1: -32002, 2: None, 3: -32600, 4: None, 5: -32600}


def like_ale(capabilities):
    capabilities.general = None
    capabilities.text_document.completion.context_support = False
    capabilities.workspace.apply_edit = capabilities.workspace.configuration = False


@pytest.mark.parametrize(("options", "end"), [(None, 6), ({"client": "ale"}, 7)])
async def test_columns_are_bytes_only_for_a_client_that_says_it_is_ale(options, end):
    async with started(options=options, adjust=like_ale) as editor:
        editor.project({"paper.ms": paper("zzézzz"), "refs": REFS})
        assert [each.range.end.character for each in await editor.diagnostics()] == [end]


async def actions_at(editor):
    at = editor.position(editor.cursor)
    return await editor.ask("codeAction", range=types.Range(at, at), context=types.CodeActionContext([]))


async def test_only_declared_kinds_are_sent():
    def adjust(capabilities):
        literals = capabilities.text_document.code_action.code_action_literal_support
        literals.code_action_kind.value_set = ["refactor.inline"]
        capabilities.text_document.document_symbol.symbol_kind = capabilities.workspace.symbol.symbol_kind = (
            None
        )

    async with started(adjust=adjust) as editor:
        editor.project({"paper.ms": paper("lesk¦"), "refs": REFS})
        assert [each.kind for each in await actions_at(editor)] == ["refactor.inline"]
        found = await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams("lesk"))
        assert (
            max(each.kind for each in [*found, *await editor.ask("documentSymbol")]) <= types.SymbolKind.Array
        )


async def test_a_client_that_takes_only_commands_still_gets_fixes():
    def adjust(capabilities):
        capabilities.text_document.code_action = None

    async with started(adjust=adjust) as editor:
        editor.client.protocol.fm.features[types.WORKSPACE_APPLY_EDIT] = lambda params: (
            editor.apply(params.edit) or types.ApplyWorkspaceEditResult(True)
        )
        editor.project({"paper.ms": cite("knuth¦")})
        (command,) = await actions_at(editor)
        await editor.client.workspace_execute_command_async(
            types.ExecuteCommandParams(command.command, command.arguments)
        )
        await until(lambda: editor.text() == block("database references.ref") + cite("knuth"))
        assert Path("references.ref").read_text() == ""


def open_as(editor, address, text):
    item = types.TextDocumentItem(address, "troff", 1, text)
    editor.client.text_document_did_open(types.DidOpenTextDocumentParams(item))


async def test_a_rename_has_versions_and_leaves_out_old_revisions(editor):
    editor.project({"paper.ms": paper("Lesk78¦"), "refs": REFS})
    editor.type(paper("Lesk78¦") + "More.\n")
    open_as(editor, uri("paper.ms").replace("file:", "git:") + "?HEAD", paper("Lesk78"))
    edit = await editor.ask("rename", new_name="lesk1978")
    versions = {each.text_document.uri: each.text_document.version for each in edit.document_changes}
    assert versions == {uri("paper.ms"): 2, uri("refs"): None}


async def test_localhost_is_this_machine(editor):
    write_files({"refs": REFS})
    address = uri("paper.ms").replace("file://", "file://localhost")
    open_as(editor, address, paper("wirth"))
    published = await until(lambda: editor.published.get("paper.ms"))
    assert (published.uri, [each.code for each in published.diagnostics]) == (
        address,
        ["ambiguous-reference"],
    )


async def test_each_folder_has_its_own_settings():
    write_files({"a/one": REFS, "b/two": "%A Al Bo\n%T Tides\n%D 1990\n"})
    async with started(folders=("a", "b")) as editor:
        for folder, name in (("a", "one"), ("b", "two")):
            editor.client.set_configuration({"refer-ls": {"databases": [name]}}, scope_uri=uri(folder))
        editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))
        editor.type(cite("lesk", "tides"), "a/p.ms")
        editor.type(cite("lesk", "tides"), "b/p.ms")
        await editor.becomes("a/p.ms", [("missing-reference", "tides")])
        await editor.becomes("b/p.ms", [("missing-reference", "lesk")])
