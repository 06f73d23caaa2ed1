"""Small projects that GNU refer builds cleanly. None may get a false finding, read or learned."""

import json
import os
from pathlib import Path

import pytest

from refer_engine.checks.files import check_files
from refer_engine.project.explanation import explain
from refer_engine.project.workspace import Workspace
from support import need, run, write_files

CASES = json.loads(Path(__file__).with_name("working_builds.json").read_text())
BEYOND_READING = {"sh-case": ["unknown-build"]}


@pytest.fixture(params=CASES, ids=lambda case: case["name"])
def case(request, monkeypatch):
    case = {"document": "paper.ms", "env": {}} | request.param
    common = {
        case["document"]: ".LP\nOne\n.[\nturing\n.]\n",
        "other.ms": ".LP\nOne\n.[\nbyron\n.]\n",
        "right.ref": "%A Alan Turing\n%T Computable Numbers\n%D 1936\n%K turing\n",
        "wrong.ref": "%A Ada Byron\n%T Notes\n%D 1843\n%K byron\n",
    }
    write_files(common | case["files"])
    for name, value in case["env"].items():
        monkeypatch.setenv(name, value.replace("{folder}", os.getcwd()))
    return case


def verdict(case):
    """The codes of the findings; or if there are none, whether a database is used that should not be."""
    workspace, path = Workspace(), os.path.abspath(case["document"])
    if codes := [each.finding.code for each in check_files([path], workspace)]:
        return codes
    uses_wrong = any(
        each["path"].endswith("wrong.ref") for each in explain(workspace.book(path))["databases"]
    )
    names_both = "right.ref wrong.ref" in "".join(case["files"].values())
    return ["wrong.ref"] if uses_wrong and not names_both else []


def test_read_and_then_learned(case):
    assert verdict(case) == BEYOND_READING.get(case["name"], [])
    need("refer", "groff")
    need(case["command"][0], case["command"][0])
    assert run("refer-ls", "learn", "--", *case["command"]).returncode == 0
    assert verdict(case) == []
    book = Workspace().book(os.path.abspath(case["document"]))
    assert explain(book)["documentsSource"]["kind"] == "learned"
