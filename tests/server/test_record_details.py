"""The editor knows the fields that hold an imported item."""

RECORD = "%A Ann Quill\n%T Tides\n%D 2001\n"


async def test_letters_names_and_types_complete(editor):
    editor.project({"refs": RECORD + "%¦"})
    details = {item.label: item.detail for item in await editor.complete()}
    assert details["%7"].startswith("Edition") and details["%l"].startswith("Translator")
    editor.type(RECORD + "%Y is¦")
    items = await editor.complete()
    assert [item.label for item in items] == ["issue", "ISBN", "ISSN", "issued"]
    assert editor.accepted(items[2]) == RECORD + "%Y ISSN = "
    editor.type(RECORD + "%Y type = the¦")
    assert [editor.accepted(item) for item in await editor.complete()] == [RECORD + "%Y type = thesis"]
    editor.type(RECORD + "%Y lent to ¦")
    assert await editor.complete() == []


async def test_hover_explains_a_detail(editor):
    editor.project({"refs": RECORD + "%Y event-pl¦ace = Leith\n"})
    assert "Where the event was held" in await editor.hover()
