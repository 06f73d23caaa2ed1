from pathlib import Path

import pytest

from support import write_files


def test_end_of_input_ends_the_run(tool):
    done = tool("addbib db", "n\n-\nAl Birch\n")
    assert done.stdout == (
        "Instructions? \n   Author:\tToo far back.\n   Author:\t    Title:\t"
        " Abstract: (ctrl-d to end)\n\nContinue? "
    )
    assert Path("db").read_text() == "\n%A Al Birch\n"


def test_abstract(tool):
    write_files({"prompts": "Name:\t%A\r\n"})
    done = tool("addbib -p prompts db", "y\nAl\n%K first\nSome\n\ntext\n")
    assert "goes back one prompt" in done.stdout
    assert Path("db").read_text() == "\n%A Al\n%K first\n%X Some\ntext\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_the_file_keeps_its_form(tool, encoding, newline):
    write_files({"db": "%A Émile\n%T No end".replace("\n", newline).encode(encoding)})
    tool("addbib -a db", "n\nGödel\n")
    assert Path("db").read_bytes() == "%A Émile\n%T No end\n\n%A Gödel\n".replace("\n", newline).encode(
        encoding
    )


def test_enclosed_records_get_another(tool):
    write_files({"db": ".[\n%A Al\n.]\n"})
    tool("addbib -a db", "n\nBo\n")
    assert Path("db").read_text() == ".[\n%A Al\n.]\n.[\n%A Bo\n.]\n"


def test_a_record_that_cannot_be_saved_is_shown(tool):
    write_files({"db": b"%A \xc9mile\n"})
    done = tool("addbib -a db", "n\nТолстой\n")
    assert done.returncode == 1 and "%A Толстой" in done.stderr and "save it as UTF-8" in done.stderr
    assert Path("db").read_bytes() == b"%A \xc9mile\n"


def test_an_editor_opens_the_database(tool, work, monkeypatch):
    write_files({"bin/ed": '#!/bin/sh\necho "%K edited" >> "$1"\n', "prompts": "Name:\t%A\n"})
    Path("bin/ed").chmod(0o755)
    monkeypatch.setenv("PATH", str(work / "bin"))
    tool("addbib -a -p prompts db", "n\nAl\ned\ny\nBo\nq\n")
    assert Path("db").read_text() == "\n%A Al\n%K edited\n\n%A Bo\n"


def test_refusals(tool):
    write_files({"prompts": "Name:\t%A\nTitle %T\n"})
    assert "prompts:2: expected a prompt, a tab" in tool("addbib -p prompts db").stderr
    assert "cannot be written" in tool("addbib absent/db").stderr
    done = tool("addbib")
    assert done.returncode == 1 and "usage: addbib" in done.stdout
