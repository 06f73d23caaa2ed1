"""Keys that come at an awkward moment or place leave the writer's text whole."""

import time

import pytest

from support import write_files

NEOVIMS = ["neovim-0.7", "neovim-0.11"]
VIMS = [*NEOVIMS, "vim-ale"]
HEAD = ".R1\ndatabase references.ref\n.R2\n"
pytestmark = pytest.mark.usefixtures("examples")


def begin_paper(typist):
    typist.open("new.ms")
    typist.type(HEAD)
    return typist


def body(typist):
    return typist.saved("new.ms").removeprefix(HEAD).removesuffix("\n")


@pytest.mark.parametrize("editor", NEOVIMS)
def test_neovim_loses_no_key_that_comes_before_the_answer(keyboard, editor):
    typist = begin_paper(keyboard(editor, ["set iskeyword+=-"]))
    typist.type(".[\ntime-sha")
    typist.press("C-x", "C-o", "Space", "u", "n", "i", "x")
    assert body(typist) == ".[\ntime-sharing ritchie 1974 unix"


@pytest.mark.parametrize("editor", VIMS)
def test_a_word_is_mended_once_and_not_if_the_menu_is_dismissed(keyboard, editor):
    typist = begin_paper(keyboard(editor))
    typist.type(".[\nkern typesetti")
    typist.complete("typesetting eqn", offered="Kernighan")
    typist.type("\n.]\n.[\nnowhere")
    typist.press("C-x", "C-o")
    typist.see("Pattern not found")
    typist.type("\n.]\n.[\nwir 19")
    typist.press("C-x", "C-o")
    typist.see("match 1 of 2")
    typist.press("C-e")
    assert body(typist) == ".[\nkernighan typesetting eqn\n.]\n.[\nnowhere\n.]\n.[\nwir 19"


@pytest.mark.parametrize("editor", ["neovim-0.11", "vim-ale", "emacs-eglot"])
def test_typing_goes_on_inside_a_citation_template(keyboard, editor):
    typist = begin_paper(keyboard(editor))
    typist.type(".[")
    typist.choose("Cite a record")
    typist.type("eqn")
    assert body(typist) == ".[\neqn\n.]"


@pytest.mark.parametrize("editor", [*VIMS, "emacs-eglot"])
def test_a_new_record_from_an_unsaved_paper_in_a_database_that_is_not_open(keyboard, editor):
    record = "%A Al Bo\n%T Notes\n%D 1990\n"
    write_files({"my own.ref": record})
    typist = keyboard(editor)
    typist.open("new.ms")
    typist.type('.R1\ndatabase "my own.ref"\n.R2\n.[\nbyron 1843\n.]')
    typist.go_to_end_of_line(5)
    typist.fix("Add a new record")
    typist.see_line(5, "%T Title of byron")
    typist.replace_line("%A Ada Byron")
    assert typist.saved("my own.ref").startswith(f"{record}\n%A Ada Byron\n%T Title of byron 1843\n")


def test_emacs_inserts_nothing_that_several_items_share(keyboard):
    """Flyspell has a use of its own for the key."""
    typist = begin_paper(keyboard("emacs-eglot", ["(require 'flyspell)", "(setq-default flyspell-mode t)"]))
    typist.type(".[\ngodel")
    typist.complete("1931", offered="Gödel")
    typist.type("\n.]\n.[\nwir")
    typist.press("C-M-i")
    typist.see("Language Pascal")
    assert body(typist) == ".[\ngödel unentscheidbare 1931\n.]\n.[\nwir"


def test_emacs_lists_the_blocks_after_a_macro_that_begins_like_them(keyboard):
    write_files({"new.ms": "\n.PP\nText\n"})
    typist = keyboard("emacs-eglot")
    typist.open("new.ms")
    typist.type(".R")
    typist.see(".R")
    typist.press("C-M-i")
    typist.see("R1 author-date")


def insert_citation(typist, words):
    typist.call("command", "Refer: Insert Citation")
    typist.call("see", ".quick-input-list .monaco-list-row", "Ritchie")
    typist.type_in_line(words)
    typist.press("Enter")
    typist.until(f"a citation of {words}", lambda: words.split()[0] in typist.call("editorText"))


def test_vscode_citations_tabs_and_file_types(keyboard):
    """In one test, since VS Code is slow to start."""
    others = {
        "max.ms": ("-- A box\nfn make = box()\n", "Plain Text"),
        "READ.me": ("Unpack it and run make.\n", "Plain Text"),
        "code.mm": ("// Licence\n" * 30 + "#import <Foundation/Foundation.h>\n", "Objective-C++"),
        "prose.ms": ("A chapter with no request (yet);\nit goes on.\n", "troff with refer"),
    }
    write_files({name: text for name, (text, _) in others.items()})
    typist = begin_paper(keyboard("vscode"))
    typist.type("Costs $5 {or} \\fIless. More text.")
    typist.press(*["ArrowLeft"] * len(". More text."))
    for words in ("knuth", "wirth programming"):
        insert_citation(typist, words)
    typist.press("Control+End")
    typist.type("\n.[\n")
    for words in ("ritchie", "gödel"):
        insert_citation(typist, words)
    typist.type(",\nThe")
    typist.press("Tab")
    typist.type("end.")
    assert body(typist) == (
        "Costs $5 {or} \\fIless.\n.[\nknuth paragraphs 1981\n.]\n.[\nwirth programming 1971\n.]\nMore text.\n"
        ".[\nritchie sharing 1974\n.]\n.[\ngödel unentscheidbare 1931\n.],\nThe\tend."
    )

    typist.open("references.ref")
    typist.press("Control+End")
    typist.type("\nbo")
    typist.choose("book")
    # Three are the beginning of a value that the database has.
    for value in ("Brian W.", "On the thesis", "Bell Lab", "Murray Hill", "1999", "key"):
        typist.type(value)
        time.sleep(0.5)
        typist.press("Tab")
    typist.press("Control+End")
    typist.type("\n%J Communications ")
    time.sleep(0.5)
    typist.type("of")
    typist.stop_at_suggestion("Communications of the ACM")
    typist.press("Escape")
    record = (
        "%A Brian W.\n%T On the thesis\n%I Bell Lab\n%C Murray Hill\n%D 1999\n%K key\n%J Communications of"
    )
    assert typist.saved("references.ref").endswith(record)

    for name, (_, language) in others.items():
        typist.call("openFile", name)
        typist.see_language(language)
    typist.open("new.mm")
    typist.type("#import")
    typist.see_language("Objective-C++")
