"""Other formats as databases, and their entries pasted into a refer database."""

import re
import sys
from pathlib import Path

import pytest

from refer_engine.checks.foreign import pasted_entries
from refer_engine.database.records import GNU_LAYOUT, Database
from refer_engine.formats import translation
from refer_engine.search.cache import cache_folder
from refer_engine.search.loader import DatabaseLoader
from refer_engine.search.matching import GnuRule
from refer_engine.search.translated import open_database, translation_findings
from refer_engine.text.findings import edited
from refer_engine.text.source import Source
from support import run, write_files

FILES = {
    "bibtex": '%\n@misc{a, crossref={b}}\n\n@misc{b,\n author={G{\\"o}del, K.}, title={\\emph{Proof}}}\n',
    "ris": "TY  - GEN\nID  - a\nER  - \nTY  - GEN\nAU  - Gödel, K.\nTI  - <i>Proof</i>\nID  - b\nER  - \n",
    "csl-json": '[\n{"id": "a"},\n\n{"id": "b",\n"author": [{"family": "Gödel"}], "title": "<i>Proof</i>"}]',
}


@pytest.mark.parametrize("format", FILES)
def test_a_citation_leads_to_the_entry(format):
    write_files({"refs": FILES[format]})
    loader = DatabaseLoader()
    scope = loader.scope(loader.open("refs"), GnuRule())
    (record,) = scope.search("godel proof b").records[-1:]
    assert (record.database.format, record.head.line) == (format, 4)
    assert record.database.record_at(record.span.end - 1) == record
    assert not scope.search("proof").is_folded


def test_an_endnote_database_is_plain_refer_text():
    database = open_database(Source("f", "%0 Book\n%A Bee, A.\n"), GNU_LAYOUT, False)
    assert (database.format, database.text) == ("refer", "%0 Book\n%A Bee, A.\n")


def test_a_refer_database_imports_no_reader():
    code = (
        "import sys; from refer_engine.search import translated as t;"
        "t.open_database(t.Source('f', '%T x'), None, True);"
        "print(*sorted(m for m in sys.modules if 'formats.' in m))"
    )
    assert run(sys.executable, "-c", code).stdout == b"refer_engine.formats.detect\n"


def test_a_large_file_is_parsed_once(monkeypatch):

    text = "".join(f"@misc{{k{n}, title={{Café {n}}}}}\n" for n in range(1000)) + "@misc{é, x}\n"
    parses = []
    translate = translation.translate
    monkeypatch.setattr(
        translation, "translate", lambda *given, **named: parses.append(1) or translate(*given, **named)
    )

    def opened(text, saved=True):
        database = open_database(Source("refs.bib", text), GNU_LAYOUT, saved)
        findings = [(f.code, f.span.line, f.message) for f in translation_findings(database)]
        return database.text, database.format, list(database.origins), findings

    first = opened(text)
    assert first[3][0][:2] == ("broken-entry", 1001)
    assert (opened(text), len(parses)) == (first, 1)
    assert "Tea" in opened(text.replace("Café", "Tea!"), saved=False)[0]
    assert (opened(text), len(parses)) == (first, 2)
    (entry,) = Path(cache_folder()).iterdir()
    entry.write_bytes(entry.read_bytes()[:-9])
    assert (opened(text), len(parses)) == (first, 3)
    assert "Tea" in opened(text.replace("Café", "Tea!"))[0]


def fixed(text):
    source = Source("db", text)
    findings = pasted_entries(Database(source))
    assert {finding.code for finding in findings} == {"foreign-entry"}
    return edited(source, [edit for finding in findings for edit in finding.fixes[0].edits])


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
@pytest.mark.parametrize(
    "entry",
    [
        "@misc{k,\n  title = {One\n\n {Two}},\n}",
        "  @Misc(k, title = {One Two})",
        "TY  - GEN\nTI  - One\n\nTwo\nID  - k\nER  - ",
    ],
)
def test_a_pasted_entry_becomes_a_record(entry, gap):
    assert fixed(f"%T Before{gap}{entry}{gap}%T After\n") == "%T Before\n\n%T One Two\n%K k\n\n%T After\n"
    assert fixed(entry) == "%T One Two\n%K k"


def test_a_pasted_entry_uses_the_strings_pasted_with_it():
    assert fixed('%T x\n\n@string{p = "Press"}\n@book{k, publisher = p}\n').endswith("}\n\n%I Press\n%K k\n")


def test_a_fix_that_loses_a_field_says_so_and_is_not_safe():
    whole, lossy = pasted_entries(
        Database(Source("db", "%T x\n@book{a, year=1}\n@book{b, year=1, year=2}\n"))
    )
    assert (whole.fixes[0].kind.safety, lossy.fixes[0].kind.safety) == ("safe", "manual")
    assert "year is repeated" in lossy.message


@pytest.mark.parametrize("entry", ["@book{k, title={x", '@book{k, title="a "b" c"}', "TY  - BOOK\nTI  - x"])
def test_a_broken_pasted_entry_has_no_fix_that_could_swallow_records(entry):
    (finding,) = pasted_entries(Database(Source("db", f"%T x\n\n{entry}\n\n%T After\n")))
    assert (finding.span.line, finding.fixes) == (3, ())


def test_ordinary_records_hold_no_entry():
    text = "%I UNIVERSITY - PRESS\n%X mail me@example{x, y=1}\n@home (mostly, at night)\n%@ 123\n"
    assert pasted_entries(Database(Source("db", text))) == []


KEYED = "".join(
    f"@book{{{key}, author={{Ann Moss}}, title={{Tides}}, year=2001, volume={{{volume}}}}}\n"
    for volume, key in enumerate(["moss2001a", "moss2001", "Moss:2001", "é1"], 1)
)


@pytest.mark.parametrize("dialect", ["gnu", "heirloom"])
def test_an_exact_key_wins_in_a_file_that_only_we_can_read(dialect):
    keys = ["moss2001", "MOSS2001", "moss2001a", "Moss:2001", "é1"]
    write_files({"refs.bib": KEYED, "p.ms": "".join(f"x\n.[\n{key}\n.]\n" for key in keys)})
    done = run("refer", f"--dialect={dialect}", "-p", "refs.bib", "p.ms")
    assert done.stderr == b""
    assert re.findall(rb"\[V (\d)", done.stdout) == [b"2", b"2", b"1", b"3", b"4"]


def test_but_in_a_refer_database_a_key_is_only_a_word(convert):
    write_files({"refs.bib": KEYED})
    convert("--to", "refer", "-o", "refs", "refs.bib")
    assert b"[V 1" in run("refer", "-p", "refs", stdin="x\n.[\nmoss2001\n.]\n").stdout
    assert b"[key-prefix]" in run("refer-ls", "check", "refs").stdout
    assert run("refer-ls", "check", "--strict", "refs.bib").returncode == 0
