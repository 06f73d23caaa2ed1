"""The typeset page says what pandoc's own plain output says."""

import re
import subprocess
import unicodedata
from pathlib import Path

import pytest

from refer_engine.styles.catalog import path_of_style
from refer_engine.styles.pandoc import find_pandoc
from refer_engine.styles.style_file import load_style
from styled import BEGINNINGS, KEYS, OWN_NOTES, RECORDS, cite, groff, pdf, pdf_text, refer, terminal_text
from support import need, run, write_files

STYLES = [
    "apa",
    "mla",
    "chicago-author-date",
    "chicago-notes-bibliography",
    "ieee",
    "vancouver",
    "nature",
    "harvard-cite-them-right",
    "din-1505-2",
]


def claims(page):
    """Each as refer's citations and as pandoc's."""
    yield from ((cite(f"key{key}"), f"[@key{key}]") for key in KEYS)
    yield cite("keytwo") + cite("keymarsh19b") + cite("keymarsh19a"), "[@keytwo; @keymarsh19b; @keymarsh19a]"
    yield cite("[] keychap1", "see ", f", {page} 60, passim"), f"[see @keychap1, {page} 60, passim]"
    yield cite("[] keychap1", "", f", {page} 61"), f"[@keychap1, {page} 61]"


def letters(text):
    """Plain text has Unicode's raised figures or ^(...), and a PDF has ligatures."""
    text = re.sub(r"\^\((.*?)\)", r"\1", text)
    return "".join(unicodedata.normalize("NFKC", text).split())


def pandocs_paragraphs(style, citations):
    # Only Vancouver is mended, for the fault that test_styles.py shows.
    loaded = load_style(style)
    write_files(
        {"style.csl": loaded.data if style == "vancouver" else Path(path_of_style(style)).read_bytes()}
    )
    markdown = "\n\n".join(f"Claim{number} {citation}" for number, citation in enumerate(citations))
    command = [
        find_pandoc().path,
        "-C",
        "--csl=style.csl",
        "--bibliography=refs.json",
        "-tplain",
        "--wrap=none",
    ]
    plain = subprocess.run(command, input=markdown.encode(), capture_output=True, check=True).stdout.decode()
    return [paragraph for paragraph in plain.split("\n\n") if paragraph.strip()]


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_the_page_has_pandocs_text(style):
    write_files({"refs.json": RECORDS.read_text().replace('{"id": "', '{"id": "key')})
    write_files({"refs.ref": run("refer-ls", "convert", "--to", "refer", "refs.json").stdout})
    ours, theirs = zip(*claims("S." if style == "din-1505-2" else "p."), strict=True)
    paragraphs = pandocs_paragraphs(style, theirs)
    text, entries, notes = (
        paragraphs[: len(theirs)],
        paragraphs[len(theirs) :][:25],
        paragraphs[len(theirs) + 25 :],
    )
    assert len(entries) == 25
    if notes:
        text = [re.sub(r"\[(\d+)\]", r"\1", each) for each in text]
    body = "".join(f"Claim{number}\n{citation}" for number, citation in enumerate(ours))
    troff = refer(body, style, "-t99", database="refs.json")
    assert refer(body, style, "-t99", database="refs.ref") == troff
    for macros, beginning in BEGINNINGS.items():
        page = letters(pdf_text(troff.replace(b".lf 1 ", beginning.encode() + b".lf 1 ", 1), macros))
        mark = r"\1." if macros == "mm" else r"\1"
        marked = [re.sub(r"^\[(\d+)\]", mark, each) for each in notes]
        for part in text, entries, marked:
            assert [each for each in part if letters(each) not in page] == [], macros
            assert letters("".join(part)) in page, macros


@pytest.mark.parametrize("macros", BEGINNINGS)
@pytest.mark.parametrize("device", ["pdf", "terminal"])
def test_notes_are_numbered_with_the_authors(macros, device):
    text = (
        f"{BEGINNINGS[macros]}One\n{cite('vander', closing='. Then')}"
        f"two{OWN_NOTES[macros].format('Compare' + chr(10) + cite('vander', closing='.'))}"
        f"three{OWN_NOTES[macros].format(cite('vander'))}four.\n{cite('vander')}End.\n"
    )
    troff = refer(text, "chicago-notes-bibliography")
    page = pdf_text(troff, macros) if device == "pdf" else terminal_text(troff, macros)
    page = re.sub(r"[\s\[\]]|(?<=\b\d)\.", "", page)
    assert "One.1Thentwo2three3four.4End." in page
    short = "vanderMeer,DutchPunchesandTheirCutters"
    assert f"Cutters(Letterhuis,2009).2Compare({short}).3V{short[1:]}.4V{short[1:]}." in page


@pytest.mark.parametrize("macros", BEGINNINGS)
def test_the_list_on_a_terminal(macros):
    troff = refer(f"{BEGINNINGS[macros]}A claim.\n{cite('vander')}", "nature")
    page = terminal_text(troff, macros)
    assert "A claim.[1] References 1. van der Meer, P. Dutch Punches and Their Cutters." in page


def boxes(path):
    """The left edge of each word."""
    html = run(need("pdftotext", "poppler-utils"), "-bbox", path, "-").stdout.decode()
    return [(word, float(left)) for left, word in re.findall(r'<word xMin="([\d.]+)"[^>]*>([^<]*)', html)]


@pytest.mark.parametrize("macros", BEGINNINGS)
def test_numbers_are_aligned_and_other_entries_hang(macros):
    text = BEGINNINGS[macros] + "Text\n" + "".join(map(cite, ["vander", *KEYS[8:10], *KEYS[-9:-1]]))
    left = dict(reversed(boxes(pdf(refer(text, "nature", "-t99"), macros))))
    assert left["1."] == left["10."]
    assert left["van"] == pytest.approx(left["Ivanova,"], abs=0.01)
    assert left["van"] > left["10."]
    edges = boxes(pdf(refer(BEGINNINGS[macros] + "Text\n" + cite("census"), "apa"), macros))
    first = next(edge for word, edge in edges if word == "Abara,")
    later = [edge for word, edge in edges[[word for word, _ in edges].index("Abara,") + 1 :]]
    assert len([edge for edge in later if edge == pytest.approx(min(later), abs=0.01)]) > 1
    assert min(later) > first + 5


def test_citations_and_addresses_are_links():
    troff = refer(f".nr LL 2i\n.PP\nA claim.\n{cite('accessible')}", "apa")
    path = pdf(troff)
    info = need("pdfinfo", "poppler-utils")
    address = "https://example.org/reports/2016/accessible_print-guidelines.pdf?lang=en&rev=2#part-1"
    assert {line.split()[-1] for line in run(info, "-url", path).stdout.decode().splitlines()[1:]} == {
        address
    }
    [destination] = set(re.findall(rb"csl-to ([\w-]+)\]", troff))
    assert destination in run(info, "-dests", path).stdout
    # -d leaves the file uncompressed.
    assert b"/Dest /" + destination in groff(troff, "ms", "pdf", "-P-d")
    lines = pdf_text(troff).partition("https://")[2].split()
    assert len(lines) > 2
    assert "https://" + "".join(lines) == address


def test_each_work_in_a_note_leads_to_its_own_entry():
    troff = refer(f"Text\n{cite('vander')}{cite('falkenau')}", "chicago-notes-bibliography").decode()
    entries = {name: anchor for anchor, name in re.findall(r'\.csl-entry (\S+) ""\n\\&(\w+)', troff)}
    assert f"csl-to {entries['Meer']}]Pieter" in troff
    assert f"csl-to {entries['Falkenau']}]Ludwig" in troff


def test_a_record_can_only_print():
    title = "\\\\n.tm out\\n'tm out \\\\*[x] \\\\X'a' \\\"q\\\" \\\\\\\" end"
    address = "https://example.org/a]b'c)d>>e\\\\f \\\"g\\n.tm out"
    record = f'[{{"id": "k", "type": "webpage", "title": ".tm {title}", "URL": "{address}"}}]'
    write_files({"refs.json": record})
    for style in "apa", "chicago-notes-bibliography", "ieee":
        troff = refer(f".PP\n{cite('k')}", style, database="refs.json")
        assert "\\*[x]" in pdf_text(troff).lower()
        links = run(need("pdfinfo", "poppler-utils"), "-url", "paper.pdf").stdout.decode().splitlines()[1:]
        assert {line.split()[-1] for line in links} == {
            "https://example.org/a%5Db%27c%29d%3E%3Ee%5Cf%20%22g%20.tm%20out"
        }


def test_fonts_and_raised_text_are_kept():
    write_files({"refs": "%A Al Bo\n%T On \\fIE. coli\\fP in H\\d2\\uO at 10\\u3\\d\n%J Cell\n%D 1990\n"})
    troff = refer(f".PP\nText\n{cite('coli')}", "din-1505-2", database="refs")
    assert b"\\f[I]E. coli\\f[P] in H\\*[csl-down]2\\*[csl-down-end]O at 10\\*[csl-up]3" in troff
    assert b"\\&B\\*[csl-small]O\\*[csl-small-end], A" in troff
    assert "BO, AL: On E. coli" in pdf_text(troff)


def test_moms_own_bibliography_page_keeps_its_heading():
    text = f"{BEGINNINGS['mom']}Text\n{cite('vander')}.BIBLIOGRAPHY\n{cite('$LIST$')}.BIBLIOGRAPHY OFF\n"
    page = pdf_text(refer(text, "apa"), "mom")
    assert "References" not in page
    assert "bibliography van der meer, p. (2009)" in " ".join(page.lower().split())
