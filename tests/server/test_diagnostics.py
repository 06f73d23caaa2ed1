import json
import os
import random
from pathlib import Path

import pytest
from lsprotocol import types

from editor import started, until, uri
from samples import REFS, block, cite, paper
from support import run, write_files

NEW = "\n%A Ada Byron\n%T Notes\n%D 1843\n"


async def test_on_open_and_after_typing(any_editor):
    any_editor.project({"paper.ms": paper("lesk", "kernighan typsetting", "# wirth\n%P 1"), "refs": REFS})
    assert await any_editor.marked() == [
        ("missing-reference", "kernighan typsetting"),
        ("ambiguous-reference", "wirth"),
    ]
    any_editor.type(paper("lesk"))
    assert await any_editor.marked() == []


async def test_candidates_are_related_information(editor):
    editor.project({"paper.ms": paper("wirth"), "refs": REFS})
    (found,) = await editor.diagnostics()
    assert found.severity == types.DiagnosticSeverity.Error
    assert [(n.location.uri, n.location.range.start.line) for n in found.related_information] == [
        (uri("refs"), 15),
        (uri("refs"), 20),
    ]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
async def test_columns_with_emoji_form_feeds_and_line_ends(any_editor, newline):
    text = "A\fB\u2028C\n" + block("database refs", "label \"'😀é'A.z\"") + cite("😀 nosuch😀x 😀")
    any_editor.project({"paper.ms": text.replace("\n", newline), "refs": REFS})
    assert await any_editor.marked() == [
        ("bad-label-expression", "z"),
        ("missing-reference", "😀 nosuch😀x 😀"),
    ]
    start = any_editor.text().index("nosuch")
    any_editor.replace(start, start + len("nosuch😀x"), f"lesk{newline}1978")
    assert await any_editor.marked() == [("bad-label-expression", "z")]


async def test_both_encodings_are_negotiated():
    async with started("neovim") as neovim, started("vscode") as vscode:
        assert (neovim.encoding, vscode.encoding) == ("utf-8", "utf-16")


async def test_a_buffer_wins_over_the_file_and_the_disk_is_watched(editor):
    missing = [("missing-reference", "byron")]
    editor.project({"paper.ms": paper("byron"), "refs": REFS})
    assert await editor.marked() == missing
    editor.type(REFS + NEW, "refs")
    await editor.becomes("paper.ms", [])
    editor.close("refs")
    await editor.becomes("paper.ms", missing)
    Path("refs").write_text(REFS + NEW)
    await editor.becomes("paper.ms", [])


async def test_a_database_deleted_half_written_and_replaced(editor):
    editor.project({"paper.ms": paper("pascal"), "refs": REFS})
    assert await editor.marked() == []
    os.remove("refs")
    await editor.becomes("paper.ms", [("no-database", "refs")])
    Path("refs").write_bytes(REFS.encode()[:100] + b"\xc3")
    await editor.becomes("paper.ms", [("missing-reference", "pascal")])
    Path("new").write_text(REFS)
    os.replace("new", "refs")
    await editor.becomes("paper.ms", [])
    before = os.stat("refs")
    Path("refs").write_text(REFS.replace("ascal", "oscal"))
    os.utime("refs", ns=(before.st_atime_ns, before.st_mtime_ns))
    await editor.becomes("paper.ms", [("missing-reference", "pascal")])


async def test_only_on_save_if_so_set():
    async with started(options={"diagnostics": "save"}) as editor:
        editor.project({"paper.ms": paper("lesk"), "refs": REFS})
        assert await editor.marked() == []
        editor.type(paper("nosuch¦"))
        assert "No record" in await editor.hover()
        with pytest.raises(TimeoutError):
            await until(lambda: editor.published["paper.ms"].diagnostics, seconds=1)
        editor.client.text_document_did_save(
            types.DidSaveTextDocumentParams(types.TextDocumentIdentifier(uri("paper.ms")))
        )
        assert await editor.marked() == [("missing-reference", "nosuch")]


async def test_settings_apply_live():
    async with started(options={"databases": ["far/a/b/c/refs"]}) as editor:
        editor.project({"paper.ms": cite("godel", "li"), "far/a/b/c/refs": REFS})
        assert await editor.marked() == [("not-portable", "godel"), ("missing-reference", "li")]
        pushed = {"refer-ls": {"portable": False}}
        editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(pushed))
        await editor.becomes("paper.ms", [("missing-reference", "li")])
        editor.client.set_configuration({"ignore": ["missing-reference"], "colour": 1}, section="refer-ls")
        editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))
        await editor.becomes("paper.ms", [("not-portable", "godel")])
        assert "unknown key 'colour'" in editor.client.messages[0].message


async def test_refer_in_the_environment(monkeypatch):
    write_files({"../elsewhere": REFS})
    monkeypatch.setenv("REFER", os.path.abspath("../elsewhere"))
    async with started() as editor:
        editor.project({"paper.ms": cite("lesk", "wirth")})
        assert await editor.marked() == [("ambiguous-reference", "wirth")]


async def test_a_makefile_and_refer_toml_apply_as_they_change(editor):
    editor.project({"paper.ms": cite("lesk"), "refs": REFS})
    assert await editor.marked() == [("unnamed-database", "lesk")]
    write_files({"Makefile": "all:\n\trefer -p refs paper.ms\n"})
    await editor.becomes("paper.ms", [])
    editor.type('dialect = "gnu"\nportable = 3\n', "refer.toml")
    assert await editor.marked() == [("bad-setting", "portable")]


async def test_both_places_say_when_a_new_record_makes_a_citation_ambiguous(editor):
    editor.project({"refs": REFS, "paper.ms": paper("cherry")})
    assert await editor.marked() == []
    editor.type(paper("cherry"), "paper.ms")
    editor.type(REFS + "\n%A L. Cherry\n%T Style\n%D 1981\n", "refs")
    assert await editor.marked() == [
        ("ambiguous-record", "%A Brian W. Kernighan"),
        ("ambiguous-record", "%A L. Cherry"),
    ]
    await editor.becomes("paper.ms", [("ambiguous-reference", "cherry")])


async def test_uncited_records_are_dimmed_if_so_set():
    async with started(options={"dimUncited": True}) as editor:
        editor.project({"refs": REFS, "paper.ms": paper("cherry", "lesk", "stepwise", "pascal", "kurt")})
        (found,) = await editor.diagnostics()
        assert (found.code, list(found.tags)) == ("uncited-record", [types.DiagnosticTag.Unnecessary])
        assert editor.under(found.range).endswith("TROFF\n%R CSTR 97\n%D 1982")


async def test_a_database_is_known_by_use_and_bibtex_is_not_one(editor):
    editor.project({"odd.txt": "%K lonely\n", "paper.ms": block("database odd.txt") + cite("lonely")})
    assert [code for code, _ in await editor.marked()] == ["no-author", "no-date", "no-title"]
    editor.type("%A list of books\n@book{k,\n title = {T}}\n", "library.bib")
    assert await editor.marked() == []


async def test_closing_or_deleting_clears(editor):
    editor.project({"book.ms": paper("nosuch") + ".so one.ms\n", "one.ms": cite("wirth"), "refs": REFS})
    await editor.becomes("one.ms", [("ambiguous-reference", "wirth")])
    os.remove("one.ms")
    await editor.becomes("book.ms", [("missing-reference", "nosuch"), ("missing-include", "one.ms")])
    await until(lambda: not editor.published["one.ms"].diagnostics)
    editor.close("book.ms")
    await until(lambda: not editor.published["book.ms"].diagnostics)


async def test_several_workspace_folders():
    write_files({"a/lib/db": REFS, "b/lib/db": NEW})
    async with started(options={"databases": ["lib/db"]}, folders=["a"]) as editor:
        added = types.WorkspaceFoldersChangeEvent([types.WorkspaceFolder(uri("b"), "b")], [])
        editor.client.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(added))
        editor.project({"a/p.ms": cite("lesk", "byron")})
        editor.project({"b/p.ms": cite("lesk", "byron")})
        assert await editor.marked("a/p.ms") == [("missing-reference", "byron")]
        assert await editor.marked("b/p.ms") == [("missing-reference", "lesk")]


@pytest.mark.parametrize("seed", range(3))
async def test_after_any_edits_the_findings_are_those_of_a_fresh_check(editor, seed):
    rng = random.Random(seed)
    pieces = [
        "\n",
        "\n\n",
        ".[\n",
        ".]\n",
        "wirth",
        " 1971",
        "lesk",
        "x",
        "é😀",
        "%T Pascal\n",
        "%K Lesk78\n",
        "",
        "",
    ]
    editor.project({"refs": REFS})
    editor.project({"paper.ms": paper("lesk", "pascal", "wirth", "godel", "cherry", commands=["accumulate"])})
    for _ in range(8):
        for name in rng.choices(["refs", "paper.ms"], k=4):
            start = rng.randrange(30, len(editor.text(name)))
            editor.replace(
                start, min(start + rng.choice([0, 0, 1, 9]), len(editor.text(name))), rng.choice(pieces), name
            )
            await editor.ask("completion", position=editor.position(start, name))
        for name in ("refs", "paper.ms"):
            editor.replace(0, 0, "", name)
        live = [
            (name, each.range.start.line + 1, each.code, each.message)
            for name in ("refs", "paper.ms")
            for each in await editor.diagnostics(name)
            if each.code != "ambiguous-record"
        ]
        write_files(editor.texts, "../fresh")
        fresh = json.loads(
            run("refer-ls", "check", "--format=json", "--hints", "refs", "paper.ms", cwd="../fresh").stdout
        )
        assert sorted(live) == sorted((f["path"], f["line"], f["code"], f["message"]) for f in fresh)
