import re
from functools import partial
from pathlib import Path

import pytest

from refer_engine.database.dates import MONTHS
from support import need, run

# Prints each entry's parts, after BibTeX itself has split the names and lowered the title.
STYLE = """
ENTRY {author editor title booktitle journal publisher address volume number pages series note annote
       keywords url institution month year} {} {}
INTEGERS {n}
MACRO {cacm} {"macro for CACM"}
FUNCTION {line} { duplicate$ empty$ {pop$ pop$} {* write$ newline$} if$ }
FUNCTION {misc} {
  "@" type$ * " " * cite$ line
  author empty$ 'skip$ {
    #1 'n := { author num.names$ #1 + n > }
    { "name " author n "{ff}|{vv}|{ll}|{jj}" format.name$ line n #1 + 'n := } while$
  } if$
  title empty$ 'skip$ { "title " title "t" change.case$ line } if$
  "journal " journal line "note " note line "url " url line "month " month line "year " year line
}
FUNCTION {article} {misc} FUNCTION {inproceedings} {misc} FUNCTION {incollection} {misc}
FUNCTION {techreport} {misc} FUNCTION {book} {misc} FUNCTION {phdthesis} {misc}
READ ITERATE {call.type$}
"""
MONTH_MACROS = "".join(f'MACRO {{{month[:3].lower()}}} {{"{month}"}}\n' for month in MONTHS)


@pytest.fixture
def convert():
    return partial(run, "refer-ls", "convert")


@pytest.fixture
def bibtex():
    """The lines that the real bibtex makes of a text, which it must read without a complaint."""

    def lines(text):
        Path("t.bib").write_text(text)
        Path("t.bst").write_text(MONTH_MACROS + STYLE)
        Path("t.aux").write_text("\\citation{*}\n\\bibdata{t}\n\\bibstyle{t}\n")
        done = run(need("bibtex", "texlive-binaries"), "t", env={"BIBINPUTS": ".", "BSTINPUTS": "."})
        assert done.returncode == 0 and b"Warning" not in done.stdout, done.stdout.decode(errors="replace")
        return re.sub(r"%?\n  ", " ", Path("t.bbl").read_text()).splitlines()

    return lines


@pytest.fixture
def typeset():
    """The page that GNU refer and groff make of a database, on one line."""

    def page(database, *grotty):
        Path("t.ref").write_text(database)
        document = ".nr LL 900n\n.nr HY 0\n.LP\n.R1\nbibliography t.ref\n.R2\n"
        referred = run(need("refer", "groff"), stdin=document)
        options = grotty or ["-P-cbou"]
        done = run(need("groff", "groff"), "-ms", "-Tutf8", "-wchar", *options, stdin=referred.stdout)
        assert referred.stderr + done.stderr == b""
        return " ".join(done.stdout.decode().replace("‐", "-").split())

    return page
