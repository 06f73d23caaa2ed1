"""Unbalanced pairs and vanishing lines, found without groff."""

import os

import pytest

from refer_engine.checks.troff_text import troff_findings
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import edited
from support import need, run, write_files

MOM = ".PRINTSTYLE TYPESET\n.START\n.PP\n"


def findings(files):
    write_files(files)
    workspace = Workspace([os.getcwd()])
    return troff_findings(workspace.build(os.path.abspath(next(iter(files)))), workspace)


@pytest.mark.parametrize(
    ("name", "text", "marked", "mended"),
    [
        ("p.ms", ".PP\n.DS\na\n.PP\nb\n", ".DS", ".PP\n.DS\na\n.DE\n.PP\nb\n"),
        ("p.ms", ".PP\n.FS\na\n.FS\nb\n.FE\n", ".FS", ".PP\n.FS\na\n.FE\n.FS\nb\n.FE\n"),
        ("p.ms", ".KF\n.PP\na\n.PP\nb", ".KF", ".KF\n.PP\na\n.PP\nb\n.KE\n"),
        ("p.ms", ".PP\na\n.KE\nb\n", ".KE", ".PP\na\nb\n"),
        ("p.ms", ".TS\nl.\na\n.NH\nB\n", ".TS", ".TS\nl.\na\n.TE\n.NH\nB\n"),
        ("p.ms", ".EQ\nx\n", ".EQ", ".EQ\nx\n.EN\n"),
        ("p.ms", ".PS\nbox\n", ".PS", ".PS\nbox\n.PE\n"),
        ("p.ms", ".de A\n.br\n.de B\n.sp\n..\n", ".de", ".de A\n.br\n..\n.de B\n.sp\n..\n"),
        ("p.ms", ".de A END\n.br\n..\n", ".de", ".de A END\n.br\n..\n.END\n"),
        ("p.ms", ".PP\n.ig\na\n", ".ig", ".PP\n.ig\na\n..\n"),
        ("p.ms", ".if t \\{\\\n.sp\n.PP\n", "\\{", ".if t \\{\\\n.sp\n.\\}\n.PP\n"),
        ("p.ms", ".de A\n.if t \\{\\\n.sp\n..\n", "\\{", ".de A\n.if t \\{\\\n.sp\n.\\}\n..\n"),
        ("p.ms", ".PP\n.\\}\n", "\\}", ".PP\n"),
        ("p.me", ".pp\n.(q\na\n.pp\n", ".(q", ".pp\n.(q\na\n.)q\n.pp\n"),
        ("p.mm", ".AL\n.LI\n.BL\n.LI\n.LE\n.H 1 A\n", ".AL", ".AL\n.LI\n.BL\n.LI\n.LE\n.LE\n.H 1 A\n"),
        ("p.mom", f"{MOM}.QUOTE\na\n.PP\n", ".QUOTE", f"{MOM}.QUOTE\na\n.QUOTE OFF\n.PP\n"),
        ("p.1", ".TH P 1\n.UR a\nb\n.SH C\n", ".UR", ".TH P 1\n.UR a\nb\n.UE\n.SH C\n"),
    ],
)
def test_a_missing_half_is_found_and_mended(name, text, marked, mended):
    (finding,) = findings({name: text})
    assert finding.span.text == marked
    assert edited(finding.span.source, finding.fixes[0].edits) == mended
    assert findings({name: mended}) == []


@pytest.mark.parametrize(
    "line",
    [
        "'tis the season to be lost",
        "'Hello,' she said of the lost",
        "'in the end all is lost' he said",
        "'-x' is lost",
        "... and so on until lost",
        ".NET is a lost framework",
        ".profile is read and lost",
        ".5 inches are lost",
        ". The next sentence is lost",
    ],
)
def test_a_line_that_groff_loses_is_found_and_protected(line):
    def page(text):
        return run(need("groff", "groff"), "-ms", "-a", stdin=text.encode()).stdout

    text = f".PP\nSome text\n{line}\nand more.\n"
    (finding,) = findings({"p.ms": text})
    assert (finding.code, finding.span.text) == ("vanishing-text", line)
    assert b"lost" not in page(text)
    assert b"lost" in page(edited(finding.span.source, finding.fixes[0].edits))


@pytest.mark.parametrize(
    "text",
    [
        ".de CS\n.DS\n..\n.CS\na\n.DE\n",
        ".de CE\n.DE\n..\n.de End\n.CE\n..\n.DS\na\n.End\n",
        ".als Begin DS\n.Begin\na\n.DE\n",
        ".de DS\n.nf\n..\n.DS\n",
        ".ie t .DS C\n.el .DS L\na\n.DE\n",
        ".ie t \\{\\\n.KF\n.\\}\n.el \\{\\\n.KS\n.\\}\na\n.KE\n",
        ".so elsewhere\n.Code\na\n.DE\n.DS\n.so another\n",
        "Text\n.Unseen some words that it takes\n.so elsewhere\n",
        "Text\n.XY some words that it takes\n.HEADING 1 of another package\n",
        "Text\n.note some words that it takes\n.de note\n..\n",
        ".ig\n.DS\n'tis all ignored here\n.if t \\{\n..\n",
        ".ig END\n..\n.DS\n.END\n",
        ".TS\nl.\nText\n.5 inches is data\n'a' b\n.TE\n.EQ\nx\n'a' over b\n.EN\n.PS <file\n.PS\n.PF\n",
        "Text\n.[\nkey\n'quoted' words here\n.]\n",
        ".cc #\n.DS\nText\n'tis only text\n#cc\n",
        ".de Raw\n.cc #\n..\n.Raw\n.DS\n#cc .\n",
        ".de Skip\n.ig Done\n..\n.Skip\n.DS\n.Done\n",
        ".de A\n.de B\n\\\\..\n..\n",
        "Text \\\\{ and \\\" \\{\n'\\\" t\n''' an old comment here\n...\\\" another one\n'br\\}\n'in +2n\n",
        ".ds x a\\\n'tis part of the string\n",
        ".if !\\n(.g \\{\\\n.de A\n.br\n\\\\..\n.\\}\n.de B\n..\n",
        ".RS\n.NH\nA\n",
        ".ex\n.DS\n",
        '.\\" refer-ls: ignore unclosed-pair\n.DS\n',
    ],
)
def test_sound_text_draws_nothing(text):
    assert findings({"p.ms": f".LP\n{text}"}) == []


def test_a_pair_may_span_files_and_an_included_file_is_checked():
    assert findings({"book.ms": ".PP\n.DS\n.so end.ms\n", "end.ms": "a\n.DE\n"}) == []
    (finding,) = findings({"book.ms": ".PP\n.so end.ms\n", "end.ms": ".FS\na\n"})
    assert finding.span.source.path.endswith("end.ms")


def test_the_package_that_is_named_wins():
    text = ".PP\n.RS\na\n"
    assert findings({"p.ms": text}) == []
    (finding,) = findings({"p.ms": text, "refer.toml": '[typeset]\nmacros = "mm"\n'})
    assert finding.message == "this reference has no .RF"


def test_check_reports_them_and_fixes_nothing_and_refer_is_silent():
    write_files({"p.ms": ".PP\nText\n'tis lost here\n.DS\n"})
    checked = run("refer-ls", "check", "--fix", "--unsafe-fixes", "p.ms")
    assert checked.returncode == 0
    assert b"vanishing-text" in checked.stdout
    assert b"unclosed-pair" in checked.stdout
    done = run("refer", "p.ms")
    assert (done.stdout, done.stderr) == (b".lf 1 p.ms\n.PP\nText\n'tis lost here\n.DS\n", b"")
