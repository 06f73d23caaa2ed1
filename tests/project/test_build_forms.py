"""Forms of build that real projects have, and files that their builds make."""

# ruff: noqa: E501

import os

import pytest

from refer_engine.checks.files import check_files, files_under
from refer_engine.project.explanation import explain
from refer_engine.project.workspace import Workspace
from refer_engine.text.source import Source
from samples import REFS, block, cite, marked
from support import write_files

DECOY = "%A De Coy\n%T Lesk\n"
LIST = ".[\n$LIST$\n.]\n"


def explained(name, roots=()):
    return explain(Workspace(roots).book(os.path.abspath(name)))


def databases(name, roots=()):
    return [os.path.relpath(each["path"]) for each in explained(name, roots)["databases"]]


@pytest.mark.parametrize(
    "build",
    [
        {"Makefile": "define rule\n$(1).ps: $(1).ms\n\trefer -e -p $(2) $$< > $$@\nendef\n$(foreach d,p q,$(eval $(call rule,$(d),lib/db)))\n"},
        {"Makefile": "DOC ?= q\n$(DOC).ps:\n\tsoelim < $(DOC).ms | refer -e -p lib/db > $@\n"},
        {"Makefile": "%.t: %.ms\n\tsoelim $< > $@\n%.u: %.t\n\trefer -e -p lib/db $< > $@\n%.ps: %.u\n\tgroff $<\n"},
        {"Makefile": "final: DB = lib/db\nfinal: p.ps\nDB = decoy\n%.ps: %.ms\n\trefer -e -p $(DB) $<\n"},
        {"Makefile": "out: prepare\n\trefer -e -p lib/db t.tmp\nprepare:\n\ttbl p.ms > t.tmp\n"},
        {"Makefile": ".ONESHELL:\nall:\n\tcd lib\n\trefer -e -p db ../p.ms\n"},
        {"Makefile": "all:\n\tDB=lib/db ./set p.ms\n", "set": '#!/bin/sh\nrefer -e -p "${DB:-decoy}" "$@"\n'},
        {"Makefile": "all:\n\t$(MAKE) -C lib DB=db\n", "lib/Makefile": "DB = ../decoy\nall:\n\trefer -e -p $(DB) ../p.ms\n"},
        {"Makefile": "all:\n\t$(MAKE) -f doc.mk\n", "doc.mk": "all:\n\trefer -e -p lib/db p.ms\n"},
        {"Makefile": "R := $(shell command -v grefer)\nall:\n\t$(R) -e -p lib/db p.ms\n"},
        {"Makefile": "SRCS= head p.ms\nUSE_REFER=\nhead:\n\t@(echo .R1; echo database ${.CURDIR}/lib/db; echo accumulate; echo .R2) > ${.TARGET}\n.include <bsd.doc.mk>\n"},
        {"Makefile.am": "include $(top_srcdir)/rules.am\n", "rules.am": "if DOCS\n.ms.ps:\n\t$(AM_V_GEN)$(SOELIM) $< | $(REFER) -e -p $(srcdir)/lib/db > $@\nendif\n"},
        {"mkfile": "DB=lib/db\n%.ps: %.ms\n\trefer -e -p $DB $stem.ms | troff -ms > $target\n"},
        {"scripts/pdf.sh": "refer -e -p lib/db p.ms | groff\n"},
        {"build.sh": "cat - p.ms <<E | refer\n.R1\ndatabase lib/db\naccumulate\n.R2\nE\n"},
        {"build.sh": '. ./conf.sh\nt=$(mktemp)\nsoelim p.ms > "$t"\nrefer -e -p "$DB" "$t"\n', "conf.sh": "DB=lib/db\n"},
        {"build.sh": 'pdf() { refer -e -p lib/db p.ms; }\nclean() { rm -f p.ps; }\n"$@"\n'},
        {"build.sh": 'case $1 in\npdf) refer -e -p lib/db p.ms | groff -Tpdf;;\nps) refer -e -p lib/db p.ms | groff;;\nesac\n'},
        {"build.sh": 'while getopts v o; do V=1; done\nshift $((OPTIND-1))\nfor f; do refer -e -p lib/db "$f"; done\n'},
        {"build.sh": '#!/bin/bash\nset -eu\ncommand -v refer >/dev/null || { echo no >&2; exit 1; }\nmkdir -p out && pushd lib\nrefer -e -p db ../p.ms\npopd\n'},
        {"build.sh": 'base=${1%.ms}\nrefer -e -p "lib/$(echo db)" "$base.ms" > "$base.ps"\n'},
    ],
)  # fmt: skip
def test_a_form_is_read_exactly(build):
    files = {"p.ms": cite("lesk") + LIST, "q.ms": "", "lib/db": REFS, "decoy": DECOY} | build
    assert marked(files) == []
    assert databases("p.ms") == ["lib/db"]


@pytest.mark.parametrize(
    ("line", "build"),
    [
        (".so fig.pic", {"Makefile": "%.pic: %.fig\n\tfig2dev -L pic $< $@\n", "fig.fig": ""}),
        (".so fig.pic", {"Makefile": "all:\n\tchem a.chem > fig.pic\n"}),
        (".so out/fig.pic", {"figures.sh": "for f in *.fig; do draw -o out/${f%.fig}.pic $f; done\n", "fig.fig": ""}),
        (".sy date > date.tmp\n.so date.tmp", {}),
        (".so head.tr", {"Makefile": "all:\n\trefer p.ms | groff -I lib\n", "lib/head.tr": ""}),
    ],
)  # fmt: skip
def test_a_generated_include_is_not_missing(line, build):
    assert marked({"p.ms": f"{line}\n.so absent.pic\n"} | build) == [("missing-include", "absent.pic")]


@pytest.mark.parametrize("is_built", [False, True])
def test_a_generated_database_is_read_from_its_sources(is_built):
    files = {"p.ms": block("database all") + cite("stepwise", "coy", "nobody"), "a": REFS, "b": DECOY}
    files |= {"Makefile": "all: a b\n\tcat $^ > $@\n"} | ({"all": "%T Old\n"} if is_built else {})
    assert marked(files) == [("missing-reference", "nobody")]


def test_a_database_converted_by_an_unknown_program():
    files = {
        "p.ms": cite("lesk", "renamed"),
        "refs.bib": "@book{lesk, title={Indexes}, author={M. Lesk}, year=1978}\n",
        "Makefile": "p.ps: p.ms refs\n\trefer -p refs p.ms\nrefs: refs.bib\n\tbib2ref $< > $@\n",
    }
    assert marked(files) == [("unknown-build", "lesk")]
    assert databases("p.ms") == ["refs.bib"]
    assert marked(files | {"refs": REFS}) == [("missing-reference", "renamed")]


def test_a_script_that_restores_a_database_does_not_replace_it():
    files = {"p.ms": block("database refs") + cite("stepwise"), "refs": REFS, "old": DECOY}
    assert marked(files | {"Makefile": "restore:\n\tcp old refs\n"}) == []


def test_an_include_path_leads_from_a_chapter_to_its_book():
    write_files({"p.ms": ".so one.ms\n", "ch/one.ms": cite("lesk"), "lib/db": REFS, "ch/decoy": DECOY})
    write_files({"Makefile": "a:\n\tsoelim -I ch p.ms | refer -p lib/db\n"})
    found = explained("ch/one.ms")
    assert [os.path.relpath(each) for each in (*found["documents"], *found["includePaths"])] == ["p.ms", "ch"]


def test_a_name_is_tried_in_the_folders_up_to_the_root():
    files = {"doc/man1/x.man": block("database refs") + cite("lesk"), "doc/refs": REFS, "refs": DECOY}
    assert marked(files) == []
    assert databases("doc/man1/x.man") == ["doc/refs"]


@pytest.mark.parametrize("roots", [[], ["ch"]])
@pytest.mark.parametrize("book", [{"Makefile": "a:\n\trefer -p refs ch/*.ms\n"}, {"book.ms": block("database refs") + ".so ch/two.ms\n"}])  # fmt: skip
def test_a_chapter_finds_its_book_with_no_version_control(book, roots):
    os.rmdir(".git")
    write_files({"ch/two.ms": cite("lesk"), "refs": REFS, "ch/decoy": DECOY} | book)
    assert databases("ch/two.ms", list(map(os.path.abspath, roots))) == ["refs"]


@pytest.mark.parametrize("build", [{}, {"Makefile": "a:\n\tsoelim p.mom | refer\n"}])
def test_moms_include_hides_citations_even_from_soelim(build):
    files = {"one.mom": cite("lesk"), "style.mom": ".PP\n", "refs": REFS}
    files["p.mom"] = block("database refs") + '.INCLUDE style.mom\n.INCLUDE "one.mom"\n'
    assert marked(files | build) == [("unread-include", "one.mom")]


LABELLED = (
    "%L eqn75\n%A B. Kernighan\n%T Typesetting\n%D 1975\n\n%L eqn75b\n%A L. Cherry\n%T A Guide\n%D 1975\n"
)


@pytest.mark.parametrize("flags", ["-m -o ct -e -sa", "-m -oct,cite -a ay"])
def test_neatrefer_cites_by_label(flags):
    text = '.ct eqn75,eqn57\nSee \\*[ct eqn75b] and \\*[ct cherry].\n.\\" \\*[ct old]\n.ds x \\\\*[ct \\\\$1]\n.cut it\n'
    files = {"p.ms": text + cite("eqn75 eqn75b") + LIST, "refs": LABELLED}
    files["Makefile"] = f"a:\n\tcat p.ms | refer {flags} -p refs | roff\n"
    assert marked(files) == [("missing-reference", "eqn57"), ("missing-reference", "cherry")]


def test_a_folders_check_finds_a_document_with_only_labels():
    write_files({"p.ms": ".ct eqn57\n", "refs": LABELLED, "Makefile": "a:\n\trefer -o ct -p refs <p.ms\n"})
    workspace = Workspace()
    found = check_files(files_under(os.getcwd(), workspace), workspace)
    assert [each.finding.span.text for each in found] == ["eqn57"]


def test_typing_reads_no_makefile_again_but_editing_one_does():
    write_files({"p.ms": "Words\n", "refs": REFS, "other": DECOY, "Makefile": "a:\n\trefer -p refs p.ms\n"})
    workspace, path = Workspace(), os.path.abspath("p.ms")
    (makefile,) = workspace.project.build_files(os.getcwd())
    for text in ("Words", "Words\n.PP\n", cite("lesk")):
        workspace.open(Source(path, text))
        assert workspace.project.build_files(os.getcwd()) == [makefile]
    workspace.open(Source(os.path.abspath("Makefile"), "a:\n\trefer -p other p.ms\n"))
    assert [each.name for each in workspace.build(path).settings.databases] == ["other"]
