"""What imported entries look like when GNU refer and groff have set them."""

import re
from pathlib import Path

import pytest

from refer_engine.checks.package_traps import MOM_TITLES
from refer_engine.formats.detect import detect_format
from refer_engine.formats.translation import translate
from refer_engine.text.source import Source
from support import groff_version, need, run

LIST = ".R1\nbibliography t.ref\n.R2\n"
DOCUMENTS = {
    "ms": ".nr LL {width}n\n.LP\n" + LIST,
    "me": ".ll {width}n\n.lp\n" + LIST,
    # In a list, groff 1.22.4's mm carries each reference's fields over to the next, so these are footnotes.
    "mm": ".P\n.R1\ndatabase t.ref\n.R2\n" + "".join(f"x\n.[\nkey{name}\n.]\n" for name in "abcdefg"),
    "mom": f".PRINTSTYLE TYPESET\n{MOM_TITLES}.START\n.BIBLIOGRAPHY\n" + LIST + ".BIBLIOGRAPHY OFF\n",
}
URL = "https://example.org/~quill/extraordinarily_internationalized/documentation.html?section=introduction"
ENTRIES = r"""
@book{keya, editor={Ann Quill}, title={Tides}, publisher={Quoin}, edition={2}, series={Seas}, number=12}
@proceedings{keyb, editor={Bo Li and Cy Reed}, title={Waves}}
@inproceedings{keyc, author={Di Moss}, editor={Ed Tern}, title={Neaps}, booktitle={Moons}, publisher={ACM},
  doi={http://doi.acm.org/10.1145/1.2}, url={http://doi.acm.org/10.1145/1.2}, note={doi: 10.1145/1.2}}
@book{keyd, author={Homer}, editor={Flo Knot}, translator={Gus Ward}, title={Ships}, publisher={Folio}}
@patent{keye, author={Hal Ito}, title={Anchor}, number={US123}}
@article{keyf, author={Ira Jung}, title={Stars}, journal={\apj}, eid={e1042}, isbn={9780}, issn={1234-5678},
  note={Export Date: 3 July 2024; Cited By: 2}, file={stars.pdf}}
@online{keyg, author={Jo Kerr}, title={Page}, url={URL}, urldate={2024-03-05}}
""".replace("URL", URL)


def lines_of(text, package, width=65, device="utf8", grotty="-cbou"):
    database, problems = translate(Source("f", text), detect_format(text))
    assert problems == []
    Path("t.ref").write_text(database.text)
    document = DOCUMENTS[package].format(width=width)
    if device == "utf8" and groff_version() >= (1, 23):
        # mom now refuses a terminal otherwise.
        document = document.replace("TYPESET", "TYPEWRITE")
    referred = run(need("refer", "groff"), stdin=document)
    options = [f"-P{grotty}"] if device == "utf8" else ["-Z"]
    done = run(
        need("groff", "groff"), f"-{package}", f"-T{device}", "-wchar", *options, stdin=referred.stdout
    )
    assert referred.stderr == b"" and not re.search(b"can't find|character .* not defined", done.stderr)
    # TYPEWRITE underlines the spaces in a title by itself.
    page = done.stdout.decode().replace("_\b", "").replace("─", " ")
    return [line.strip() for line in page.splitlines() if line.strip()]


@pytest.mark.parametrize("package", DOCUMENTS)
def test_all_that_a_reader_expects_prints_once(package):
    letters = re.sub(r"[\s‐-]", "", "".join(lines_of(ENTRIES, package)))
    expected = [
        "Ann Quill, ed.", "Seas 12", "2nd edition", "Bo Li and Cy Reed, eds.", "Ed Tern", "10.1145/1.2",
        "Edited by Flo Knot", "Flo Knot", "Gus Ward", "Patent US123", "Astrophysical Journal",
        "Article e1042", URL, "March 5, 2024",
    ]  # fmt: skip
    assert {text: letters.count(text.replace(" ", "")) for text in expected} == dict.fromkeys(expected, 1)
    assert [text for text in ("Export", "Cited", "stars.pdf", "9780", "5678") if text in letters] == []


@pytest.mark.parametrize("width", [30, 37, 44, 51])
def test_an_address_breaks_only_at_its_punctuation(width):
    lines = lines_of(f"@misc{{k, title={{T}}, url={{{URL}}}}}", "ms", width)[1:]
    pieces = [line.split()[-1] for line in lines if line.split()[-1].rstrip(".") in URL]
    assert "".join(pieces) == URL + "."
    assert len(pieces) > 1 and all(piece[-1] in "/._?=" for piece in pieces)


def test_text_is_raised_and_lowered_and_returns_to_the_line():
    lines = lines_of(r"@misc{k, title={q $^{z}$ q $_{j}$ q}}", "ms", device="ps")
    heights, height = {}, 0
    for command in lines:
        if command[0] == "V":
            height = int(command[1:])
        elif command[0] == "v":
            height += int(command[1:])
        elif command in ("tq", "tz", "tj"):
            heights.setdefault(command[1], set()).add(height)
    assert len(heights["q"]) == 1
    assert min(heights["z"]) < min(heights["q"]) < min(heights["j"])


def test_an_overline_is_struck_over_its_character():
    assert "P‾\b1" in "".join(lines_of(r"@misc{k, note={P$\overline{1}$}}", "ms", grotty="-c"))
