"""refer-ls add, as a command."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from doi_server import DOI, ITEM
from support import BIN, need, run, write_files

OLD = "%A Ada Byron\n%T Notes on the Engine\n%D 1843\n%K byron1843\n"
ENTRY = "@book{Moss:01, author = {Moss, Zoë}, title = {The Tides}, publisher = {Quay}, year = 2001}\n"
RIS = "TY  - BOOK\nAU  - Moss, Zoë\nTI  - The Tides\nPB  - Quay\nPY  - 2001\nER  - \n"


def add(*arguments, status=0, **options):
    done = run("refer-ls", "add", *arguments, **options)
    assert done.returncode == status, done.stderr.decode()
    return done.stdout.decode().splitlines(), done.stderr.decode()


def typeset(words, database="refs"):
    """By GNU refer, which must have nothing to say."""
    done = run(need("refer", "groff"), "-p", database, stdin=f".LP\nSee\n.[\n{words}\n.]\n")
    assert done.stderr == b""
    page = run(need("groff", "groff"), "-ms", "-Tutf8", "-P-cbou", stdin=done.stdout)
    return " ".join(page.stdout.decode().split())


def test_a_doi_becomes_a_record_that_gnu_refer_prints(resolver):
    write_files({"refs": OLD})
    words, messages = add("-p", "refs", f"https://doi.org/{DOI}")
    assert words == ["marsh2019grammar"]
    assert "added: Marsh 2019, A Grammar of Tides & Shores (refs:6)" in messages
    assert Path("refs").read_text().startswith(OLD + "\n%A ")
    assert "Jiří Marsh" in typeset(words[0]) and "Grammar of Tides & Shores" in typeset(words[0])
    assert "Another work" not in Path("refs").read_text()


def test_a_doi_that_is_there_is_not_asked_for(resolver):
    assert add("-p", "refs", DOI, DOI.upper())[0] == ["marsh2019grammar"] * 2
    before = Path("refs").read_text()
    words, messages = add("-p", "refs", f"doi:{DOI.upper()}")
    assert (words, resolver.asked, Path("refs").read_text()) == (["marsh2019grammar"], [DOI], before)
    assert "already there" in messages and before.count("%T") == 1


@pytest.mark.parametrize(
    ("record", "is_same"),
    [
        (f"%A J. Marsh\n%T Other\n%O Online at https://doi.org/{DOI}.\n", True),
        ("%A Marsh, J.\n%T A grammar of \\fItides\\fP & shores.\n%D March 2019\n", True),
        ("%A J. Marsh\n%T A Grammar of Tides & Shores\n%D 2020\n", False),
        ("%A J. Quill\n%T A Grammar of Tides & Shores\n%D 2019\n", False),
        ("%A J. Marsh\n%T A Grammar of Tides & Shores\n%D 2019\n%O doi:10.5555/preprint\n", False),
        (f"%A J. Marsh\n%T Erratum\n%O doi:{DOI}7\n%X Corrects {DOI}\n", False),
    ],
)
def test_a_work_is_not_added_twice(record, is_same):
    write_files({"refs": record})
    (words,), _ = add("-p", "refs", DOI)
    assert (Path("refs").read_text() == record) == is_same
    assert "Marsh" in typeset(words)


def test_a_work_with_no_title_is_not_added_twice():
    entry = "@misc{m, author = {Moss, Al}, howpublished = {Personal letter}}\n"
    assert add("-p", "refs", "-", stdin=entry)[0] == add("-p", "refs", "-", stdin=entry)[0]
    assert Path("refs").read_text().count("%A") == 1


def test_an_arxiv_number(resolver):
    resolver.answers["10.48550/arxiv.1706.03762"] = {
        "type": "article",
        "id": "https://doi.org/10.48550/arxiv.1706.03762",
        "DOI": "10.48550/ARXIV.1706.03762",
        "author": [{"family": "Quill", "given": "Ann"}],
        "title": "On Eddies",
        "publisher": "arXiv",
        "issued": {"date-parts": [[2017]]},
    }
    assert add("-p", "refs", "https://arxiv.org/abs/1706.03762v2")[0] == ["quill2017eddies"]
    assert resolver.asked == ["10.48550/arXiv.1706.03762"]


def test_files_in_any_format_and_lists_of_dois():
    write_files({"a.bib": ENTRY, "b.ris": RIS, "c.ref": OLD + "%Z my own\n", "dois": f"# read\n{DOI}\n"})
    words, _ = add("-p", "new/refs", "a.bib", "b.ris", "c.ref", "dois", "-", stdin="%A Al Bo\n%T Untitled\n")
    assert words == ["moss2001tides", "moss2001tides", "byron1843", "marsh2019grammar", "bo0000untitled"]
    text = Path("new/refs").read_text()
    assert text.count("%T") == 4 and OLD + "%Z my own\n" in text and "Moss:01" in text


def test_keys_that_gnu_refer_can_tell_apart():
    write_files({"refs": "%A Al Moss\n%T Rivers\n%D 2001\n%K moss2001\n"})
    entries = "".join(ENTRY.replace("Tides", f"Tides, part {part}") for part in ("one", "two", "three"))
    words, _ = add("-p", "refs", "-", stdin=entries)
    assert [len(each.split()) for each in words] == [1, 1, 1]
    for each, title in zip(["moss2001", *words], ["Rivers", "one", "two", "three"], strict=True):
        assert title in typeset(each)


@pytest.mark.parametrize(
    ("encoding", "newline"), [("latin-1", "\n"), ("utf-16", "\r\n"), ("utf-8-sig", "\r\n"), ("utf-8", "\r")]
)
def test_the_file_keeps_its_encoding_and_line_ends(encoding, newline):
    old = "%A René Blanc\n%T Été\n%D 1950".replace("\n", newline).encode(encoding)
    write_files({"refs": old})
    add("-p", "refs", DOI)
    new = Path("refs").read_bytes()
    assert new.startswith(old)
    text = new.decode(encoding)
    assert f"1950{newline}{newline}%A" in text and not {"\r", "\n"} & set(text.replace(newline, ""))


def test_records_in_brackets_stay_so():
    write_files({"refs": f".[\n{OLD}.]\n"})
    add("-p", "refs", DOI, "-", stdin=ENTRY)
    text = Path("refs").read_text()
    assert text.count(".[\n%A") == text.count("\n.]\n") == 3


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.bib", ENTRY),
        ("a.bib", "% Encoding: UTF-8\n"),
        ("a.bib", None),
        ("a.ris", RIS),
        ("a.json", '[\n {"id": "m", "type": "book", "title": "Rivers"}\n]\n'),
        ("a.json", "[]"),
        ("a.json", None),
    ],
)
def test_a_database_in_another_format_gets_an_entry_in_that(name, content):
    write_files({name: content} if content else {})
    (words,), _ = add("-p", name, DOI)
    assert "%T" not in Path(name).read_text()
    assert b"Coastal Studies" in run("refer", "--strict", "-p", name, stdin=f"x\n.[\n{words}\n.]\n").stdout
    assert "already there" in add("-p", name, DOI)[1]
    if name == "a.json":
        assert json.loads(Path(name).read_text())[-1]["DOI"] == DOI


PAPER = ".LP\nSee\n.[\nbyron\n.]\n"


@pytest.mark.parametrize(
    ("files", "database"),
    [
        ({}, "references.ref"),
        ({"bib/all": OLD}, "bib/all"),
        ({"refer.toml": 'databases = ["bib/new.ref"]', "stray.ref": OLD}, "bib/new.ref"),
        (
            {"p.ms": ".R1\ndatabase z.bib named\n.R2\n" + PAPER, "z.bib": ENTRY, "named": OLD, "a": OLD},
            "named",
        ),
        ({"p.ms": PAPER, "Makefile": "p: p.ms\n\trefer -p used p.ms\n", "used": OLD, "a": OLD}, "used"),
        (
            {"p.ms": PAPER, "Makefile": "p: made\n\trefer -p made p.ms\nmade: own\n\tcat own > made\n"}
            | {"own": OLD, "made": OLD},
            "own",
        ),
    ],
)
def test_the_projects_database(files, database):
    write_files(files)
    add(DOI)
    assert [str(path) for path in Path().rglob("*") if path.is_file() and b"Marsh" in path.read_bytes()] == [
        database
    ]


def test_the_database_in_refer():
    add(DOI, env={"REFER": "mine"})
    assert "Marsh" in Path("mine").read_text()


def test_several_databases_need_a_choice(resolver):
    write_files({"a.ref": OLD, "b.ref": OLD})
    assert "has several databases (a.ref, b.ref); choose one with -p" in add(DOI, status=1)[1]
    assert not resolver.asked


def test_a_work_in_another_of_the_books_databases_and_a_citation_that_is_disturbed():
    write_files(
        {"p.ms": ".R1\ndatabase a b\n.R2\nx\n.[\nmoss\n.]\n", "a": OLD, "b": "%A Al Moss\n%T Rivers\n"}
    )
    _, messages = add("-", stdin="%A A. Moss\n%T Rivers\n")
    assert "already there: Moss, Rivers (b:1)" in messages and Path("a").read_text() == OLD
    assert "p.ms:6: warning: this citation now finds a new record too" in add("-", stdin=ENTRY)[1]


def test_what_fails_changes_nothing_and_the_rest_is_added(resolver):
    write_files({"notes": "Some words\n", "empty": ""})
    words, messages = add("-p", "refs", "10.5555/none", "knuth", "notes", "empty", status=1)
    assert not words and not Path("refs").exists()
    for part in ("10.5555/none: not found", "knuth: is no file, DOI", "notes:1: holds no", "empty: holds no"):
        assert part in messages
    assert add("-p", "refs", "10.5555/none", DOI, status=1)[0] == ["marsh2019grammar"]


def test_after_429_nothing_more_is_asked(resolver):
    resolver.answers["10.5555/busy"] = lambda handler: handler.reply(429, b"")
    assert f"{DOI}: not asked for" in add("-p", "refs", "10.5555/busy", DOI, status=1)[1]
    assert resolver.asked == ["10.5555/busy"]


@pytest.mark.parametrize("content", [PAPER, '[{"id": "a", "title": "Cut"},'])
def test_a_file_that_cannot_take_a_record_is_left_alone(content):
    write_files({"file": content})
    add("-p", "file", DOI, status=1)
    assert Path("file").read_text() == content


def test_a_reply_cannot_add_requests_or_fields(resolver):
    resolver.answers[DOI] = ITEM | {"title": "Tides\n.sy touch x\n\n%A Eve \\*[x] \x1b[2J"}
    _, messages = add("-p", "refs", DOI)
    text = Path("refs").read_text()
    assert all(line.startswith("%") for line in text.splitlines()) and text.count("\n%A") == 0
    assert "\x1b" not in text + messages


def test_two_at_once_lose_nothing():
    write_files({f"{number}.bib": ENTRY.replace("2001", f"200{number}") for number in range(4)})
    commands = [[BIN / "refer-ls", "add", "-p", "refs", f"{number}.bib"] for number in range(4)]
    processes = [
        subprocess.Popen(each, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for each in commands
    ]
    assert [each.wait(60) for each in processes] == [0] * 4
    assert Path("refs").read_text().count("%T") == 4
    assert not [name for name in os.listdir() if name.endswith(".tmp")]
