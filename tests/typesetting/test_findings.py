"""groff's messages at their places."""

import os
from threading import Event

import pytest

from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import edited
from refer_engine.typesetting import processes
from refer_engine.typesetting.jobs import is_for_groff, job_to_check
from refer_engine.typesetting.running import check_with_groff
from support import write_files

pytestmark = pytest.mark.usefixtures("groff")

REFS = "%A Ann Author\n%T Plain\n%D 1990\n\n%A Лев Author\n%T Foreign\n%D 1869\n"
BUSY = ".LP\nText.\n.[\nplain\n.]\n.TS\nl.\ncell\n.TE\n.EQ\nx sup 2\n.EN\n.PS\nbox\n.PE\n.lf 700 other\n"


def findings(files):
    write_files(files)
    workspace = Workspace([os.getcwd()])
    book = workspace.book(os.path.abspath(next(iter(files))))
    return check_with_groff(job_to_check(book, workspace), Event()) if is_for_groff(book) else []


def places(files):
    return [
        (each.code, os.path.relpath(each.span.source.path), each.span.line, each.span.text)
        for each in findings(files)
        if each.severity != "hint"
    ]


@pytest.mark.parametrize(
    ("line", "code", "word"),
    [
        (".NOPE one", "undefined-name", "NOPE"),
        (".if 1 .NOPE", "undefined-name", "NOPE"),
        ("Zz and \\*(Zz.", "undefined-name", "Zz"),
        (".B \\*[nope]", "undefined-name", "nope"),
        ("Foo \\f[Foo]x\\fP", "unknown-font", "Foo"),
        (".ft Foo", "unknown-font", "Foo"),
        ("zork \\[zork]", "missing-glyph", "zork"),
        ("é and й", "missing-glyph", "й"),
        (".sp much", "groff-warning", "much"),
        (".PSPIC lost.eps", "groff-error", "lost.eps"),
        (".DE", "groff-error", ".DE"),
        (".sy date", "unsafe-request", ".sy date"),
    ],
)
def test_through_so_refer_and_the_preprocessors(line, code, word):
    files = {
        "book.ms": f"{BUSY}.so sub/ein kapitel.ms\n",
        "sub/ein kapitel.ms": f"{BUSY}{line}\n",
        "refs": REFS,
    }
    assert places(files) == [(code, "sub/ein kapitel.ms", 17, word)]


def test_a_macro_of_another_package_is_named_as_such():
    [finding] = findings({"paper.ms": '.NH\nOne\n.PP\nText.\n.HEADING 1 "Two"\n'})
    assert finding.message == "macro 'HEADING' is not defined; it belongs to mom, and this document uses ms"


def test_places_hold_under_a_citation_style():
    files = {"paper.ms": f"{BUSY}.NOPE\n", "refs": REFS, "refer.toml": 'style = "apa"\n'}
    assert places(files) == [("undefined-name", "paper.ms", 17, "NOPE")]


def test_a_preprocessor_s_own_errors():
    text = BUSY + ".TS\nl q.\na\n.TE\n.PS\nbox wid nope\n.PE\n.NOPE\n"
    assert [each[2:] for each in places({"paper.ms": text, "refs": REFS})] == [
        (22, "nope"),
        (18, "q"),
        (24, "NOPE"),
    ]


@pytest.mark.parametrize("line", [".so own.tmac", ".if 1 .so own.tmac", ".de GET\n.so own.tmac\n..\n.GET"])
def test_a_fault_in_a_macro_is_in_its_definition(line):
    files = {"paper.ms": f".LP\nText.\n{line}\n.OWN\n", "own.tmac": ".de OWN\n.br\n.NOPE\n..\n"}
    assert places(files) == [("undefined-name", "own.tmac", 3, "NOPE")]


@pytest.mark.parametrize("options", ["", "-e"])
def test_a_letter_of_a_reference_is_reported_at_its_citation(options):
    text = ".LP\nOne.\n.[\nplain\n.]\nTwo.\n.[\nforeign\n.]\nThree.\n"
    found = findings({"paper.ms": text, "refs": REFS, "refer.toml": f'options = "{options}"\n'})
    assert {each.span.text for each in found} == {"foreign"}
    assert [each.related[0].span.text for each in found] == list("Лев")
    assert found[0].message.startswith("the font has no 'Л' (U+041B)") and "refs:5" in found[0].message


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        (".de NOTE\n..\n.NTOE", ".de NOTE\n..\n.NOTE"),
        (".ds Acme A\n\\*[acme]", ".ds Acme A\n\\*[Acme]"),
        (".ds abc A\n\\*(AB", None),
        ("\\f[HBII]x", "\\f[HBI]x"),
        (".pp\nx", ".PP\nx"),
        (".Net", None),
        ("\\fbx", "\\fBx"),
        ("\\[emm]", "\\[em]"),
    ],
)
def test_the_nearest_name(wrong, right):
    [finding] = findings({"paper.ms": f".LP\n{wrong}\n"})
    assert [edited(finding.span.source, fix.edits) for fix in finding.fixes] == (
        [f".LP\n{right}\n"] if right else []
    )


@pytest.mark.parametrize(
    "files",
    [
        {"a.ms": ".TL\nT\n.AU\nA\n.AB\nText\xa0with\xada.\n.AE\n.NH\nH\n.PP\nx\n.FS\ny\n.FE\n.tm said\n"},
        {"a.ms": ".LP\nText.\n... comment\n.IX word\n.if '\\*[draft]'yes' Draft.\n"},
        {"a.mom": '.TITLE "Été"\n.PRINTSTYLE TYPESET\n.START\n.HEADING 1 "À \\*[IT]b\\*[PREV]"\n.PP\nx\n'},
        {"a.ms": '.LP\n.\\" refer-ls: ignore undefined-name\n.NOPE\nText.\n'},
        {"a.ms": ".LP\n.NOPE\nText.\n", "refer.toml": 'ignore = ["undefined-name"]\n'},
        {"a.ms": ".LP\n.NOPE\nText.\n", "refer.toml": 'dialect = "heirloom"\n'},
        {"a.ms": ".LP\n.so lost.ms\n.FROM-THERE\nText.\n"},
        {"a.ms": ".LP\n.CODE\nText.\n", "Makefile": "a.ps:\n\t./highlight <a.ms | groff -ms >$@\n"},
        {"a.ms": ".LP\n.PSPIC a.eps\nText.\n", "Makefile": "a.eps:\n\tdot -Tps a.dot >$@\n"},
        {"a.ms": ".LP\n.EQ\ndelim $$\n.EN\n.G1\ncopy thru { bullet at $1,1 }\n.G2\nText.\n"},
        {"own.tmac": ".de OWN\n..\n.FROM-THE-DOCUMENT\n"},
    ],
)
def test_quiet(files):
    assert places(files) == []


def test_an_endless_loop_is_found_at_its_line():
    text = ".de SPIN\n.while 1 \\{\\\n.nr a 1\n.\\}\n..\n.LP\nText.\n.SPIN\nMore.\n"
    assert places({"paper.ms": text, "refer.toml": "typeset.seconds = 0.7\n"}) == [
        ("endless-loop", "paper.ms", 8, ".SPIN")
    ]


@pytest.mark.parametrize(
    ("limit", "loop", "words"),
    [
        ("MESSAGE_BYTES", ".while 1 .tm again", "for writing too much"),
        ("MEMORY_BYTES", ".ds a a\n.while 1 .as a \\*a", "of memory"),
    ],
)
def test_the_other_limits(monkeypatch, limit, loop, words):
    monkeypatch.setattr(processes, limit, 2**16 if limit == "MESSAGE_BYTES" else 2**25)
    [finding] = findings({"paper.ms": f".LP\nText.\n{loop}\n"})
    assert finding.code == "endless-loop" and words in finding.message
    assert finding.span.text.startswith(".while")
