"""Which databases, options and sibling files a document has."""

# The tables of input and expected output read best with one row to a line.
# ruff: noqa: E501

import os
from pathlib import Path

import pytest

from refer_engine.checks.fixes import fixes_for
from refer_engine.project.explanation import explain
from refer_engine.project.listing import list_files
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import edited
from samples import REFS, block, cite, findings, found, marked, paper
from support import need, run, write_files

DECOY = "%A De Coy\n%T Lesk\n"


def book_of(name, files):
    write_files(files)
    return Workspace().book(os.path.abspath(name))


def labels(name, files):
    cited = book_of(name, files).cited
    return [each.label.text for each in cited if each.citation.source.path == os.path.abspath(name)]


def databases(name, files):
    return [os.path.relpath(each["path"]) for each in explain(book_of(name, files))["databases"]]


@pytest.mark.parametrize(
    "scripts",
    [
        {"Makefile": "p.pdf: p.ms\n\trefer -p lib/db p.ms | groff -ms -Tpdf > $@\n"},
        {"Makefile": "DB = lib/db\nFLAGS := -e -p $(DB)\n%.pdf: %.ms $(DB)\n\t@soelim $< | refer ${FLAGS} | groff >$@ 2>/dev/null\n"},
        {"makefile": "include conf.mk\n.ms.ps:\n\t$(REFER) $(RFLAGS) \\\n\t  <$< >$@\n", "conf.mk": "REFER ?= /usr/bin/refer\nDIR=lib\nRFLAGS = -Sp$(BIB)\nBIB = $(DIR)/db # why\n"},
        {"GNUmakefile": "export REFER = lib/db\nall: $(patsubst %.ms,%.pdf,$(wildcard *.ms))\n%.pdf: %.ms\n\tgroff -ms -tR -Tpdf $^\n"},
        {"Makefile": "all: ; REFER=lib/db groff -R -p -m s p.ms\n"},
        {"Makefile": "REFER = refer -Sp lib/db\nexport\nSRC = p.ms\nout: $(SRC:.ms=.ms)\n\t${REFER} ${.ALLSRC}\n"},
        {"Makefile": "a:\n\trefer -p decoy other.ms\nb:\n\tcd lib && refer -p db ../p.ms\n"},
        {"build.sh": 'BIB="${BIB:-lib/db}"\npreconv "$1" | refer -p "$BIB" | groff # refer -p decoy\n'},
        {"build": "#!/bin/sh\nexport REFER=$PWD/lib/db\nfor f in *.ms; do groff -R $f > ${f%.ms}.ps; done\n"},
        {"refer.toml": 'databases = ["lib/db"]'},
        {"refer.toml": 'options = ["-e", "-p lib/db"]'},
    ],
)  # fmt: skip
def test_where_the_database_is_named(scripts):
    files = {"p.ms": cite("lesk"), "lib/db": REFS, "decoy": DECOY, "other.ms": ""} | scripts
    assert databases("p.ms", files) == ["lib/db"]
    assert marked(files) == []


def test_several_databases_a_home_folder_and_a_stem(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    files = {
        "ch/p.ms": cite("x"),
        "Makefile": "%.ps: %.ms\n\trefer -p ~/a -p $(HOME)/b -p $*.ref -p $(shell x) $<\n",
    }
    assert databases("ch/p.ms", files) == ["../a", "../b", "ch/p.ref"]


def test_scripts_are_never_run():
    makefile = (
        "X := $(shell touch ran)\nY != touch ran\nA = $(A)$(A)\nall:\n\trefer -p `touch ran` -p $(A) p.ms\n"
    )
    book_of("p.ms", {"p.ms": cite("x"), "Makefile": makefile, "b.sh": "refer -p $(touch ran) p.ms\n'"})
    assert not Path("ran").exists()


def test_one_finding_for_a_missing_database():
    (finding,) = findings(
        {"p.ms": cite(*["lesk"] * 49), "Makefile": "a:\n\trefer -p ~/absent p.ms\n", "refs": REFS}
    )
    assert finding.code == "no-database"
    assert "'~/absent' (named by -p in Makefile:2)" in finding.message
    assert marked({"sub/.git/x": "", "sub/p.ms": cite("a", "b")}, "sub/p.ms") == [("no-database", "a")]


SETUP = block("database refs", "sort A+D")


@pytest.mark.parametrize(
    "files",
    [
        {"book.ms": SETUP + ".so ch/one.ms\n.so ch/two.ms\n"},
        {"book.ms": '.so setup.tmac \\" style\n.so ch/part.ms\n', "setup.tmac": block("include more"), "more": "database refs; sort A+D", "ch/part.ms": ".so one.ms\n.so ch/two.ms\n"},
        {"setup.ms": SETUP, "Makefile": "b:\n\tcat setup.ms ch/*.ms | refer | groff\n"},
        {"Makefile": "CH = $(addprefix ch/,one.ms two.ms)\nb: $(CH)\n\trefer -sA+D -p refs $^\n"},
        {"setup.ms": SETUP, "refer.toml": 'documents = ["setup.ms", "ch/*.ms"]'},
    ],
)  # fmt: skip
def test_a_chapter_gets_its_books_databases_style_and_numbers(files):
    chapters = {"ch/one.ms": cite("stepwise", "cherry"), "ch/two.ms": cite("lesk", "cherry"), "refs": REFS}
    assert labels("ch/two.ms", chapters | files) == ["2", "1"]
    assert labels("ch/one.ms", {}) == ["3", "1"]


def test_a_book_is_checked_once():
    write_files({"book.ms": SETUP + ".so one.ms\n.so one.ms\n", "one.ms": cite("wirth"), "refs": REFS})
    done = run("refer-ls", "check", ".", "one.ms", "book.ms")
    assert [line.split(b" ")[0] for line in done.stdout.splitlines()] == [b"one.ms:3:1:"]


def test_a_cycle_is_one_finding_from_wherever_it_is_entered():
    assert marked({"a.ms": ".so b.ms\n", "b.ms": ".so a.ms\n"}, "a.ms", "b.ms") == [("include-cycle", "a.ms")]


def test_relative_names_are_tried_from_the_build_the_document_and_the_root():
    files = {"doc/sub/p.ms": block("database a b c"), "doc/Makefile": "x:\n\trefer sub/p.ms\n"}
    everywhere = dict.fromkeys(["doc/a", "doc/sub/a", "doc/sub/b", "a", "b", "c"], REFS)
    assert databases("doc/sub/p.ms", files | everywhere) == ["doc/a", "doc/sub/b", "c"]


def test_the_guess_goes_by_content_and_skips_what_is_ignored():
    skipped = dict.fromkeys([".hidden/r", "node_modules/r", "build/r", "old.bib~", "a/b/c/deep"], DECOY)
    others = {
        ".gitignore": "build/\n",
        "lib/real.bib": "@book{lesk, title={x}}",
        "lib/notes.tex": "%A comment\n\\relax\n",
        "lib/image": b"\0%A",
    }
    assert databases("p.ms", {"p.ms": cite("lesk"), "lib/library.bib": REFS} | skipped | others) == [
        "lib/library.bib"
    ]


def test_the_scan_is_bounded():
    write_files({f"many/{n}": "" for n in range(4000)})
    workspace = Workspace()
    assert len(list(list_files(os.getcwd(), 2, workspace.files))) <= 3000


def test_a_database_too_far_off_to_guess_can_be_named_by_a_fix():
    ((finding, book),), workspace = found({"p.ms": cite("lesk"), "a/b/c/refs": REFS})
    fix = fixes_for(finding, book, workspace)[0]
    assert edited(finding.span.source, fix.edits) == block("database a/b/c/refs") + cite("lesk")


def test_naming_a_guessed_database_in_an_att_project():
    write_files({"p.ms": cite("lesk"), "refs": REFS, "refer.toml": 'dialect = "plan9"\n'})
    ((finding, book),), workspace = found({}, "p.ms")
    (fix,) = fixes_for(finding, book, workspace)
    assert edited(book.build.config.source, fix.edits) == 'databases = ["refs"]\ndialect = "plan9"\n'


@pytest.mark.parametrize(
    ("toml", "line", "said"),
    [
        ('portable = true\ndatabase = ["x"]', 2, "unknown key 'database'"),
        ('\n\ndialect = "bsd"', 3, "dialect must be one of"),
        ("\ndatabases = [1]", 2, "list of strings"),
        ('\noptions = "-Z"', 2, "unknown option -Z"),
        ('\nignore = ["nosuch"]', 2, "no diagnostic code"),
        ('documents = [\n"p.ms",\n"absent.ms"]', 3, "no file 'absent.ms'"),
        ("portable = true\nportable", 2, "not TOML"),
    ],
)
def test_a_bad_setting_is_reported_at_its_line(toml, line, said):
    (finding,) = findings({"p.ms": paper("lesk"), "refs": REFS, "refer.toml": toml})
    assert (finding.code, Path(finding.span.source.path).name, finding.span.line) == (
        "bad-setting",
        "refer.toml",
        line,
    )
    assert said in finding.message


def test_explain(pretend_groff):
    makefile = "all:\n\trefer -e -p refs head.ms p.ms\n"
    write_files(
        {
            "p.ms": ".so more.ms\n",
            "more.ms": "",
            "head.ms": block("database gone"),
            "refs": REFS,
            "Makefile": makefile,
            "refer.toml": 'options = "-P"',
        }
    )
    folder = pretend_groff("1.23.0")
    assert run("refer-ls", "explain", "p.ms").stdout.decode().split("\n") == [
        "dialect:   gnu  (the default)",
        "folder:    .",
        "databases: refs: 6 records  (-p in Makefile:2)",
        "           gone: No such file or directory  (database command in head.ms:2)",
        "options:   -P  (refer.toml)",
        "           -e -p refs  (Makefile:2)",
        "documents: head.ms  (Makefile:2)",
        "           p.ms  (Makefile:2)",
        "included:  more.ms",
        f"installed: GNU refer 1.23.0  ({folder}/refer)",
        "",
    ]


@pytest.mark.parametrize(
    ("line", "is_seen"),
    [
        ("refer -p refs book.ms | groff -s -ms -Tascii", False),
        ("cat book.ms | tbl | refer -p refs | groff -ms -Tascii", False),
        ("soelim book.ms >/dev/null; refer -p refs <book.ms | groff -ms -Tascii", False),
        ("REFER=refs groff -R -ms -Tascii book.ms", False),
        ("soelim book.ms | tbl | refer -p refs | groff -ms -Tascii", True),
        ("cat book.ms | xargs -0 printf %s | soelim | refer -p refs | groff -ms -Tascii", True),
        ("REFER=refs groff -sR -ms -Tascii book.ms", True),
        ("REFER=refs groff -I. -R -ms -Tascii book.ms", True),
        ("REFER=refs groff `echo -s` -R -ms -Tascii book.ms", True),
    ],
)
def test_an_include_that_the_build_leaves_unread(line, is_seen):
    files = {
        "Makefile": f"all:\n\t@{line}\n",
        "book.ms": ".so plain.ms\n.so part.ms\n",
        "plain.ms": ".PP\n",
        "part.ms": ".so one.ms\n",
        "one.ms": cite("lesk"),
        "refs": REFS,
    }
    assert marked(files, "one.ms") == [("unread-include", "part.ms")] * (not is_seen)
    need("refer", "groff")
    assert (b"Inverted" in run(need("make", "make")).stdout) == is_seen
