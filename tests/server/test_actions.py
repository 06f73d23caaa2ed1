from samples import REFS, block, cite, paper


async def test_one_fix_for_each_candidate(any_editor):
    any_editor.project({"paper.ms": paper("wirth¦"), "refs": REFS})
    fixes = await any_editor.actions()
    assert list(fixes) == [
        "Cite Wirth 1971, Program Development by Stepwise Refinement",
        "Cite Wirth 1971, The Programming Language Pascal",
    ]
    any_editor.apply(fixes["Cite Wirth 1971, The Programming Language Pascal"])
    assert any_editor.text() == paper("wirth programming")
    assert await any_editor.marked() == []


async def test_add_a_new_record(editor):
    editor.project({"paper.ms": paper("byron 1843¦"), "refs": REFS})
    editor.apply((await editor.actions())["Add a new record for 'byron 1843' to refs"])
    assert editor.text("refs") == REFS + "\n%A Author\n%T Title of byron 1843\n%D 1843\n%K byron 1843\n"
    await editor.becomes("paper.ms", [("unfinished-record", "byron 1843")])
    assert [text for _, text in await editor.marked("refs")] == ["%A Author", "%T Title of byron 1843"]


async def test_fixes_in_a_database_keep_its_line_ends(editor):
    editor.project({"refs": "%A Ada Byron and Alan¦ Turing\r\n%T One\r\n%D 1950\r\n"})
    editor.apply((await editor.actions())["Give each person a %A line"])
    assert editor.text() == "%A Ada Byron\r\n%A Alan Turing\r\n%T One\r\n%D 1950\r\n"


async def test_a_pasted_entry_becomes_a_record(editor):
    editor.project(
        {"refs": REFS + "\n@book{k84,¦\n author = {Knuth, Donald},\n title = {Fonts},\n year = 1984}\n"}
    )
    (edit,) = (await editor.actions()).values()
    editor.apply(edit)
    assert "\n\n%A Donald Knuth\n%T Fonts\n" in editor.text()
    assert await editor.marked() == []


async def test_converting_a_bibtex_database(editor):
    entry = "@book{k84, author = {Knuth, Donald}, title = {Fonts}, year = 1984}\n"
    editor.project({"paper.ms": block("database x.¦bib") + cite("k84"), "x.bib": entry})
    edit = (await editor.actions())["Convert to x.ref and use that"]
    assert edit.document_changes[0].kind == "create"
    editor.apply(edit)
    assert editor.text() == block("database x.ref") + cite("k84")
    assert "%A Donald Knuth\n" in editor.text("x.ref")
    await editor.becomes("paper.ms", [])


async def test_refactorings(editor):
    record = "%A Ada Byron\n%T Notes\n%D 1843"
    editor.project({"paper.ms": paper(f"#\n{record}¦"), "refs": REFS})
    editor.apply((await editor.actions(["refactor"]))["Move this record to refs"])
    assert (editor.text(), editor.text("refs")) == (paper("# byron notes 1843"), f"{REFS}\n{record}\n")
    editor.type(paper("# byron¦\n%P 7"))
    actions = await editor.actions()
    assert list(await editor.actions(["refactor.inline"])) == ["Write the reference out in the citation"]
    (specific,) = actions["Make the citation more specific: byron notes 1843"].changes.values()
    assert editor.edited(specific) == paper("# byron notes 1843\n%P 7")
    editor.apply(actions["Write the reference out in the citation"])
    assert editor.text() == paper(f"#\n{record}\n%P 7")
