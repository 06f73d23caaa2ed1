import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from editor import name_of, uri
from samples import REFS, block, cite, paper

BOOK = {
    "book.ms": block("database refs", "sort A+D", "label A.nD.y%a*") + ".so one.ms\n.so two.ms\n",
    "one.ms": cite("stepwise", "Lesk78"),
    "two.ms": cite("pascal71", "inverted 1978", "lesk78 indexes"),
    "refs": REFS,
}


def with_cursor(name, word):
    return BOOK | {name: BOOK[name].replace(word, f"{word[:2]}¦{word[2:]}", 1)}


async def test_hints_give_the_labels_of_the_whole_book(editor):
    editor.project(with_cursor("one.ms", "Text"))
    hints = await editor.ask("inlayHint", range=editor.everything)
    assert [(h.position.line, h.position.character, h.label) for h in hints] == [
        (3, 2, "[Wirth1971b] Wirth 1971"),
        (7, 2, "[Lesk1978] Lesk 1978"),
    ]


async def test_definition(editor):
    editor.project({"paper.ms": paper("le¦sk"), "refs": REFS})
    assert editor.places(await editor.ask("definition")) == [("refs", "%A M. E. Lesk")]
    editor.type(paper("wi¦rth"))
    assert [each.range.start.line for each in await editor.ask("definition")] == [15, 20]


async def test_definition_in_bibtex_is_the_entry(editor):
    entries = "@book{a, title={One}}\n\n% note\n@book{knuth84,\n title = {The {TeX}book}}\n"
    editor.project({"paper.ms": block("database x.bib") + cite("knuth84¦"), "x.bib": entries})
    assert editor.places(await editor.ask("definition")) == [("x.bib", "@book{knuth84,")]
    assert "TeXbook" in await editor.hover()
    assert await editor.marked() == [("not-portable", "x.bib")]


@pytest.mark.parametrize("place", [("one.ms", "Lesk78"), ("refs", "Inverted")])
async def test_references_however_they_are_worded(editor, place):
    editor.project(with_cursor(*place))
    found = await editor.ask("references", context=types.ReferenceContext(include_declaration=True))
    assert editor.places(found) == [
        ("refs", "%A M. E. Lesk"),
        ("one.ms", "Lesk78"),
        ("two.ms", "inverted 1978"),
        ("two.ms", "lesk78 indexes"),
    ]


async def test_highlights_links_symbols_and_folding(editor):
    editor.project(with_cursor("two.ms", "inverted"))
    assert [editor.under(h.range) for h in await editor.ask("documentHighlight")] == [
        "inverted 1978",
        "lesk78 indexes",
    ]
    editor.type(block("database refs", "include more") + ".so one.ms\n" + cite("lesk", "$LIST$"), "book.ms")
    editor.project({"more": "sort"})
    editor.name = "book.ms"
    links = await editor.ask("documentLink")
    assert [(editor.under(link.range), name_of(link.target)) for link in links] == [
        (n, n) for n in ("refs", "more", "one.ms")
    ]
    assert [symbol.name for symbol in await editor.ask("documentSymbol")] == [".R1", "lesk", "$LIST$"]
    assert [(f.start_line, f.end_line) for f in await editor.ask("foldingRange")] == [
        (0, 3),
        (6, 8),
        (10, 12),
    ]


async def test_a_database_has_lenses_symbols_folding_and_colours(editor):
    editor.project(with_cursor("refs", "Lesk"))
    assert [lens.command.title[0] for lens in await editor.ask("codeLens")] == list("031100")
    assert (await editor.ask("documentSymbol"))[1].name == "Lesk 1978, Some Applications of Inverted Indexes"
    assert [(f.start_line, f.end_line) for f in await editor.ask("foldingRange")][:2] == [(0, 7), (9, 13)]
    editor.type("# note\n%A Gö😀\n%T One\n two\n")
    data = list((await editor.ask("semanticTokens/full")).data)
    assert [tuple(data[n : n + 4]) for n in range(0, len(data), 5)] == [
        (0, 0, 6, 1), (1, 0, 2, 0), (0, 3, 4, 2), (1, 0, 2, 0), (0, 3, 3, 3), (1, 1, 3, 3),
    ]  # fmt: skip


async def test_workspace_symbols_search_by_author_or_title(editor):
    editor.project(BOOK)
    for query, title in [("godel", "Über formal"), ("step wirth", "Stepwise")]:
        (found,) = await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams(query))
        assert title in found.name and found.location.uri == uri("refs")


@pytest.mark.parametrize("name", ["one.ms", "refs"])
async def test_rename_from_either_side(editor, name):
    editor.project(with_cursor(name, "Lesk78"))
    assert editor.under(await editor.ask("prepareRename")) == "Lesk78"
    editor.apply(await editor.ask("rename", new_name="refer:paper"))
    assert editor.text("refs") == REFS.replace("Lesk78", "refer:paper")
    assert editor.text("one.ms") == cite("stepwise", "refer:paper")
    assert editor.text("two.ms") == cite("pascal71", "inverted 1978", "refer:paper indexes")


async def test_rename_is_refused_with_the_reason(editor):
    editor.project(with_cursor("refs", "Lesk78"))
    for name, reason in [
        ("wirth", "'Lesk78' at one.ms:7 would become ambiguous"),
        ("stepwisely", "'stepwise' at one.ms:3 would become ambiguous"),
        ("two words", "must be one word"),
    ]:
        with pytest.raises(JsonRpcException, match=reason):
            await editor.ask("rename", new_name=name)
    editor.type(REFS.replace("Inverted", "Inv¦erted"))
    assert await editor.ask("prepareRename") is None


async def test_formatting_keeps_line_ends(editor):
    editor.project({"refs": "\r\n%AAl Bo  \r\n%T One\r\n \r\n\r\n%T Two"})
    edits = await editor.ask("formatting", options=types.FormattingOptions(4, True))
    assert editor.edited(edits) == "%A Al Bo\r\n%T One\r\n\r\n%T Two\r\n"


async def test_our_own_requests(editor):
    editor.project(with_cursor("two.ms", "Text"))
    document = {"textDocument": {"uri": uri("two.ms")}}
    project = await editor.client.protocol.send_request_async("refer-ls/project", document)
    assert [(each.records, each.origin) for each in project.databases] == [
        (6, "database command in book.ms:2")
    ]
    (found,) = await editor.client.protocol.send_request_async(
        "refer-ls/search", document | {"query": "pasc"}
    )
    assert (found["who"], found["query"], found["unique"]) == ("Wirth 1971", "pascal71", True)
