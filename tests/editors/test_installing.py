"""The plug-ins, installed in each editor's own way and with no line of configuration for them."""

import shutil
from pathlib import Path

import pytest

from editors import launching
from editors.terminal import AleTypist, EmacsTypist, NeovimTypist
from support import ROOT, need, run

NEOVIMS = {"neovim-0.7": launching.old_neovim, "neovim-0.11": launching.new_neovim}
pytestmark = pytest.mark.usefixtures("examples")


def install_repository(packages):
    """What a clone has for Vim, where a plug-in manager would put it."""
    for name in ("plugin", "doc", "editors/vim"):
        shutil.copytree(ROOT / name, packages / "pack/plugins/start/refer-ls" / name, symlinks=True)


def begin_paper(typist):
    typist.open("new.ms")
    typist.type(".R1\ndatabase references.ref\n.R2\nÜber één. More")


@pytest.mark.parametrize("editor", [*NEOVIMS, "vim-ale"])
def test_the_repository_is_a_vim_package(home, request, editor):
    if editor in NEOVIMS:
        install_repository(home / ".local/share/nvim/site")
        typist = NeovimTypist(NEOVIMS[editor](), has_plugin=False)
    else:
        install_repository(home / ".vim")
        typist = AleTypist(has_plugin=False)
    request.addfinalizer(typist.close)
    begin_paper(typist)
    typist.command("normal! 0w")
    typist.command("ReferCite nowhere")
    typist.see("no record has nowhere")
    typist.cite("Wirth 1971", words="pascal wirth")
    typist.see(".]")
    assert typist.saved("new.ms").endswith(".R2\nÜber één.\n.[\nwirth programming 1971\n.]\nMore\n")
    typist.command("help :ReferCite")
    typist.see("List up to 50 records")
    if editor in NEOVIMS:
        typist.command("checkhealth refer_ls")
        typist.see(f"Running in {Path.cwd()}"[:40])
        assert "ERROR" not in typist.screen()
        typist.command("bwipeout! | let g:refer_ls_command = ['nothing'] | checkhealth refer_ls")
        typist.see("nothing is not installed")


def test_the_help_tags_are_up_to_date_in_both_runtime_paths():
    shutil.copytree(ROOT / "doc", "doc", ignore=shutil.ignore_patterns("tags"))
    run(need("vim", "vim"), "-u", "NONE", "-i", "NONE", "-es", "-c", "helptags doc", "-c", "quit")
    assert Path("doc/tags").read_text() == (launching.VIM_PLUGIN / "doc/tags").read_text()


def test_emacs_installs_the_package(request):
    form = f'(progn (package-initialize) (package-install-file "{launching.EMACS_PACKAGE}/refer-ls.el"))'
    done = run(*launching.emacs_command(has_plugin=False), "--batch", "--eval", form)
    assert done.returncode == 0 and b"Warning" not in done.stderr, done.stderr.decode()
    typist = EmacsTypist(has_plugin=False)
    request.addfinalizer(typist.close)
    shutil.copy("references.ref", "papers")
    typist.open("papers")
    begin_paper(typist)
    typist.press("C-a", "M-f", "M-f", "C-c", "[")
    typist.see("Ritchie")
    # Two records have the first word, so the list comes again.
    typist.type("wirth\n")
    typist.until("a shorter list", lambda: "Ritchie" not in typist.screen() and "Pascal" in typist.screen())
    typist.type(" pascal\n")
    typist.see(".]")
    assert typist.saved("new.ms").rstrip().endswith(".R2\nÜber één.\n.[\nwirth programming 1971\n.]\nMore")
