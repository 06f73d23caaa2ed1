"""What the Vim and Emacs files do besides starting the server."""

import json
import shutil
from pathlib import Path

import pytest

from support import ROOT, write_files

VIMS = ["neovim-0.7", "neovim-0.11", "vim-ale"]
RECORD = "%A Ann Author\n%T A Title\nthat goes on\n%D 1999\n"
# For each file: its content, Vim's file type and Emacs's mode.
FILES = {
    "empty.ms": ("", "nroff", "nroff-mode"),
    "late.ms": ("Text\n" * 9 + ".[\nkey\n.]\n", "nroff", "nroff-mode"),
    "paper.mom": (".TITLE x\n", "nroff", "nroff-mode"),
    "paper.tr": (".sp\n", "nroff", "nroff-mode"),
    "paper.roff": (".sp\n", "nroff", "nroff-mode"),
    "late.mm": ("Text\n" * 30 + ".[\nkey\n.]\n", "nroff", "nroff-mode"),
    "empty.ref": ("", "refer", "refer-ls-database-mode"),
    "papers.refer": (RECORD, "refer", "refer-ls-database-mode"),
    "papers.bib": (RECORD, "refer", "refer-ls-database-mode"),
    "papers": ("# mine\n\n" + RECORD, "refer", "refer-ls-database-mode"),
    "tex.bib": ("%A comment\n%D another\n@book{key, title={T}}\n", "bib", "bibtex-mode"),
    "empty.mm": ("", "nroff", "nroff-mode"),
    "listing.mm": ("/* a listing */\n#include <stdio.h>\n.P\n", "nroff", "nroff-mode"),
    "prose.ms": ("A chapter with no request (yet);\nit goes on.\n", "nroff", "nroff-mode"),
    "paper.me": (".pp\nx = 1\n", "nroff", "nroff-mode"),
    "READ.me": ("Unpack it and run make.\n...\n", "text", "text-mode"),
    "code.mm": ("#import <Foundation/Foundation.h>\n", "objcpp", "objc-mode"),
    "licensed.mm": ("// Licence\n" * 30 + "#import <Foundation/Foundation.h>\n", "objcpp", "objc-mode"),
    "script.ms": ("x = [1, 2];\n", "xmath", "prog-mode"),
    "max.ms": ("/*\n.Net is needed\n*/\nfn f = box()\n", "xmath", "prog-mode"),
    "machine.ref": ("REFINEMENT Lift\nEND\n", "b", None),
}
FILE_TYPES = "map({}, {{_, name -> [execute('edit ' . name), &filetype][1]}})"


@pytest.mark.parametrize("editor", VIMS)
def test_vim_file_types(drive, editor):
    write_files({name: content for name, (content, _, _) in FILES.items()})
    found = drive(editor, "other", "evaluate", commands=[], expression=FILE_TYPES.format(list(FILES)))
    assert dict(zip(FILES, found, strict=True)) == {name: each[1] for name, each in FILES.items()}


def test_emacs_modes(drive):
    write_files({name: content for name, (content, _, _) in FILES.items()})
    modes = {name: mode for name, (_, _, mode) in FILES.items() if mode}
    names = " ".join(map(json.dumps, modes))
    expression = f"(vconcat (mapcar (lambda (name) (find-file name) major-mode) '({names})))"
    assert drive("emacs-eglot", "other", "evaluate", expression=expression) == list(modes.values())


@pytest.mark.parametrize("editor", VIMS)
def test_vim_colours_a_database(drive, editor):
    write_files({"papers.ref": RECORD + "%K k\\(:ey\n\n# note\n"})
    places = [[1, 1], [1, 4], [2, 1], [3, 1], [4, 4], [5, 4], [5, 5], [7, 3]]
    expression = f"map({places}, {{_, at -> synIDattr(synID(at[0], at[1], 1), 'name')}})"
    groups = ["Field", "Author", "Field", "Title", "Date", "Key", "Escape", "Comment"]
    found = drive(editor, "papers.ref", "evaluate", commands=[], expression=expression)
    assert found == [f"refer{group}" for group in groups]


def test_emacs_colours_a_database(drive):
    write_files({"papers.ref": RECORD})
    faces = "(vconcat (mapcar (lambda (at) (get-text-property at 'face)) '(1 4 18)))"
    found = drive("emacs-eglot", "papers.ref", "evaluate", expression=f"(progn (font-lock-ensure) {faces})")
    assert found == ["font-lock-keyword-face", "font-lock-variable-name-face", "font-lock-string-face"]


@pytest.mark.parametrize("editor", VIMS)
def test_vim_compiler(drive, examples, editor):
    Path("draft.ms").rename("my draft.ms")
    expression = "map(getqflist(), {_, each -> [bufname(each.bufnr), each.lnum, each.type, each.valid]})"
    commands = ["compiler refer-ls", "silent make"]
    assert drive(editor, "my draft.ms", "evaluate", commands=commands, expression=expression) == [
        ["my draft.ms", line, kind, 1] for line, kind in [(8, "e"), (12, "e"), (16, "w")]
    ]


@pytest.mark.parametrize("editor", [*VIMS, "emacs-eglot"])
def test_settings_reach_the_server(drive, examples, editor):
    if editor in VIMS:
        before = "let g:refer_ls_settings = {'ignore': ['not-portable']}"
    else:
        before = '(setq refer-ls-settings \'(:ignore ["not-portable"]))'
    assert sorted(each[0] for each in drive(editor, "draft.ms", "diagnostics", before)) == [8, 12]


@pytest.mark.parametrize("editor", VIMS[:2])
def test_a_lens_lists_the_citations_in_neovim(drive, work, editor):
    paper = ".R1\ndatabase papers.ref\n.R2\nOne\n.[\nauthor\n.]\nTwo\n.[\ntitle 1999\n.]\n"
    write_files({"papers.ref": RECORD + "\n%T No Date\n", "paper.ms": paper})
    assert drive(editor, "papers.ref", "lens", line=1) == [["paper.ms", 6], ["paper.ms", 10]]


def test_the_emacs_package_compiles_without_a_warning(drive):
    shutil.copy(ROOT / "editors/emacs/refer-ls.el", ".")
    expression = (
        '(progn (require \'bytecomp) (setq byte-compile-error-on-warn t) (byte-compile-file "refer-ls.el"))'
    )
    assert drive("emacs-eglot", "other", "evaluate", expression=expression) is True
