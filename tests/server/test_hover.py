from lsprotocol import types

from editor import started
from samples import REFS, block, cite, paper


async def test_any_line_of_a_citation_shows_the_reference(any_editor):
    any_editor.project({"paper.ms": "", "refs": REFS})
    for citation in [
        "¦.[\ncherry\n%P 9\n.]",
        ".[\nche¦rry\n%P 9\n.]",
        ".[\ncherry\n%P¦ 9\n.]",
        ".[\ncherry\n%P 9\n.]¦",
    ]:
        any_editor.type(paper("lesk") + f"Text\n{citation}\n")
        assert (await any_editor.hover()).replace("*", "").replace("`", "") == (
            "Brian W. Kernighan and Lorinda L. Cherry, “A System for Typesetting Mathematics”, "
            "Comm. ACM, vol. 18, p. 9, March 1975.\n\nDescribes eqn.\n\nLabel 2 · refs:1"
        )
    any_editor.type(paper("lesk") + "Pro¦se\n")
    assert await any_editor.hover() is None


async def test_escapes_become_unicode_and_markup_stays_text(editor):
    refs = "%A K. Go\\*:del\n%T a*b <i> [x](y) \\fIc\\fP\\(emd\n%J J\n"
    editor.project({"paper.ms": paper("del¦"), "refs": refs})
    assert (await editor.hover()).startswith("K. Gödel, “a\\*b \\<i> \\[x\\](y) *c*—d”, *J*.")


async def test_plain_text_for_a_client_that_asks_for_it():
    def plain(capabilities):
        capabilities.text_document.hover.content_format = [types.MarkupKind.PlainText]

    async with started(adjust=plain) as editor:
        editor.project({"paper.ms": paper("star¦"), "refs": "%T a*b \\fIstar\\fP\n"})
        found = await editor.ask("hover")
        assert (found.contents.kind, found.contents.value) == ("plaintext", "a*b star.\n\nLabel 1 · refs:1")


async def test_ambiguous_and_missing(editor):
    editor.project({"paper.ms": paper("wir¦th"), "refs": REFS})
    taken, others = (await editor.hover()).split("It also matches")
    assert "2 records match.** refer takes the first" in taken
    assert "Stepwise" in taken and "Pascal" in others
    editor.type(paper("Lesk1978¦"))
    assert "Did you mean 'Lesk78'" in await editor.hover()


async def test_the_list_is_in_its_order_with_its_labels(editor):
    commands = ["sort A+D", "label A.nD.y%a*"]
    editor.project(
        {"paper.ms": paper("stepwise", "pascal", "lesk", "$LIST$¦", commands=commands), "refs": REFS}
    )
    labels = [line.split("**")[1] for line in (await editor.hover()).split("\n") if line]
    assert labels == ["3 references", "Lesk1978", "Wirth1971a", "Wirth1971b"]
    editor.type(block("sort D", "biblio¦graphy refs"))
    assert (await editor.hover()).startswith("**6 references**\n\n- **1** Kurt Gödel")


async def test_commands_and_label_expressions(editor):
    editor.project({"paper.ms": paper("lesk", commands=["no-acc¦umulate"]), "refs": REFS})
    assert "Undo accumulate" in await editor.hover()
    editor.type(paper("stepwise", "pascal", commands=["accumulate", 'label "A.n+3¦D.y-2%a*"']))
    text = await editor.hover()
    assert "- `A.n`: only the surname → `Wirth`" in text
    assert "- `D.y-2`: only the last 2 letters or digits → `71`" in text
    assert "- `Wir71b` for Wirth 1971, The Programming Language Pascal" in text


async def test_signature_help_follows_the_argument(editor):
    editor.project({"paper.ms": block('sort A; bracket-label " [" ¦') + cite("x")})
    found = await editor.ask("signatureHelp")
    assert (found.signatures[0].label, found.active_parameter) == ("bracket-label before after between", 1)
    editor.type(block("sort A") + "Prose ¦\n")
    assert await editor.ask("signatureHelp") is None


async def test_in_a_database(editor):
    editor.project({"refs": REFS.replace("%I", "%¦I")})
    text = await editor.hover()
    assert text.startswith("`%I` Publisher (issuer)\n\nM. E. Lesk, *Some Applications")
    assert "Cite as `Lesk78`" in text
