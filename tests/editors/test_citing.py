"""Diagnostics, hover and completion, as each terminal editor shows them."""

from pathlib import Path

import pytest

from support import need, run, write_files

EDITORS = ["neovim-0.7", "neovim-0.11", "vim-ale", "emacs-eglot"]
pytestmark = pytest.mark.usefixtures("examples")

# The last citation is wrong so that a diagnostic tells when the server is ready.
PAPER = ".R1\ndatabase references.ref\n.R2\nText\n.[\n{}\n.]\nand\n.[\nnowhere\n.]\n"
LINE = 6


def complete(drive, editor, line, **plan):
    """`line` has the keys to type between angle brackets."""
    before, typed, after = line.replace(">", "<").split("<")
    write_files({"new.ms": PAPER.format(before + after)})
    seen = drive(editor, "new.ms", "complete", line=LINE, column=len(before), typed=typed, **plan)
    return seen["menu"], "\n".join(seen["lines"]) + "\n"


@pytest.mark.parametrize("editor", EDITORS)
def test_diagnostics_of_the_draft(drive, editor):
    missing, ambiguous, not_portable = sorted(drive(editor, "draft.ms", "diagnostics"))
    assert missing[0] == 8 and "typsetting" in missing[1] and "typsetting" in missing[2]
    assert ambiguous[:2] == [12, "wirth 1971"]
    assert not_portable[:2] == [16, "godel"]


@pytest.mark.parametrize("editor", EDITORS)
def test_columns_after_wide_characters(drive, editor):
    write_files({"new.ms": ".R1\narticles für 😀; acumulate\n.R2\n"})
    assert [each[:2] for each in drive(editor, "new.ms", "diagnostics")] == [[2, "acumulate"]]


@pytest.mark.parametrize("editor", EDITORS)
def test_hover_on_the_draft(drive, editor):
    shown = drive(editor, "draft.ms", "hover", line=16)
    assert "Kurt Gödel" in shown and "Über formal unentscheidbare Sätze" in shown
    assert "references.ref:" in shown


@pytest.mark.parametrize("editor", EDITORS)
def test_a_quick_fix_on_the_draft(drive, editor):
    assert drive(editor, "draft.ms", "fix", line=8) == "kernighan typesetting"


COMPLETIONS = {
    "one word": ("<knu>", "knuth paragraphs 1981", "Breaking Paragraphs"),
    "out of order": ("<pascal wir>", "pascal wirth 1971", "Language Pascal"),
    "capital": ("<Ritch>", "Ritchie sharing 1974", "Time-Sharing"),
    "accent": ("<göd>", "gödel unentscheidbare 1931", "unentscheidbare"),
    "accent left out": ("<god>", "gödel unentscheidbare 1931", "unentscheidbare"),
    "accent earlier": ("<gödel princ>", "gödel principia 1931", "unentscheidbare"),
    "mid-line": ("1971 <wir> refinement", "1971 wirth refinement", "Stepwise"),
    "short word": ("<kern typesetti>", "kernighan typesetting eqn", "Typesetting Mathematics"),
    "year": ("<kernighan 198>", "kernighan 1982 independent", "Typesetter-independent"),
    "hyphen": ("<time-sha>", "time-sharing ritchie 1974", "Time-Sharing"),
    "nothing to add": ("<kern eqn >", "kernighan eqn  ", "Typesetting Mathematics"),
}


@pytest.mark.parametrize("case", COMPLETIONS)
@pytest.mark.parametrize("editor", EDITORS)
def test_completion_leaves_a_query_for_gnu_refer(drive, editor, case):
    line, query, title = COMPLETIONS[case]
    menu, text = complete(drive, editor, line)
    assert text == PAPER.format(query)
    assert title in menu[0]
    typeset = run(need("refer", "groff"), stdin=text.partition("and\n")[0])
    assert title.encode() in typeset.stdout and not typeset.stderr


@pytest.mark.parametrize("editor", EDITORS)
def test_a_word_typed_in_front_of_another(drive, editor):
    assert complete(drive, editor, "<wir>pascal")[1] == PAPER.format("wirth 1971 pascal")


@pytest.mark.parametrize("editor", EDITORS)
def test_no_record_is_offered_whose_later_word_would_need_mending(drive, editor):
    """These editors would make that edit at the columns from before the insertion."""
    records = "%A Ann Smith\n%T Cats\n%D 1990\n\n%A Bob Smith\n%T Cat\n%D 1991\n"
    write_files({"references.ref": records})
    menu, text = complete(drive, editor, "<smi> cat")
    assert len(menu) == 1 and text == PAPER.format("smith 1991 cat")


@pytest.mark.parametrize("editor", ["neovim-0.7", "neovim-0.11"])
def test_earlier_words_are_mended_when_typing_simply_goes_on(drive, editor):
    text = complete(drive, editor, "<kern typesetti>", accept=" 1975")[1]
    assert text == PAPER.format("kernighan typesetting eqn 1975")


@pytest.mark.parametrize(
    ("typed", "query"),
    [("göd", "gödel unentscheidbare 1931"), ("kern typesetti", "kernighan typesetting eqn")],
)
def test_emacs_inserts_a_sole_completion_at_once(drive, typed, query):
    write_files({"new.ms": PAPER.format("")})
    assert drive("emacs-eglot", "new.ms", "complete-at-point", line=LINE, typed=typed) == query


@pytest.mark.parametrize(("typed", "warns"), [("göd", False), ("god", True)])
def test_old_neovim_without_the_plugin_keeps_the_typed_letters(drive, typed, warns):
    menu, text = complete(drive, "neovim-0.7-bare", f"<{typed}>")
    assert text == PAPER.format(f"{typed}el unentscheidbare 1931")
    assert ("not portable" in menu[0]) == warns


@pytest.mark.parametrize("editor", EDITORS)
@pytest.mark.parametrize(
    ("typed", "value"),
    [("%A Brian W. K", "%A Brian W. Kernighan"), ("%J Acta", "%J Acta Informatica (Berlin)")],
)
def test_a_value_of_several_words_in_a_database(drive, editor, typed, value):
    records = Path("references.ref").read_text().replace("Informatica", "Informatica (Berlin)")
    write_files({"references.ref": f"%T No Date\n\n\n{records}"})
    lines = drive(editor, "references.ref", "complete", line=2, column=0, typed=typed)["lines"]
    assert lines[:3] == ["%T No Date", value, ""]


@pytest.mark.parametrize("editor", ["neovim-0.11", "vim-ale", "emacs-eglot"])
def test_a_template_of_several_lines(drive, editor):
    write_files({"new.ms": PAPER.format("eqn") + "\n"})
    lines = drive(editor, "new.ms", "complete", line=12, column=0, typed=".[")["lines"]
    assert lines[11:] == [".[", "", ".]"]
