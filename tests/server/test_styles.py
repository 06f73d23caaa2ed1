import asyncio

import pytest

from editor import uri
from styled import cite, need_styles

REFS = "%A Al Bo\n%T Tides\n%I Press\n%D 1990\n\n%A Cy Do\n%T Waves\n%I Press\n%D 1991\n"
PAPER = f".PP\nText\n{cite('waves')}{cite('ti¦des')}{cite('$LIST$')}"


@pytest.fixture(autouse=True)
def styles_extra():
    need_styles()


def project(style):
    return {
        "paper.ms": PAPER,
        "refs": REFS,
        "refer.toml": f'databases = ["refs"]\nstyle = "{style}" # Ours\n',
    }


async def hints_become(editor, expected):
    async def shown():
        return [hint.label for hint in await editor.ask("inlayHint", range=editor.everything)]

    for _ in range(600):
        if await shown() == expected:
            return
        await asyncio.sleep(0.05)
    assert await shown() == expected


async def test_hover_hints_and_the_list_show_the_style(editor):
    editor.project(project("apa"))
    await hints_become(editor, ["(Bo, 1990; Do, 1991)"])
    assert (await editor.hover()).startswith(
        "Bo, A. (1990). *Tides*. Press.\n\n**In the text:** (Bo, 1990; Do, 1991)\n\nAPA"
    )
    editor.type(PAPER.replace("¦", "").replace("$LIST", "$LI¦ST"))
    assert "\n- Bo, A. (1990). *Tides*. Press.\n- Do, C. (1991). *Waves*. Press." in await editor.hover()
    editor.type(REFS.replace("1990", "1999"), "refs")
    editor.type(PAPER, "paper.ms")
    await hints_become(editor, ["(Bo, 1999; Do, 1991)"])


async def test_an_unknown_style_is_explained(editor):
    editor.project(project("aap"))
    assert await editor.marked() == [("bad-style", "waves")]
    assert "did you mean apa" in await editor.hover()


async def test_changing_the_style(editor):
    editor.project(project("apa"))
    actions = await editor.actions()
    assert "Change citation style to APA" not in actions
    editor.apply(actions["Change citation style to Nature"])
    assert editor.text("refer.toml") == 'databases = ["refs"]\nstyle = "nature" # Ours\n'
    await hints_become(editor, ["^(1,2)"])
    editor.type(PAPER)
    editor.apply((await editor.actions())["Change citation style to refer's own labels"])
    assert editor.text("refer.toml") == 'databases = ["refs"]\n'


async def test_a_first_style_makes_refer_toml(editor):
    editor.project({"paper.ms": f".R1\ndatabase refs\naccumulate\n.R2\n{PAPER}", "refs": REFS})
    editor.apply((await editor.actions())["Change citation style to IEEE"])
    assert editor.text("refer.toml") == 'style = "ieee"\n'


async def test_a_page_number_is_a_locator_in_any_language(editor):
    editor.project(project("din-1505-2") | {"paper.ms": f".PP\nText\n{cite('ti¦des')}"})
    editor.apply((await editor.actions())["Add a page number"])
    editor.type(editor.text().removesuffix("\n") + "42\n")
    await hints_become(editor, ["(BO, 1990, S. 42)"])


async def test_names_complete_in_refer_toml(editor):
    editor.project({"refer.toml": 'style = "nature-phy¦"\n'})
    first = (await editor.complete())[0]
    assert first.detail == "Nature Physics"
    assert editor.accepted(first) == 'style = "nature-physics"\n'
    editor.type("style = ¦\n")
    assert editor.accepted((await editor.complete())[0]) == 'style = "apa"\n'


async def test_the_requests_behind_a_list_of_styles(editor):
    async def ask(method, query):
        params = {"textDocument": {"uri": uri("paper.ms")}, "query": query}
        return await editor.client.protocol.send_request_async(f"refer-ls/{method}", params)

    editor.project(project("apa"))
    assert (await ask("styles", "nature physics"))[0]["name"] == "nature-physics"
    sample = await ask("styleSample", "ieee")
    assert sample.citation == "[1]"
    assert sample.entry.startswith("[1] B. W. Kernighan and L. L. Cherry, “A system")
    assert "newText='\"ieee\"'" in repr(await ask("chooseStyle", "ieee"))
