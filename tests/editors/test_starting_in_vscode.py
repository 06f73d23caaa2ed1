"""What VS Code does for someone who has no paper, no records or no Python yet."""

import json
import sys
from pathlib import Path

from editors.workbench import EXTENSION, WorkbenchTypist
from refer_engine.project.config import KEYS
from support import write_files

NOTICE = ".notification-list-item"
ROW = ".quick-input-list .monaco-list-row"


def test_no_python_then_no_records_then_a_new_paper(code_server, programs, request):
    """In one test, since VS Code is slow to start."""
    write_files({"own.ms": ".PP\nSee\n.[\nbyron\n.]\n"})
    typist = WorkbenchTypist(code_server.start())
    request.addfinalizer(typist.close)
    typist.call("openFile", "own.ms")
    typist.call("see", NOTICE, "needs Python 3.11")
    commands = ("Insert Citation", "Show Databases in Use", "Open Preview to the Side", "Typeset to PDF")
    for command in (*commands, "New Paper"):
        typist.call("command", "Notifications: Clear All Notifications")
        typist.call("seeNo", NOTICE)
        typist.call("command", f"Refer: {command}")
        typist.call("see", NOTICE, "needs Python 3.11")
        assert "not a troff document" not in typist.screen()

    (programs / "python3").symlink_to(Path(sys.executable).resolve())
    typist.call("command", "Refer: Insert Citation")
    typist.call("see", ROW, "Add a record")
    typist.press("Enter")
    typist.see_language("refer database")
    typist.see("Paste a BibTeX")
    typist.type("%A Ada Byron\n%T Notes\n%D 1843\n")
    assert typist.saved("references.ref") == "%A Ada Byron\n%T Notes\n%D 1843\n"
    typist.open("own.ms")
    typist.see("references.ref: 1 record")

    typist.call("command", "Refer: New Paper")
    typist.call("pick", "Berkeley")
    typist.call("see", NOTICE, "is there already")
    Path("references.ref").unlink()
    typist.call("command", "Refer: New Paper")
    typist.call("pick", "Berkeley")
    typist.call("see", '.monaco-editor.focused[data-uri$="/paper.me"]')
    assert Path("Makefile").exists()


def test_the_keys_of_refer_toml_can_be_set_for_each_folder():
    manifest = json.loads((EXTENSION / "package.json").read_text())
    settings = manifest["contributes"]["configuration"]["properties"]
    mirrored = {name: each.get("scope") for name, each in settings.items() if name.split(".")[1] in KEYS}
    # A workspace must not be able to choose a program unless it is trusted.
    assert mirrored.pop("refer-ls.typeset.groff", "machine-overridable") == "machine-overridable"
    assert set(mirrored.values()) == {"resource"}
