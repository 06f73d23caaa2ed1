"""The .vsix, installed in code-server and used through Chromium. The steps are in drivers/vscode.mjs."""

import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from editors.workbench import EXTENSION, driver_command
from refer_engine import __version__
from refer_engine.project.config import KEYS
from styled import need_styles
from support import BIN, ROOT, need, run, write_files


@pytest.fixture
def vscode(code_server, tmp_path):
    def play(scenario, file, settings=None, is_trusted=True, **plan):
        plan |= code_server.start(settings, is_trusted) | {"scenario": scenario, "file": file}
        done = subprocess.run(driver_command("vscode.mjs", plan), capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, f"{done.stderr}\nSee {tmp_path}/failure.png"

    return play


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


def test_choosing_a_citation_style(vscode, examples):
    need_styles()
    vscode("styles", "paper.ms", {"refer-ls.server.path": str(BIN / "refer-ls")})
    assert Path("refer.toml").read_text() == 'style = "nature-physics"\n'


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
    assert set(KEYS) <= {name.split(".")[1] for name in settings}
    manual = "".join(
        (ROOT / f"docs/{page}.md").read_text() for page in ("editors", "server", "projects", "building")
    )
    assert [name for name in settings if f"`{name.removeprefix('refer-ls.')}`" not in manual] == []
