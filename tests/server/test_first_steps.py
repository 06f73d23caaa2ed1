"""From a database that is not there to a citation with a key, a page and a style."""

import re
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from editor import uri
from samples import REFS, block, cite, paper
from support import need, run

ENTRY = "@book{k84,¦\n author = {Knuth, Donald},\n title = {Fonts},\n year = 1984}\n"
RECORD = "%A Donald Knuth\n%T Fonts\n%D 1984\n"
NAMED = block("database references.ref")


def titled(actions, start):
    (edit,) = [edit for title, edit in actions.items() if title.startswith(start)]
    return edit


def page(text):
    troff = run("refer", stdin=".PP\n" + text).stdout
    return " ".join(
        run(need("groff", "groff"), "-ms", "-Tutf8", "-P-cbou", stdin=troff).stdout.decode().split()
    )


async def test_a_database_that_is_not_there_can_be_created(editor):
    editor.project({"paper.ms": block("database ¦references.ref") + cite("knuth")})
    edit = titled(await editor.actions(), "Create it")
    assert [(type(each), each.uri) for each in edit.document_changes] == [
        (types.CreateFile, uri("references.ref"))
    ]
    Path("references.ref").touch()
    await editor.becomes("paper.ms", [("missing-reference", "knuth")])


async def test_with_no_database_named_one_is_created_and_named(editor):
    editor.project({"paper.ms": cite("knuth¦")})
    edit = titled(await editor.actions(), "Create references.ref")
    assert edit.document_changes[0].uri == uri("references.ref")
    editor.apply(edit)
    assert editor.text() == NAMED + cite("knuth")


async def test_a_first_pasted_entry_becomes_a_record_in_place(editor):
    editor.project({"references.ref": ENTRY, "paper.ms": NAMED + cite("knuth")})
    assert [code for code, _ in await editor.marked()] == ["foreign-entry"]
    editor.apply(titled(await editor.actions(), "Convert the BibTeX entry"))
    assert set(RECORD.splitlines()) <= set(editor.text().splitlines())
    assert await editor.marked() == []


@pytest.mark.parametrize(
    ("document", "below"),
    [(block("database ¦references.ref") + cite("knuth"), ""), (NAMED + cite("knuth¦"), "\n" + REFS)],
)
async def test_the_paper_offers_to_convert_it_in_place(editor, document, below):
    editor.project({"paper.ms": document, "references.ref": ENTRY.replace("¦", "") + below})
    editor.apply(titled(await editor.actions(), "Convert the entr"))
    assert "%A Donald Knuth\n" in editor.text("references.ref")
    assert editor.text("references.ref").endswith(below)
    await editor.becomes("paper.ms", [])


KEYLESS = {"two.ms": paper("lesk", "cherry mathematics"), "refs": REFS}


async def test_a_record_gets_a_key_and_its_citations_follow(editor):
    editor.project({"paper.ms": paper("kernighan cherry¦", "wirth"), **KEYLESS})
    editor.apply((await editor.actions())["Give this record a key: kernighan1975system"])
    assert editor.text("refs") == REFS.replace("\\fP.\n", "\\fP.\n%K kernighan1975system\n")
    assert editor.text("paper.ms") == paper("kernighan1975system", "wirth")
    assert editor.text("two.ms") == paper("lesk", "kernighan1975system")


async def test_renaming_a_citation_with_no_key_gives_it_one(editor):
    editor.project({"paper.ms": paper("kernighan cherry¦"), **KEYLESS})
    assert editor.under(await editor.ask("prepareRename")) == "kernighan cherry"
    for name, why in (("pascal", "also finds the record at refs:"), ("two words", "cannot be a key")):
        with pytest.raises(JsonRpcException, match=why):
            await editor.ask("rename", new_name=name)
    editor.apply(await editor.ask("rename", new_name="eqn75"))
    assert (editor.text("paper.ms"), editor.text("two.ms")) == (paper("eqn75"), paper("lesk", "eqn75"))


@pytest.mark.parametrize(
    ("style", "label"),
    [("numeric", "[1, p. 42]"), ("author-date", "(Lesk 1978, p. 42)"), ("alphabetic", "[Les78, p. 42]")],
)
async def test_a_page_number_in_each_style(editor, style, label):
    editor.project({"paper.ms": paper("lesk¦"), "refs": REFS})
    editor.apply(titled(await editor.actions(), f"Change citation style to {style}"))
    editor.type(editor.text().replace("lesk\n", "lesk¦\n"))
    editor.apply(titled(await editor.actions(), "Add a page number"))
    editor.type(editor.text().rstrip("\n") + "42\n")
    assert await editor.marked() == []
    assert f"Text {label}." in page(editor.text())


async def test_a_page_after_the_closing_line_gets_its_brackets_back(editor):
    text = (
        paper(commands=["move-punctuation", 'bracket-label " [" ] ", "'])
        + "As shown.\n.[\nlesk\n.], p. 42¦\n"
    )
    editor.project({"paper.ms": text, "refs": REFS})
    assert await editor.marked() == [("page-without-brackets", ", p. 42")]
    editor.apply(titled(await editor.actions(), "Keep the brackets"))
    assert "As shown [1, p. 42]." in page(editor.text())


async def test_changing_style_keeps_the_other_commands(editor):
    own = ["sort T # mine", "abbreviate A; label A.n; et-al x 1 2", "¦# a note"]
    editor.project({"paper.ms": paper("lesk", commands=own), "refs": REFS})
    texts = {}
    for style in ("numeric", "author-date", "alphabetic", "numeric"):
        editor.apply(titled(await editor.actions(), f"Change citation style to {style}"))
        assert texts.setdefault(style, editor.text()) == editor.text()
        editor.type(editor.text().replace("# a note", "¦# a note"))
        assert not any(f"style to {style}" in title for title in await editor.actions())
        assert editor.text().startswith(
            ".R1\ndatabase refs\nsort T # mine\nabbreviate A; et-al x 1 2\n# a note\n"
        )
        assert len(re.findall(r"(?m)^sort ", editor.text())) == 1


async def test_a_new_style_overrides_the_options_of_the_build(editor):
    editor.project({"paper.ms": cite("lesk¦"), "refs": REFS, "refer.toml": 'options = "-S -p refs"'})
    editor.apply(titled(await editor.actions(), "Change citation style to numeric"))
    assert "Text [1]." in page(editor.text())
