"""The action that makes a record of a DOI or a pasted entry."""

import asyncio
from pathlib import Path

import pytest
from lsprotocol import types
from lsprotocol.converters import get_converter
from pygls.exceptions import JsonRpcException

from doi_server import DOI, serving
from editor import started, until
from samples import REFS, cite, paper

FETCH = f"Fetch {DOI} and add it to refs"
BIBTEX = "@book{k, author = {Moss, Al},¦\n title = {Tides}, year = 2001}"
RIS = "TY  - BOOK\nAU  - Moss, Al¦\nTI  - Tides\nPY  - 2001\nER  - "


@pytest.fixture(autouse=True)
def resolver(monkeypatch):
    with serving(monkeypatch) as server:
        yield server


def as_action(value, _):
    return get_converter().structure(value, types.CodeAction)


async def offered(editor):
    # lsprotocol takes any action that has a command for a bare command.
    editor.client.protocol._converter.register_structure_hook(types.Command | types.CodeAction, as_action)
    at = editor.position(editor.cursor)
    found = await editor.ask("codeAction", range=types.Range(at, at), context=types.CodeActionContext([]))
    return {action.title: action for action in found}


def pick(editor, action):
    def apply(params):
        editor.apply(params.edit)
        return types.ApplyWorkspaceEditResult(applied=True)

    editor.client.protocol.fm.features[types.WORKSPACE_APPLY_EDIT] = apply
    params = types.ExecuteCommandParams(action.command.command, action.command.arguments)
    return asyncio.ensure_future(editor.client.workspace_execute_command_async(params))


async def test_a_doi_in_a_citation_is_fetched_only_when_picked(resolver, any_editor):
    editor = any_editor
    editor.project({"paper.ms": paper(f"https://doi.org/{DOI}¦\n%P 7"), "refs": REFS})
    actions = await offered(editor)
    assert next(iter(actions)) == FETCH and not resolver.asked
    await pick(editor, actions[FETCH])
    assert editor.text() == paper("marsh2019grammar\n%P 7")
    assert editor.text("refs").startswith(REFS + "\n%A ")
    await editor.diagnostics()
    await editor.becomes("paper.ms", [])


async def test_the_server_answers_and_the_text_may_change_during_the_fetch(resolver, editor):
    editor.project({"paper.ms": paper(f"{DOI}¦"), "refs": REFS})
    resolver.is_open.clear()
    picked = pick(editor, (await offered(editor))[FETCH])
    await until(lambda: resolver.asked)
    editor.type(paper("wirth pascal¦") + cite(DOI))
    assert "Pascal" in await editor.hover()
    resolver.is_open.set()
    await picked
    assert editor.text() == paper("wirth pascal") + cite("marsh2019grammar")


async def test_a_failure_or_a_doi_that_is_gone_is_a_message(resolver, editor):
    editor.project({"paper.ms": paper(f"{DOI}¦"), "refs": REFS})
    action = (await offered(editor))[FETCH]
    editor.type(paper("wirth pascal"))
    await pick(editor, action)
    resolver.answers.clear()
    await pick(editor, action)
    gone, unknown = (each.message for each in editor.client.messages)
    assert "is no longer there" in gone and "knows no such DOI" in unknown
    assert editor.text("refs") == REFS
    with pytest.raises(JsonRpcException, match="takes a document's URI and a DOI"):
        await editor.client.workspace_execute_command_async(
            types.ExecuteCommandParams(action.command.command, ["paper.ms", "knuth"])
        )


async def test_a_doi_that_is_there_is_cited_without_the_network(resolver, editor):
    record = f"%A Al Marsh\n%T Tides\n%O doi:{DOI}\n%K marsh19\n"
    editor.project({"paper.ms": paper(f"https://doi.org/{DOI}¦"), "refs": record})
    editor.apply((await offered(editor))["Cite Marsh, Tides, which is in refs"].edit)
    assert (editor.text(), editor.text("refs"), resolver.asked) == (paper("marsh19"), record, [])


@pytest.mark.parametrize("entry", [BIBTEX, RIS])
async def test_an_entry_in_a_citation(editor, entry):
    editor.project({"paper.ms": paper(entry), "refs": REFS})
    editor.apply((await offered(editor))["Add Moss 2001, Tides to refs and cite it"].edit)
    assert editor.text() == paper("moss2001tides")
    await editor.diagnostics()
    await editor.becomes("paper.ms", [])


async def test_a_doi_among_others_in_a_database(resolver, editor):
    editor.project({"refs": f"{REFS}\n10.5555/a\n{DOI}¦\n10.5555/b\n"})
    await pick(editor, (await offered(editor))[FETCH])
    before, record, after = editor.text().rsplit("\n\n", 2)
    assert (before, after) == (f"{REFS}\n10.5555/a", "10.5555/b\n")
    assert "%K marsh2019grammar" in record


@pytest.mark.parametrize("creates_files", [True, False])
async def test_a_database_that_is_not_there_yet(resolver, creates_files):
    def adjust(capabilities):
        if not creates_files:
            capabilities.workspace.workspace_edit = None

    async with started(adjust=adjust) as editor:
        editor.project({"paper.ms": paper(f"{DOI}¦")})
        await pick(editor, (await offered(editor))[FETCH])
        assert editor.text("refs").startswith("%A ")
        assert Path("refs").exists() != creates_files
