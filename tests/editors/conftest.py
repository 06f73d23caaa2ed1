"""Real editors with the shipped files. Each carries out one plan through its script in drivers/."""

import json
import os
import shlex
import shutil
import subprocess
from functools import partial
from pathlib import Path

import pytest

from support import BIN, ROOT, lacking, need

DRIVERS = Path(__file__).parent / "drivers"
PLUGIN = ROOT / "editors/vim"
# Neovim's own client and completion, as someone without the plug-in would start them.
BARE_NEOVIM = (
    "lua vim.lsp.buf_attach_client(0, vim.lsp.start_client({cmd = {'refer-ls'}}));"
    "vim.bo.omnifunc = 'v:lua.vim.lsp.omnifunc'"
)


def pytest_itemcollected(item):
    """An editor is slow to start, and one test may start several."""
    item.add_marker(pytest.mark.timeout(900))
    item.add_marker(pytest.mark.slow)


def installed(path):
    found = ROOT / ".tools" / path
    return found if found.exists() else lacking(f".tools/{path}", ".ci/install-editors")


def neovim(program, file, before, bare=False):
    setup = ["-c", BARE_NEOVIM] if bare else ["--cmd", f"let &runtimepath .= ',{PLUGIN}'"]
    options = ["--headless", "-u", "NORC", "-i", "NONE", "-n", "--cmd", before or "echo"]
    return [program, *options, *setup, "-S", DRIVERS / "neovim.lua", file]


def old_neovim(file, before, bare=False):
    program = need("nvim", "neovim")
    if b"NVIM v0.7." not in subprocess.check_output([program, "--version"]):
        lacking("Neovim 0.7", "Debian 12's package neovim")
    return neovim(program, file, before, bare)


def new_neovim(file, before):
    return neovim(installed("neovim/bin/nvim"), file, before)


def vim_with_ale(file, before):
    if not Path("/usr/share/vim-ale").is_dir():
        lacking("ALE", "the package vim-ale")
    vimrc = Path.home() / "vimrc"
    lines = ["set nocompatible encoding=utf-8 nomore", f"let &runtimepath .= ',{PLUGIN}'", "packadd! ale"]
    vimrc.write_text("\n".join([*lines, "filetype plugin on", "syntax on", before or "", ""]))
    vim = [need("vim", "vim"), "-u", str(vimrc), "-i", "NONE", "-n", "-S", str(DRIVERS / "ale.vim"), file]
    return [need("script", "bsdutils"), "-qec", shlex.join(vim), "/dev/null"]


def emacs_with_eglot(file, before):
    program = need("emacs", "emacs-nox")
    if not list(Path("/usr/share/emacs/site-lisp/elpa").glob("eglot-*")):
        lacking("eglot", "the package elpa-eglot")
    return [program, "--batch", "-L", ROOT / "editors/emacs", "-l", DRIVERS / "eglot.el"]


COMMANDS = {
    "neovim-0.7": old_neovim,
    "neovim-0.7-bare": partial(old_neovim, bare=True),
    "neovim-0.11": new_neovim,
    "vim-ale": vim_with_ale,
    "emacs-eglot": emacs_with_eglot,
}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """None of the user's own editor settings."""
    folder = tmp_path / "home"
    folder.mkdir()
    monkeypatch.setenv("HOME", str(folder))
    for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "VIMINIT"):
        monkeypatch.delenv(name, raising=False)
    return folder


@pytest.fixture
def examples(work):
    for name in ("paper.ms", "draft.ms", "references.ref"):
        shutil.copy(ROOT / "examples" / name, work)


@pytest.fixture
def tool():
    """The path of something that .ci/install-editors puts under .tools."""
    return installed


@pytest.fixture
def drive(tmp_path):
    """Open a file in an editor and carry out an action. `before` is a line of the user's configuration."""

    def run(editor, file, action, before=None, **plan):
        result = tmp_path / "result.json"
        result.unlink(missing_ok=True)
        environment = os.environ | {
            "PLAN": json.dumps({"file": file, "action": action, "before": before or "nil", **plan}),
            "RESULT": str(result),
            "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
            "LC_ALL": "C.UTF-8",
            "TERM": "ansi",
        }
        # Vim leaves when its input ends, so the pipe stays open.
        reader, writer = os.pipe()
        with open(reader), open(writer, "w"):
            command = COMMANDS[editor](file, before)
            done = subprocess.run(command, env=environment, stdin=reader, capture_output=True, timeout=180)
        assert result.exists(), done
        seen = json.loads(result.read_text())
        assert "error" not in seen, seen["error"]
        return seen["value"]

    return run
