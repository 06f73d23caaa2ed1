"""indxbib, lkbib and lookbib beside GNU's, and the files that an index stands for."""

import os
import shutil
from pathlib import Path

import pytest

from refer_engine.database.records import ATT_LAYOUT, GNU_LAYOUT
from refer_engine.index_files.covered import database_files
from refer_engine.text.files import Files
from refer_engine.text.source import InputError
from support import groff_version, need, run, write_files

pytestmark = pytest.mark.usefixtures("samples")
ODD = "# on knuth\n\n\n%A Al Li\n%T 2005 12ab 1984a 1234567a\n%X hidden\n%K last  \n  \n%A Z Knuth\n%T End"


def need_gnu_to_read_indexes():
    if groff_version() == (1, 23):
        pytest.skip("groff 1.23.0 calls every index corrupt, even its own")


@pytest.mark.parametrize(
    "flags", ["", "-h30", "-h1", "-k3", "-l1 -t4", "-l5 -n2", "-n0 -i AT", "-w", "-d /elsewhere -f filelist"]
)
def test_our_index_is_gnus_byte_for_byte(tool, flags):
    if flags == "-h1" and groff_version() >= (1, 23):
        pytest.skip("from 1.23 on, GNU indxbib cannot make a table of one bucket")
    write_files({"odd": ODD})
    arguments = f"-c common -o out {flags} odd iso utf8"
    run(need("indxbib", "groff"), *arguments.split())
    expected = Path("out.i").read_bytes()
    os.unlink("out.i")
    tool(f"indxbib {arguments}")
    assert Path("out.i").read_bytes() == expected


def test_gnu_refer_reads_our_index(tool):
    need_gnu_to_read_indexes()
    tool("indxbib -f filelist")
    done = run(need("refer", "groff"), "-p", "Ind", stdin="x\n.[\nthe texbook\n.]\ny\n.[\nberg 1961\n.]\n")
    assert b"The TeXbook" in done.stdout and b"Lighthouse" in done.stdout and not done.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        "knuth",
        "li 2005",
        "typeset MATHEM",
        "types",
        "-t3 typ",
        "-t0 ty",
        "hidden",
        "-iA hidden",
        "-i A knuth",
        "-p odd end",
    ],
)
def test_lkbib_as_gnus(tool, arguments):
    write_files({"odd": ODD})
    arguments = f"-p odd -p refs {arguments}"
    ours, theirs = tool(f"lkbib {arguments}"), run(need("lkbib", "groff"), *arguments.split())
    assert (ours.stdout, ours.returncode) == (theirs.stdout.decode(), theirs.returncode)


@pytest.mark.parametrize("flags", ["", "-w", "-iA -t4"])
def test_lookbib_as_gnus_through_gnus_index(tool, flags):
    need_gnu_to_read_indexes()
    run(need("indxbib", "groff"), "-o", "all", *flags.split(), "refs", "more")
    queries = "surreal\n\nnonesuch\nAddison 1984\ngraf\nlenses"
    expected = run(need("lookbib", "groff"), "all", stdin=queries).stdout.decode()
    assert "Lenses" in expected
    done = tool("lookbib all", queries)
    assert (done.stdout, done.stderr) == (expected, "")


def test_default_database(tool, monkeypatch):
    monkeypatch.setenv("REFER", "more")
    assert "Lenses" in tool("lkbib berg").stdout
    unnamed, absent = tool("lkbib -n berg"), tool("lkbib -n -p absent berg")
    assert unnamed.returncode == absent.returncode == 3
    assert "name one" in unnamed.stderr and "name one" not in absent.stderr


@pytest.mark.parametrize("dialect", ["gnu", "heirloom", "plan9"])
@pytest.mark.parametrize("query", ["GÖDEL", "godel", "the satze of 1931"])
def test_any_spelling(tool, dialect, query):
    tool(f"indxbib --dialect {dialect} utf8")
    query = query.replace("the ", "").replace("of ", "") if dialect == "gnu" else query
    assert tool(f"lookbib --dialect {dialect} utf8", query).stdout.startswith("%A Kurt Gödel\n")


def test_heirloom_prompts(tool):
    assert tool("lookbib --dialect heirloom more", "berg\nab\n").stderr == "> > > EOT\n"
    assert tool("lookbib --dialect heirloom more refs").returncode == 1


def test_plan9_queries_span_lines(tool):
    assert "pubindex" in tool("lookbib --dialect plan9 refs").stderr
    tool("pubindex refs")
    found = tool("lookbib --dialect plan9 refs", "knuth\nliterate\n\n\nquist").stdout
    assert [line for line in found.split("\n") if line[:2] == "%T"] == [
        "%T Literate Programming",
        "%T Switching Relay Budgets",
    ]


@pytest.mark.parametrize(
    ("dialect", "layout", "suffix"), [("gnu", GNU_LAYOUT, ".i"), ("heirloom", ATT_LAYOUT, ".ia")]
)
class TestCovered:
    def test_an_index_stands_for_its_files(self, tool, dialect, layout, suffix):
        files = Files()
        assert database_files("refs", layout, files) == ["refs"]
        tool(f"indxbib --dialect {dialect} refs more")
        assert "refs" + suffix in files.refresh()
        assert database_files("refs", layout, files) == ["refs", "more"]

    def test_a_copied_project_uses_its_own_files(self, tool, dialect, layout, suffix):
        tool(f"indxbib --dialect {dialect} refs more")
        shutil.copytree(".", "../copy")
        found = database_files("../copy/refs", layout, Files())
        assert list(map(os.path.abspath, found)) == [
            os.path.abspath(f"../copy/{n}") for n in ("refs", "more")
        ]

    def test_anothers_index_does_not_hide_the_file(self, tool, dialect, layout, suffix):
        tool(f"indxbib --dialect {dialect} more")
        for path in Path().glob("more.i*"):
            path.rename("refs" + path.suffix)
        assert "refs" in database_files("refs", layout, Files())
        assert "Relay" in tool(f"lookbib --dialect {dialect} refs", "quist\n").stdout

    def test_a_truncated_index(self, tool, dialect, layout, suffix):
        tool(f"indxbib --dialect {dialect} refs more")
        os.truncate("refs" + suffix, 100)
        assert database_files("refs", layout, Files()) == ["refs"]
        done = tool(f"lookbib --dialect {dialect} refs", "quist\n")
        assert "Relay" in done.stdout and "searching refs alone" in done.stderr
        os.unlink("refs")
        with pytest.raises(InputError, match="truncated"):
            database_files("refs", layout, Files())


def test_an_index_with_no_file_of_its_name(tool):
    tool("indxbib -o all refs more")
    assert database_files("all", GNU_LAYOUT, Files()) == ["refs", "more"]
    assert database_files("prebuilt", ATT_LAYOUT, Files()) == ["shelf"]
    assert database_files("prebuilt", GNU_LAYOUT, Files()) == ["shelf"]
