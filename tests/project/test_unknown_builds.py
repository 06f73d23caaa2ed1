"""Where a build cannot be followed, an error must hold under every reading, and one notice says so."""

import json
import os
from pathlib import Path

import pytest

from refer_engine.project.explanation import explain
from refer_engine.project.workspace import Workspace
from samples import REFS, cite, findings, marked
from support import need, run, write_files

OTHER = "%A Ada Byron\n%T Notes\n%D 1843\n\n%A M. E. Lesk\n%T Typing Documents\n%D 1976\n"
LIST = ".[\n$LIST$\n.]\n"
EITHER = "ifeq ($(shell ./draft),yes)\nF = {}\nelse\nF = {}\nendif\nall:\n\trefer $(F) p.ms\n"


def project(document, makefile, **more):
    return {"p.ms": document, "refs": REFS, "other": OTHER, "Makefile": makefile} | more


def codes(files):
    return sorted(finding.code for finding in findings(files))


def build_of(files, name="p.ms"):
    write_files(files)
    return Workspace().book(os.path.abspath(name)).build


def test_a_citation_that_no_possible_database_has_is_an_error():
    files = project(
        cite("stepwise", "byron", "lesk", "wirth", "nobody"), EITHER.format("-p refs", "-p other")
    )
    assert sorted(marked(files)) == [
        ("ambiguous-reference", "wirth"),
        ("missing-reference", "nobody"),
        ("unknown-build", "stepwise"),
    ]


@pytest.mark.parametrize(
    ("one", "another", "expected"),
    [
        ("-p refs -e", "-p refs", ["unknown-build"]),
        ("-p refs -S", "-p refs", ["list-without-accumulate", "unknown-build"]),
        ("-p refs -e", "-p refs -e", []),
        ("-p absent -e", "-p refs -e", ["unknown-build"]),
        ("-p refs -e", "-p absent -e", ["unknown-build"]),
        ("-p gone -e", "-p absent -e", ["no-database", "unknown-build"]),
    ],
)
def test_a_conditional_that_cannot_be_decided(one, another, expected):
    assert codes(project(cite("lesk78") + LIST, EITHER.format(one, another))) == expected


@pytest.mark.parametrize(
    ("command", "what"),
    [
        ("refer -p refs $(shell ./flags) p.ms", "the output of a command at Makefile:2"),
        ("refer -p refs $(guile (flags)) p.ms", "the function guile at Makefile:2"),
        ("refer -p refs -Z p.ms", "the option -Z at Makefile:2"),
        ("./filter p.ms | refer -p refs", "what filter does at Makefile:2"),
        ("refer -p refs $$FLAGS_OF_THE_USER p.ms", "the unset variable FLAGS_OF_THE_USER at Makefile:2"),
        ("echo p.ms | xargs refer -e -p refs", "how xargs runs refer at Makefile:2"),
        ("ls *.ms | while read f; do refer -p refs $$f; done", "what read reads at Makefile:2"),
        ("refer -p refs p.ms\ninclude config.mk", "the missing file config.mk at Makefile:3"),
    ],
)
def test_one_notice_names_the_line(command, what):
    (notice,) = findings(project(cite("lesk78", "stepwise") + LIST, f"all:\n\t{command}\n"))
    assert (notice.code, notice.severity, notice.span.text) == ("unknown-build", "information", "lesk78")
    assert what in notice.message
    assert "refer-ls learn" in notice.message
    assert "refer.toml" in notice.message
    assert notice.related[0].span.source.path.endswith("Makefile")


def test_the_notice_names_the_assignment_not_the_recipe():
    (notice,) = findings(project(cite("lesk78"), "\nDB = $(shell ./pick)\nall:\n\trefer -p $(DB) p.ms\n"))
    assert notice.related[0].span.text == "DB = $(shell ./pick)"


def test_an_unknown_filter_that_hides_nothing_is_not_mentioned():
    assert codes(project(cite("lesk78", "nobody"), "all:\n\t./filter p.ms | refer -p refs\n")) == [
        "missing-reference"
    ]


@pytest.mark.parametrize(
    ("name", "queries", "expected"),
    [
        ("$(shell ./pick)", ["stepwise", "nobody"], ["missing-reference", "unknown-build"]),
        ("$(shell ./pick)", ["nobody", "noone"], ["unknown-build"]),
        ("$(shell ./pick)", ["lesk"], ["unknown-build"]),
        ("$(BIBLIOGRAPHIES)/refs", ["byron"], ["missing-reference", "unknown-build"]),
        ("$(BIBLIOGRAPHIES)/elsewhere", ["nobody"], ["unknown-build"]),
    ],
)
def test_a_database_whose_name_is_unknown(name, queries, expected):
    assert codes(project(cite(*queries), f"all:\n\trefer -p {name} p.ms\n")) == expected


@pytest.mark.parametrize("command", ["timeout 9 refer -p other p.ms", "$(shell ./which) -p other p.ms"])
def test_a_run_that_is_not_followed_may_add_a_database(command):
    document = ".R1\ndatabase refs\n.R2\n" + cite("stepwise", "byron", "nobody")
    assert codes(project(document, f"all:\n\t{command}\n")) == ["missing-reference", "unknown-build"]


def test_an_unknown_database_leaves_the_flags_known():
    files = project(cite("stepwise") + LIST, "export REFER = $(shell ./pick)\nall:\n\tgroff -R p.ms\n")
    assert codes(files) == ["list-without-accumulate", "unknown-build"]


def test_guessed_databases_make_no_ambiguity_between_them():
    files = {"p.ms": cite("lesk", "wirth") + LIST, "refs": REFS, "other": OTHER}
    assert sorted(marked(files)) == [("ambiguous-reference", "wirth"), ("unnamed-database", "lesk")]


def test_refer_toml_settles_it():
    files = project(cite("lesk", "byron") + LIST, "all:\n\trefer $(shell ./flags) p.ms\n")
    assert marked(files | {"refer.toml": 'databases = ["refs"]'}) == [("missing-reference", "byron")]


def test_guessing_stays_in_the_project(tmp_path):
    write_files({"head.ms": "", "refs": REFS}, tmp_path / "another")
    files = {"p.ms": cite("lesk"), "build.sh": "refer ../another/head.ms p.ms\n"}
    assert codes(files | {"inner/.git/HEAD": "", "inner/refs": REFS}) == ["no-database"]


def test_explain_shows_what_is_unknown(pretend_groff):
    folder = pretend_groff("1.23.0")
    write_files(project(cite("lesk"), "all:\n\tpreconv p.ms | refer -e -p $(shell ./where)/refs\n"))
    assert run("refer-ls", "explain", "p.ms").stdout.decode().split("\n")[2:] == [
        "databases: refs: 6 records  (found nearby; nothing names it)",
        "options:   -e -p '…/refs'  (Makefile:2)",
        "documents: p.ms  (Makefile:2)",
        "included:  none",
        "before:    preconv",
        "unknown:   cannot follow the output of a command  (Makefile:2)",
        "           to settle it, run 'refer-ls learn -- COMMAND' or write a refer.toml",
        f"installed: GNU refer 1.23.0  ({folder}/refer)",
        "",
    ]


@pytest.mark.parametrize(
    ("command", "is_known", "has_preconv", "encoding"),
    [
        ("refer -p refs p.ms | groff -k", True, False, None),
        ("preconv -e latin2 p.ms | tbl | refer -p refs", True, True, "latin2"),
        ("preconv p.ms > t; refer -p refs t", True, True, None),
        ("preconv q.ms | cat - p.ms | refer -p refs", True, False, None),
        ("REFER=refs groff -Kutf8 -R p.ms", True, True, "utf8"),
        ("REFER=refs GROFF_ENCODING=koi8-r groff -R p.ms", True, True, "koi8-r"),
        ("REFER=refs pdfmom -k -R p.ms", True, True, None),
        ("REFER=refs groff $(shell ./flags) -R p.ms", True, None, None),
        ("./filter p.ms | refer -p refs", True, None, None),
        ("refer $(shell ./flags) p.ms", False, False, None),
        ("preconv refs > made; preconv p.ms | refer -p made", True, None, None),
        ("true", False, None, None),
    ],
)
def test_what_is_said_of_the_build_is_true(command, is_known, has_preconv, encoding):
    build = build_of(project(cite("lesk"), f"all:\n\t{command}\n", **{"q.ms": ""}))
    assert (build.is_known, build.has_preconv, build.preprocessing.encoding) == (
        is_known,
        has_preconv,
        encoding,
    )


def test_included_files_miss_a_preconv_that_comes_before_soelim():
    files = {"p.ms": ".so one.ms\n", "one.ms": cite("lesk"), "refs": REFS}
    assert build_of(files | {"Makefile": "a:\n\tsoelim p.ms | preconv | refer -p refs\n"}).has_preconv is True
    assert build_of({"Makefile": "a:\n\tREFER=refs groff -k -s -R p.ms\n"}).has_preconv is None


def learned_project():
    need("refer", "groff")
    write_files(
        project(cite("lesk78") + LIST, "all:\n\t@refer $(shell cat flags) p.ms\n", flags="-e -p refs")
    )
    assert run("refer-ls", "learn", "--", need("make", "make")).returncode == 0


def test_what_was_learned_is_preferred():
    learned_project()
    assert marked({"p.ms": cite("lesk", "byron") + LIST}) == [("missing-reference", "byron")]
    found = explain(Workspace().book(os.path.abspath("p.ms")))
    assert [each["origin"] for each in found["databases"]] == ["-p in refer-learned.json"]


def test_a_build_file_that_changed_since_is_another_reading():
    learned_project()
    files = {"p.ms": cite("lesk78", "byron", "nobody"), "Makefile": "all:\n\trefer -p refs -p other p.ms\n"}
    notice, error = sorted(findings(files), key=lambda finding: finding.code)
    assert (error.code, error.span.text) == ("missing-reference", "nobody")
    assert (notice.code, notice.message.split()[0]) == ("changed-build", "Makefile")
    assert b"changed:   Makefile; run 'refer-ls learn' again" in run("refer-ls", "explain", "p.ms").stdout


@pytest.mark.parametrize("content", ["{", json.dumps({"version": 99, "runs": []})])
def test_a_learned_file_that_cannot_be_used_is_reported_and_the_makefile_read(content):
    (finding,) = findings(
        project(cite("lesk"), "all:\n\trefer -p refs p.ms\n") | {"refer-learned.json": content}
    )
    assert (finding.code, Path(finding.span.source.path).name) == ("bad-setting", "refer-learned.json")
