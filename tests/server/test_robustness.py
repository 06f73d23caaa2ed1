import asyncio
import json
import subprocess
import sys

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from editor import until, uri
from samples import REFS, cite, paper
from support import BIN, write_files

AT_A_POSITION = ["hover", "completion", "definition", "documentHighlight", "signatureHelp", "prepareRename"]
OF_A_FILE = ["documentSymbol", "foldingRange", "documentLink", "codeLens", "semanticTokens/full"]
LARGE = "".join(f"%A Al Name{n}\n%T Title number{n} word{n % 97}\n%D 1990\n\n" for n in range(40_000))


async def test_closed_missing_and_untitled_documents_and_positions_past_the_end(editor):
    write_files({"closed.ms": paper("lesk"), "refs": REFS, "binary": b"\0\1\2"})
    editor.type(paper("wirth"), "untitled:Untitled-1")
    assert await editor.marked() == [("ambiguous-reference", "wirth")]
    for editor.name in (
        "closed.ms",
        "absent.ms",
        "binary",
        ".",
        "refs",
        "untitled:Other",
        "untitled:Untitled-1",
    ):
        for feature in OF_A_FILE:
            await editor.ask(feature)
        for feature in AT_A_POSITION:
            await editor.ask(feature, position=types.Position(9999, 9999))
    editor.name = "closed.ms"
    assert "Inverted" in (await editor.ask("hover", position=types.Position(5, 9999))).contents.value


async def test_long_work_reports_progress_and_outdated_requests_are_dropped(editor):
    editor.project({"paper.ms": paper("number39999¦") + "Prose\n", "refs": LARGE * 3})
    first = asyncio.ensure_future(editor.ask("completion"))
    outdated = asyncio.ensure_future(editor.ask("hover"))
    symbols = types.DocumentSymbolParams(types.TextDocumentIdentifier(uri("paper.ms")))
    cancelled = asyncio.ensure_future(
        editor.client.protocol.send_request_async("textDocument/documentSymbol", symbols, "mine")
    )
    await asyncio.sleep(0)
    editor.client.cancel_request(types.CancelParams("mine"))
    editor.type(paper("lesk") + "Prose ¦\n")
    # Prose is answered while the engine is still at work on the database.
    assert await editor.complete() == []
    assert "paper.ms" not in editor.published
    for request, code in ((outdated, -32801), (cancelled, -32800)):
        with pytest.raises(JsonRpcException) as error:
            await request
        assert error.value.code == code
    assert len((await first).items) == 3
    await editor.diagnostics()
    reports = await until(
        lambda: [each for each in editor.client.progress_reports.values() if len(each) == 2]
    )
    assert [type(each) for each in reports[0]] == [types.WorkDoneProgressBegin, types.WorkDoneProgressEnd]


def framed(**message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def replies(stream):
    """Fails on anything but the protocol."""
    while header := stream.readline():
        length = int(header.removeprefix(b"Content-Length: "))
        while stream.readline().strip():
            pass
        yield json.loads(stream.read(length))


def server(editor_process=None):
    process = subprocess.Popen(
        [BIN / "refer-ls", "--stdio"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    )
    process.stdin.write(
        framed(id=1, method="initialize", params={"processId": editor_process, "capabilities": {}})
    )
    return process


def test_bad_messages_get_errors_and_the_server_goes_on():
    write_files({"paper.ms": cite("lesk"), "refs": REFS})
    hover = {"textDocument": {"uri": uri("paper.ms")}, "position": {"line": 2, "character": 0}}
    with server() as process:
        process.stdin.write(b"Content-Length: 5\r\n\r\n{oops")
        process.stdin.write(framed(id=2, method="no/such", params={}))
        process.stdin.write(framed(method="textDocument/didChange", params={"textDocument": 5}))
        process.stdin.write(framed(id=3, method="textDocument/hover", params={"position": "here"}))
        process.stdin.write(framed(id=4, method="textDocument/hover", params=hover))
        answers = {}
        for reply in replies(process.stdout):
            answers[reply.get("id")] = reply
            if reply.get("id") == 4:
                process.stdin.write(framed(id=5, method="shutdown") + framed(method="exit"))
        assert process.wait(30) == 0
    assert (answers[2]["error"]["code"], answers[3]["error"]["code"]) == (-32601, -32602)
    assert "Inverted" in answers[4]["result"]["contents"]["value"]


def test_it_exits_when_its_input_closes():
    with server() as process:
        next(replies(process.stdout))
        process.stdin.close()
        assert process.wait(30) == 1


def test_it_exits_when_the_editor_dies_and_the_pipe_stays_open():
    with (
        subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as parent,
        server(parent.pid) as process,
    ):
        next(replies(process.stdout))
        process.stdin.write(framed(id=2, method="workspace/symbol", params={"query": ""}))
        next(replies(process.stdout))
        parent.communicate(b"\n")
        assert process.wait(30) == 1


def test_a_message_may_come_in_pieces_with_more_headers():
    head, body = framed(id=2, method="workspace/symbol", params={"query": "é"}).split(b"\r\n\r\n")
    message = b"Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n%s\r\n\r\n%s" % (head, body)
    with server() as process:
        answers = replies(process.stdout)
        next(answers)
        for byte in message:
            process.stdin.write(bytes([byte]))
        assert next(answers) == {"jsonrpc": "2.0", "id": 2, "result": []}


@pytest.mark.parametrize("length", [100, 10**30])
def test_it_exits_when_its_input_ends_within_a_message(length):
    with server() as process:
        next(replies(process.stdout))
        process.stdin.write(b"Content-Length: %d\r\n\r\n{" % length)
        process.stdin.close()
        assert process.wait(30) == 1


def test_a_request_does_not_see_an_edit_that_arrives_right_behind_it():
    document = {"uri": uri("paper.ms"), "languageId": "troff", "version": 1, "text": ".K\n"}
    where = {"textDocument": document, "position": {"line": 0, "character": 2}}
    change = {"textDocument": document | {"version": 2}, "contentChanges": [{"text": "Prose\n"}]}
    with server() as process:
        process.stdin.write(
            framed(method="textDocument/didOpen", params={"textDocument": document})
            + framed(id=2, method="textDocument/completion", params=where)
            + framed(method="textDocument/didChange", params=change)
        )
        answer = next(each for each in replies(process.stdout) if each.get("id") == 2)
    assert "KS" in [item["label"] for item in answer["result"]["items"]]


def test_a_negative_position_is_refused():
    hover = {"textDocument": {"uri": uri("paper.ms")}, "position": {"line": -1, "character": 0}}
    with server() as process:
        process.stdin.write(framed(id=2, method="textDocument/hover", params=hover))
        answer = next(each for each in replies(process.stdout) if each.get("id") == 2)
    assert answer["error"]["code"] == -32602
