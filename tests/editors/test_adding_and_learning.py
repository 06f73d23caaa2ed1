"""Adding a reference by its DOI, and learning a build, in real editors."""

import json
from pathlib import Path

import pytest

from doi_server import DOI, serving
from editors.terminal import TERMINAL_EDITORS
from editors.workbench import WorkbenchTypist
from support import BIN, need, write_files

RECORD = "%A Ada Byron\n%T Notes\n%D 1843\n"


@pytest.mark.parametrize("editor", ["vscode", *TERMINAL_EDITORS])
def test_a_doi_in_a_citation(keyboard, editor, monkeypatch, programs, request):
    write_files({"paper.ms": f".R1\ndatabase refs.ref\n.R2\n.LP\nSee\n.[\n{DOI}\n.]\n", "refs.ref": RECORD})
    with serving(monkeypatch) as resolver:
        if editor == "vscode":
            # It is started with an environment of its own.
            address = f"http://127.0.0.1:{resolver.server_port}"
            (programs / "refer-ls").write_text(
                f'#!/bin/sh\nREFER_DOI_RESOLVER={address} exec {BIN}/refer-ls "$@"\n'
            )
            (programs / "refer-ls").chmod(0o755)
            typist = WorkbenchTypist(request.getfixturevalue("code_server").start())
            request.addfinalizer(typist.close)
        else:
            typist = keyboard(editor)
        typist.open("paper.ms")
        typist.go_to_end_of_line(7)
        assert not resolver.asked
        typist.fix(f"Fetch {DOI}")
        typist.until("the request", lambda: resolver.asked)
        typist.see("marsh2019grammar")


def test_vscode_learns_a_build_with_the_bundled_server(code_server, programs, request):
    for name, package in {"make": "make", "refer": "groff", "cat": "coreutils", "sed": "sed"}.items():
        (programs / name).symlink_to(need(name, package))
    (programs / "python3").symlink_to((BIN / "python").resolve())
    makefile = "out:\n\tcat paper.ms | refer -p `echo bib/x.ref | sed s,x,right,` > out\n"
    write_files({"doc/Makefile": makefile, "doc/paper.ms": ".LP\nSee\n.[\nbyron\n.]\n", "doc/out": ""})
    write_files({"doc/bib/right.ref": RECORD, "doc/bib/wrong.ref": RECORD + "%O Again\n"})
    typist = WorkbenchTypist(code_server.start() | {"file": "doc/paper.ms"})
    request.addfinalizer(typist.close)
    typist.call("see", ".statusbar-item", "2 records")
    typist.call("command", "Refer: Learn the Build")
    typist.see("It runs once")
    assert not Path("refer-learned.json").exists()
    typist.press("Enter")
    typist.see("noted 1 run of refer")
    typist.see("right.ref: 1 record")
    (run,) = json.loads(Path("refer-learned.json").read_text())["runs"]
    assert (run["documents"], list(run["build_files"])) == (["doc/paper.ms"], ["doc/Makefile"])


def test_vscode_runs_no_build_in_a_workspace_that_is_not_trusted(code_server, programs, request, tmp_path):
    (programs / "refer-ls").symlink_to(BIN / "refer-ls")
    write_files({"paper.ms": ".LP\nSee\n.[\nbyron\n.]\n"})
    keys = [{"key": "f8", "command": "refer-ls.learn"}]
    write_files({"data/User/keybindings.json": json.dumps(keys)}, tmp_path)
    typist = WorkbenchTypist(code_server.start(is_trusted=False))
    request.addfinalizer(typist.close)
    typist.open("paper.ms")
    typist.press("F8")
    typist.see("only in a trusted workspace")
