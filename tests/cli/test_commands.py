"""refer-ls check, fmt and extract, and what all subcommands share."""

import json
import os
import pty
import re
import subprocess
from pathlib import Path

import pytest

from refer_ls.main import COMMANDS
from samples import REFS, block, cite, paper
from support import BIN, ROOT, need, run, write_files


def check(*arguments, **more):
    return run("refer-ls", "check", *arguments, **more)


def test_lines_json_and_status():
    write_files(
        {"refs": REFS, "bad.ms": paper("# wirth"), "warned.ms": paper("godel"), "good.ms": paper("lesk")}
    )
    assert re.fullmatch(
        rb"bad.ms:6:3: error: 'wirth' matches .* \[ambiguous-reference\]\n", check("bad.ms").stdout
    )
    (row,) = json.loads(check("--format", "json", "warned.ms").stdout)
    assert row | {"message": ""} == {
        "path": "warned.ms",
        "line": 6,
        "column": 1,
        "severity": "warning",
        "code": "not-portable",
        "message": "",
    }
    assert json.loads(check("--format", "json", "good.ms").stdout) == []
    runs = [
        ["good.ms"],
        ["warned.ms"],
        ["warned.ms", "--strict"],
        ["good.ms", "bad.ms"],
        [],
        ["--nosuch"],
        ["absent"],
    ]
    assert [check(*arguments).returncode for arguments in runs] == [0, 0, 1, 1, 2, 2, 2]


def test_standard_input_and_folders():
    write_files(
        {"refs": REFS, "sub/p.ms": paper("nosuch"), "sub/more": "%A Al Bo\n%T One\n", "notes.md": cite("x")}
    )
    assert check("-", stdin=paper("wirth")).stdout.startswith(b"<stdin>:6:1: error: 'wirth'")
    assert [row["path"] for row in json.loads(check("--format=json", ".").stdout)] == ["sub/more", "sub/p.ms"]


def test_excerpts_in_colour_on_a_terminal():
    write_files({"refs": REFS, "p.ms": paper("# wirth [b]\x1b[2J")})
    screen, terminal = pty.openpty()
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | {"TERM": "xterm"}
    subprocess.run([BIN / "refer-ls", "check", "p.ms"], stdout=terminal, env=environment, timeout=60)
    shown = os.read(screen, 65536).decode()
    os.close(screen), os.close(terminal)
    assert "\x1b[1;31m" in shown and "\x1b[2J" not in shown
    assert "6 | # wirth [b] [2J\r\n  |   ^^^^^^^^^^^^^\r\n" in re.sub(r"\x1b\[[0-9;]*m", "", shown)


def test_fix_applies_only_what_is_safe_and_diff_changes_nothing():
    document = block("database refs", "acumulate") + "Text.\n.[ godel .]\n" + cite("wirth", "Lesk1978")
    write_files({"refs": REFS, "p.ms": document})
    os.chmod("p.ms", 0o640)
    shown = check("--diff", "p.ms")
    assert (shown.returncode, Path("p.ms").read_text()) == (1, document)
    assert b"-acumulate\n" in shown.stdout and b"+formal unentscheidbare 1931\n" in shown.stdout
    left = json.loads(check("--fix", "--format=json", "p.ms").stdout)
    assert [row["code"] for row in left] == ["ambiguous-reference", "missing-reference"]
    assert Path("p.ms").read_text() == paper(
        "formal unentscheidbare 1931", "wirth", "Lesk1978", commands=["accumulate"]
    )
    assert os.stat("p.ms").st_mode & 0o777 == 0o640


def test_fmt():
    untidy = "\n# top  \n\n\n%AAl Bo \n%u  odd\t\n%X kept  \n%%M\nkept \n \n\n%T Two"
    bibtex = "@book{k,  \n title={x}}\n\n\n"
    write_files({"refs": untidy, "x.bib": bibtex})
    os.symlink("refs", "link")
    assert (run("refer-ls", "fmt", "--check", "refs").returncode, Path("refs").read_text()) == (1, untidy)
    tidy = "# top  \n\n%A Al Bo\n%u  odd\n%X kept  \n%%M\nkept \n\n%T Two\n"
    assert run("refer-ls", "fmt", "-", stdin=untidy).stdout.decode() == tidy
    assert run("refer-ls", "fmt", "link", "x.bib").returncode == 0
    assert (Path("refs").read_text(), Path("x.bib").read_text(), Path("link").is_symlink()) == (
        tidy,
        bibtex,
        True,
    )
    assert [run("refer-ls", "fmt", "--check", name).returncode for name in (".", "absent")] == [0, 2]


def test_extract_gives_gnu_refer_the_same_output():
    gnu = need("refer", "groff")
    write_files(
        {"refs": REFS, "p.ms": paper("pascal", "cherry\n%P 9", "wirth", "%T Inline", commands=["sort"])}
    )
    whole = run(gnu, "p.ms").stdout
    assert run("refer-ls", "extract", "-o", "cited", "p.ms").returncode == 1  # wirth is ambiguous
    assert run("refer-ls", "extract", "--to", "bibtex", "p.ms").stdout.count(b"@article{") == 3
    assert b"refs" in run("refer-ls", "extract", "-o", "refs", "p.ms").stderr
    assert Path("refs").read_text() == REFS
    os.replace("cited", "refs")
    assert Path("refs").read_text().count("%T") == 3
    assert run(gnu, "p.ms").stdout == whole


@pytest.mark.parametrize("name", COMMANDS)
def test_every_subcommand_has_help_a_version_and_a_section(name):
    assert b"usage" in run("refer-ls", name, "--help").stdout.lower()
    assert b"(refer-ls) " in run("refer-ls", name, "--version").stdout
    section_or_page = rf"(?m)^##+ .*\b{name}\b|^\| \[`{name}`\]\(\w+\.md"
    assert re.search(section_or_page, (ROOT / "docs/commands.md").read_text())


@pytest.mark.parametrize("page", ["refer.1", "refer-ls.1"])
def test_manual_pages_typeset_cleanly(page):
    done = run(need("groff", "groff-base"), "-ww", "-man", "-Tutf8", ROOT / "man" / page)
    assert (done.stderr, b"SYNOPSIS" in re.sub(rb".\x08", b"", done.stdout)) == (b"", True)


@pytest.mark.parametrize("command", ["check", "explain", "fmt", "extract", "convert --to=ris"])
def test_a_subcommand_gives_its_whole_name(command):
    name, *options = command.split()
    message = run("refer-ls", name, *options, "absent").stderr.decode()
    assert re.fullmatch(rf"refer-ls {name}: (.*/)?absent: No such file or directory\n", message)
