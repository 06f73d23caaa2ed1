"""The commands that start each terminal editor with the shipped files, as docs/editors.md sets them up."""

import os
import subprocess
from pathlib import Path

from support import BIN, ROOT, lacking, need

VIM_PLUGIN = ROOT / "editors/vim"
EMACS_PACKAGE = ROOT / "editors/emacs"


def installed(path):
    """The path of something that .ci/install-editors puts under .tools."""
    found = ROOT / ".tools" / path
    return found if found.exists() else lacking(f".tools/{path}", ".ci/install-editors")


def environment():
    return os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}


def old_neovim():
    program = need("nvim", "neovim")
    if b"NVIM v0.7." not in subprocess.check_output([program, "--version"]):
        lacking("Neovim 0.7", "Debian 12's package neovim")
    return program


def new_neovim():
    return installed("neovim/bin/nvim")


def neovim_command(program, configuration, has_plugin=True):
    command = [program, "-u", "NORC", "-i", "NONE", "-n"]
    if has_plugin:
        command += ["--cmd", f"let &runtimepath .= ',{VIM_PLUGIN}'"]
    for line in configuration:
        command += ["--cmd", line]
    return command


def vim_command(configuration, has_plugin=True):
    if not Path("/usr/share/vim-ale").is_dir():
        lacking("ALE", "the package vim-ale")
    lines = [
        "set nocompatible encoding=utf-8 nomore",
        f"let &runtimepath .= ',{VIM_PLUGIN}'" if has_plugin else "",
        "packadd! ale",
        "filetype plugin on",
        "syntax on",
        *configuration,
    ]
    vimrc = Path.home() / "vimrc"
    vimrc.write_text("\n".join(lines) + "\n")
    return [need("vim", "vim"), "-u", vimrc, "-i", "NONE", "-n"]


def emacs_command(has_plugin=True):
    program = need("emacs", "emacs-nox")
    if not list(Path("/usr/share/emacs/site-lisp/elpa").glob("eglot-*")):
        lacking("eglot", "the package elpa-eglot")
    return [program, "-L", EMACS_PACKAGE] if has_plugin else [program]
