"""Databases, refer.toml and indexes, as the first release wrote and read them."""

import json
from importlib.resources import files
from pathlib import Path

import pytest

from refer_engine import api

# What that release read back from each database. A later one may find more in it.
ITEMS = {
    "bibtex": [
        {
            "id": "moss2001",
            "type": "article-journal",
            "author": [
                {"family": "Möss", "given": "Ada"},
                {"family": "Souza", "given": "Rui", "dropping-particle": "de"},
                {"family": "Reed", "given": "Tom", "suffix": "Jr."},
            ],
            "issued": {"date-parts": [[2001, 3]]},
            "title": "On <i>Fucus</i> & Kelp",
            "container-title": "Coastal Notes",
            "volume": "3",
            "issue": "2",
            "page": "10-19",
            "keyword": "seaweed, shore",
            "DOI": "10.1000/kelp.1",
        },
        {
            "id": "tern1990",
            "type": "chapter",
            "author": [{"literal": "Harbour Board"}],
            "editor": [{"family": "Plover", "given": "Eve"}],
            "container-title": "Ports",
            "collection-title": "Works",
            "publisher": "Harbour Press",
            "publisher-place": "Leith",
            "URL": "https://example.org/ports",
        },
        {"id": "knot1985", "title": "Mudflats", "publisher": "Shore College"},
    ],
    "ris": [
        {
            "id": "skua2010",
            "author": [{"family": "Skúa", "given": "Jón"}, {"family": "Fulmar", "given": "Kay"}],
            "note": "In two parts",
            "DOI": "10.1000/gale.7",
        },
        {"type": "report", "author": [{"literal": "Light Service"}], "number": "97"},
    ],
    "csl-json": [
        {
            "id": "eider2019",
            "type": "paper-conference",
            "author": [{"family": "Eider", "given": "Zoë", "non-dropping-particle": "van"}],
            "issued": {"date-parts": [[2019, 6, 5]]},
            "title": "Nests of <i>Somateria</i>",
            "container-title": "Proceedings on Ducks",
            "URL": "https://example.org/nests",
        }
    ],
}
ITEMS["utf8"] = ITEMS["csl-json"]


@pytest.mark.parametrize("name", ["bibtex", "ris", "csl-json"])
def test_a_converted_database_prints_as_it_did(shell, name):
    assert shell(f"cd imported; refer -B {name}.ref") == Path(f"imported/{name}.troff").read_text()


@pytest.mark.parametrize("name", ITEMS)
def test_a_converted_database_is_sound_and_reads_back(shell, name):
    assert shell(f"refer-ls check --strict imported/{name}.ref; echo $?") == "0\n"
    items = json.loads(shell(f"refer-ls convert --to csl-json imported/{name}.ref"))
    for item, expected in zip(items, ITEMS[name], strict=True):
        assert {key: item.get(key) for key in expected} == expected


def test_what_has_no_field_of_its_own_still_leaves_with_the_record(shell):
    exported = shell("refer-ls convert --to csl-json imported/bibtex.ref")
    _, chapter, thesis = json.loads(exported)
    assert "Counts of fronds." in exported
    assert chapter.get("note") == "edition 2" or str(chapter["edition"]) == "2"
    assert "PhD thesis" in thesis.values()


@pytest.mark.parametrize(
    ("key", "databases"),
    [
        ("moss2001", ["bibtex.ref", "export.bib"]),
        ("skua2010", ["ris.ref", "export.ris"]),
        ("eider2019", ["csl-json.ref", "export.json"]),
    ],
)
def test_a_key_cites_its_record_converted_or_not(key, databases):
    matches = api.search(key, [Path("imported", name) for name in databases])
    assert [match.fields["K"][-1] for match in matches] == [key, key]


def test_refer_toml(shell):
    output = shell("cd configured; refer one.ms two.ms")
    assert output.startswith("One\\*([.Dun82a\\*(.]\nTwo\\*([.Mar61a\\*(.]\nand\\*([.Qui75a\\*(.]\n.]<\n")
    assert '.as [A " and Ben Marsh' in output
    assert shell("refer-ls check --strict configured/two.ms; echo $?") == "0\n"


@pytest.mark.parametrize(
    "line",
    [
        "lkbib -p gnu marsh",
        "echo marsh | lookbib gnu",
        "hunt -i marsh lesk",
        "echo marsh | lookbib --dialect heirloom lesk",
        "echo marsh | lookbib --dialect plan9 lesk",
    ],
)
def test_an_index_finds_the_records_of_both_its_databases(shell, line):
    output = shell(line)
    assert Path("refs").read_text().partition("\n\n")[0] in output
    assert Path("more").read_text() in output


@pytest.mark.parametrize("options", ["-p gnu", "--dialect heirloom -p lesk"])
def test_an_index_serves_refer(shell, options):
    assert ".ds [T Anchors\n" in shell(f"refer {options} paper.ms")


def test_an_index_can_be_added_to(shell):
    shell("mkey imported/ris.ref | inv -a -d lesk")
    assert "%T Beacons" in shell("hunt -i beacons lesk")
    assert "%T Anchors" in shell("hunt -i anchors lesk")


def test_the_common_words_stay_where_a_gnu_index_says_they_are():
    """indxbib writes this file's path into an index, and GNU refer opens it from there."""
    words = (files("refer_engine") / "search/common-words.txt").read_text().split()
    assert len(words) == 100 and "the" in words
