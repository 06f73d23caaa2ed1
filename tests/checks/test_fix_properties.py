"""A fix removes its finding and adds none, whatever the database."""

import os
from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from refer_engine.checks.files import check_files
from refer_engine.checks.fixes import fixes_for
from refer_engine.text.findings import edited
from samples import paper
from strategies import QUERIES, RECORDS, REFS, workspace_with

FAULTS = st.sampled_from(
    [
        "",
        "",
        "%A Bo, Al\n",
        "%A Al Bo and Cy Do\n",
        "# note\n",
        "%D 1999\n",
        "%A Ed Fo\n%T Run Together {}1\n%D 1888\n",
    ]
)
# The records are different works: a fix cannot help it if what it lays bare is a duplicate.
FAULTY_REFS = st.lists(st.tuples(RECORDS, FAULTS), min_size=1, max_size=4).map(
    lambda pairs: "\n".join(f"%V {n}0\n{record}{fault.format(n)}" for n, (record, fault) in enumerate(pairs))
)


def assert_fixes_are_clean(files, checked):
    def findings(workspace):
        return check_files([os.path.abspath(checked)], workspace)

    workspace = workspace_with(files)
    before = findings(workspace)
    for finding, book in before:
        for fix in fixes_for(finding, book, workspace):
            texts = {
                os.path.basename(path): edited(source, fix.edits)
                for path, source in workspace.buffers.items()
            }
            after = Counter(each.finding.code for each in findings(workspace_with(texts)))
            allowed = Counter(each.finding.code for each in before) - Counter([finding.code])
            if fix.cursor:
                del after["unfinished-record"]
            assert after <= allowed, fix.title


@settings(max_examples=200)
@given(REFS, st.lists(QUERIES, min_size=1, max_size=3), st.sampled_from(["acumulate", "sort A"]))
def test_a_fix_in_a_document_removes_its_finding_and_adds_none(refs, queries, command):
    assert_fixes_are_clean({"p.ms": paper(*queries, commands=[command]), "refs": refs}, "p.ms")


@settings(max_examples=200)
@given(FAULTY_REFS)
def test_a_fix_in_a_database_removes_its_finding_and_adds_none(refs):
    assert_fixes_are_clean({"refs": refs}, "refs")
