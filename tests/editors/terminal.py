"""Vim, Neovim and Emacs in a terminal of their own, which is a tmux server."""

import re
import subprocess
import tempfile
from pathlib import Path

from editors import launching
from editors.typist import Typist
from support import need, write_files


class TerminalTypist(Typist):
    def __init__(self, command):
        # The name of a socket has to be short, which pytest's folders are not.
        self._folder = tempfile.TemporaryDirectory()
        self._tmux = [need("tmux", "tmux"), "-u", "-f", "/dev/null", "-S", f"{self._folder.name}/socket"]
        self._last_typed = ""
        self._run("new-session", "-d", "-x", "140", "-y", "60", "-c", Path.cwd(), *command)

    def _run(self, *arguments):
        command = [*self._tmux, *map(str, arguments)]
        return subprocess.check_output(command, env=launching.environment(), encoding="utf-8", timeout=60)

    def screen(self):
        return self._run("capture-pane", "-p")

    def press(self, *keys):
        self._run("send-keys", *keys)

    def type_in_line(self, text):
        self._last_typed = text
        # As bytes, since tmux has its own use for a final semicolon.
        if text:
            self._run("send-keys", "-H", *text.encode().hex(" ").split())

    def paste(self, text):
        self._run("set-buffer", text, ";", "paste-buffer", "-p")

    def before_cursor(self):
        *lines, place = self._run(
            "capture-pane", "-p", ";", "display", "-p", "#{cursor_x} #{cursor_y}"
        ).splitlines()
        column, row = map(int, place.split())
        return lines[row].ljust(column)[:column]

    def complete(self, inserted, offered):
        # Keys that come before the answer call the completion off, and the line may be like an earlier one.
        self.until("the typed text", lambda: self.before_cursor().endswith(self._last_typed))
        self.press(*self.completion_keys)
        self.until(repr(inserted), lambda: self.before_cursor().endswith(inserted))

    def close(self):
        self._run("kill-server")
        self._folder.cleanup()


class VimTypist(TerminalTypist):
    """It stays in insert mode. The status line says what a test has to wait for."""

    completion_keys = ("C-x", "C-o")

    @staticmethod
    def status_line(is_served):
        return f"let &statusline = '<%t %{{mode()}} served=%{{{is_served}}}> line %l' | set laststatus=2"

    def command(self, line):
        self.press("C-\\", "C-n")
        self.type_in_line(f":{line}")
        self.press("Enter")

    def open(self, name):
        self.see(" served=")
        self.command(f"edit {name}")
        self.see(f"<{name} n served=1>")
        self.type_in_line("gg0i")

    def save(self):
        self.command("write")
        self.type_in_line("A")

    def go_to_end_of_line(self, number):
        self.command(number)
        self.type_in_line("A")

    def choose(self, offered):
        self.press(*self.completion_keys)
        self.see("match 1 of")
        self.see(offered)
        self.press("C-y")

    def fix(self, title):
        self.command(self.code_action)
        self._pick(title)

    def cite(self, offered, words=""):
        self.command(f"ReferCite {words}")
        self._pick(offered)

    def build(self):
        self.command("ReferBuild")

    def resume(self):
        self.type_in_line("a")

    def _pick(self, title):
        self.see(title)
        self.see("Type number")
        self.type_in_line(re.search(rf"(\d+)[:)] {re.escape(title)}", self.screen())[1])
        self.press("Enter")

    def replace_line(self, text):
        self.press("C-\\", "C-n")
        self.type_in_line(f"S{text}")


class NeovimTypist(VimTypist):
    code_action = "lua vim.lsp.buf.code_action()"

    def __init__(self, program, configuration=(), has_plugin=True):
        status_line = self.status_line('&omnifunc != ""')
        redraw = "autocmd OptionSet omnifunc call timer_start(0, {-> execute('redrawstatus')})"
        super().__init__(launching.neovim_command(program, [status_line, redraw, *configuration], has_plugin))


class AleTypist(VimTypist):
    code_action = "ALECodeAction"

    def __init__(self, configuration=(), has_plugin=True):
        status_line = self.status_line('get(b:, "ale_linted") > 0')
        super().__init__(
            launching.vim_command(
                [status_line, "autocmd User ALELintPost redrawstatus", *configuration], has_plugin
            )
        )

    def cite(self, offered, words=""):
        self.command(f"ReferCite {words}")
        self.see(offered)
        self.press("Enter")


class EmacsTypist(TerminalTypist):
    completion_keys = ("C-M-i",)

    def __init__(self, configuration=(), has_plugin=True):
        command = [*launching.emacs_command(has_plugin), "-nw", "--no-splash"]
        # Compiling eglot in the background would take minutes, and show its warnings.
        write_files({".emacs.d/early-init.el": "(setq native-comp-deferred-compilation nil)"}, Path.home())
        for form in ["(require 'refer-ls)" if has_plugin else "nil", *configuration]:
            command += ["--eval", form]
        super().__init__(command)

    def _answer(self, text):
        self.type_in_line(text)
        self.press("Enter")

    def open(self, name):
        self.see("F1")
        self.press("C-x", "C-f")
        self._answer(name)
        self.until("eglot", lambda: re.search(rf"{re.escape(name)} .*\[eglot:", self.screen()))
        self.press("M-<")

    def save(self):
        self.press("C-x", "C-s")

    def go_to_end_of_line(self, number):
        self.press("M-g", "g")
        self._answer(str(number))
        self.press("C-e")

    def choose(self, offered):
        self.press(*self.completion_keys)
        self.see("*Completions*")
        self.see(offered)
        self.press("M-x")
        self._answer("switch-to-completions")
        self.press("Enter")
        self.until("the menu closed", lambda: "*Completions*" not in self.screen())

    def fix(self, title):
        self.press("M-x")
        self._answer("eglot-code-actions")
        self.see("Pick an action")
        self.type_in_line(title)
        self.press("Tab", "Enter")
        # Eglot asks before it edits a file that is not open.
        self.until("the edit", lambda: re.search(r"Proceed\?|Edit successful|Created", self.screen()))
        if "Proceed?" in self.screen():
            self.press("y")

    def cite(self, offered):
        self.press("C-c", "[")
        self.see("*Completions*")
        self.see(offered)
        self.press("M-v", "Enter")

    def build(self):
        self.press("C-c", "C-b")

    def replace_line(self, text):
        self.press("C-a", "C-k")
        self.type_in_line(text)


TERMINAL_EDITORS = {
    "neovim-0.7": lambda configuration: NeovimTypist(launching.old_neovim(), configuration),
    "neovim-0.11": lambda configuration: NeovimTypist(launching.new_neovim(), configuration),
    "vim-ale": AleTypist,
    "emacs-eglot": EmacsTypist,
}
