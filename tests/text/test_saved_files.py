"""Files as editors save them give the result of the clean file."""

from pathlib import Path

import pytest

from samples import REFS, cite, findings, marked, paper
from support import run, write_files

ENCODINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16-unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-final-newline": lambda text: text.rstrip("\n").encode(),
}
LAYOUTS = {
    "trailing-spaces": lambda text: text.replace("\n", " \t\n").encode(),
    "title": lambda text: f"Works by Lesk and others\n\n# a comment\n\n{text}".encode(),
    "comment-on-top": lambda text: f"# a comment\n{text}".encode(),
    "wrapped": lambda text: (".[\n" + text.replace("\n\n", "\n.]\n.[\n") + ".]\n").encode(),
    "many-blank-lines": lambda text: ("\n\n" + text.replace("\n\n", "\n\n\n\n") + "\n\n").encode(),
}
DOCUMENT = paper("cherry", "lesk", "kurt", "troff", "$LIST$", commands=["sort A+D"])


def results(files):
    write_files(files)
    return run("refer", "p.ms").stdout, run("refer-ls", "extract", "--to", "csl-json", "p.ms").stdout


@pytest.fixture
def clean():
    return results({"p.ms": DOCUMENT, "refs": REFS})


@pytest.mark.parametrize("variant", ENCODINGS | LAYOUTS)
def test_a_database(clean, variant):
    assert results({"refs": (ENCODINGS | LAYOUTS)[variant](REFS)}) == clean
    portability = [("not-portable", "lesk")] if variant == "title" else []
    assert marked({}, "p.ms", "refs") == portability
    assert marked(
        {"sub/.git/x": "", "sub/refs": Path("refs").read_bytes(), "sub/q.ms": cite("cherry")}, "sub/q.ms"
    ) == [("unnamed-database", "cherry")]


@pytest.mark.parametrize("variant", ENCODINGS)
def test_a_document(clean, variant):
    assert results({"p.ms": ENCODINGS[variant](DOCUMENT)}) == clean
    (finding,) = findings({"p.ms": ENCODINGS[variant](paper("wirth"))})
    assert finding.span.source.position(finding.span.start) == (5, 0)


def test_windows_punctuation_endnote_tags_and_awkward_paths():
    refs = "%0 Book\n%A Al Bo\n%T “Quoted” – dashed\n%D 1990\n%@ 978-0\n%9 thing\n".encode("cp1252")
    write_files(
        {
            "my réfs/the one.enw": refs,
            "a papér.ms": '.R1\ndatabase "my réfs/the one.enw"\n.R2\n' + cite("quoted"),
        }
    )
    assert ".ds [T “Quoted” – dashed\n" in run("refer", "--utf8", "a papér.ms").stdout.decode()
    assert marked({}, "a papér.ms", "my réfs/the one.enw") == []


@pytest.mark.parametrize(
    ("content", "code", "cause"),
    [
        (b"%A Al\n\x89PNG\0\0\0\rIHDR", "no-database", "refs:2: holds a NUL byte"),
        ("%A Al\n%T x".encode("utf-16") + b"\0", "no-database", "refs:2: damaged UTF-16-LE"),
        ("%A Al Толстой\n".encode("cp1251"), "uncertain-encoding", "it is likely Windows-1251"),
        (
            "%A Al Gödel\n".encode() + "%T Sätze\n".encode("latin-1"),
            "uncertain-encoding",
            "byte 0xE4 is not UTF-8",
        ),
    ],
)
def test_what_is_binary_or_ambiguous_is_named(content, code, cause):
    (finding,) = findings({"p.ms": paper("al"), "refs": content})
    assert finding.code == code
    assert cause in finding.message
    assert cause.encode() in run("refer", "p.ms").stderr


@pytest.mark.parametrize("variant", sorted(ENCODINGS.keys() - {"no-final-newline"}))
def test_rewriting_keeps_the_form(variant):
    save = ENCODINGS[variant]
    write_files({"refs": save("%A Gödel, Kurt  \n%T Sätze\n%D 1931\n\n\n")})
    run("refer-ls", "check", "--fix", "--unsafe-fixes", "refs")
    run("refer-ls", "fmt", "refs")
    assert Path("refs").read_bytes() == save("%A Kurt Gödel\n%T Sätze\n%D 1931\n")
