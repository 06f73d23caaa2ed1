import re
import subprocess
import unicodedata

import pytest

from refer_engine.troff.characters import special_characters
from refer_engine.troff.escapes import to_unicode
from samples import block, cite, marked, paper
from support import BIN, groff_version, need, run, write_files

GODELS = [
    "Gödel",
    unicodedata.normalize("NFD", "Gödel"),
    "G\\(:odel",
    "G\\[:o]del",
    "Go\\*:del",
    "G\\[u00F6]del",
    "G\\[u006F_0308]del",
]


def refer(refs, document, *arguments):
    write_files({"refs": refs})
    return run("refer", "-p", "refs", *arguments, stdin=document).stdout.decode()


def strings(name, output):
    return [to_unicode(text) for text in re.findall(rf'\.ds \[{name} "?(.*)', output)]


@pytest.mark.parametrize("spelling", GODELS)
def test_every_spelling_is_the_same_letter(spelling):
    refs = f"%A Kurt {spelling}\n%D 1931\n\n%A Al Gof\n\n%A Al Goc\n"
    queries = ["godel", "GÖDEL", "g\\[u00F6]del", unicodedata.normalize("NFD", "gödel")]
    write_files({"refs": refs})
    # GNU refer cuts a word at a letter that it does not know, and may find the pieces.
    gnu = need("refer", "groff")
    unportable = [query for query in queries if b"Kurt" not in run(gnu, stdin=paper(query)).stdout]
    assert marked({"p.ms": paper(*queries), "refs": refs}) == [
        ("not-portable", query) for query in unportable
    ]
    output = refer(refs, block("sort A", "label A.n+2.u", "capitalize A") + cite("gof", "kurt", "goc"))
    assert strings("F", output) == ["GO", "GÖ", "GO"]
    assert strings("A", output) == ["AL GOC", "KURT GÖDEL", "AL GOF"]


@pytest.mark.parametrize(
    ("record", "query"),
    [
        ("%A Лев Толстой", "толстой"),
        ("%A J. M\\(:uller", "muller"),
        ("%A Jan Łukasiewicz", "lukasiewicz"),
        ("%A Émile Borel", "\\[u00C9]mile"),
        ("%A Carl Gau\\(ss", "gauss"),
        ("%A Ludwig van\\0Beethoven", "beethoven"),
        ("%T On \\fIDrosophila\\fP", "drosophila"),
        ("%T 吾輩は猫である", "猫である"),
        ("%T 计算机程序设计艺术", "程序 艺术"),
        ("%T Ἰλιάς", "ΙΛΙΑΣ"),
    ],
)
def test_only_we_find_it(record, query):
    files = {"p.ms": paper(query), "refs": f"%T 序程 other\n\n{record}\n"}
    assert marked(files) == [("not-portable", query)]
    assert marked(files | {"refer.toml": "portable = false"}) == []


def test_the_first_step_wins_and_short_words_must_be_whole():
    refs = "%A J. Müller\n%K one\n\n%A J. Muller\n%K two\n"
    assert strings("K", refer(refs, cite("muller"))) == ["two"]
    assert marked({"p.ms": paper("müll"), "refs": refs}) == [("missing-reference", "müll")]


def test_document_text_passes_through_byte_for_byte():
    for line in [
        "Žluťoučký kůň — “x”\n".encode(),
        "Gödel “x”\n".encode("cp1252"),
        b"mixed \xc3\xa9 \xe9\x81\n",
    ]:
        assert run("refer", stdin=line).stdout == b".lf 1 -\n" + line


def test_sorting_initials_and_labels():
    names = ["Zygmund", "Łukasiewicz", "Borel", "Čapek"]
    refs = "".join(f"%A {name}\n\n" for name in names)
    assert strings("A", refer(refs, block("sort A", "bibliography refs"))) == [
        "Borel",
        "Čapek",
        "Łukasiewicz",
        "Zygmund",
    ]
    assert ".ds [A É. Borel\n" in refer("%A Émile Borel\n", block("abbreviate A") + cite("borel"), "--utf8")
    assert '.ds [F "\\[u0141]uk20a\n' in refer("%A Jan Łukasiewicz\n%D 1920\n", cite("jan"), "-l3,2")
    assert strings("F", refer("%A Al Bo\n%D 平成 3 年 1991\n", cite("bo"), "-l")) == ["Bo1991a"]


@pytest.mark.parametrize(
    "pipeline",
    [
        "{groff} -k -R -ms -Tutf8 p.ms",
        "preconv -eutf8 p.ms | {refer} | {groff} -ms -Tutf8",
        "{refer} p.ms | preconv -eutf8 | {groff} -ms -Tutf8",
        "{refer} p.ms | {groff} -ms -Tutf8",
    ],
)
def test_database_text_reaches_the_page(pipeline):
    need("refer", "groff")
    write_files(
        {
            "réfs": "%A Kurt Gödel\n%T Толстой “x”\n",
            "p.ms": block("database réfs") + ".PP\n" + cite("kurt", "толстой"),
        }
    )
    command = pipeline.format(groff=f"GROFF_BIN_PATH={BIN} LC_ALL=C.UTF-8 groff -P-cbou", refer=BIN / "refer")
    page = subprocess.run(command, shell=True, capture_output=True, check=True).stdout.decode()
    assert unicodedata.normalize("NFC", page).count("Kurt Gödel, Толстой “x”") == 2


def test_special_characters_are_those_that_groff_prints():
    groff = need("groff", "groff-base")
    table = special_characters()
    source = ".nf\n.pl 9999\n" + "".join(f"\\&\\[{name}]\n" for name in table)
    printed = run(groff, "-Tutf8", stdin=source).stdout.decode().split("\n")
    differing = {
        name
        for (name, ours), theirs in zip(table.items(), printed, strict=False)
        if theirs and unicodedata.normalize("NFKC", theirs) != unicodedata.normalize("NFKC", ours)
    }
    # groff draws this bar with a piece of a large bracket, and from 1.24 on gives a dash two cells.
    assert differing <= ({"bv", "em"} if groff_version() >= (1, 24) else {"bv"})
