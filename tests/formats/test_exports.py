# ruff: noqa: E501
"""What programs and publishers really export, one fault to a row."""

import json

import pytest

from refer_engine.database.fields import parse_fields
from refer_engine.formats.detect import detect_format
from refer_engine.formats.export import write_records
from refer_engine.formats.translation import translate
from refer_engine.text.source import Source
from support import need, run


def read(text):
    """The items, as they come back from their records, and the problems."""
    database, problems = translate(Source("f", text), detect_format(text))
    items = json.loads(write_records([record.fields for record in database], "csl-json"))
    return items, [problem.message for problem in problems]


def has(text, expected):
    """None stands for a variable that must be absent."""
    (item,), problems = read(text)
    assert problems == []
    assert {name: item.get(name) for name in expected} == expected


def name(family, given, **more):
    return {"family": family, "given": given, **more}


def on(*parts):
    return {"date-parts": [list(parts)]}


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("JOUR|UR  - http://a.org/1|UR  - http://b.org", {"URL": "http://a.org/1", "custom": {"ris.UR": ["http://b.org"]}}),
        ("JOUR|UR  - http://a.org/1 http://dx.doi.org/10.1/x", {"URL": "http://a.org/1", "DOI": "10.1/x"}),
        ("JOUR|JO  - J|M1  - Journal Article", {"number": None, "custom": {"ris.M1": ["Journal Article"]}}),
        ("JOUR|JO  - J|M1  - 4", {"number": None, "issue": "4"}),
        ("RPRT|M1  - 4|M3  - Memo|T2  - Notes", {"number": "4", "genre": "Memo", "collection-title": "Notes"}),
        ("JOUR|A1  - Li, B.|AU  - Tern, E.|A1  - Moss, D.", {"author": [name("Li", "B."), name("Tern", "E."), name("Moss", "D.")]}),
        ("JOUR|AU  - Quill, AB|AU  - LI, BO", {"author": [name("Quill", "A. B."), name("LI", "BO")]}),
        ("JOUR|PY  - 2001|PY  - 2002", {"issued": on(2001), "custom": {"ris.PY": ["2002"]}}),
        ("JOUR|Y1  - 1900/01/01|DA  - 1950/02/03", {"issued": on(1950, 2, 3)}),
        ("JOUR|PY  - 2001|DA  - MAR 5", {"issued": on(2001, 3, 5)}),
        ("JOUR|ET  - 2012/07/03", {"edition": None, "custom": {"ris.ET": ["2012/07/03"]}}),
        ("BOOK|ET  - 2|SP  - 320|SN  - 0-19-853453-1", {"edition": "2", "number-of-pages": "320", "page": None, "ISBN": "0-19-853453-1"}),
        ("JOUR|AU  - Quill A B|AU  - van Dorp KL", {"author": [name("Quill", "A. B."), name("Dorp", "K. L.", **{"non-dropping-particle": "van"})]}),
        ("JOUR|AU  - Tide Study Group|AU  - et al.", {"author": [{"literal": "Tide Study Group"}, {"literal": "others"}]}),
        ("CONF|T2  - Tides 2001|C3  - Proc. Tides", {"container-title": "Proc. Tides", "event-title": "Tides 2001"}),
        ("JOUR|C3  - Shore College|C7  - e12", {"number": "e12", "custom": {"ris.C3": ["Shore College"]}}),
        ("JOUR|JO  - Nat. Hist.|JF  - Natural History", {"container-title": "Natural History", "container-title-short": "Nat. Hist."}),
        ("JOUR|N1  - Export Date: 3 July 2024; Cited By: 2|N1  - In two parts", {"note": "In two parts", "custom": {"ris.N1": ["Export Date: 3 July 2024; Cited By: 2"]}}),
        ("JOUR|N1  - doi: 10.1/x", {"note": None, "DOI": "10.1/x"}),
        ("JOUR|TI  - CO<inf>2</inf> &amp; R&D &#x3b1;", {"title": "CO<sub>2</sub> & R&D α"}),
        ("ELEC|UR  - http://a.org|Y2  - 2024/03/05/|LA  - ger", {"type": "webpage", "accessed": on(2024, 3, 5), "language": "de"}),
        ("EDBOOK|AU  - Li, B.|A4  - Ward, S.", {"author": None, "editor": [name("Li", "B.")], "translator": [name("Ward", "S.")]}),
        ("PAT|IS  - 4,904,581", {"type": "patent", "number": "4,904,581"}),
    ],
)  # fmt: skip
def test_ris(lines, expected):
    has("TY  - " + lines.replace("|", "\n") + "\nER  - \n", expected)


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("@web_page{k, title={T}}", {"type": "webpage", "title": "T"}),
        ("@book{title={T},\n year=2001}", {"title": "T", "issued": on(2001)}),
        ("@book{,\n title={T}}", {"title": "T"}),
        ("@book{k, title={T}\n year=2001}", {"title": "T", "issued": on(2001)}),
        ("@misc{k, doi={10.1/x}, note={See doi:10.1/x for more}}", {"DOI": "10.1/x", "note": "See doi:10.1/x for more"}),
        ("@misc{k, url={https://doi-org.proxy.example.edu/10.1/a%2Fb}}", {"DOI": "10.1/a/b"}),
        (r"@misc{k, url={http://a.org/\~{}b\_c?d=1&amp;e}}", {"URL": "http://a.org/~b_c?d=1&e"}),
        (r"@article{k, journal={\mnras}, title={X\hyphen ray \less 5 \&amp; more}}", {"container-title": "Monthly Notices of the Royal Astronomical Society", "title": "X-ray <5 & more"}),
        (r"@misc{k, title={$n^{3/2}$, x\textsubscript{i}, $a_\mathrm{max}^\alpha$, 10\textsuperscript{3}}}", {"title": "n<sup>3/2</sup>, x<sub>i</sub>, a<sub>max</sub><sup>α</sup>, 10³"}),
        (r"@misc{k, title={$\frac{a+b}{2}$ $\sqrt{x-1}$ $\overline{1}$ snake_case}}", {"title": "(a+b)/2 √(x-1) 1\u0305 snake_case"}),
        (r"@misc{k, title={{\textless}i{\textgreater}Homo{\textless}/i{\textgreater}}}", {"title": "<i>Homo</i>"}),
        ("@book{k, author={Ann Quill Jr. and Li, Bo, III and Ed Tern et al.}}", {"author": [name("Quill", "Ann", suffix="Jr."), name("Li", "Bo", suffix="III"), name("Tern", "Ed"), {"literal": "others"}]}),
        ("@book{k, series={Seas}, number=12, location={Bonn and {Ai and Bo}}}", {"collection-number": "12", "publisher-place": "Bonn; Ai and Bo"}),
        ("@article{k, journal={J}, series={3}}", {"collection-title": "3rd series"}),
        ("@article{k, eprint={1706.03762}, file={a.pdf}}", {"archive": "arXiv", "URL": "https://arxiv.org/abs/1706.03762", "custom": {"bibtex.file": ["a.pdf"]}}),
        ("@book{k, date={1975-03/1976}, origdate={1781}}", {"issued": {"date-parts": [[1975, 3], [1976]]}, "original-date": on(1781)}),
    ],
)  # fmt: skip
def test_bibtex(entry, expected):
    has(entry, expected)


@pytest.mark.parametrize("fields", ["title={T} see also,\n year=2001", "title={T}, see also\n year=2001"])
def test_stray_words_after_a_field(fields):
    (item,), [problem] = read(f"@book{{k, {fields}}}")
    assert (item["title"], item["issued"]) == ("T", on(2001))
    assert "'see also'" in problem


def test_a_brace_too_many_is_an_error_not_a_shorter_entry():
    items, [problem] = read("@misc{a,}\n@book{k, title={a}b}, year=2001}")
    assert len(items) == 1 and "cannot be read" in problem


@pytest.mark.parametrize("tex", [r"$\mathbb{R}$", r"$\vec{v}$", r"$e^{x^2}$", r"\underline{a}"])
def test_what_cannot_be_set_is_reported(tex):
    assert len(read(f"@misc{{k, title={{{tex}}}}}")[1]) == 1


def test_bibtex_comes_back_from_a_record_whole():
    entry = r"""@online{k,
  author = {Ann Quill and others},
  translator = {Simon Ward},
  title = {P$\overline{1}$ in x\textsuperscript{n}},
  url = {http://a.org/~b},
  isbn = {0-19-853453-1},
  edition = {2},
  langid = {ngerman},
  year = {2001},
  urldate = {2024-03-05},
  file = {a\_b.pdf}
}
"""
    database, _ = translate(Source("f", entry), "bibtex")
    written = write_records([record.fields for record in database], "bibtex")
    assert written == entry.replace(r"{P$\overline{1}$", r"{{P$\overline{1}$}")


@pytest.mark.parametrize(
    ("line", "people"),
    [
        ("Van Dorp, K.", [name("Van Dorp", "K.")]),
        ("Garcia Marquez, Gabriel", [name("Garcia Marquez", "Gabriel")]),
        ("Ann Quill Jr.", [name("Quill", "Ann", suffix="Jr.")]),
        ("Ann Quill, Ph.D.", [name("Quill", "Ann", suffix="Ph.D.")]),
        ("et al.", [{"literal": "others"}]),
        ("Ann Quill et al.", [name("Quill", "Ann"), {"literal": "others"}]),
        (r"Ji\o'r\(ah'\('i \[vC]apek", [name("Čapek", "Jiří")]),
        (r"A. Dvo\[r ah]\o'\(aaa'k", [name("Dvořák", "A.")]),
    ],
)
def test_names_as_people_write_them_in_records(line, people):
    assert json.loads(write_records([parse_fields(f"%A {line}")], "csl-json"))[0]["author"] == people


def test_medline():
    text = """\
PMID- 123
IS  - 1234-5678 (Electronic)
VI  - 93
DP  - 1996 Jul 9
TI  - Tides of the inner
      ear.
PG  - 6913-7
LID - 10.1/x [doi]
FAU - van Dorp, Kay L
AU  - van Dorp KL
CN  - Tide Study Group
JT  - Coastal Medicine
MH  - Ear

PMID- 124
BTI - Ears
TI  - Wax
AU  - Quill AB
"""
    (article, chapter), problems = read(text)
    assert problems == []
    assert article == {
        "id": "DorTid96",
        "type": "article-journal",
        "author": [
            name("Dorp", "Kay L", **{"non-dropping-particle": "van"}),
            {"literal": "Tide Study Group"},
        ],
        "issued": on(1996, 7, 9),
        "title": "Tides of the inner ear",
        "container-title": "Coastal Medicine",
        "volume": "93",
        "page": "6913-6917",
        "DOI": "10.1/x",
        "PMID": "123",
        "ISSN": "1234-5678",
        "custom": {"medline.MH": ["Ear"]},
    }
    assert (chapter["type"], chapter["container-title"]) == ("chapter", "Ears")
    assert chapter["author"] == [name("Quill", "A. B.")]


def test_web_of_science():
    text = """\
FN An index
VR 1.0
PT J
AU Quill, AB
   Li, B
TI Tides of the
   inner ear
SO COASTAL NOTES
PD JUN 14
PY 2006
BP 5
EP 9
DI 10.1/x
TC 2
ER

EF
"""
    expected = {
        "author": [name("Quill", "A. B."), name("Li", "B.")],
        "title": "Tides of the inner ear",
        "issued": on(2006, 6, 14),
        "page": "5-9",
        "DOI": "10.1/x",
        "custom": {"wos.TC": ["2"]},
    }
    has(text, expected)
    assert "cut short" in read(text.partition("ER\n")[0])[1][0]


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        (
            {
                "type": "journal-article",
                "title": ["H<sub>2</sub>O in\n   <scp>dna</scp> &amp;amp; <mml:math><mml:msup><mml:mi>x</mml:mi> <mml:mn>2</mml:mn></mml:msup></mml:math>"],
                "subtitle": ["A review"],
                "ISSN": ["1234-5678", "2345-6789"],
                "article-number": "e12",
                "author": [{"given": "K.", "family": "van Dorp", "sequence": "first", "affiliation": []}, {"name": "Tide Group"}],
                "issued": {"date-parts": [[None]]},
                "published-online": {"date-parts": [[2020, 5]]},
                "URL": "http://dx.doi.org/10.1/x",
                "DOI": "10.1/x",
                "source": "Crossref",
                "reference": [{"key": "1"}],
                "abstract": "<jats:title>Abstract</jats:title><jats:p>One.</jats:p><jats:p>Two.</jats:p>",
            },
            {
                "type": "article-journal",
                "title": 'H<sub>2</sub>O in <span style="font-variant:small-caps;">dna</span> & x<sup>2</sup>: A review',
                "ISSN": "1234-5678, 2345-6789",
                "number": "e12",
                "author": [name("Dorp", "K.", **{"non-dropping-particle": "van"}), {"literal": "Tide Group"}],
                "issued": on(2020, 5),
                "DOI": "10.1/x",
                "abstract": "One. Two.",
                **dict.fromkeys(["URL", "source", "reference", "custom"]),
            },
        ),
        (
            {"type": "book-chapter", "container-title": ["Lecture Notes", "Tides"], "publisher-location": "Bonn"},
            {"type": "chapter", "collection-title": "Lecture Notes", "container-title": "Tides", "publisher-place": "Bonn"},
        ),
        (
            {"type": "proceedings-article", "event": {"name": "Tides 2001", "location": "Leith"}},
            {"type": "paper-conference", "event-title": "Tides 2001", "event-place": "Leith"},
        ),
        (
            {"type": "dissertation", "degree": ["PhD"], "publisher": "Library", "institution": [{"name": "Shore College"}]},
            {"type": "thesis", "genre": "PhD", "publisher": "Shore College"},
        ),
        ({"type": "posted-content", "title": "T", "container-title": []}, {"type": "article"}),
        (
            {"type": "dataset", "id": "https://doi.org/10.5/z", "title": "T", "copyright": "Open", "version": "2"},
            {"id": "ANON", "DOI": "10.5/z", "version": "2", "copyright": None},
        ),
    ],
)  # fmt: skip
def test_what_doi_resolvers_send(sent, expected):
    has(json.dumps(sent), expected)


def test_what_a_format_cannot_hold_is_reported(convert):
    done = convert("--to", "ris", stdin="@misc{a, file={x}}\n@misc{b, file={y}, director={Ann Quill}}")
    assert done.stderr.decode().splitlines() == [
        "-:1: warning: bibtex.file has no place in RIS and was left out (1 more like this)",
        "-:2: warning: director has no place in RIS and was left out",
    ]


def test_pandoc_finds_the_details_in_our_bibtex(convert):
    record = "%A Ann Quill\n%T Tides\n%I Quoin\n%D 2001\n%7 2\n%@ 0-19-853453-1\n%O doi:10.1/x\n%K k\n"
    written = convert("--to", "bibtex", stdin=record).stdout
    (item,) = json.loads(run(need("pandoc", "pandoc"), "-fbiblatex", "-tcsljson", stdin=written).stdout)
    assert (item["edition"], item["ISBN"], item["DOI"]) == ("2", "0-19-853453-1", "10.1/x")
