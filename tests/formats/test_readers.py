import json

import pytest

from refer_engine.formats.detect import detect_format
from refer_engine.formats.translation import translate
from refer_engine.text.source import InputError, Source


def read(text, **options):
    """The records, and each problem's line and message."""
    source = Source("f", text)
    database, problems = translate(source, detect_format(text), **{"utf8": True} | options)
    return [r.text for r in database], [(source.line(p.offset) + 1, p.message) for p in problems]


def only(text):
    (record,), problems = read(text)
    assert problems == []
    return record


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("", "refer"),
        ("My books\n\n%A A. Bee\n%T Title\n", "refer"),
        (".[\n%T Title\n.]\n", "refer"),
        ("%A A. Bee\n%T Title\n\n@book{k, title={x}}\n", "refer"),
        ("@book{k,\n title={x}\n}\n\n%A A. Bee\n%T Title\n", "refer"),
        ("TY  - JOUR\nER  - \n\n%A A. Bee\n%T Title\n", "refer"),
        ("%% BibDesk\n%A list of books\n% Encoding: UTF-8\n\n @Book (k, title={x})", "bibtex"),
        ("@misc{k, abstract={x\n\n%A Someone\n%T Something}}", "bibtex"),
        ("Provider: a publisher\n\nTY  - JOUR\nAB  - x\n%A a\n%T b\nER  - ", "ris"),
        ('\n[\n  {"id": 1}]', "csl-json"),
        ('{ "title": "x"}', "csl-json"),
        ("[my notes]\n\n%T Title", "refer"),
        ("%0 Book\n%A Bee, A.\n", "endnote"),
    ],
)
def test_formats_are_told_apart(text, format):
    assert detect_format(text) == format


@pytest.mark.parametrize(
    ("names", "lines"),
    [
        ("Knuth, Donald E. AND Leslie\n Lamport", ["%A Donald E. Knuth", "%A Leslie Lamport"]),
        ("D.~E.~Knuth and others", ["%A D. E. Knuth", "%A others"]),
        ("Ada\xa0Byron", ["%A Ada Byron"]),
        ("van Beethoven, Ludwig", ["%A Ludwig van Beethoven"]),
        ("A. de~Souza", ["%A A. de\\~Souza"]),
        ("Brinch Hansen, Per", ["%A Per Brinch\\~Hansen"]),
        ("Steele, Jr., Guy L.", ["%A Guy L. Steele, Jr."]),
        (r"Fran\c cois {\v S}imon and \v{S}. A. Li", ["%A François Šimon", "%A Š. A. Li"]),
        ("family=Gogh, given=Vincent, prefix=van", ["%A Vincent van Gogh"]),
        ("{Barnes and Noble, Inc.}", ["%Q Barnes and Noble, Inc."]),
        ("{The Team} and {A}. {B}", ["%A The\\~Team", "%A A. B"]),
    ],
)
def test_bibtex_names(names, lines):
    assert only(f"@misc{{k, author={{{names}}}}}").splitlines()[:-1] == lines


@pytest.mark.parametrize(
    ("tex", "troff"),
    [
        (r"G{\"o}del \"{O} \'\i{} {\ss} \o{} Erd\H{o}s \c c \aa", "Gödel Ö í ß ø Erdős ç å"),
        (r"{The {UNIX}} 50\% \& 5\$ a\_b \{", "The UNIX 50% & 5$ a_b {"),
        ("a--b---c ``d'' e~f", "a–b—c “d” e\\~f"),
        (r"\emph{a \emph{b}} {\bf c} d", "\\&\\f[I]a\\f[P] b \\f[B]c\\f[P] d"),
        (r"$\alpha \leq x^2$ H$_2$O $n\log{} n$ costs", r"\&α≤x² H\s[-3]\d2\u\s[+3]O nlog n costs"),
        (r"only $5, 100% \~{}me", r"only $5, 100% \[ti]me"),
        (r"\LaTeX{} \enquote{q} {\noopsort{z}}a\\", "LaTeX “q” a"),
        (r"\url{http://a/~b--c} \href{http://a}{here}", r"\%http://a/\[ti]b--c here (\%http://a)"),
        ("one\n\n%A two\n.sp", "one %A two .sp"),
    ],
)
def test_tex_becomes_troff(tex, troff):
    assert only(f"@misc{{k, note={{{tex}}}}}") == f"%O {troff}\n%K k"


@pytest.mark.parametrize(
    ("fields", "date"),
    [
        ("year=1975, month=mar", "March 1975"),
        ('year="1975", month=MAR # "~5"', "March 5, 1975"),
        ("year=1975, month={03}", "March 1975"),
        ('year=1975, month=jul # "/" # aug', "July/August 1975"),
        ("date={1975-03-05}", "March 5, 1975"),
        ("date={1975/1977}", "1975–1977"),
    ],
)
def test_bibtex_dates(fields, date):
    assert only(f"@misc{{k, {fields}}}").startswith(f"%D {date}\n%K k")


def test_strings_comments_and_crossref():
    text = """\
% by me@example (at work)
% @book{gone, title = {Commented out}}
@comment{jabref-meta: x}
@preamble{"\\def\\x{y}"}
@STRING(aw = "Addison-" # {Wesley})
@InCollection{part,
  Title = "A {"}part" # ", " # 1,
  % An aside, with a comma
  crossref = {WHOLE},
}
@book{whole, title = {The Whole}, editor = {A. Bee}, publisher = Aw, year = 1999, doi = {10.1/w}}
@article{a, journal = cacm, title = {x}, subtitle = {y}, keywords = {% z, w}}
"""
    assert read(text) == (
        [
            '%E A. Bee\n%T A "part, 1\n%B The Whole\n%I Addison-Wesley\n%D 1999\n%K part',
            "%A A. Bee, ed.\n%T The Whole\n%I Addison-Wesley\n%D 1999\n%O \\%doi:10.1/w\n%K whole\n"
            "%Y editor = %A",
            "%T x: y\n%J Communications of the ACM\n%K % z, w\n%K a",
        ],
        [],
    )


def test_reports_and_theses_keep_their_kind():
    text = "@techreport{r, type={Memo}, number=5, institution={Lab}}\n@mastersthesis{t, school={MIT}}"
    assert read(text) == (
        [
            "%R Memo 5\n%I Lab\n%9 Memo\n%K r\n%Y type = report",
            "%R Master's thesis\n%I MIT\n%K t\n%Y type = thesis",
        ],
        [],
    )


def test_what_does_not_carry_over_is_told_once():
    text = (
        "@misc{a, title={\\acro{y}}}\n@misc{b, note=undefined, note={two}, title={\\acro{x}}, crossref={no}}"
    )
    records, problems = read(text)
    assert records[1] == "%T x\n%O undefined\n%K b"
    assert problems[0] == (1, "the TeX command \\acro was not translated (1 more like this)")
    told = " ".join(message for line, message in problems if line == 2)
    assert all(words in told for words in ("defines undefined", "note is repeated", "refers to no"))


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("@book{b, title = {never closed,\n year = 1}", "never closed"),
        ('@book{b, title = "a "quoted" word"}', "comma is missing before 'quoted"),
        ("@book{b, title}", "name = value"),
    ],
)
def test_a_broken_entry_spoils_no_other(entry, cause):
    records, [(line, message)] = read(f"@misc{{a,}}\n\n{entry}\n@misc{{c,}}\n@misc{{a,}}")
    assert (records, line) == (["%K a", "%K c", "%K a"], 3)
    assert cause in message
    with pytest.raises(InputError, match=r"^f:2: @book"):
        read(f"\n{entry}")


def test_strings_cannot_expand_without_bound():
    doubling = "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(80))
    records, problems = read('@string{s0 = "x"}\n' + doubling + "@misc{k,}")
    assert records == ["%K k"]
    assert any("many times the size" in message for _, message in problems)


def test_a_cycle_of_crossrefs_ends():
    records, _ = read("@misc{a, crossref={b}, note={n}}\n@misc{b, crossref={a}, year=1999}")
    assert records == ["%D 1999\n%O n\n%K a", "%D 1999\n%O n\n%K b"]


def test_ris():
    text = """\
Provider: a publisher

TY  - JOUR
AU  - Steele, Guy L., Jr.
AU  - World Health Organization,
T1 - A <i>long</i>
  title, a<b
JO  - Nature
PY  - 1999///
DA  - 1999/03/05/
SP  - 1
EP  - 9
KW  - one
two
DO  - https://doi.org/10.1/x
UR  - https://doi.org/10.1/x
ZZ  - odd
ER  -

AU  - Lost, A.
ER  -
TY  - CHAP
T2  - Whole
A2  - Bee, A.
ID  - key
"""
    assert read(text) == (
        [
            "%A Guy L. Steele, Jr.\n%A World\\~Health\\~Organization\n%T A \\f[I]long\\f[P] title, a<b\n"
            "%J Nature\n%P 1-9\n%D March 5, 1999\n%O \\%doi:10.1/x\n%U https://doi.org/10.1/x\n%K one, two\n"
            "%Y ris.ZZ = odd",
            "%E A. Bee\n%B Whole\n%K key",
        ],
        [
            (20, "AU is outside any entry: the TY line is missing"),
            (22, "the entry has no ER line, so it may have been cut short"),
        ],
    )


@pytest.mark.parametrize("separator", [" - ", "\xa0 -\xa0", "  – "])
def test_ris_copied_from_a_web_page(separator):
    assert only("TY|GEN\nAU|Bee, A.\nAU|Li, B.\nER|".replace("|", separator)) == "%A A. Bee\n%A B. Li"


def test_csl_json():
    item = {
        "id": 7,
        "citation-key": "gogh88",
        "type": "chapter",
        "author": [{"given": "Vincent", "non-dropping-particle": "van", "family": "Gogh"}],
        "title": '<span class="nocase">Arles</span>',
        "container-title": ["Letters"],
        "volume": 2.0,
        "issued": {"date-parts": [["1888"]], "season": 2},
        "accessed": {"date-parts": [[2020]]},
    }
    assert only(json.dumps({"items": [item]})).splitlines() == [
        "%A Vincent van\\~Gogh",
        "%T \\)Arles\\)",
        "%B Letters",
        "%V 2",
        "%D Summer 1888",
        "%K gogh88",
        '%Y issued = {"date-parts": [[1888]], "season": 2}',
        "%Y accessed = 2020",
        "%Y citation-key = %K",
        "%Y id = 7",
    ]


def test_a_broken_json_item_spoils_no_other():
    text = '[\n {"id": "a"},\n {"id": "b",\n  "title" "x"},\n {"id": "c"},\n 5,\n {"id": "d"}\n'
    records, problems = read(text)
    assert records == ["%K a", "%K c", "%K d"]
    assert [line for line, _ in problems] == [4, 6, 7]
    with pytest.raises(InputError, match="nested too deeply"):
        read('[{"a":' + "[" * 100_000)


def test_endnote():
    text = (
        "%0 Journal Article\n%A Gödel, Kurt\n%T C:\\dir\n%B Monatshefte\n%D 1931\n%8 Dec 1\n"
        "%R 10.1/g\n%@ 0026-9255\n%F godel\n%K one\ntwo\n\n%A Own \\(:Other\n%W kept\n"
    )
    assert read(text) == (
        [
            "%A Kurt Gödel\n%T C:\\edir\n%J Monatshefte\n%D December 1, 1931\n"
            "%O \\%doi:10.1/g\n%K one, two\n%K godel\n%Y ISSN = 0026-9255",
            "%A Own \\(:Other\n%W kept",
        ],
        [],
    )
