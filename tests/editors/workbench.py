"""VS Code: the .vsix, installed in code-server and used through Chromium."""

import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

from editors.launching import installed
from editors.typist import Typist
from support import ROOT, lacking, need, run, write_files

EXTENSION = ROOT / "editors/vscode"
DRIVERS = Path(__file__).parent / "drivers"
SETTINGS = {
    "workbench.startupEditor": "none",
    "workbench.colorTheme": "Default Light Modern",
    "security.workspace.trust.startupPrompt": "never",
    "files.autoSave": "off",
    "git.enabled": False,
    "breadcrumbs.enabled": False,
    "editor.minimap.enabled": False,
    "editor.fontFamily": "DejaVu Sans Mono",
    "editor.cursorBlinking": "solid",
    "editor.hover.above": False,
    "editor.occurrencesHighlight": "off",
    "editor.renderLineHighlight": "none",
    "editor.lightbulb.enabled": "off",
    "editor.stickyScroll.enabled": False,
}


def packed_extension(folder):
    if not (EXTENSION / "build/ready").exists():
        lacking("the extension's dependencies", "make vsix")
    # Packing takes many seconds, and CI has just done it.
    built = ROOT / "dist/refer-ls.vsix"
    folders = [ROOT / "engine", ROOT / "refer_ls"]
    folders += [EXTENSION / each for each in ("src", "preview", "languages", "server")]
    sources = [*EXTENSION.iterdir(), *(path for folder in folders for path in folder.rglob("*.*"))]
    changed = max(path.stat().st_mtime for path in sources if path.suffix != ".pyc")
    if built.exists() and built.stat().st_mtime > changed:
        return built
    package = folder / "refer-ls.vsix"
    done = run(need("node", "nodejs"), EXTENSION / "package.mjs", package)
    assert done.returncode == 0, done.stderr.decode()
    return package


class CodeServer:
    """`programs` is the only folder on its PATH, and `folder` gets its settings and logs."""

    def __init__(self, vsix, programs, folder):
        self._vsix, self._programs, self._folder = vsix, programs, folder
        self._process = None

    def start(self, settings=None, is_trusted=True):
        """Gives what a script in drivers/ needs in order to open the current folder."""
        node, chromium = need("node", "nodejs"), need("chromium", "chromium")
        tools = installed("code-server/installed").parent
        entry = [node, tools / "node_modules/code-server/out/node/entry.js", "--disable-telemetry"]
        entry += ["--user-data-dir", self._folder / "data", "--extensions-dir", self._folder / "extensions"]
        # A login shell would put the usual folders back on the PATH.
        environment = {
            "HOME": os.environ["HOME"],
            "PATH": str(self._programs),
            "EXTENSIONS_GALLERY": "{}",
            "VSCODE_CLI": "1",
        }
        # In a browser, VS Code takes a program's path from the machine's settings, and only by a race from
        # the user's.
        chosen = json.dumps(SETTINGS | (settings or {}))
        write_files({f"data/{owner}/settings.json": chosen for owner in ("User", "Machine")}, self._folder)
        subprocess.run([*entry, "--install-extension", self._vsix], env=environment, check=True, timeout=180)
        entry += ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy", "--disable-update-check"]
        if is_trusted:
            entry.append("--disable-workspace-trust")
        log = self._folder / "code-server.log"
        with log.open("w") as output:
            self._process = subprocess.Popen(
                entry, env=environment, stdout=output, stderr=output, start_new_session=True
            )
        return {"folder": Path.cwd(), "address": _address_in(log), "tools": tools, "chromium": chromium}

    def stop(self):
        if self._process:
            os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()


def _address_in(log):
    deadline = time.monotonic() + 120
    while not (found := re.search(r"listening on http://(127\.0\.0\.1:\d+)/", log.read_text())):
        assert time.monotonic() < deadline, log.read_text()
        time.sleep(0.05)
    return found[1]


def driver_command(script, plan):
    return [need("node", "nodejs"), DRIVERS / script, json.dumps(plan, default=str)]


class WorkbenchTypist(Typist):
    def __init__(self, plan):
        self._driver = subprocess.Popen(
            driver_command("keyboard.mjs", plan), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def call(self, method, *arguments):
        """Run a method of drivers/workbench.mjs."""
        print(json.dumps([method, *arguments]), file=self._driver.stdin, flush=True)
        answer = json.loads(self._driver.stdout.readline())
        assert "error" not in answer, answer["error"]
        return answer.get("value")

    def screen(self):
        return self.call("screen")

    def press(self, *keys):
        for key in keys:
            self.call("press", key)

    def type_in_line(self, text):
        self.call("type", text)

    def open(self, name):
        Path(name).touch()
        self.call("openFile", name)
        if name.endswith(".ref"):
            self.see_language("refer database")
        else:
            self.see_language("troff with refer")
            # This status item comes with the server's first answer about a document.
            self.call("see", "#refer-ls\\.refer-ls\\.databases")
        self.press("Control+Home")

    def see_language(self, name):
        self.call("see", "#status\\.editor\\.mode", name)

    def save(self):
        self.press("Control+s")

    def go_to_end_of_line(self, number):
        self.call("goTo", number, 1)
        self.press("End")

    def stop_at_suggestion(self, offered):
        self.call("seeSuggestion", offered)

    def complete(self, inserted, offered):
        self.choose(offered)
        self.see(inserted)

    def choose(self, offered):
        self.call("suggest", offered)
        self.press("Tab")

    def fix(self, title):
        self.call("fix", title)

    def paste(self, text):
        self.call("paste", text)

    def cite(self, offered):
        self.call("command", "Refer: Insert Citation")
        self.call("see", ".quick-input-list .monaco-list-row", offered)
        self.press("Enter")

    def build(self):
        self.call("command", "Refer: Typeset to PDF")

    def replace_line(self, text):
        self.press("Home", "Shift+End")
        self.type_in_line(text)

    def close(self):
        self._driver.stdin.close()
        self._driver.stdout.close()
        self._driver.wait(60)
