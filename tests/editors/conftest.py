"""Real editors with the shipped files. `keyboard` types in one, and `drive` runs its script in drivers/."""

import json
import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from editors import launching
from editors.terminal import TERMINAL_EDITORS
from editors.workbench import CodeServer, WorkbenchTypist, packed_extension
from support import BIN, ROOT, need

DRIVERS = Path(__file__).parent / "drivers"
# Neovim's own client and completion, as someone without the plug-in would start them.
BARE_NEOVIM = (
    "lua vim.lsp.buf_attach_client(0, vim.lsp.start_client({cmd = {'refer-ls'}}));"
    "vim.bo.omnifunc = 'v:lua.vim.lsp.omnifunc'"
)


def pytest_itemcollected(item):
    """An editor is slow to start, and one test may start several."""
    item.add_marker(pytest.mark.timeout(900))
    item.add_marker(pytest.mark.slow)


def headless_neovim(program, file, before, bare=False):
    command = launching.neovim_command(program, [before or "echo"], has_plugin=not bare)
    if bare:
        command += ["-c", BARE_NEOVIM]
    return [*command, "--headless", "-S", DRIVERS / "neovim.lua", file]


def scripted_vim(file, before):
    vim = [*launching.vim_command([before or ""]), "-S", DRIVERS / "ale.vim", file]
    return [need("script", "bsdutils"), "-qec", shlex.join(map(str, vim)), "/dev/null"]


COMMANDS = {
    "neovim-0.7": lambda file, before: headless_neovim(launching.old_neovim(), file, before),
    "neovim-0.7-bare": lambda file, before: headless_neovim(launching.old_neovim(), file, before, bare=True),
    "neovim-0.11": lambda file, before: headless_neovim(launching.new_neovim(), file, before),
    "vim-ale": scripted_vim,
    "emacs-eglot": lambda file, before: [*launching.emacs_command(), "--batch", "-l", DRIVERS / "eglot.el"],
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
    return launching.installed


@pytest.fixture(scope="session")
def vsix(tmp_path_factory):
    return packed_extension(tmp_path_factory.mktemp("vsix"))


@pytest.fixture
def programs(tmp_path):
    """The only folder on VS Code's PATH, so that each test decides which server there is to find."""
    folder = tmp_path / "bin"
    folder.mkdir()
    return folder


@pytest.fixture
def code_server(vsix, programs, tmp_path):
    server = CodeServer(vsix, programs, tmp_path)
    yield server
    server.stop()


@pytest.fixture
def keyboard(request):
    """Start an editor, "vscode" or one of `TERMINAL_EDITORS`, in the current folder, and give its `Typist`.

    `configuration` is lines of the user's own, for a terminal editor.
    """

    def start(editor, configuration=()):
        if editor == "vscode":
            (request.getfixturevalue("programs") / "refer-ls").symlink_to(BIN / "refer-ls")
            typist = WorkbenchTypist(request.getfixturevalue("code_server").start())
        else:
            typist = TERMINAL_EDITORS[editor](configuration)
        request.addfinalizer(typist.close)
        return typist

    return start


@pytest.fixture
def drive(tmp_path):
    """Open a file in an editor and carry out an action. `before` is a line of the user's configuration."""

    def run(editor, file, action, before=None, **plan):
        result = tmp_path / "result.json"
        result.unlink(missing_ok=True)
        environment = launching.environment() | {
            "PLAN": json.dumps({"file": file, "action": action, "before": before or "nil", **plan}),
            "RESULT": str(result),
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
