"""Each finding, the text that it underlines, and the text after each of its fixes."""

import pytest

from refer_engine.checks.fixes import fixes_for
from refer_engine.text.findings import edited
from samples import REFS, block, cite, findings, found, marked, paper
from support import ROOT

SOUND = "%A Al Bo\n%T One\n%D 1990\n"


def fixed(files):
    """The first finding, and what the first file would be after each of its fixes that edits it."""
    ((finding, book), *_), workspace = found(files)
    source = finding.span.source
    return finding, [
        text
        for fix in fixes_for(finding, book, workspace)
        if (text := edited(source, fix.edits)) != source.text
    ]


@pytest.mark.parametrize(
    ("document", "code", "underlined", "said", "first_fix"),
    [
        (paper("Lesk1978"), "missing-reference", "Lesk1978", "Did you mean 'Lesk78'", paper("Lesk78")),
        (paper("wirth stepwse"), "missing-reference", "wirth stepwse", "the word 'stepwse'", paper("wirth stepwise")),
        (paper("kern cherry"), "missing-reference", "kern cherry", "'kern' only begins", paper("kernighan cherry")),
        (paper("lesk 1979"), "missing-reference", "lesk 1979", "Did you mean 'lesk 1978'", paper("lesk 1978")),
        (paper("lesk inverted 1975"), "missing-reference", "lesk inverted 1975", "lacks '1975'", paper("lesk inverted 1978")),
        (paper("Lesk78\npascal71"), "missing-reference", "Lesk78\npascal71", "its own citation", paper("Lesk78\n.]\n.[\npascal71")),
        (paper("zzz"), "missing-reference", "zzz", "no record has the word 'zzz'", None),
        (paper("wirth 1971"), "ambiguous-reference", "wirth 1971", "2 records", paper("wirth 1971 development")),
        (paper("godel"), "not-portable", "godel", "GNU refer will not find", paper("formal unentscheidbare 1931")),
        (paper() + "Text.\n.[ lesk .]\n", "unterminated-citation", ".[ lesk .]", "three lines", paper("lesk")),
        (paper() + "Text.\n.[\nlesk\n" + cite("kurt"), "unterminated-citation", ".[", "no .]", paper("lesk", "kurt")),
        (paper() + "Text.\n.[\nlesk", "unterminated-citation", ".[", "no .]", paper("lesk")),
        (paper() + "Text.\n.[\n.]\n", "empty-citation", ".[\n.]", "no keywords", paper() + "Text.\n"),
        (".R1\nsort\n.PP\nProse\n", "unterminated-commands", ".R1", "no .R2", ".R1\nsort\n.R2\n.PP\nProse\n"),
        (block("acumulate"), "unknown-command", "acumulate", "unknown command", block("accumulate")),
        (block("et-al x y 2"), "malformed-command", "y", "not a whole number", None),
        (block("label A.n D.y"), "malformed-command", "D.y", "quote an argument", None),
        (block("database"), "malformed-command", "database", "usage: database file...", None),
        (block('label "A.n|?D"'), "bad-label-expression", "?", "expected a field letter", None),
        (block("label A\\\n%q"), "bad-label-expression", "q", "none of %a", None),
        (paper("lesk", "$LIST$"), "list-without-accumulate", "$LIST$", "not being accumulated", block("accumulate", "database refs") + cite("lesk", "$LIST$")),
        (block("sort") + paper("lesk"), "accumulation-lost", ".R1", "stops accumulating", block("sort") + block("accumulate", "database refs") + cite("lesk")),
        (paper("lesk", "Lesk78\n%P 3", commands=["sort"]), "ignored-fields", "%P 3", "cited before", None),
        (paper() + "Text.\n.[ \nlesk\n.]  \n", "invisible-text", " ", "brackets", paper("lesk")),
        (block("database refz") + cite("lesk", "kurt"), "no-database", "refz", "No such file", paper("lesk", "kurt")),
        (cite("lesk") + paper(), "no-database", "lesk", "comes after", paper("lesk") + paper()),
        ('.\\" top\n' + cite("lesk"), "unnamed-database", "lesk", "'refs' was used", '.\\" top\n' + paper("lesk")),
        (".so absent\n", "missing-include", "absent", "No such file", None),
        (".so p.ms\n", "include-cycle", "p.ms", "itself", None),
        (block("include ."), "missing-include", ".", "is a folder", None),
    ],
)  # fmt: skip
def test_in_a_document(document, code, underlined, said, first_fix):
    files = {"p.ms": document, "refs": REFS}
    assert marked(files) == [(code, underlined)]
    finding, texts = fixed(files)
    assert said in finding.message
    assert texts[:1] == [first_fix] * bool(first_fix)
    assert all(marked({"p.ms": text}) == [] for text in texts)


def test_a_key_that_begins_another():
    refs = "%A Al Smith\n%T Two\n%D 2020\n%K smith2020b\n\n%A Al Smith\n%T One\n%D 2020\n%K smith2020\n"
    finding, texts = fixed({"p.ms": paper("smith2020"), "refs": refs})
    assert "The key 'smith2020' also begins 'smith2020b'" in finding.message
    assert texts == [paper("smith2020 two"), paper("smith2020 one")]
    assert marked({"refs": refs}) == [("key-prefix", "smith2020")]


@pytest.mark.parametrize(
    "document",
    [
        ".TH X 1\n.SH SYNOPSIS\n.B x\n.[ARG]\n.[-v] file\n",
        cite("%A Al Bo\n%T A short document is no database"),
        ".PP\nNo citations.\n.so \\*[dir]/x\n",
        paper("%A Al Bo\n%T Inline", "lesk\n%P 3", "lesk\n%P 3", commands=["accumulate # a comment"]),
        paper() + "See\n.[[\nlesk\n.]]\nand\n.[cf. \nkurt\n.]).\n",
    ],
)
def test_no_noise(document):
    assert marked({"p.ms": document, "refs": REFS}) == []


@pytest.mark.parametrize(
    ("database", "code", "underlined", "first_fix"),
    [
        (f"{SOUND}\n{SOUND}", "duplicate-record", "%A Al Bo", SOUND),
        (f"{SOUND}\n%A A. Bo\n%T ONE.\n%D May 1990\n", "duplicate-record", "%A A. Bo", SOUND),
        (f"{SOUND}%K bo90\n\n%A Cy Do\n%T Two\n%D 1991\n%K Bo90\n", "duplicate-key", "Bo90", None),
        (f"{SOUND}\n%A Al Bo\n%T One More\n%D 1990\n", "uncitable-record", "%A Al Bo", None),
        (f"{SOUND}%A Cy Do\n%T Two\n%D 1991\n", "merged-records", "%A Cy Do", f"{SOUND}\n%A Cy Do\n%T Two\n%D 1991\n"),
        (f"%K a1\n{SOUND}%K b2\n%Q Co\n%T Two\n%D 1991\n", "merged-records", "%K b2", f"%K a1\n{SOUND}\n%K b2\n%Q Co\n%T Two\n%D 1991\n"),
        (f"{SOUND}%T Two\n", "repeated-field", "%T Two", "%A Al Bo\n%D 1990\n%T Two\n"),
        (f"{SOUND}# note\n", "comment-in-record", "# note", f"{SOUND}%Z note\n"),
        ("%A Al Bo\n%T One\n# note\nTwo\n%D 1990\n", "comment-in-record", "# note", "%A Al Bo\n%T One\nTwo\n%Z note\n%D 1990\n"),
        (f"{SOUND}%A Turing, Alan\n", "inverted-name", "%A Turing, Alan", f"{SOUND}%A Alan Turing\n"),
        (f"{SOUND}%E Steele, Guy L., Jr.\n", "inverted-name", "%E Steele, Guy L., Jr.", f"{SOUND}%E Guy L. Steele, Jr.\n"),
        (f"{SOUND}%A Ada Byron and Alan Turing\n", "several-names", "%A Ada Byron and Alan Turing", f"{SOUND}%A Ada Byron\n%A Alan Turing\n"),
        (f"{SOUND}%A Do, C.; Fo, E.\n", "several-names", "%A Do, C.; Fo, E.", f"{SOUND}%A C. Do\n%A E. Fo\n"),
        (f"{SOUND}%A Cy Do, Ed Fo, Jr., and Gi Ho\n", "several-names", "%A Cy Do, Ed Fo, Jr., and Gi Ho", f"{SOUND}%A Cy Do\n%A Ed Fo, Jr.\n%A Gi Ho\n"),
        (f"{SOUND}%A Ann Lee\n&B Papers\n", "mistyped-field", "&B", f"{SOUND}%A Ann Lee\n%B Papers\n"),
        ("%A Al Bo\n%D 1990\n", "no-title", "%A Al Bo", None),
        ("%T One\n%D 1990\n", "no-author", "%T One", None),
        ("%A Al Bo\n%T One\n", "no-date", "%A Al Bo", None),
        ("%A Al Bo\n%T One\n%D Spring\n", "no-year", "%D Spring", None),
    ],
)  # fmt: skip
def test_in_a_database(database, code, underlined, first_fix):
    assert marked({"refs": database}) == [(code, underlined)]
    texts = fixed({"refs": database})[1]
    assert texts[:1] == [first_fix] * bool(first_fix)
    assert all(marked({"refs": text}) == [] for text in texts)


def test_a_sound_database_is_quiet():
    names = [
        "Guy L. Steele, Jr.",
        "Al Bo, III",
        "Cy Do, (eds)",
        "Fran\\*,cois Vie\\*`te",
        "Fran\\(,cois X",
        "Lech Wa\\*;sa",
    ]
    records = [
        f"%A {name}\n%T Title\n%V {n}\n%D in press\n%K unix\n%L Tur-\n%u x\n%u y\n"
        for n, name in enumerate(names)
    ]
    others = (
        "# A comment\n\n%Q Food and Drug Administration\n%B Rules\n%D 1990\n%X one\n# two\n%K a b\n%K c\n"
    )
    assert marked({"refs": "\n".join([REFS, *records, others])}) == []
    assert findings({}, ROOT / "examples/references.ref", ROOT / "examples/paper.ms") == []
