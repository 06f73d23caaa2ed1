"""The checker under a style."""

import json
import os

from refer_engine.checks.trial import Trials
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Edit
from refer_engine.text.source import Span
from styled import cite
from support import run, write_files

BOOK = "%A Al Bo\n%T Tides\n%I Press\n%D 1990\n"
CONFIG = 'databases = ["refs"]\nstyle = "apa"\n'


def findings(files):
    write_files({"refs": BOOK, "refer.toml": CONFIG} | files)
    found = json.loads(run("refer-ls", "check", "--format=json", "paper.ms").stdout)
    return [(each["code"], each["message"]) for each in found]


def test_a_list_needs_no_accumulate():
    assert findings({"paper.ms": f"Text\n{cite('tides')}{cite('$LIST$')}"}) == []


def test_a_record_that_lacks_what_its_type_needs_is_reported_once_and_only_under_a_style():
    files = {"paper.ms": 2 * f"Text\n{cite('tides')}", "refs": BOOK.replace("%I Press", "%R PhD thesis")}
    message = "the style will print this as a thesis without an institution (%I)"
    assert findings(files) == [("incomplete-record", message)]
    assert findings(files | {"refer.toml": 'databases = ["refs"]\n'}) == []


def test_the_style_of_a_makefile_is_checked():
    files = {"paper.ms": f"Text\n{cite('tides')}", "Makefile": "all:\n\trefer --style aap paper.ms\n"}
    [(code, message)] = findings(files)
    assert code == "bad-style"
    assert "did you mean apa" in message


def test_a_trial_sees_a_field_that_only_the_style_prints():
    def changes_output(config):
        write_files(
            {"paper.ms": f"Text\n{cite('tides')}", "refs": f"{BOOK}%Y DOI = 10.1/a\n", "refer.toml": config}
        )
        book = Workspace([os.getcwd()]).book(os.path.abspath("paper.ms"))
        source = book.databases[0].database.source
        end = len(source.text) - 1
        return Trials([book]).effect([Edit(Span(source, end, end), "b")]).changes_output

    assert changes_output(CONFIG)
    assert not changes_output('databases = ["refs"]\n')
