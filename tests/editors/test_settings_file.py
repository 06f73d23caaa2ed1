"""refer.toml is served in each editor, and no other TOML file is."""

import pytest

from editors.terminal import TERMINAL_EDITORS
from support import write_files


@pytest.mark.parametrize("editor", TERMINAL_EDITORS)
@pytest.mark.parametrize("typed", ["turabian-author-d", "turabian dat"])
def test_a_style_is_completed(keyboard, editor, typed):
    typist = keyboard(editor)
    typist.open("refer.toml")
    typist.type(f'style = "{typed}')
    typist.complete("turabian-author-date", offered="turabian-author-date")
    typist.type('"')
    assert typist.saved("refer.toml").strip() == 'style = "turabian-author-date"'


@pytest.mark.parametrize("editor", ["neovim-0.7", "neovim-0.11", "vim-ale"])
def test_another_toml_file_is_left_alone(keyboard, editor):
    write_files({"Cargo.toml": "[package]\n"})
    typist = keyboard(editor)
    typist.open("refer.toml")
    typist.command("edit Cargo.toml")
    typist.see("<Cargo.toml n")
    typist.command("sleep 1 | echo 'omnifunc=[' . &omnifunc . ']'")
    typist.see("omnifunc=[]")
