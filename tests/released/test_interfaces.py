"""The codes, settings, JSON, protocol messages and Python names that other programs rely on."""

import json
import os
from pathlib import Path

import pytest
from lsprotocol import types

from editor import as_json, started, until, uri
from refer_engine import api
from support import ROOT, run, write_files

# fmt: off
CODES = [
    "missing-reference", "ambiguous-reference", "no-database", "unterminated-citation", "empty-citation",
    "unterminated-commands", "unknown-command", "malformed-command", "bad-label-expression",
    "list-without-accumulate", "missing-include", "include-cycle", "not-portable", "unread-include",
    "accumulation-lost", "ignored-fields", "ignored-text", "invisible-text", "unattached-label",
    "unnamed-database", "duplicate-record", "duplicate-key", "key-prefix", "uncitable-record",
    "ambiguous-record", "merged-records", "repeated-field", "comment-in-record", "inverted-name",
    "several-names", "no-title", "no-author", "no-date", "no-year", "foreign-entry", "broken-entry",
    "uncited-record", "unreadable-file", "uncertain-encoding", "bad-setting",
]
# fmt: on
SOUND = "%A Al Bo\n%T One\n%D 1990\n"


def block(*commands):
    return "".join(f"{line}\n" for line in (".R1", *commands, ".R2"))


def paper(*queries, database="refs more"):
    return block(f"database {database}") + "".join(f"Text.\n.[\n{query}\n.]\n" for query in queries)


ERRORS = {
    "missing-reference": paper("absent"),
    "ambiguous-reference": paper("marsh"),
    "no-database": paper("quill", database="absent"),
    "unterminated-citation": paper() + "Text.\n.[\nquill\n",
    "empty-citation": paper() + "Text.\n.[\n.]\n",
    "unterminated-commands": ".R1\nsort\n",
    "unknown-command": block("acumulate"),
    "malformed-command": block("et-al x y 2"),
    "bad-label-expression": block("label (A"),
    "list-without-accumulate": paper("quill", "$LIST$"),
    "missing-include": block("include absent"),
    "include-cycle": paper("quill") + ".so checked\n",
}
WARNINGS = {
    "not-portable": paper("moss", database="imported/bibtex.ref"),
    "accumulation-lost": block("sort") + paper("quill"),
    "invisible-text": paper() + "Text.\n.[ \nquill\n.]\n",
    "duplicate-record": f"{SOUND}\n{SOUND}",
    "merged-records": f"{SOUND}%A Cy Do\n%T Two\n%D 1991\n",
    "repeated-field": f"{SOUND}%V 1\n%V 2\n",
    "comment-in-record": f"{SOUND}# note\n",
    "inverted-name": f"{SOUND}%A Quill, Ann\n",
    "several-names": f"{SOUND}%A Ann Quill and Ben Marsh\n",
    "uncertain-encoding": SOUND.encode() + b"%J G\xc3\xb6del \xe4\n",
}


def severities(text, code):
    write_files({"checked": text})
    return {problem.severity for problem in api.check(["checked"], hints=True) if problem.code == code}


@pytest.mark.parametrize("code", ERRORS | WARNINGS)
def test_a_fault_keeps_its_code_and_ignore_silences_it(code):
    text = (ERRORS | WARNINGS)[code]
    allowed = [{"error"}] if code in ERRORS else [{"warning"}, {"hint"}]
    assert severities(text, code) in allowed
    write_files({"refer.toml": f'ignore = ["{code}"]'})
    assert severities(text, code) == set()


def test_ignore_takes_every_code_and_nothing_else():
    write_files({"refer.toml": f'databases = ["refs"]\nignore = {json.dumps(CODES)}'})
    assert run("refer", "paper.ms").stderr == b""
    write_files({"refer.toml": 'databases = ["refs"]\nignore = ["no-such-code"]'})
    assert b"[bad-setting]" in run("refer", "paper.ms").stderr


def test_the_other_spellings_and_values_in_refer_toml():
    write_files({"checked": paper("moss", database="imported/bibtex.ref")})
    write_files({"refer.toml": 'portable = false\ndatabases = "more"\noptions = ["-p refs", "-P"]'})
    assert api.check(["checked", "paper.ms"]) == []
    for dialect in ("gnu", "heirloom", "utroff", "plan9"):
        write_files({"refer.toml": f'dialect = "{dialect}"'})
        assert explained("paper.ms")["dialect"] == dialect


def test_the_json_of_check():
    write_files({"checked": paper("absent")})
    (row,) = json.loads(run("refer-ls", "check", "--format", "json", "checked").stdout)
    expected = {"path": "checked", "line": 6, "column": 1, "severity": "error", "code": "missing-reference"}
    assert holds(row, expected)
    assert "absent" in row["message"]


def holds(value, expected):
    """Equality, except that an object may have more keys than expected."""
    if isinstance(expected, dict):
        return all(key in value and holds(value[key], each) for key, each in expected.items())
    if isinstance(expected, list):
        return len(value) == len(expected) and all(map(holds, value, expected))
    return value == expected


def explained(name):
    return json.loads(run("refer-ls", "explain", "--format", "json", name).stdout)


def test_the_json_of_explain(work):
    folder = work / "configured"
    expected = {
        "dialect": "heirloom",
        "dialectOrigin": "refer.toml",
        "folder": str(folder),
        "documents": [str(folder / "one.ms"), str(folder / "two.ms")],
        "documentsOrigin": "refer.toml",
        "included": [],
        "options": [{"words": ["-e", "-l3,2", "-p", "../more"], "origin": "refer.toml"}],
        "databases": [
            {"path": str(work / "more"), "origin": "refer.toml:2", "records": 1, "error": None},
            {"path": str(work / "refs"), "origin": "refer.toml:1", "records": 2, "error": None},
        ],
    }
    assert holds(explained("configured/two.ms"), expected)


def test_the_json_of_explain_for_commands_and_includes(work):
    write_files({"book.ms": paper(database="absent") + ".so paper.ms\n"})
    database = {"origin": "database command in book.ms:2", "records": 0, "error": "No such file or directory"}
    assert holds(explained("book.ms"), {"included": [str(work / "paper.ms")], "databases": [database]})


async def ask(editor, method, name, **more):
    params = {"textDocument": {"uri": uri(name)}, **more}
    return as_json(await editor.client.protocol.send_request_async(method, params))


async def test_the_protocol_messages():
    async with started() as editor:
        for name in ("configured/two.ms", "refs"):
            editor.type(Path(name).read_text(), name)
        assert await ask(editor, "refer-ls/project", "configured/two.ms") == explained("configured/two.ms")
        assert await ask(editor, "refer-ls/project", "refs") is None
        (found,) = await ask(editor, "refer-ls/search", "configured/two.ms", query="tides")
        expected = {
            "who": "Quill & Marsh 1975",
            "title": "Tides of the Northern Estuaries",
            "location": "refs:1",
            "query": "quill75",
            "unique": True,
        }
        assert holds(found, expected), found
        assert "Coastal Notes" in found["reference"]
        command = (await editor.ask("codeLens"))[0].command
        assert command.command == "refer-ls.showCitations"
        document, position, locations = command.arguments
        assert (document, position) == (uri("refs"), {"line": 0, "character": 0})
        assert uri("configured/two.ms") in [location["uri"] for location in locations]


SETTINGS = {
    "databases": ["imported/bibtex.ref"],
    "options": "-e",
    "dialect": "utroff",
    "documents": ["first.ms", "paper.ms"],
    "portable": False,
    "ignore": ["missing-reference"],
    "diagnostics": "save",
    "dimUncited": True,
}


async def test_the_editor_settings():
    write_files({"first.ms": "Text.\n"})
    async with started(options=SETTINGS) as editor:
        editor.project({"paper.ms": "Text.\n.[\nmoss\n.]\nand\n.[\nabsent\n.]\n"})
        assert await editor.marked() == []
        expected = {
            "dialect": "utroff",
            "documents": [os.path.abspath(name) for name in SETTINGS["documents"]],
            "options": [{"words": ["-e"]}],
            "databases": [{"path": os.path.abspath("imported/bibtex.ref"), "origin": "editor settings"}],
        }
        project = await ask(editor, "refer-ls/project", "paper.ms")
        assert holds(project, expected), json.dumps(project)
        editor.type(Path("imported/bibtex.ref").read_text(), "imported/bibtex.ref")
        assert [code for code, _ in await editor.marked()] == ["uncited-record"] * 2
        assert editor.client.messages == []
        pushed = {"refer-ls": {"diagnostics": "never"}}
        editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(pushed))
        assert "diagnostics" in (await until(lambda: editor.client.messages))[0].message


def test_the_settings_and_commands_of_the_vs_code_extension():
    contributed = json.dumps(json.loads((ROOT / "editors/vscode/package.json").read_text())["contributes"])
    own = ["server.path", "server.python", "typeset.groff", "typeset.macros", "trace.server"]
    for setting in [*SETTINGS, *own]:
        assert f'"refer-ls.{setting}": {{' in contributed
    for command in ("insertCitation", "showDatabases", "restart", "typeset"):
        assert f'"command": "refer-ls.{command}"' in contributed


def test_the_python_interface(work):
    assert {"InputError", "Match", "Problem", "check", "search"} <= set(api.__all__)
    assert api.Problem._fields == ("path", "line", "column", "severity", "code", "message")
    assert api.Match._fields == ("path", "line", "fields")
    write_files({"checked": paper("absent")})
    (problem,) = api.check(paths=[Path("checked")])
    assert problem == api.Problem(str(work / "checked"), 6, 1, "error", "missing-reference", problem.message)
    fields = {"A": ["Ben Marsh"], "T": ["Sandbanks after Wrack"], "J": ["Comm. ACM"], "D": ["1961"]}
    assert api.search(query="wrack", databases=["more"]) == [api.Match(str(work / "more"), 1, fields)]
    with pytest.raises(api.InputError) as raised:
        api.search("wrack", ["absent"])
    error = raised.value
    assert (error.path, error.line, error.cause) == (str(work / "absent"), None, "No such file or directory")
