"""However a database was saved, each command gives the clean file's result."""

import pytest

from support import run, write_files

CLEAN = "%A Kurt Gödel\n%T Über Sätze\n\n%A Émile Borel\n%T Leçons\n%X hidden\n\n%A Al Zed\n%T Last\n"
FORMS = {
    "clean": CLEAN.encode(),
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "no last newline": CLEAN[:-1].encode(),
    "spaces": CLEAN.replace("\n\n", "\n \t\n\n").encode(),
    "enclosed": (".[\n" + CLEAN.replace("\n\n", "\n.]\n.[\n") + ".]\n").encode(),
}


def lines(text):
    return [line for line in text.split("\n") if line.strip() not in ("", ".[", ".]")]


@pytest.mark.parametrize("form", FORMS)
def test_same_results(tool, index, form):
    write_files({"db": FORMS[form]})
    gödel, borel, zed = (record.split("\n") for record in CLEAN.strip().split("\n\n"))
    assert tool("mkey -s db").stdout == "kurt gödel über sätze\némile borel leçons\nzed last\n"
    assert lines(tool("sortbib db").stdout) == borel + gödel + zed
    index("db")
    for command in ("hunt db", "hunt idx", "hunt -g idx", "lookbib db"):
        done = tool(command, "zed\nleçons\nhidden\nkurt\n")
        assert (lines(done.stdout), done.stderr) == (zed + borel + gödel, "")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_queries_from_a_saved_file(tool, encoding):
    write_files({"db": CLEAN})
    assert lines(tool("hunt db", "gödel\r\nzed\r\n".encode(encoding)).stdout)[::2] == [
        "%A Kurt Gödel",
        "%A Al Zed",
    ]


@pytest.mark.parametrize(
    "command", ["mkey", "sortbib", "indxbib", "pubindex", "lookbib", "addbib", "hunt -i key"]
)
def test_binary_data_is_refused(tool, command):
    write_files({"db": b"%T key\n\x00\x01\x02\x03\x04\x05"})
    done = tool(f"{command} db")
    assert done.returncode and "db:2: holds a NUL byte" in done.stderr


@pytest.mark.parametrize("command", ["mkey", "sortbib", "pubindex", "lookbib"])
def test_an_unlikely_code_page_is_reported(tool, command):
    write_files({"db": "%D 1869\n%A Лев Толстой\n".encode("cp1251")})
    assert "db:2: warning: the file is not UTF-8" in tool(f"{command} db").stderr


@pytest.mark.parametrize("line", ["hunt -i gödel db", "lkbib -p db gödel"])
def test_a_query_in_an_ascii_locale(line):
    write_files({"db": CLEAN})
    done = run(*line.split(), env={"LC_ALL": "C", "PYTHONUTF8": "0"})
    assert done.stdout.decode().startswith("%A Kurt Gödel\n")
