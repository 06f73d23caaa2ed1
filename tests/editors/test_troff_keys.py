"""Macros are completed with real keys, and keys that are meant as text stay text."""

import time

import pytest

MACRO = ".de Term\n.\tft I\n.\tft\tR\n..\n.\n.LP\n.B\tbold\nThe end.\tA\\(em\tb (c\td\n"


def test_vscode_opens_lists_by_itself_and_types_what_was_meant(keyboard):
    typist = keyboard("vscode")
    typist.open("new.ms")
    typist.pause = 0.4
    first, *others = MACRO.split("\t")
    typist.type(first)
    for part in others:
        time.sleep(0.7)
        typist.press("Tab")
        typist.type(part)
    for typed, offered in [(".Te", "Term"), ("A\\[dagg", "dg")]:
        typist.type(typed)
        typist.stop_at_suggestion(offered)
        time.sleep(0.7)
        typist.press("Tab", "Enter")
    typist.type(".K")
    typist.see("KS … .KE")
    time.sleep(0.7)
    # Templates are at the end of the list.
    typist.press("ArrowUp", "ArrowUp", "Tab")
    typist.type("kept")
    assert typist.saved("new.ms").rstrip("\n") == f"{MACRO}.Term\nA\\[dg]\n.KS\nkept\n.KE"


@pytest.mark.parametrize("editor", ["neovim-0.11", "neovim-0.7", "vim-ale", "emacs-eglot"])
def test_names_are_completed(keyboard, editor):
    typist = keyboard(editor)
    typist.open("new.ms")
    typist.type(".de Term\n..\n.ds place Bern\n.LP\n.Te")
    typist.complete("Term", offered="Term")
    typist.type("\nIn \\*[pla")
    typist.complete("place]", offered="place")
    typist.type(" \\[pilcr")
    typist.complete("ps]", offered="ps")
    assert typist.saved("new.ms").rstrip("\n").endswith(".LP\n.Term\nIn \\*[place] \\[ps]")
