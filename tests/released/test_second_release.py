"""What the release of commit 3eebbab added. These tests pass on it too."""

# One row to a line.
# ruff: noqa: E501

import json
from pathlib import Path

import pytest
from lsprotocol import types

from editor import as_json, started, uri
from support import ROOT, need, write_files

# fmt: off
CODES = [
    "repeated-reference", "citation-in-macro", "hidden-label", "page-without-brackets", "unnumbered-list",
    "dropped-titles", "carried-fields", "unknown-build", "changed-build", "refused-include", "mistyped-field",
    "merged-fields", "unfinished-record", "undefined-name", "unknown-font", "missing-glyph", "groff-error",
    "groff-warning", "loose-line", "unsafe-request", "endless-loop", "missing-preprocessor", "bad-style",
    "overridden-commands", "incomplete-record", "unclosed-pair", "unopened-pair", "vanishing-text",
]
LATIN2 = r"printf '%%A Al Bo\263\n%%T Moss\n%%D 1990\n' >old; printf 'Text\n.[\nmoss\n.]\n' >new.ms;"
FLAGS = [
    ("refer -p refs --style apa paper.ms", r"(?s)\.csl-list \"References\".*Dunlin, C\."),
    ("refer -p refs --style apa --language de paper.ms", r"\.csl-list \"Literatur"),
    ("refer --dialect gnu-1.24 -p refs paper.ms", r"\[A Cora Dunlin"),
    (f"{LATIN2} refer --encoding latin2 -p old new.ms", r"Bo\\\[u0142\]"),
    (f"{LATIN2} refer-ls convert --encoding latin2 --to csl-json old", r"Boł"),
    (f"{LATIN2} ref2bib --encoding latin2 old", r"Bo\{?\\l"),
    (f"{LATIN2} REFER=old refer-ls extract --encoding latin2 --to csl-json new.ms", r"Boł"),
    (f"{LATIN2} refer-ls fmt --encoding latin2 --check old; echo status $?", r"\Astatus 0"),
    (f"{LATIN2} refer-ls check --strict --encoding latin2 old; echo status $?", r"\Astatus 0"),
    ("refer-ls explain --encoding latin2 configured/one.ms", r"heirloom"),
    ("refer-ls init --macros me --style ieee new; cat new/refer.toml new/*.me", r"(?s)style = \"ieee\".*\n\.pp"),
    ("refer-ls styles ieee; refer-ls styles --all ieee | wc -l", r"(?s)ieee.*\n *\d+\n\Z"),
    ("refer-ls rule vanishing-text", r"vanishing-text"),
    ("refer-ls rule --markdown", r"(?m)^#.*\n(?s:.*)missing-reference"),
    ("refer-ls add -p refs detailed/export.json; cat refs", r"(?s)%T Anchors.*%T Cliffs"),
    ("printf '%%A Quill, Ann\\n%%T Tides\\n%%D 1975\\n' >new.ref; refer-ls check --diff --unsafe-fixes --hints new.ref", r"\+%A Ann Quill"),
]
WITH_GROFF = [
    ("cd styled; refer-ls build -v -T utf8 -o page paper.ms; cat page", r"(?s)Leith, +ł.*Quill.*Literatur"),
    ("printf '.LP\\n\\\\*[absent]\\n' >new.ms; refer-ls check --groff new.ms", r"\[undefined-name\]"),
    ("cd learned; refer-ls learn --fresh -- sh -c 'refer -p lib/refs paper.ms >out'; cat refer-learned.json", r'"documents": \["paper.ms"\]'),
]
# fmt: on


@pytest.mark.parametrize(("line", "effect"), FLAGS + WITH_GROFF)
def test_a_flag(assert_effect, line, effect):
    if (line, effect) in WITH_GROFF:
        need("refer", "groff")
    assert_effect(line, effect)


def test_ignore_takes_every_code(shell):
    write_files({"refer.toml": f'databases = ["refs"]\nignore = {json.dumps(CODES)}'})
    assert shell("refer paper.ms >/dev/null") == ""


def test_what_was_learned_is_still_known(shell, work):
    project = json.loads(shell("refer-ls explain --format json learned/paper.ms"))
    folder = work / "learned"
    assert project["documents"] == [str(folder / "head.ms"), str(folder / "paper.ms")]
    assert project["documentsSource"] == {"kind": "learned", "path": str(folder / "refer-learned.json"), "line": None}  # fmt: skip
    assert (project["included"], project["includePaths"]) == ([str(folder / "lib/part.ms")], [str(folder / "lib")])  # fmt: skip
    assert project["options"][0]["words"] == ["-e", "-l3,2", "-p", "lib/refs", "-p", "lib/more"]
    assert (project["soelim"], project["preconv"], project["changed"]) == ("yes", "no", [])
    assert shell("refer-ls check --strict learned/paper.ms; echo $?") == "0\n"


def test_a_database_with_details_prints_as_it_did_and_reads_back_whole(shell):
    assert shell("cd detailed; refer -B converted.ref") == Path("detailed/converted.troff").read_text()
    (given,) = json.loads(Path("detailed/export.json").read_text())
    (item,) = json.loads(shell("refer-ls convert --to csl-json detailed/converted.ref"))
    assert {key: item.get(key) for key in given} == given


async def test_the_protocol_messages_and_commands():
    async with started() as editor:
        editor.type(Path("configured/two.ms").read_text(), "configured/two.ms")
        document = {"textDocument": {"uri": uri("configured/two.ms")}}

        async def ask(method, params):
            return as_json(await editor.client.protocol.send_request_async(method, params))

        styles = await ask("refer-ls/styles", {"query": "ieee"})
        assert ("ieee", "numeric") in [(each["name"], each["form"]) for each in styles if each["title"]]
        sample = await ask("refer-ls/styleSample", {"query": "ieee"})
        assert sample["citation"].startswith("[1") and sample["entry"]
        assert 'style = "ieee"' in repr(await ask("refer-ls/chooseStyle", document | {"query": "ieee"}))
        at = {"query": "tides", "position": {"line": 0, "character": 3}}
        (insertion,) = [each["insertion"] for each in await ask("refer-ls/search", document | at)]
        assert (insertion["firstLine"], insertion["lastLine"]) == (0, 0)
        assert ".[\nquill75\n.]" in insertion["lead"] + insertion["rest"]
        need("refer", "groff")
        build = types.ExecuteCommandParams("refer-ls.build", [uri("configured/two.ms"), "utf8"])
        result = await editor.client.workspace_execute_command_async(build)
        assert {"output", "failure", "problems"} <= set(result)


def test_the_settings_and_commands_of_the_vs_code_extension():
    contributed = json.dumps(json.loads((ROOT / "editors/vscode/package.json").read_text())["contributes"])
    for setting in ("style", "language", "encoding", "typeset.check"):
        assert f'"refer-ls.{setting}": {{' in contributed
    for command in ("newPaper", "changeStyle", "learn", "preview", "previewHeading"):
        assert f'"command": "refer-ls.{command}"' in contributed
