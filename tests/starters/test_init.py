"""refer-ls init, then make, with our refer and with GNU's."""

import os
import re
from pathlib import Path

import pytest

from support import BIN, need, run, write_files

MORE = "\n%A Kurt Gödel\n%T Tides\n%I Ebb Press\n%D 1990\n\n%Q Acme\n%T Rivers\n%R TR 5\n"


def made(folder, path):
    done = run(need("make", "make"), "-s", "-C", folder, env={"PATH": path})
    assert (done.returncode, done.stderr) == (0, b"")
    text = run(need("pdftotext", "poppler-utils"), "-layout", f"{folder}/paper.pdf", "-").stdout.decode()
    return " ".join(re.sub(r"-\n\s*", "", text).split())


@pytest.mark.parametrize("refer", ["ours", "gnu"])
@pytest.mark.parametrize("macros", ["ms", "me", "mm", "mom"])
def test_a_new_paper_builds_right_and_is_quiet(macros, refer):
    path = os.pathsep.join(
        [str(BIN if refer == "ours" else Path(need("refer", "groff")).parent), os.environ["PATH"]]
    )
    need("gropdf", "groff")
    assert run("refer-ls", "init", "--macros", macros, "new paper").returncode == 0
    checked = run("refer-ls", "check", "--hints", "new paper")
    assert (checked.returncode, checked.stdout, checked.stderr) == (0, b"", b"")
    paper, database = Path(f"new paper/paper.{macros}"), Path("new paper/references.ref")
    more = "Café — “one”.\n.[\nacme\n.]\n.[\ntides\n.]\n"
    paper.write_text(paper.read_text().replace("system\n.]\n", "system\n.]\n" + more))
    database.write_text(database.read_text() + MORE)
    text = made("new paper", path)
    assert "in its place [3]. Café — “one” [1, 2]." in text
    assert re.search(
        r"1\. Acme\W+Rivers\W+TR 5\. 2\. Kurt Gödel\W+Tides\W+Ebb Press\W+1990\W+3\. Brian W", text
    )
    assert text.count("Ebb Press") == 1


@pytest.mark.parametrize("name", ["Makefile", "makefile", "references.ref", "paper.ms"])
def test_nothing_is_overwritten(name):
    write_files({name: "mine"})
    done = run("refer-ls", "init")
    assert (done.returncode, f"{name}: is there already".encode() in done.stderr) == (1, True)
    assert (sorted(os.listdir()), Path(name).read_text()) == ([".git", name], "mine")


def test_a_file_in_the_way_of_the_folder():
    write_files({"taken": ""})
    assert b"taken: cannot be written" in run("refer-ls", "init", "taken").stderr
