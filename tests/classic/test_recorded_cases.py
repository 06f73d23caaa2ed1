"""What Heirloom's and utroff's programs printed for the inputs in cases/."""

import json
from pathlib import Path

import pytest

from support import run

CASES = json.loads((Path(__file__).parent / "cases/cases.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_recorded_case(case, samples):
    output = b""
    for step in case["steps"]:
        stdin = output if step.get("stdin_from_previous") else step.get("stdin", "")
        done = run(step["tool"], *step["args"], stdin=stdin, env={"REFER_DIALECT": case["peer"]})
        assert done.returncode == 0, done.stderr
        output = done.stdout
    assert output.decode() == case["stdout"]
    assert bool(done.stderr) == case["stderr_nonempty"]
