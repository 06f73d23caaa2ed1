"""VS Code's preview, and groff's messages there. The steps are in drivers/preview.mjs."""

import subprocess
import sys
from pathlib import Path

import pytest

from editors.workbench import driver_command
from support import need, write_files

PROSE = "Some words fill the page, and then some more of them.\n" * 12


@pytest.fixture
def play(code_server, programs, tmp_path):
    (programs / "python3").symlink_to(Path(sys.executable).resolve())
    (programs / "groff").symlink_to(need("groff", "groff"))
    need("gropdf", "groff")

    def run(scenario, file, is_trusted=True):
        plan = code_server.start({}, is_trusted) | {"scenario": scenario, "file": file}
        done = subprocess.run(
            driver_command("preview.mjs", plan), capture_output=True, text=True, timeout=600
        )
        assert done.returncode == 0, f"{done.stderr}\nSee {tmp_path}/failure.png"

    return run


def test_the_pdf_is_beside_the_text(play, examples):
    play("beside", "paper.ms")


def test_it_follows_the_writer(play):
    """The table of contents comes first, so the title of each section is also on an earlier page."""
    titles = ["Origins", "Difficult figures", "Results"]
    contents = "".join(f"{number}. {title} ... {number + 1}\n.br\n" for number, title in enumerate(titles, 1))
    sections = "".join(f".bp\n.NH\n{title}\n.PP\n{PROSE}" for title in titles)
    write_files({"book.ms": f".LP\nContents\n.br\n{contents}{sections}"})
    play("following", "book.ms")
    assert Path("book.pdf").read_bytes().startswith(b"%PDF")


def test_groff_does_not_run_in_an_untrusted_workspace(play, programs, tmp_path):
    (programs / "groff").unlink()
    write_files({programs / "groff": f'#!/bin/sh\necho >"{tmp_path}/ran"\n'})
    (programs / "groff").chmod(0o755)
    write_files(
        {
            "paper.ms": ".LP\nText.\n.[\nnobody\n.]\n",
            ".vscode/settings.json": '{"refer-ls.typeset.check": true}',
        }
    )
    play("untrusted", "paper.ms", is_trusted=False)
    assert not (tmp_path / "ran").exists()
