"""The AT&T dialects where the old programs are wrong, so that no recorded case can show the right result."""

import re

import pytest

from samples import REFS, cite, marked
from support import run, write_files


def refer(document, *arguments, dialect="heirloom", refs=REFS):
    write_files({"refs": refs})
    return run("refer", "--dialect", dialect, "-p", "refs", *arguments, stdin=document)


def text(*arguments, **more):
    return refer(*arguments, **more).stdout.decode()


def signals(*arguments, **more):
    return re.findall(r"\\\*\(\[\.(.*?)\\\*\(\.\]", text(*arguments, **more))


def group(*queries):
    return "Text\n" + "".join(f".[\n{query}\n.]\n" for query in queries)


def test_adjacent_signals():
    assert signals(group("lesk", "cherry")) == ["1,\\|2"]
    assert signals(group("lesk", "lesk", "cherry"), "-s") == ["1,\\|2"]
    assert signals(group("lesk", "nosuch") + group("cherry")) == ["1", "2"]
    assert text(".[\nlesk\n.]\n").startswith("\\*([.1\\*(.]\n.ds [F 1\n")


def test_lists_and_numbers():
    assert signals(group("lesk", "$LIST$") + group("cherry"), "-e") == ["1", "1"]
    assert text(group("lesk", "$LIST$") + group("cherry"), "-e").count(".]<") == 2
    assert signals(cite("lesk", "cherry"), "-s", "-f10") == ["11", "10"]
    assert signals(cite(*["%A Al Bo\n%D 1990"] * 28), "-l", "-f5")[-3:] == ["Bo1990z", "Bo1990aa", "Bo1990ab"]
    assert signals(cite(*[f"%A Al Bo\n%T {n}" for n in range(12)]), "-sA") == [str(n) for n in range(1, 13)]


def test_search():
    assert "Lesk" not in text(cite("nverted")) + text(cite("the of"))
    assert "Lesk" in text(cite("inverter the 12"))
    assert signals(cite("late 2024"), "-l", refs="%A Al Late\n%D 2023\n\n%A Bo Late\n%D 2024\n") == [
        "Late2024a"
    ]
    assert refer(cite("The, nosuch")).stderr.startswith(b"No such paper: nosuch\n")
    assert refer(cite("wirth")).stderr.startswith(b"Too many hits: wirth\n")


def test_the_first_database_with_a_hit_ends_the_search_and_an_index_is_one_database():
    write_files({"refs": REFS, "more": "%A Al Lesk\n%T Other\n"})
    assert refer(cite("lesk"), "-p", "more").stderr == b""
    run("indxbib", "--dialect", "heirloom", "refs", "more")
    assert b"matches 2 records" in refer(cite("lesk")).stderr


def test_a_missing_file_stops_the_run():
    for arguments in (["-p", "absent"], ["absent.ms"]):
        done = refer(cite("lesk"), *arguments)
        assert (done.returncode, done.stdout, b"absent" in done.stderr) == (1, b"", True)
    assert refer("No citation.\n", "-pabsent").returncode == 0


@pytest.mark.parametrize(
    ("fields", "options", "expected"),
    [
        ("%A Plato", "-a", ".ds [A Plato\n"),
        ("%A Al Bo (ed.)", "-a", ".ds [A Bo, Al (ed.)\n"),
        ("%A Guy L. Steele, Jr.", "-a", ".ds [A Steele, Guy L. Jr.\n"),
        ("%A Al Bo\n%T x\n%A Cy Do\n%A Ed Fo", "", '.ds [T x\n.as [A ", Cy Do\n.as [A ", & Ed Fo\n'),
        ("%T \\fIémile\\fP", "-cT", ".ds [T \\fIÉ\\s-2MILE\\s+2\\fP\n"),
        ("%A Al Bo", "-cA -dA", ".ds [A \\*(+FA\\s-2L\\s+2\\*(-F \\*(+LB\\s-2O\\s+2\\*(-L\n"),
        ("%A Al Bo, Jr.\n%O one\ntwo.", "-dA", ".nr [A 1\n.nr [E 0\n.nr [O 1\n"),
        (
            "%%J\nNature",
            "",
            ".de [J\nNature\n..\n.nr [T 0\n.nr [A 0\n.nr [E 0\n.nr [O 0\n.][ 1 journal-article\n",
        ),
        ("%T x\n.I Pub", "", ".ds [I Pub\n"),
        ("%E Ed Itor\n%A Jan Łukasiewicz\n%D 1920", "-l3,2", ".ds [F Łuk20a\n"),
        ("%A Émile Borel", "-sA", '.\\"Borel.É-1\n'),
    ],
)
def test_reference_blocks(fields, options, expected):
    assert expected in text(cite(fields), *options.split(), dialect="utroff")


def test_accented_names_sort_with_their_base_letters():
    assert signals(cite("%A Zygmund", "%A Łukasiewicz", "%A Čapek", "%A Dahl"), "-sA") == ["4", "3", "1", "2"]


def test_every_annotation_gets_its_macro_and_follows_its_record():
    written = text("%A Zed\n%X one\n%T After\n%X two\n\n\n%A Abe\n", "-B", "-sA")
    assert written.endswith(
        ".ds [T After\n.nr [T 0\n.nr [A 0\n.nr [O 0\n.][ 0 other\n.AP\none\n.AP\ntwo\n.]>\n"
    )


@pytest.mark.parametrize("dialect", ["gnu", "heirloom", "plan9"])
def test_punctuation_strings(dialect):
    assert "Text\\*(<.\\*([.1\\*(.]\\*(>.\n" in text(cite("lesk"), "--punctuation-strings", dialect=dialect)


def test_check_follows_the_dialect():
    files = {"p.ms": cite("inverter", "wirth 18 troff", "cherry 77") + ".[ (\nlesk\n.]\n", "refs": REFS}
    assert marked(files | {"refer.toml": 'databases = ["refs"]'}) == [
        ("missing-reference", query) for query in ("inverter", "wirth 18 troff", "cherry 77")
    ]
    assert marked(files | {"refer.toml": 'databases = ["refs"]\ndialect = "heirloom"'}) == [
        ("missing-reference", "wirth 18 troff"),
        ("ignored-text", " ("),
    ]
