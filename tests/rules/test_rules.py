"""Each rule's example draws that rule, and the manual shows the rules as they are."""

import json
import os

import pytest

from refer_engine.checks.fixes import fixes_for
from refer_engine.checks.usage import usage_findings
from refer_engine.project.file_kinds import classify
from refer_engine.project.workspace import Workspace
from refer_engine.rules.describing import tables
from refer_engine.rules.registry import RULES
from refer_engine.rules.rule import SAMPLE_PROJECT, Reporter
from samples import found
from support import ROOT, need, run, write_files

VERSION_AT_FAULT = {"carried-fields": "1.22.4", "dropped-titles": "1.24.1"}


@pytest.mark.parametrize("code", RULES)
def test_the_example_draws_its_rule(code, pretend_groff):
    rule = RULES[code]
    files = SAMPLE_PROJECT | rule.example
    write_files({name: text.encode("utf-8", "surrogateescape") for name, text in files.items()})
    first = next(iter(rule.example))
    if rule.reporter is Reporter.REFER:
        assert f"[{code}]" in run("refer", first).stderr.decode()
    elif rule.reporter is Reporter.GROFF:
        need("gropdf", "groff")
        printed = run("refer-ls", "check", "--groff", "--hints", "--format=json", first).stdout
        assert {each["code"] for each in json.loads(printed)} == {code}
    elif rule.reporter is Reporter.EDITOR:
        workspace = Workspace([os.getcwd()])
        database = classify(workspace.files.read(os.path.abspath("refs")), workspace)
        assert rule in {each.rule for each in usage_findings(database, wants_uncited=True)}
    else:
        pretend_groff(VERSION_AT_FAULT.get(code, "1.23.0"))
        results, workspace = found({}, first)
        assert {each.finding.rule for each in results} == {rule}
        kinds = {fix.kind for each in results for fix in fixes_for(each.finding, each.book, workspace)}
        assert kinds <= set(rule.fixes)
        assert bool(kinds) == bool(rule.fixes)


def test_the_manual_has_the_current_tables():
    assert (ROOT / "docs/diagnostics.md").read_text().endswith(tables()), "run make docs"


def test_the_command_explains_a_code():
    text = run("refer-ls", "rule", "unknown-command").stdout.decode()
    assert text.startswith("unknown-command (error)\n")
    assert "    acumulate\n" in text
    assert "check --fix" in text
    assert [line.split()[0] for line in run("refer-ls", "rule").stdout.decode().splitlines()] == list(RULES)


def test_a_mistyped_code_gets_the_nearest():
    done = run("refer-ls", "rule", "no-dates")
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"did you mean 'no-date'?" in done.stderr
