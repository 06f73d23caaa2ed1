"""Drive letters, backslashes, names in any case, CRLF and binary standard output."""

import json
import os
from urllib.parse import quote

from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

from editor import until
from samples import REFS, block, cite, paper
from support import run

MAKEFILE = """\
B = ../bib/main.ref
VPATH = src
%.ps: %.ms
\tsoelim $< | refer -e -p "$(CURDIR)/$(B)" > $@
"""


def crlf(text):
    return text.replace("\n", "\r\n")


def test_refer_writes_the_same_bytes_as_here(windows):
    document = block("database REFS", "sort A") + cite("lesk", "kurt") + "Žluťoučký — end\n"
    windows.write({"ch/paper.ms": crlf(document), "refs": crlf(REFS)})
    done = windows.run("refer", ".\\ch\\paper.ms")
    windows.write({"REFS": REFS})
    assert (done.stderr, done.stdout) == (b"", run("refer", "./ch/paper.ms", cwd=windows.folder).stdout)
    assert (
        windows.run("refer", stdin=crlf(document)).stdout
        == run("refer", stdin=document, cwd=windows.folder).stdout
    )


def test_check_and_fix_from_another_drive(windows, work):
    document = paper("wirth", "толстой", commands=["acumulate"])
    windows.write({"draft.ms": crlf(document), "refs": crlf(REFS)})
    done = windows.run("check", "--fix", f"{windows.path}\\draft.ms", cwd=work)
    lines = done.stdout.decode().splitlines()
    assert [line.rpartition(" ")[2] for line in lines] == ["[ambiguous-reference]", "[missing-reference]"]
    assert lines[1].startswith(f"{windows.path}\\draft.ms:11:1: error: no record matches 'толстой'")
    assert (windows.folder / "draft.ms").read_bytes() == crlf(document.replace("acum", "accum")).encode()


def test_options_keep_their_backslashes_and_a_makefile_is_read(windows):
    windows.write(
        {
            "bib/main.ref": REFS,
            "a/refer.toml": crlf(f"options = '-p \"{windows.path}\\bib\\main.ref\"'\n"),
            "a/p.ms": cite("lesk"),
            "b/Makefile": crlf(MAKEFILE),
            "b/src/p.ms": ".so src/one.ms\n" + cite("$LIST$"),
            "b/src/one.ms": cite("lesk"),
        }
    )
    assert windows.run("check", "a\\p.ms", "B\\SRC\\one.ms").stdout == b""
    explained = json.loads(windows.run("explain", "--format=json", "b\\src\\one.ms").stdout)
    assert [each["path"] for each in explained["databases"]] == [f"{windows.path}\\bib\\main.ref"]


def test_mkey_inv_and_hunt(windows):
    windows.write({"bib/refs": crlf(REFS)})
    keys = windows.run("mkey", f"{windows.path}\\bib\\refs").stdout
    assert b"\r" not in keys
    assert windows.run("inv", "bib\\index", stdin=keys).returncode == 0
    found = windows.run("hunt", "-i", "lesk inverted", "bib\\index").stdout.decode()
    assert found.strip() == REFS.split("\n\n")[1]


async def test_the_server_completes_previews_and_checks(windows):
    def uri(name):
        return f"file:///c%3A/{quote(windows.folder.name)}/{name}"

    def open_file(name, text):
        item = types.TextDocumentItem(uri(name), "troff", 1, crlf(text))
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def at(line, column):
        return {
            "text_document": types.TextDocumentIdentifier(uri("paper.ms")),
            "position": types.Position(line, column),
        }

    windows.write({"bib/refs.ref": "", "bib/more.ref": REFS.split("\n\n")[0] + "\n", "paper.ms": ""})
    client = await ClientServerConfig(windows.command, server_env=os.environ | windows.env).start()
    folders = [types.WorkspaceFolder(uri("").rstrip("/"), "paper")]
    await client.initialize_session(
        types.InitializeParams(client_capabilities("visual-studio-code"), workspace_folders=folders)
    )
    try:
        # The records are only in the unsaved buffer, which the paper names in another case.
        open_file("bib/refs.ref", REFS)
        open_file("paper.ms", block("database Bib/Refs.ref bib/mroe.ref") + cite("lesk", "wirth"))
        found = await until(lambda: client.diagnostics.get(uri("paper.ms")), 100)
        assert [each.code for each in found] == ["no-database", "ambiguous-reference"]
        assert found[1].related_information[0].location.uri == uri("bib/refs.ref")
        hover = await client.text_document_hover_async(types.HoverParams(**at(5, 1)))
        assert "Inverted Indexes" in hover.contents.value
        completions = await client.text_document_completion_async(types.CompletionParams(**at(9, 5)))
        assert len(completions.items) == 2
        asked = types.CodeActionParams(at(0, 0)["text_document"], found[0].range, types.CodeActionContext([]))
        assert "Use bib/more.ref" in [
            each.title for each in await client.text_document_code_action_async(asked)
        ]
    finally:
        await client.shutdown_session()
        await client.stop()
