"""The .vsix, installed in code-server and used through Chromium. The steps are in drivers/vscode.mjs."""

import json
import os
import re
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest

from refer_engine import __version__
from refer_engine.project.config import KEYS
from support import BIN, ROOT, lacking, need, run, write_files

EXTENSION = ROOT / "editors/vscode"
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


@pytest.fixture(scope="module")
def vsix(tmp_path_factory):
    if not (EXTENSION / "build/ready").exists():
        lacking("the extension's dependencies", "make vsix")
    # Packing takes many seconds, and CI has just done it.
    built = ROOT / "dist/refer-ls.vsix"
    folders = [
        ROOT / "engine",
        ROOT / "refer_ls",
        *(EXTENSION / each for each in ("src", "languages", "server")),
    ]
    sources = [*EXTENSION.iterdir(), *(path for folder in folders for path in folder.rglob("*.*"))]
    changed = max(path.stat().st_mtime for path in sources if path.suffix != ".pyc")
    if built.exists() and built.stat().st_mtime > changed:
        return built
    package = tmp_path_factory.mktemp("vsix") / "refer-ls.vsix"
    done = run(need("node", "nodejs"), EXTENSION / "package.mjs", package)
    assert done.returncode == 0, done.stderr.decode()
    return package


@pytest.fixture
def programs(tmp_path):
    """The only folder on VS Code's PATH, so that each test decides which server there is to find."""
    folder = tmp_path / "bin"
    folder.mkdir()
    return folder


@pytest.fixture
def vscode(vsix, tool, programs, tmp_path, work):
    node, chromium = need("node", "nodejs"), need("chromium", "chromium")
    tools = tool("code-server/installed").parent
    entry = [node, tools / "node_modules/code-server/out/node/entry.js", "--disable-telemetry"]
    entry += ["--user-data-dir", tmp_path / "data", "--extensions-dir", tmp_path / "extensions"]
    # A login shell would put the usual folders back on the PATH.
    environment = {
        "HOME": os.environ["HOME"],
        "PATH": str(programs),
        "EXTENSIONS_GALLERY": "{}",
        "VSCODE_CLI": "1",
    }

    def play(scenario, file, settings=None, is_trusted=True, **plan):
        write_files({"data/User/settings.json": json.dumps(SETTINGS | (settings or {}))}, tmp_path)
        subprocess.run([*entry, "--install-extension", vsix], env=environment, check=True, timeout=180)
        options = [
            "--bind-addr",
            "127.0.0.1:0",
            "--auth",
            "none",
            "--disable-proxy",
            "--disable-update-check",
        ]
        options += ["--disable-workspace-trust"] * is_trusted
        log = tmp_path / "code-server.log"
        with log.open("w") as output:
            server = subprocess.Popen(
                [*entry, *options], env=environment, stdout=output, stderr=output, start_new_session=True
            )
        try:
            plan |= {"scenario": scenario, "file": file, "folder": work, "address": address_in(log)}
            plan |= {"tools": tools, "chromium": chromium}
            driver = [node, ROOT / "tests/editors/drivers/vscode.mjs", json.dumps(plan, default=str)]
            done = subprocess.run(driver, capture_output=True, text=True, timeout=600)
            assert done.returncode == 0, f"{done.stderr}\nSee {tmp_path}/failure.png"
        finally:
            os.killpg(server.pid, signal.SIGKILL)
            server.wait()

    return play


def address_in(log):
    deadline = time.monotonic() + 120
    while not (found := re.search(r"listening on http://(127\.0\.0\.1:\d+)/", log.read_text())):
        assert time.monotonic() < deadline, log.read_text()
        time.sleep(0.05)
    return found[1]


def recording_server(path, starts):
    """The installed refer-ls, behind a script that notes each start."""
    path.write_text(f'#!/bin/sh\necho "${{1:-server}}" >>"{starts}"\nexec "{BIN}/refer-ls" "$@"\n')
    path.chmod(0o755)
    return str(path)


def test_writing_with_the_bundled_server(vscode, examples, programs, work):
    (programs / "python3").symlink_to(Path(sys.executable).resolve())
    trap = f"open({str(work / 'imported')!r}, 'w')\n"
    write_files({"refer_ls/__init__.py": trap, "pygls.py": trap, "sitecustomize.py": trap})
    vscode("writing", "draft.ms")
    assert not (work / "imported").exists()
    assert not run(need("refer", "groff"), "draft.ms").stderr


def test_commands_with_the_server_in_the_settings(vscode, examples, programs, tmp_path):
    pdftotext, groff = need("pdftotext", "poppler-utils"), Path(need("groff", "groff"))
    for program in groff.parent.iterdir():
        if program.name in ("groff", "soelim", "grog", "troff", "preconv", "tbl", "gropdf", "perl"):
            (programs / program.name).symlink_to(program)
    recording_server(programs / "refer-ls", tmp_path / "unwanted")
    write_files(
        {
            "refer.toml": 'options = ["-ep", "references.ref", "-f7"]\ndatabases = ["more.bib"]\n',
            "more.bib": "%A Zoë Newcomer\n%T Late Additions\n%D 2001\n",
            "book.ms": ".PP\nBoxes and glue. More text.\n.so chapter.ms\n",
            "chapter.ms": "Café\n.[\nnewcomer\n.]\n.TS\nl l.\ncell\tby cell\n.TE\n.[\n$LIST$\n.]\n",
            "memo.mm": '.\\" A memorandum\n.P\nText\n',
            "code.mm": "#import <Foundation/Foundation.h>\n",
            "tex.bib": "%A comment\n%D another\n@book{key, title={T}}\n",
        }
    )
    named = recording_server(tmp_path / "named", tmp_path / "starts")
    vscode("commands", "book.ms", {"refer-ls.server.path": named})
    assert not (tmp_path / "unwanted").exists()
    text = " ".join(run(pdftotext, "-layout", "book.pdf", "-").stdout.decode().split())
    assert (
        re.search(r"Café.*cell by cell.*7\. Donald E\. Knuth.*8\. Zoë Newcomer", text) and "l l." not in text
    )


def test_an_untrusted_workspace_chooses_no_program(vscode, examples, programs, tmp_path, work):
    """The document has the `troff` id of another extension, and the server is the one on the PATH."""
    recording_server(programs / "refer-ls", tmp_path / "starts")
    chosen = recording_server(work / "chosen", tmp_path / "unwanted")
    language = {"id": "troff", "aliases": ["Another troff"], "extensions": [".t"]}
    other = {"name": "other", "publisher": "test", "version": "1.0.0", "engines": {"vscode": "*"}}
    write_files(
        {
            "work/.vscode/settings.json": json.dumps({"refer-ls.server.path": chosen}),
            "data/User/keybindings.json": json.dumps([{"key": "f8", "command": "refer-ls.typeset"}]),
            "extensions/other/package.json": json.dumps(other | {"contributes": {"languages": [language]}}),
        },
        tmp_path,
    )
    Path("draft.ms").rename("draft.t")
    vscode("untrusted", "draft.t", is_trusted=False)
    assert (tmp_path / "starts").exists() and not (tmp_path / "unwanted").exists()


def test_without_python_it_says_what_to_install(vscode, examples, programs):
    vscode("pythonless", "draft.ms", python=Path(sys.executable).resolve(), link=programs / "python3")


def test_the_bundle_is_pure_python_and_complete(vsix, examples, tmp_path):
    with zipfile.ZipFile(vsix) as package:
        assert not [name for name in package.namelist() if re.search(r"\.(so|pyd|dylib|pyc)\b", name)]
        package.extractall(tmp_path)
    launch = [sys.executable, "-I", "-S", tmp_path / "extension/server/launch.py"]
    write_files({"tex.bib": '@book{key, author={G{\\"o}del, Kurt}, title={T}, year=1931}\n'})
    write_files({"other.ris": "TY  - BOOK\nAU  - Author, Ann\nTI  - T\nER  - \n"})
    for arguments in (["check", "draft.ms"], ["convert", "--to=refer", "tex.bib", "other.ris"]):
        expected = run("refer-ls", *arguments).stdout
        assert expected and run(*launch, *arguments).stdout == expected


def test_the_manifest_keeps_up_with_the_server():
    manifest = json.loads((EXTENSION / "package.json").read_text())
    settings = manifest["contributes"]["configuration"]["properties"]
    assert manifest["version"] == __version__
    assert {f"refer-ls.{key}" for key in KEYS} <= settings.keys()
    manual = "".join((ROOT / f"docs/{page}.md").read_text() for page in ("editors", "server", "projects"))
    assert [name for name in settings if f"`{name.removeprefix('refer-ls.')}`" not in manual] == []
