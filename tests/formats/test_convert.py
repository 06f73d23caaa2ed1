import json
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import pytest
import rispy

from refer_engine.cli.convert import write_output
from refer_engine.text.source import InputError
from support import need, run, write_files

SAMPLES = {
    "refer": "%A Kurt Gödel\n%T Über Sätze\n%J Monatshefte\n%D 1931\n%K g\n",
    "bibtex": "@article{g,\n author = {Gödel, Kurt},\n title = {Über\n Sätze},\n"
    " journal = {Monatshefte},\n year = 1931\n}\n",
    "ris": "TY  - JOUR\nAU  - Gödel, Kurt\nTI  - Über Sätze\nJO  - Monatshefte\n"
    "PY  - 1931\nID  - g\nER  - \n",
    "csl-json": '[{"id": "g", "type": "article-journal", "author": [{"family": "Gödel", "given": "Kurt"}],\n'
    '"title": "Über Sätze", "container-title": "Monatshefte", "issued": {"date-parts": [[1931]]}}]\n',
    "endnote": "%0 Journal Article\n%A Gödel, Kurt\n%T Über Sätze\n%J Monatshefte\n%D 1931\n%F g\n",
}
ITEM = {
    "id": "g",
    "type": "article-journal",
    "author": [{"family": "Gödel", "given": "Kurt"}],
    "issued": {"date-parts": [[1931]]},
    "title": "Über Sätze",
    "container-title": "Monatshefte",
}


@pytest.mark.parametrize("format", SAMPLES)
def test_every_format_as_people_save_it(convert, format):
    text = SAMPLES[format]
    variants = [
        text,
        text.encode("utf-8-sig"),
        text.encode("utf-16"),
        text.encode("cp1252"),
        text.replace("\n", "\r\n"),
        text.replace("\n", "\r"),
        text.rstrip(),
        "\n \n" + text.replace("\n", "  \n"),
        text.replace("ö", "o\u0308"),
        text if format == "csl-json" else "My références\n\n" + text,
    ]
    files = {f"é {number}.txt": variant for number, variant in enumerate(variants)}
    write_files(files)
    done = convert("--to", "csl-json", *files)
    assert done.returncode == 0
    first, *repeats = json.loads(done.stdout)
    assert first == ITEM
    assert repeats == [ITEM | {"id": "g" + letter, "keyword": "g"} for letter in "abcdefghi"]


@pytest.mark.parametrize("format", ["bibtex", "csl-json"])
def test_pandoc_reads_what_we_write(convert, format):
    written = convert("--to", format, stdin=SAMPLES["refer"]).stdout
    done = run(need("pandoc", "pandoc"), "-f", format.replace("-", ""), "-t", "csljson", stdin=written)
    (item,) = json.loads(done.stdout)
    assert item | {"title": item["title"].title()} == ITEM


def test_rispy_reads_what_we_write(convert):
    written = convert("--to", "ris", stdin=SAMPLES["refer"] + "%O doi:10.1/x\n%Y ISSN = 0026-9255\n").stdout
    (entry,) = rispy.loads(written.decode())
    assert (entry["authors"], entry["title"]) == (["Gödel, Kurt"], "Über Sätze")
    assert (entry["doi"], entry["issn"]) == ("10.1/x", "0026-9255")


def test_ris_has_the_usual_tags(convert):
    assert convert("--to", "ris", stdin=SAMPLES["refer"] + "%P 173-198\n").stdout.decode().splitlines() == [
        "TY  - JOUR",
        "ID  - g",
        "AU  - Gödel, Kurt",
        "PY  - 1931",
        "TI  - Über Sätze",
        "T2  - Monatshefte",
        "SP  - 173",
        "EP  - 198",
        "ER  - ",
    ]


def test_gnu_refer_typesets_what_we_write(convert, typeset):
    entry = (
        "@article{k, author={G{\\\"o}del, Kurt and Лев Толстой}, title={``Caf\\'e'' $\\alpha$},"
        "journal={J}, pages={1--9}, year=1931, doi={10.1/x}, url={http://example.org/a}}"
    )
    page = typeset(convert("--to", "refer", stdin=entry).stdout.decode())
    assert (
        "Kurt Gödel and Лев Толстой, ““Café” α,” J, pp. 1-9 (1931). doi:10.1/x, http://example.org/a" in page
    )


@pytest.mark.parametrize(
    "text", [".ab stop", "'ab stop", "\\*(Xy \\n(.l \\", '"quoted" \\" on', "%A x", "a\n.ab b"]
)
def test_imported_text_stays_text(convert, typeset, text):
    item = {"title": text, "author": [{"literal": text}], "note": text, "publisher": text, "id": text}
    page = typeset(convert("--to", "refer", stdin=json.dumps([item])).stdout.decode())
    assert page.replace("’", "'").count(text.replace("\n", " ")) == 4


def test_emphasis_in_an_italic_title_does_not_spread(convert, typeset):
    entry = "@book{k, title={On \\emph{Homo} too}, publisher={Roman}}"
    page = typeset(convert("--to", "refer", stdin=entry).stdout.decode(), "-P-c")
    assert "_\bH" in page
    assert "Roman" in page


def test_a_kind_and_an_issn_pass_between_other_formats(convert):
    entry = "%0 Journal Article\n%T x\n%J y\n%I A Publisher\n%@ 0026-9255\n"
    for program in (lambda **more: convert("--to", "bibtex", **more), lambda **more: run("ref2bib", **more)):
        written = program(stdin=entry).stdout.decode()
        assert written.startswith("@article{")
        assert "issn = {0026-9255}" in written


def test_refer_to_refer_changes_nothing(convert):
    text = "# notes\n\n%A Gödel, K.\n%W odd\n%%M\n.sp\n"
    assert convert("--to", "refer", stdin=text).stdout.decode() == text


def test_losses_and_broken_entries_are_reported_and_the_rest_converted(convert):
    write_files({"a": "%T one\n%W shelf\n%T two\n\n@book{p, title={x}}\n", "b": "@misc{k,}\n@misc{bad, x}\n"})
    done = convert("--to", "ris", "a", "b")
    assert done.returncode == 1
    assert done.stdout.count(b"TY  - ") == 2
    assert re.findall(r"^\S+ \w+", done.stderr.decode(), re.M) == [
        "a:2: warning",
        "a:3: warning",
        "a:5: error",
        "b:2: error",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("\nJust prose.\n", "f:2: holds no refer"),
        (b"PK\3\4\0", "f:1: holds a NUL"),
        ("@book{", "f:1: @book{"),
    ],
)
def test_unusable_input_leaves_the_output_alone(convert, content, message):
    write_files({"f": content, "out": "old"})
    done = convert("--to", "bibtex", "-o", "out", "f")
    assert done.returncode == 1
    assert message in done.stderr.decode()
    assert Path("out").read_text() == "old"


@pytest.mark.parametrize("name", ["in", "./in", "soft", "hard"])
def test_an_input_is_never_overwritten(name):
    write_files({"in": "precious"})
    os.symlink("in", "soft")
    os.link("in", "hard")
    with pytest.raises(InputError, match="also an input"):
        write_output("new", name, ["absent", "in"])
    assert Path(name).read_text() == "precious"


def test_nor_is_a_file_that_is_standard_input():
    write_files({"in": SAMPLES["refer"]})
    with open("in") as file:
        done = subprocess.run(
            [Path(sys.executable).with_name("ref2bib"), "-o", "in"], stdin=file, check=False
        )
    assert done.returncode == 1
    assert Path("in").read_text() == SAMPLES["refer"]


def test_progress_shows_on_a_terminal_only():
    write_files({"in": SAMPLES["bibtex"]})
    code = (
        "from refer_engine.cli import convert, progress; progress._PATIENCE_SECONDS = 0;"
        "convert.command(['--to', 'ris', '-o', 'out', 'in'])"
    )
    assert run(sys.executable, "-c", code).stderr == b""
    screen, terminal = pty.openpty()
    subprocess.run(
        [sys.executable, "-c", code], stderr=terminal, env=os.environ | {"TERM": "xterm"}, check=True
    )
    os.close(terminal)
    assert b"Reading in" in os.read(screen, 2**16)
    os.close(screen)
