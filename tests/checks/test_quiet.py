"""Finished work draws no warning that its author would dismiss."""

import itertools
import json
import os
import pty
import subprocess

import pytest

from refer_engine.checks.fixes import fixes_for
from refer_engine.text.findings import edited
from samples import REFS, block, cite, findings, found, marked, paper
from support import BIN, need, run, write_files

HOUSE = (
    "%A Smith, Zoe\n%T Tides\n%D 1990\n\n%A van Dorp, Kees\n%T Rivers\n%D 1991\n\n"
    "%A Lee, Ann M.\n%T Lakes\n%D 1992\n\n%A Al Smith\n%T Ponds\n%D 1993\n"
)


def test_a_house_style_is_one_finding_with_one_fix():
    (finding,) = findings({"refs": HOUSE})
    assert finding.code == "inverted-name"
    turned = edited(finding.span.source, finding.fixes[0].edits)
    assert [line for line in turned.split("\n") if line.startswith("%A")] == [
        "%A Zoe Smith",
        "%A Kees van Dorp",
        "%A Ann M. Lee",
        "%A Al Smith",
    ]


@pytest.mark.parametrize(
    ("files", "harm"),
    [
        ({"p.ms": paper("tides", "rivers", "lakes", commands=["sort A", "label A.n"])}, None),
        ({"p.ms": paper("tides", commands=["reverse A"])}, None),
        ({"p.ms": paper("ponds", commands=["abbreviate A"])}, None),
        ({"p.ms": paper("tides", commands=["abbreviate A"])}, "'Smith, Zoe' is not abbreviated"),
        ({"p.ms": paper("rivers", commands=["reverse A"])}, "printed as 'Dorp, van, Kees'"),
        ({"p.ms": paper("tides", "ponds", commands=["sort A"])}, "out of order"),
        (
            {"p.ms": cite("lakes"), "refer.toml": 'dialect = "heirloom"\noptions = "-l -p refs"\n'},
            "taken to be 'M.'",
        ),
    ],
)
def test_a_house_style_is_mentioned_only_if_it_does_harm(files, harm):
    messages = [each.message for each in findings({"refs": HOUSE, **files})]
    assert [harm in each for each in messages] == ([True] if harm else [])


def test_one_book_with_other_pages_or_keys_is_no_duplicate():
    book = "%A Al Bo\n%T Tides\n%D 1990\n"
    assert marked({"refs": f"{book}%P 3\n\n{book}%P 4\n\n{book}%K one\n\n{book}%K two\n"}) == []


GAPS = "%A Al Bo\n%T Tides\n%D 1990\n\n%T Lakes\n%K rivers1\n\n%A Cy Do\n%D 1991\n%K rivers12\n"


@pytest.mark.parametrize(
    ("document", "warnings"),
    [
        (paper("tides"), []),
        (paper("rivers12"), ["no-title"]),
        (block("bibliography refs"), ["no-author", "no-date", "key-prefix", "no-title"]),
        ("No citations.\n", ["no-author", "no-date", "key-prefix", "no-title"]),
    ],
)
def test_gaps_in_unused_records_are_hints(document, warnings):
    write_files({"refs": GAPS, "p.ms": document})

    def reported(*flags):
        return json.loads(run("refer-ls", "check", "--format", "json", *flags, "refs").stdout)

    assert [each["code"] for each in reported()] == warnings
    assert [each["severity"] for each in reported("--hints")].count("hint") == 4 - len(warnings)


MACROS = ".de ][\n.[\\\\$1\n..\n.de [0\n.FS\n..\n.de CI\n.[\n\\\\$1\n.]\n..\n"


@pytest.mark.parametrize(
    "files",
    [
        {"tmac.own": "stray\n" + MACROS, "refs": REFS},
        {"setup": MACROS, "refs": REFS},
        {"p.man": paper("@PACKAGE@-@VERSION@"), "refs": REFS},
        {"man1/foo.1": '.\\" An alias.\n.so man1/bar.1\n'},
        {"p.ms": paper(commands=["label A.n"]) + "As\n.[ \nlesk\n.] \nshows\n", "refs": REFS},
        {"p.ms": paper() + "As\n.[ \n#\nlesk\n.]\nshows\n", "refs": REFS},
        {
            "refs": "%A Al Bo\n%T 100%B\\%A b\n%U http://a.example/%2C%A0\n%D @DATE@\n"
            "%X a%B c\n%O Use %A for it\n"
        },
        {"refs": "%E Al Bo\n%J Tides\n%D 1990\n"},
        {
            "refs": "%A Al Bo\n%T One\n%D 1990\n%K CSTR\n\n%A Al Bo\n%T Two\n%D 1990\n%K CSTR\n",
            "p.ms": paper("one", "two"),
        },
    ],
)
def test_nothing_is_said(files):
    assert marked(files) == []


def test_citations_in_macros_get_one_notice():
    macro = ".de C{}\n.[\n\\\\$1 \\\\$2\n.]\n..\n"
    (finding,) = findings({"p.ms": paper("lesk") + macro.format(1) + macro.format(2), "refs": REFS})
    assert (finding.code, finding.severity, finding.fixes) == ("citation-in-macro", "information", ())


def test_a_comment_silences_a_code_for_one_citation():
    comment = '.\\" refer-ls: ignore empty-citation, missing-reference\n'
    files = {"p.ms": paper("xxx") + comment + cite("yyy", "zzz") + comment + cite("wirth"), "refs": REFS}
    assert [text for _, text in marked(files)] == ["xxx", "zzz", "wirth"]
    assert b"yyy" not in run("refer", "p.ms").stderr


def test_a_note_silences_a_code_for_one_record():
    refs = "%T Tides\n%Z refer-ls: ignore no-author\n\n%T Rivers\n%D 1990\n"
    assert marked({"refs": refs}) == [("no-date", "%T Tides"), ("no-author", "%T Rivers")]


def test_a_new_record_has_a_finding_until_it_is_filled_in():
    ((finding, book),), workspace = found({"p.ms": paper("moss tides"), "refs": REFS})
    (fix,) = [each for each in fixes_for(finding, book, workspace) if each.cursor]
    assert fix.cursor.text == "Author"
    refs = fix.cursor.source.text
    for placeholder, text in [("Author", "Al Moss"), ("Title of moss tides", "Tides"), ("Year", "1990")]:
        assert {code for code, _ in marked({"refs": refs}, "p.ms", "refs")} == {"unfinished-record"}
        refs = refs.replace(placeholder, text)
    assert marked({"refs": refs}, "p.ms", "refs") == []


def test_two_fields_on_a_line_of_a_citation():
    assert marked({"p.ms": cite("%J Comm. ACM%V 63")}) == [("merged-fields", "%V")]


def test_a_terminal_gets_a_count_by_code():
    write_files({"p.ms": paper("xxx", "yyy", "wirth"), "refs": REFS})
    reader, terminal = pty.openpty()
    subprocess.run([BIN / "refer-ls", "check", "p.ms"], stdout=terminal, env=os.environ | {"TERM": "dumb"})
    lines = os.read(reader, 2**16).decode().splitlines()
    assert lines[-3:] == ["    2  missing-reference", "    1  ambiguous-reference", "3 errors, 0 warnings"]


SPELLINGS = ["Marées", "Mar\\[u00E9]es", "Mar\\('ees"]
BUILDS = {"plain": "refer -p refs p.ms", "preconv": "preconv -e utf8 p.ms | refer -p refs"}


@pytest.mark.parametrize(("title", "build"), list(itertools.product(SPELLINGS, BUILDS)))
def test_not_portable_just_when_gnu_refer_misses(title, build):
    gnu, preconv = need("refer", "groff"), need("preconv", "groff")
    queries = ["marées", "Marées vives", "l’été", "été", "marees", "vives", "толстой", "bo толстой"]
    refs = f"%A Al Bo\n%T {title} vives de l’été\n%O Толстой\n%D 1990\n"
    files = {"p.ms": cite(*queries), "refs": refs, "Makefile": f"all:\n\t{BUILDS[build]}\n"}
    warned = [text for code, text in marked(files) if code == "not-portable"]

    def misses(query):
        text = run(preconv, "-e", "utf8", stdin=cite(query)).stdout if build == "preconv" else cite(query)
        return b"Al Bo" not in run(gnu, "-p", "refs", stdin=text).stdout

    assert warned == [query for query in queries if misses(query)]


def test_with_no_build_in_sight_plain_gnu_refer_decides():
    files = {"p.ms": paper("marées", "marees"), "refs": "%A Al Bo\n%T Marées\n%D 1990\n"}
    assert marked(files) == [("not-portable", "marees")]


def test_a_portable_wording_is_never_made_of_fragments():
    refs = "%A Éa Öb\n%T Marées\n%D 1990\n\n%A Éa Öb\n%T Forêts\n%D 1990\n"
    ((finding, book),), workspace = found({"p.ms": paper("marees"), "refs": refs})
    assert (finding.code, fixes_for(finding, book, workspace)) == ("not-portable", [])
