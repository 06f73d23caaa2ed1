"""What the build changes in the editor: neatrefer's citations, and notices that come and go."""

import pytest

from samples import REFS, cite
from support import need, run

LABELLED = (
    "%L eqn75\n%A B. Kernighan\n%T Typesetting\n%D 1975\n\n%L utp87\n%A D. Dougherty\n%T Unix\n%D 1987\n"
)
NEAT = {"refs": LABELLED, "Makefile": "a:\n\tcat p.ms | refer -m -o ct -p refs | roff\n"}


@pytest.mark.parametrize(
    ("typed", "completed"),
    [
        (".ct eq¦\n", ".ct eqn75\n"),
        (".ct ¦\n", ".ct eqn75\n"),
        (".ct eqn75,doug¦\n", ".ct eqn75,utp87\n"),
        ("See \\*[ct u¦] here.\n", "See \\*[ct utp87] here.\n"),
        ("See\n.[\ntypes¦\n.]\n", "See\n.[\neqn75\n.]\n"),
    ],
)
async def test_a_label_is_completed(editor, typed, completed):
    editor.project({"p.ms": typed} | NEAT)
    assert editor.accepted((await editor.complete())[0]) == completed


async def test_a_label_has_a_hover_a_definition_and_a_finding(editor):
    editor.project({"p.ms": ".ct ut¦p87\n.ct utp78\n"} | NEAT)
    assert "Dougherty" in await editor.hover()
    assert editor.places(await editor.ask("definition")) == [("refs", "%L utp87")]
    (missing,) = await editor.diagnostics()
    assert (missing.code, editor.under(missing.range)) == ("missing-reference", "utp78")
    assert "Did you mean 'utp87'" in missing.message
    editor.type(".SH e¦\n")
    assert await editor.complete() == []


async def test_learning_ends_the_notice_and_an_edit_to_the_makefile_is_noticed(editor):
    need("refer", "groff")
    makefile = "all:\n\trefer -p $(shell cat name) p.ms\n"
    editor.project({"p.ms": cite("lesk"), "refs": REFS, "name": "refs", "Makefile": makefile})
    await editor.becomes("p.ms", [("unknown-build", "lesk")])
    assert run("refer-ls", "learn", "--", need("make", "make")).returncode == 0
    await editor.becomes("p.ms", [])
    editor.type(makefile + "clean:\n", "Makefile")
    await editor.becomes("p.ms", [("changed-build", "lesk")])
