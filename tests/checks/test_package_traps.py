"""Each trap is real on the page, and its fix mends the page."""

import pytest

from refer_engine.checks.package_traps import MOM_TITLES
from refer_engine.text.findings import edited
from samples import REFS, findings, marked, paper
from support import groff_version, need, run

BARE_MOM = '.TITLE "T"\n.PRINTSTYLE TYPESET\n.START\n.PP\n'
MOM = MOM_TITLES + BARE_MOM
MM = ".H 1 Tides\n.P\n"


def page(text, macros):
    troff = run("refer", stdin=text).stdout
    done = run(need("groff", "groff"), f"-{macros}", "-Tpdf", stdin=troff)
    return " ".join(
        run(need("pdftotext", "poppler-utils"), "-layout", "-", "-", stdin=done.stdout)
        .stdout.decode()
        .split()
    )


def before_and_after(start, macros, code):
    text = start + paper("cherry", "pascal", "$LIST$", commands=["accumulate"])
    (finding,) = findings({"p.tr": text, "refs": REFS})
    assert (finding.code, finding.span.text) == (code, "$LIST$")
    fixed = edited(finding.span.source, finding.fixes[0].edits)
    assert marked({"p.tr": fixed}) == []
    return page(text, macros), page(fixed, macros)


def test_mom_numbers_its_list_only_if_asked():
    before, after = before_and_after(MOM, "mom", "unnumbered-list")
    assert ("2. Niklaus" in before, "2. Niklaus" in after) == (False, True)


@pytest.mark.parametrize(("version", "count"), [("1.23.0", 0), ("1.24.1", 1), ("1.25.0", 0)])
@pytest.mark.parametrize("text", [paper("cherry", "pascal"), paper(commands=["bibliography refs"])])
def test_only_one_mom_drops_titles(pretend_groff, version, count, text):
    pretend_groff(version)
    found = findings({"p.tr": BARE_MOM + text, "refs": REFS})
    assert [finding.code for finding in found] == ["dropped-titles"] * count
    for finding in found:
        assert marked({"p.tr": edited(finding.span.source, finding.fixes[0].edits)}) == []


def test_the_installed_mom_drops_titles_just_if_it_is_warned_of():
    text = paper("cherry", "%A Al Bo\n%D 1990", "%A Cy Do\n%T Why?", commands=["accumulate", "label A.n"])
    warnings = findings({"p.tr": BARE_MOM + text, "refs": REFS})
    assert page(BARE_MOM + text, "mom").count("Typesetting") == 1 - len(warnings)
    assert [page(MOM + text, "mom").count(word) for word in ("Typesetting", "Why?")] == [1, 1]


def test_mm_carries_fields_into_the_next_reference():
    if groff_version() >= (1, 23):
        pytest.skip("the mm macros were mended in groff 1.23")
    before, after = before_and_after(MM, "mm", "carried-fields")
    assert (before.count("151-157"), after.count("151-157")) == (2, 1)


@pytest.mark.parametrize(("version", "count"), [("1.22.4", 1), ("1.23.0", 0), ("1.24.1", 0)])
def test_only_the_old_mm_draws_the_warning(pretend_groff, version, count):
    pretend_groff(version)
    text = MM + paper("cherry", "pascal", "$LIST$", commands=["accumulate"])
    assert len(findings({"p.tr": text, "refs": REFS})) == count


def test_the_installed_mm_carries_fields_just_if_it_is_warned_of():
    text = MM + paper("cherry", "pascal", "$LIST$", commands=["accumulate"])
    warnings = findings({"p.tr": text, "refs": REFS})
    assert page(text, "mm").count("151-157") == 1 + len(warnings)


@pytest.mark.parametrize(
    "text",
    [
        MOM + paper("cherry", commands=["accumulate", "label A.n"]),
        MOM + paper("cherry", commands=["accumulate", "no-label-in-text"]),
        MM + paper("pascal", "cherry", commands=["accumulate"]),
        MM + paper("cherry", "pascal"),
        ".NH\nTides\n.PP\n" + paper("cherry", "pascal", commands=["accumulate"]),
    ],
)
def test_no_trap(text):
    assert marked({"p.tr": text, "refs": REFS}) == []
