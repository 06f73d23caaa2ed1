"""Headings, macros, strings and registers through the server."""

from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from support import need, run

REFS = "%A Niklaus Wirth\n%T Modula in \\*(pa\n%D 1977\n"
MACROS = (
    '.\\" .Term word\n.\\" Set a new term.\n.de Term\n\\fI\\\\$1\\fP \\\\*(pa\\\\n+[count]\n..\n'
    ".ds pa Pascal\n.nr count 0 1\n"
)
BOOK = {"macros.tmac": MACROS, "refs": REFS, "refer.toml": 'databases = ["refs"]\n'}


def in_paper(editor, text):
    editor.project({**BOOK, "paper.ms": f".so macros.tmac\n.LP\n{text}"})


def tree(symbols):
    return [(each.name, tree(each.children)) if each.children else each.name for each in symbols]


async def by_itself(editor, character=None):
    kinds = types.CompletionTriggerKind
    kind = kinds.TriggerCharacter if character else kinds.TriggerForIncompleteCompletions
    return list((await editor.ask("completion", context=types.CompletionContext(kind, character))).items)


async def test_outline_folding_and_workspace_symbols(editor):
    in_paper(editor, "¦.NH\nOne\n.NH 2\nInner\n.LP\n.[\nwirth\n.]\n.NH\nTwo\n.DS\na\n.DE\n")
    assert tree(await editor.ask("documentSymbol")) == [("1 One", [("1.1 Inner", ["wirth"])]), "2 Two"]
    folds = [(each.start_line, each.end_line) for each in await editor.ask("foldingRange")]
    assert folds == [(2, 9), (4, 9), (7, 9), (10, 14), (12, 14)]
    editor.close("paper.ms")
    for query, name in (("inner", "1.1 Inner"), ("term", ".Term"), ("wirth", "Wirth 1977")):
        found = await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams(query))
        assert [each.name[: len(name)] for each in found] == [name]


async def test_completion(editor):
    for typed, label, expected in [
        (".Te¦", "Term", ".Term"),
        (".K¦", "KS … .KE", ".KS\n$1\n.KE"),
        (".if n .s¦", "sp", ".if n .sp"),
        ("In \\*[p¦", "pa", "In \\*[pa]"),
        ("In \\n[co¦]", "count", "In \\n[count]"),
        ("In \\f(C¦", "CR", "In \\f(CR"),
        (".ft B¦", "BI", ".ft BI"),
        ("A \\[dash¦", "em  —", "A \\[em]"),
        ("A \\(e¦", "em  —", "A \\(em"),
        (".so mac¦", "macros.tmac", ".so macros.tmac"),
    ]:
        in_paper(editor, f"{typed}\n")
        item = next(each for each in await editor.complete() if each.label == label)
        assert editor.accepted(item).endswith(f".LP\n{expected}\n")
    in_paper(editor, ".DS\na\n.¦\n")
    labels = [each.label for each in await editor.complete()]
    assert labels.index("DE") < labels.index("Term") < labels.index("PP") < labels.index("sp")
    assert "HEADING" not in labels


async def test_no_list_is_in_the_way_of_typing(editor):
    for typed in (
        "The end.¦",
        "Text (¦",
        "'t¦",
        '.\\" \\*[¦',
        ".B¦",
        "..¦",
        "a\\(em¦",
        ".[\nN.¦\n.]",
        "\\\\[¦",
    ):
        in_paper(editor, f"{typed}\n")
        last = typed.partition("¦")[0][-1]
        assert await by_itself(editor, last if last in ".([" else None) == [], typed
    in_paper(editor, ".[¦\n")
    assert (await by_itself(editor, "["))[0].label == ".[ citation"
    in_paper(editor, ".¦\n")
    first, *others = await by_itself(editor, ".")
    assert editor.accepted(first).endswith(".LP\n.\t\n")
    assert "PP" in [each.label for each in others]


async def test_hover_and_signature_help(editor):
    for text, expected in [
        (".I¦P", "indented paragraph"),
        (".if n .s¦p", "vertical space"),
        (".Te¦rm a", "Set a new term.\n\n```troff\n.de Term\n\\fI\\\\$1"),
        ("\\*(p¦a", ".ds pa Pascal"),
        (".nr P¦S 12", "type size"),
        ("a¦\\(em", "—"),
        ("a¦\\fBb", "Bold"),
        (".HEAD¦ING 1", "macro of mom, but this document is for ms"),
    ]:
        in_paper(editor, f"{text}\n")
        assert expected in await editor.hover()
    for text, usage, active in [('.IP "a b" ¦', ".IP [tag] [indent]", 1), (".Term ¦", ".Term word", 0)]:
        in_paper(editor, f"{text}\n")
        found = await editor.ask("signatureHelp")
        assert (found.signatures[0].label, found.active_parameter) == (usage, active)
    in_paper(editor, "Plain ¦prose\n")
    assert (await editor.hover(), await editor.ask("signatureHelp")) == (None, None)


async def test_definition_and_references(editor):
    in_paper(editor, '\\*(p¦a, not \\\\*(pa or \\n(pa \\" \\*(pa\n.if d pa .tm\n')
    assert editor.places(await editor.ask("definition")) == [("macros.tmac", "pa")]
    found = await editor.ask("references", context=types.ReferenceContext(include_declaration=False))
    assert [name for name, _ in editor.places(found)] == ["paper.ms", "paper.ms", "macros.tmac", "refs"]


@pytest.mark.parametrize("use", [".Te¦rm a", "\\*(p¦a", "\\n[cou¦nt]"])
async def test_a_rename_leaves_the_pages_of_every_book_as_they_were(editor, use):
    def pages():
        options = ["-s", "-ms", "-a", "-wmac", "-wreg"]
        done = [run(need("groff", "groff"), *options, name) for name in ("paper.ms", "other.ms")]
        return [(each.stdout, each.stderr) for each in done]

    body = ".if d Term .Term b\n\\*[pa] \\*(pa \\n+[count]\n"
    Path("other.ms").write_text(f".so macros.tmac\n.LP\n{body}")
    in_paper(editor, f"{use}\n{body}")
    before = pages()
    editor.apply(await editor.ask("rename", new_name="renamed"))
    for name, text in editor.texts.items():
        Path(name).write_text(text)
    assert "renamed" in Path("other.ms").read_text()
    assert pages() == before


async def test_a_rename_that_could_change_the_pages_is_refused(editor):
    for text, name, reason in [
        (".nr P¦S 12", "size", "that ms goes by"),
        (".Te¦rm", "sp", "troff already has"),
        (".Te¦rm", "pa", "already"),
        (".Te¦rm", "two words", "without spaces"),
        (".Unk¦nown", "Known", "not defined"),
        (".ds a¦1 x\n\\*[a\\n[count]]", "b", "put together"),
    ]:
        in_paper(editor, f"{text}\n")
        with pytest.raises(JsonRpcException, match=reason):
            await editor.ask("rename", new_name=name)


async def test_a_structural_fault_is_marked_and_fixed(editor):
    in_paper(editor, ".D¦S\na\n.PP\n")
    assert ("unclosed-pair", ".DS") in await editor.marked()
    editor.apply((await editor.actions())["Add .DE before line 5"])
    assert editor.text().endswith(".DS\na\n.DE\n.PP\n")
