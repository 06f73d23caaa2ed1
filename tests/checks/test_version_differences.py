"""What groff's versions read differently: repeated references, and forms of `.so`."""

from pathlib import Path

import pytest

from refer_engine.checks.fixes import fixes_for
from refer_engine.text.findings import edited
from samples import REFS, block, cite, found, marked, paper
from support import need, run, write_files

TIDES = "%A Al Bo\n%T Tides\n%D 1990"


def fixed(files):
    """Apply the first fix of the only finding, and return its title; or None if there is no fix."""
    (result,), workspace = found(files)
    for fix in fixes_for(result.finding, result.book, workspace):
        for source in {edit.span.source for edit in fix.edits}:
            Path(source.path).write_text(edited(source, fix.edits))
        return fix.title
    return None


@pytest.mark.parametrize("version", ["1.22.4", "1.24.1"])
def test_each_repeat_is_marked(pretend_groff, version):
    pretend_groff(version)
    reordered = "%T Tides  \n%D 1990\n%A Al\nBo"
    text = block("accumulate") + cite(TIDES, reordered, TIDES + "\n%P 3", "#\n" + TIDES)
    assert marked({"p.ms": text}) == [
        ("repeated-reference", "%T Tides  "),
        ("repeated-reference", "%A Al Bo"),
    ]


@pytest.mark.parametrize(
    "files",
    [
        {"p.ms": cite(TIDES, TIDES)},
        {"p.ms": block("accumulate") + cite(TIDES, "$LIST$", TIDES)},
        {"p.ms": paper("lesk", "lesk", commands=["accumulate"]), "refs": REFS},
        {"p.ms": cite(TIDES, TIDES), "refer.toml": 'dialect = "heirloom"\noptions = "-e"'},
    ],
)
def test_repeats_that_all_versions_treat_alike(files):
    assert marked(files) == []


@pytest.mark.parametrize(
    ("commands", "database", "title"),
    [
        (["database refs"], REFS, "Move it to refs, and cite it from there"),
        (["database refs"], f"{REFS}\n{TIDES}\n%K bo90\n", "Cite the record at refs:36 instead"),
        ([], None, "Move it to a new database, references.ref, and cite it from there"),
    ],
)
def test_moving_a_reference_gives_it_one_label_in_every_version(commands, database, title):
    text = block("accumulate", *commands) + cite(TIDES, "%T Other", "[]\n" + TIDES)
    assert fixed({"p.ms": text} | ({"refs": database} if database else {})) == title
    assert marked({}, "p.ms") == []
    done = run(need("refer", "groff"), "p.ms")
    assert (done.stdout.count(b".ds [T Tides"), done.stdout.count(b"[.1\\*"), done.stderr) == (1, 2, b"")


def test_no_move_would_make_another_documents_citation_ambiguous():
    inline = "%A M. E. Lesk\n%T Tides\n%D 1990"
    files = {"p.ms": paper(inline, inline, commands=["accumulate"]), "refs": REFS, "other.ms": paper("lesk")}
    assert fixed(files) is None


# Each line, and whether soelim follows it before 1.24 and from then on.
FORMS = [
    (".so one", True, True),
    (".so  my\\ file", True, True),
    (".so one ", True, False),
    ('.so one \\" why', True, False),
    (".so my file", False, True),
    ('.so "one', False, True),
    ('.so "my file', False, True),
    ('.so "one"', False, False),
    ('.so one\\" why', False, False),
    (".so\tone", False, False),
    (".so one\t", False, False),
]
PARTS = {"one": cite(TIDES), "my file": cite(TIDES), "Makefile": "all:\n\tsoelim p.ms | refer\n"}


@pytest.mark.parametrize(("line", "before", "after"), FORMS)
def test_a_form_is_warned_of_in_the_versions_that_refuse_it(pretend_groff, line, before, after):
    for version, is_followed in (("1.23.0", before), ("1.24.1", after)):
        pretend_groff(version)
        codes = [code for code, _ in marked({"p.ms": line + "\n"} | PARTS)]
        assert codes == ([] if is_followed else ["refused-include"]), version


@pytest.mark.parametrize("line", [form[0] for form in FORMS])
def test_the_real_soelim_refuses_what_is_warned_of_and_takes_the_fix(line):
    soelim = need("soelim", "groff")
    files = {"p.ms": line + "\n"} | PARTS
    is_warned = bool(marked(files))
    assert (b"Tides" in run(soelim, "p.ms").stdout) != is_warned
    if is_warned:
        assert fixed(files)
        assert b"Tides" in run(soelim, "p.ms").stdout
        assert ("why" in Path("p.ms").read_text()) == ("why" in line)
        assert marked({}, "p.ms") == []


def test_a_file_without_citations_may_be_left_to_troff():
    write_files({"macros": ".de XX\n..\n"})
    assert marked({"p.ms": '.so macros\\" why\n' + cite(TIDES)}) == []
