"""The command that builds, in Vim, Neovim and Emacs."""

from pathlib import Path

import pytest

from editors.terminal import TERMINAL_EDITORS
from support import need, run, write_files


@pytest.mark.parametrize("editor", TERMINAL_EDITORS)
def test_a_command_saves_and_typesets(keyboard, editor):
    need("gropdf", "groff")
    write_files({"paper.ms": ".LP\nFirst\n.br\n"})
    typist = keyboard(editor)
    typist.open("paper.ms")

    def build():
        if "emacs" in editor:
            typist.press("C-c", "C-b")
        else:
            typist.command("ReferBuild")

    typist.go_to_end_of_line(2)
    typist.type_in_line(" and unsaved")
    build()
    typist.see("refer-ls build: wrote paper.pdf")
    assert b"First and unsaved" in run(need("pdftotext", "poppler-utils"), "paper.pdf", "-").stdout
    good = Path("paper.pdf").read_bytes()
    typist.go_to_end_of_line(3)
    typist.replace_line(".ab enough")
    build()
    typist.see("troff failed: enough")
    assert Path("paper.pdf").read_bytes() == good
