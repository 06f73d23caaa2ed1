"""Files in code pages, closed and open."""

from editor import started
from samples import paper
from support import write_files

CZECH = "%A Jiří Dvořák\n%T Notes\n%D 1990\n"
LATIN2 = CZECH.encode("latin2")


async def test_the_setting_names_the_encoding_of_closed_files():
    write_files({"refs": LATIN2})
    async with started(options={"encoding": "latin2"}) as editor:
        editor.project({"paper.ms": paper("no¦tes")})
        assert "Jiří Dvořák" in await editor.hover()


async def test_an_open_file_is_in_doubt_until_its_encoding_is_named(editor):
    write_files({"refs": LATIN2})
    editor.type(CZECH, "refs")
    (found,) = await editor.diagnostics()
    assert (found.code, "likely ISO-8859-2" in found.message) == ("uncertain-encoding", True)
    write_files({"refer.toml": 'encoding = "latin2"'})
    await editor.becomes("refs", [])


async def test_an_editor_that_misreads_a_file_is_told(editor):
    write_files({"refs": LATIN2, "refer.toml": 'encoding = "latin2"'})
    for guess in ("utf-8", "latin-1"):
        editor.type(LATIN2.decode(guess, "replace"), "refs")
        (found,) = await editor.diagnostics()
        assert "open it again as ISO-8859-2" in found.message
    editor.type(CZECH + "%O ø\n")
    assert await editor.marked() == []
