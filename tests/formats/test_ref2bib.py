import json
import re
from pathlib import Path

import pytest

from refer_engine.database.fields import parse_fields
from refer_engine.formats.bibtex.journals import JOURNALS, journal_macro
from refer_engine.formats.bibtex.writer import BibtexOptions
from refer_engine.formats.export import write_records
from support import need, run, write_files

EQN = """\
%A Brian W. Kernighan
%A Lorinda L. Cherry
%T A System for Typesetting Mathematics
%J Comm. Assoc. Comp. Mach.
%V 18
%N 3
%P 151-157
%D March 1975
%K eqn
"""


def entries(*records, **style):
    chosen = BibtexOptions(**{"keep_keys": False, "journal_macros": True} | style)
    return write_records([parse_fields(record) for record in records], "bibtex", chosen)


def keys(*records, **style):
    return re.findall(r"^@\w+\{(.*),$", entries(*records, **style), re.M)


def field(record, name):
    return re.search(rf"^  {name} = \{{(.*)\}},?$", entries(record), re.M)[1]


def test_an_article_from_standard_input():
    done = run("ref2bib", stdin=EQN)
    assert done.returncode == 0
    assert done.stdout.decode() == (
        "@article{KerChe75,\n"
        "  author = {Brian W. Kernighan and Lorinda L. Cherry},\n"
        "  title = {A System for Typesetting Mathematics},\n"
        "  journal = cacm,\n"
        "  volume = {18},\n"
        "  number = {3},\n"
        "  pages = {151--157},\n"
        "  keywords = {eqn},\n"
        "  month = mar,\n"
        "  year = {1975}\n"
        "}\n"
    )
    assert b"warning" not in done.stderr


@pytest.mark.parametrize(
    ("letters", "kind", "expected"),
    [
        ("JBR", "article", {"journal": "j", "booktitle": "b", "number": "r"}),
        ("JC", "inproceedings", {"booktitle": "j", "address": "c"}),
        ("JI", "inproceedings", {"booktitle": "j", "publisher": "i"}),
        ("BRIE", "incollection", {"booktitle": "b", "publisher": "i", "editor": "e"}),
        ("RIN", "techreport", {"number": "r", "institution": "i", "issue": "n"}),
        ("ISQ", "book", {"publisher": "i", "series": "s", "author": "{q}"}),
        ("OXLKU", "misc", {"note": "o", "annote": "x", "key": "l", "keywords": "k", "url": "u"}),
    ],
)
def test_types_and_their_fields(letters, kind, expected):
    record = "".join(f"%{letter} {letter.lower()}\n" for letter in letters)
    assert entries(record).startswith(f"@{kind}{{")
    assert {name: field(record, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("record", "key"),
    [
        ("%A Kurt Go\\*:del\n%A A. de\\0Souza\n%A B. Li\n%A Not Counted\n%D 1931", "GodSouLi31"),
        ("%A Jan Łukasiewicz\n%A Guy L. Steele, Jr.\n%A F. O'Neil\n%D 5 May 2003", "LukSteONe03"),
        ("%T Nobody's\n%E An Editor\n%D 1999", "ANON99"),
        ("%Q The Bell System\n%D 1960", "Bel60"),
        ("%A Turing, Alan", "Tur"),
    ],
)
def test_keys(record, key):
    assert keys(record) == [key]


def test_repeated_keys_go_past_z_and_differ_in_more_than_case(bibtex):
    found = keys(*["%A A. Li\n%D 1999"] * 800)
    assert found[:3] + found[26:29] == ["Li99", "Li99a", "Li99b", "Li99z", "Li99aa", "Li99ab"]
    assert len(set(found)) == 800
    assert bibtex(entries("%A A. LI", "%A A. Li", "%A A. Lia"))[::2] == [
        "@misc LI",
        "@misc Lia",
        "@misc Liaa",
    ]


def test_a_made_up_key_never_takes_a_kept_one():
    records = "%A A. Li\n%D 1999", "%K Li99", "%K Li99", "%L tag", "%K two words"
    assert keys(*records, keep_keys=True) == ["Li99a", "Li99", "Li99b", "tag", "ANON"]


def test_options():
    write_files({"db": EQN, "names": "# ours\nMathematics\n"})
    shorter = run(
        "ref2bib", "-a1", "-l", "5", "--no-journal-macros", "--names", "names", "db"
    ).stdout.decode()
    assert "@article{Kerni75," in shorter
    assert "{Comm. Assoc. Comp. Mach.}" in shorter
    assert "Typesetting {Mathematics}" in shorter
    assert run("ref2bib", "--keep-keys", "db").stdout.startswith(b"@article{eqn,")
    assert run("ref2bib", "-a0", "db").returncode == 2
    assert run("ref2bib", "--version").stdout.startswith(b"ref2bib (refer-ls) ")


@pytest.mark.parametrize(
    ("troff", "tex"),
    [
        ("50% & $5 #1 a_b {x}", r"50\% \& \$5 \#1 a\_b \{x\}"),
        (r"\einput ~^ }", r"\textbackslash{}input \textasciitilde{}\textasciicircum{} \textbraceright{}"),
        (r"Go\*:del G\(:odel G\[u00F6]del Gödel", " ".join([r"G{\"o}del"] * 4)),
        (r"\*'etude c\*,a \(/o\(ss ő í", r"{\'e}tude {\c{c}}a {\o}{\ss} {\H{o}} {\'\i}"),
        (r"\(*a and \(*W", r"{$\alpha$} and {$\Omega$}"),
        (r"\*Qa\*U \(lqb\(rq ``c''", "``a'' ``b'' ``c''"),
        (r"a\(emb\(enc\-d --e", "a---b--c-d -{}-e"),
        (r"\fIa\fP \fBb\fR \f(BIc\fP", r"\emph{a} \textbf{b} \textbf{\emph{c}}"),
        (r"a\0b\ c\&", "a~b~c"),
        ("Толстой φιλοσοφία 中文", "Толстой φιλοσοφία 中文"),
    ],
)
def test_troff_becomes_tex(troff, tex):
    assert field(f"%O {troff}", "note") == tex


@pytest.mark.parametrize(
    ("date", "lines"),
    [
        ("Sept. 1980", ["month = sep", "year = {1980}"]),
        ("5 March 1980", ["month = mar", "day = {5}", "year = {1980}"]),
        ("1980-03-05", ["month = mar", "day = {5}", "year = {1980}"]),
        ("July-August 1978", ["month = {July-August}", "year = {1978}"]),
        ("in press", ["year = {in press}"]),
    ],
)
def test_dates(date, lines):
    assert [line.strip(" ,") for line in entries(f"%D {date}").splitlines()[1:-1]] == lines


def test_bibtex_keeps_the_protected_capitals(bibtex):
    title = "The UNIX Way: On M/M/1 Queues, A Markov-Chain View Of Go\\*:del's C And PostScript"
    assert bibtex(entries(f"%T {title}"))[1] == (
        "title The {UNIX} way: On {M/M/1} queues, a {Markov}-chain view of "
        "{G{\\\"o}del}'s {C} and {PostScript}"
    )


def test_bibtex_keeps_capitals_in_another_font(bibtex):
    assert bibtex(entries("%T On \\f(BIUNIX\\fP"))[1] == "title On \\textbf{{\\emph{UNIX}}}"


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ("%A A. de\\0Souza", "A.|de|Souza|"),
        ("%A Ludwig van Beethoven", "Ludwig|van|Beethoven|"),
        ("%A Guy L. Steele, Jr.", "Guy~L.||Steele|Jr."),
        ("%A Per Brinch\\0Hansen", "Per||{Brinch~Hansen}|"),
        ("%A Turing, Alan", "Alan||Turing|"),
        ("%A \\('Emile Borel", "{\\'E}mile||Borel|"),
        ("%Q Barnes and Noble, Inc.", "||{Barnes and Noble, Inc.}|"),
    ],
)
def test_bibtex_splits_names_as_refer_does(bibtex, line, parts):
    assert bibtex(entries(line))[1:] == [f"name {parts}"]


@pytest.mark.parametrize(
    ("title", "macro"),
    [
        ("CACM", "cacm"),
        ("Commun. ACM", "cacm"),
        ("J. Assoc. Comput. Mach.", "jacm"),
        ("ACM Trans. Prog. Lang. Syst.", "toplas"),
        ("ACM Comput. Surv.", "acmcs"),
        ("Inf. Process. Lett.", "ipl"),
        ("Theor. Comp. Sci.", "tcs"),
        ("IBM J. Res. Dev.", "ibmjrd"),
        ("IEEE Trans. Softw. Eng.", "ieeese"),
        ("IEEE Trans. Comput.", "ieeetc"),
        ("J. Comput. Syst. Sci.", "jcss"),
        ("SIAM J. Comput.", "sicomp"),
        ("IEEE Trans. Commun.", None),
        ("SIAM J. Control", None),
        ("Acta Math.", None),
        ("Computer", None),
    ],
)
def test_journal_abbreviations(title, macro):
    assert journal_macro(title) == macro


def test_each_journal_is_known_by_its_title():
    assert [journal_macro(titles[0]) for titles in JOURNALS.values()] == list(JOURNALS)
    assert len(JOURNALS) == 20


def test_pandoc_reads_the_text_that_was_written():
    title = r"50% & $5 #1 a_b {x} \einput{f} ~ ^ < > G\(:odel \(em a--b"
    done = run(need("pandoc", "pandoc"), "-fbibtex", "-tcsljson", stdin=entries(EQN, f"%O {title}"))
    article, hostile = json.loads(done.stdout)
    assert article["author"][1] == {"family": "Cherry", "given": "Lorinda L."}
    assert article["issued"] == {"date-parts": [[1975, 3]]}
    assert hostile["note"] == r"50% & $5 #1 a_b {x} \input{f} ~ ^ < > Gödel — a--b"


def test_the_report():
    faulty = "%T One \\*(Xy\n%V 1\n%V 2\n%W shelf\n\n%A A. Bee\n%B Whole\n%D 1999\n\n%J Only\n"
    write_files({"db": f"{EQN}\n{faulty}"})
    done = run("ref2bib", "--report", "report", "-o", "out.bib", "db")
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert Path("out.bib").read_text().count("\n@") == 3
    report = Path("report").read_text()
    for line, words in [
        (11, "no-author"),
        (11, "no-date"),
        (11, "unclassified"),
        (11, "untranslated escape \\*(Xy"),
        (13, "repeated-field"),
        (13, "%V is odd in @misc"),
        (14, "unknown field %W"),
        (16, "missing for @incollection: publisher"),
    ]:
        assert re.search(rf"^db:{line}: .*{re.escape(words)}", report, re.M), words
    assert [" ".join(line.split()) for line in report.splitlines()[-8:]] == [
        "4 records",
        "2 article",
        "1 incollection",
        "1 misc",
        "3 authors, 3 different",
        "2 records with no author",
        "1 record with 1 author",
        "1 record with 2 authors",
    ]
    assert run("ref2bib", "db").stderr.decode() == report


@pytest.mark.parametrize("arguments", [["--report", "db"], ["-o", "db"], ["-o", "x", "--report", "./x"]])
def test_neither_output_replaces_what_is_needed(arguments):
    write_files({"db": EQN})
    assert run("ref2bib", *arguments, "db").returncode == 1
    assert Path("db").read_text() == EQN
    assert not Path("x").exists()
