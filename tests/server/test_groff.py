"""groff's messages as diagnostics, and the command that builds."""

import asyncio
import os
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from editor import started, until, uri
from support import need, write_files

FAULTY = ".LP\nText in \\f[HBII]bold.\n"
FONT = [("unknown-font", "HBII")]


@pytest.fixture(autouse=True)
def groff(work, monkeypatch):
    monkeypatch.delenv("REFER_LS_GROFF")
    return need("gropdf", "groff")


def save(editor, text, name=None):
    editor.type(text, name)
    write_files({editor.name: text})
    document = types.TextDocumentIdentifier(uri(editor.name))
    editor.client.text_document_did_save(types.DidSaveTextDocumentParams(document))


def build(editor, *arguments):
    params = types.ExecuteCommandParams("refer-ls.build", list(arguments))
    return editor.client.workspace_execute_command_async(params)


def noting_groff(tmp_path):
    """A user's own script, which notes its process number."""
    script = tmp_path / "bin/groff"
    write_files({script: f'#!/bin/sh\necho $$ >>"{tmp_path}/runs"\nexec {need("groff", "groff")} "$@"\n'})
    script.chmod(0o755)
    return {"groff": str(script)}


async def test_a_message_comes_on_opening_follows_edits_and_has_a_fix():
    async with started() as editor:
        editor.project({"paper.ms": FAULTY})
        await editor.becomes("paper.ms", FONT)
        editor.type(".LP\nHere is a new line.\n" + FAULTY.replace("HBII", "HB¦II"))
        assert await editor.marked() == FONT
        editor.apply((await editor.actions())["Change to 'HBI'"])
        assert "\\f[HBI]" in editor.text() and await editor.marked() == []


async def test_saving_checks_the_whole_book():
    async with started() as editor:
        editor.project({"book.ms": ".LP\n.NOPE\n.so one.ms\n", "one.ms": FAULTY})
        await editor.becomes("one.ms", FONT)
        save(editor, ".LP\n.so one.ms\n.sp much\n")
        await editor.becomes("book.ms", [("groff-warning", "much")])


async def test_a_newer_save_stops_an_endless_run(tmp_path):
    async with started(options={"typeset": noting_groff(tmp_path) | {"seconds": 600}}) as editor:
        editor.project({"paper.ms": ".LP\nText.\n.while 1 .nr a 1\n"})
        runs = tmp_path / "runs"
        first = int((await until(lambda: runs.exists() and runs.read_text())).split()[0])
        save(editor, FAULTY)
        await editor.becomes("paper.ms", FONT)

        def has_ended():
            try:
                os.kill(first, 0)
            except ProcessLookupError:
                return True

        await until(has_ended)


async def test_the_setting_takes_the_messages_away_and_back():
    async with started() as editor:
        editor.project({"paper.ms": FAULTY})
        for is_on in (True, False, True):
            settings = {"refer-ls": {"typeset": {"check": is_on}}}
            editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(settings))
            await editor.becomes("paper.ms", FONT if is_on else [])


async def test_an_untrusted_workspace_runs_no_groff(tmp_path, monkeypatch):
    monkeypatch.setenv("REFER_LS_GROFF", "never")
    async with started(options={"typeset": noting_groff(tmp_path) | {"check": True}}) as editor:
        editor.project({"paper.ms": FAULTY, "refer.toml": "typeset.check = true\n"})
        assert "trusted" in (await build(editor, uri("paper.ms")))["failure"]
        await asyncio.sleep(0.5)
        assert await editor.marked() == [] and not (tmp_path / "runs").exists()


@pytest.mark.parametrize(("named", "words"), [("no-groff", "cannot find"), ("{}/mine", "is not run")])
async def test_without_a_groff_to_run_the_rest_works(work, named, words):
    write_files({"mine": "#!/bin/sh\n", "refs": "%A Ann Author\n%T One\n%D 1990\n"})
    os.chmod("mine", 0o755)
    async with started(options={"typeset": {"groff": named.format(work)}, "databases": ["refs"]}) as editor:
        editor.project({"paper.ms": FAULTY + ".[\nnobody\n.]\n"})
        assert words in (await build(editor, uri("paper.ms")))["failure"]
        assert await editor.marked() == [("missing-reference", "nobody")]


async def test_the_command_builds_and_keeps_the_last_good_file():
    async with started(options={"typeset": {"macros": "me", "check": False}}) as editor:
        editor.project({"paper.tr": ".if d sh Set with me.\n.sp much\n"})
        result = await build(editor, uri("paper.tr"), "utf8")
        assert (result["output"], result["failure"], len(result["problems"])) == (uri("paper.txt"), None, 1)
        await editor.becomes("paper.tr", [("groff-warning", "much")])
        save(editor, ".ab enough\n")
        assert (await build(editor, uri("paper.tr"), "utf8"))["failure"] == "troff failed: enough"
        assert "Set with me." in Path("paper.txt").read_text()
        for arguments in ([], [7], [uri("paper.tr"), "html"]):
            with pytest.raises(JsonRpcException):
                await build(editor, *arguments)


async def test_a_long_build_shows_progress():
    async with started(options={"typeset": {"seconds": 0.8, "check": False}}) as editor:
        editor.project({"paper.ms": ".LP\nText.\n.while 1 .nr a 1\n"})
        assert "stopped" in (await build(editor, uri("paper.ms")))["failure"]
        reports = [each for all_of_one in editor.client.progress_reports.values() for each in all_of_one]
        assert "Typesetting paper.ms" in [getattr(each, "title", "") for each in reports]
