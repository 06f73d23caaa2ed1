"""A whole paper and its database, typed with each editor's documented keys, then checked and typeset."""

from pathlib import Path

import pytest

from editors.terminal import TERMINAL_EDITORS
from support import need, run

EDITORS = ["vscode", *TERMINAL_EDITORS]

DATABASE = """\
%A Brian W. Kernighan
%T A System for Typesetting Mathematics
%J Comm. ACM
%D 1975

%A Brian W. Kernighan
%T The C Language (A Tutorial)
%J Comm. ACM
%V 63
%D 1978

%A Donald E. Knuth
%T The TeXbook
%J Comm
%D 1984

%A Kurt Gödel
%T Undecidable Propositions
%D 1931
"""

PAPER = """\
.R1
database {database}
accumulate
.R2
.{paragraph}
Equations (and "tables") came first,
.[
kernighan typesetting 1975
.]
.[
gödel propositions 1931
.]
then boxes
.[
knuth texbook
.]
.[
byron 1843
.]
and a language.
.[
1978 kernighan language
.]
.[
$LIST$
.]
"""

NEW_RECORD = """
%A Ada Byron
%T Notes
%D 1843
%K byron 1843
"""


def type_database(typist):
    typist.type("%A Brian W. Kernighan\n%T A System for Typesetting Mathematics\n%J Comm. ACM\n%D 1975\n\n")
    typist.type("%A Brian W. K")
    typist.complete("Kernighan", offered="Kernighan")
    typist.type("\n%T The C Language (A Tutorial)\n%J Comm. ACM\n%V 63\n%D 1978\n\n")
    typist.type("%A Donald E. Knuth\n%T The TeXbook\n%J Comm")
    typist.stop_at_suggestion("Comm. ACM")
    typist.type("\n%D 1984\n\n%A Kurt Gödel\n%T Undecidable Propositions\n%D 1931")


def type_paper(typist, database, paragraph):
    typist.type(f".R1\ndatabase {database}\naccumulate\n.R2\n.{paragraph}\n")
    # Two completions that mend a word, with no leaving of insert mode between them.
    typist.type('Equations (and "tables") came first,\n.[\nkern typesetti')
    typist.complete("typesetting 1975", offered="Kernighan 1975")
    typist.type("\n.]\n.[\ngöd")
    typist.complete("propositions 1931", offered="Gödel")
    typist.type("\n.]\nthen boxes\n.[\nknuth texbook")
    typist.stop_at_suggestion("Knuth 1984")
    typist.type("\n.]\n.[\nbyron 1843\n.]\nand a language.\n.[\n1978 k")
    typist.complete("kernighan language", offered="Kernighan 1978")
    typist.type("\n.]\n.[\n$LIST$\n.]")


def add_record(typist):
    """The editor goes to the author of the new record by itself."""
    typist.go_to_end_of_line(PAPER.splitlines().index("byron 1843") + 1)
    typist.fix("Add a new record")
    typist.see_line(len(DATABASE.splitlines()) + 2, "%T Title of byron")
    typist.replace_line("%A Ada Byron")
    typist.go_to_end_of_line(len(DATABASE.splitlines()) + 3)
    typist.replace_line("%T Notes")


def assert_typesets_unharmed(paper, database, macros):
    before = [Path(name).read_text() for name in (paper, database)]
    for arguments in (["check"], ["check", "--fix"]):
        done = run("refer-ls", *arguments, "--strict", paper, database)
        assert done.returncode == 0, done.stdout.decode()
    assert [Path(name).read_text() for name in (paper, database)] == before
    page = typeset("refer", paper, macros)
    assert page == typeset(need("refer", "groff"), paper, macros)
    for expected in ('(and "tables") came first', "then boxes", "and a language", "Gödel", "Ada Byron"):
        assert expected in page


def typeset(refer, paper, macros):
    cited = run(refer, paper)
    assert not cited.stderr
    page = run(need("groff", "groff"), "-Kutf8", macros, "-Tutf8", "-P-cbou", stdin=cited.stdout)
    return " ".join(page.stdout.decode().split())


@pytest.mark.parametrize("editor", EDITORS)
def test_a_paper_typed_fast_and_with_pauses(keyboard, editor):
    typist = keyboard(editor)
    for name, macros, paragraph, pause in [("fast", "ms", "PP", 0), ("slow", "mm", "P", 0.5)]:
        paper, database = f"{name}.{macros}", f"{name}.ref"
        typist.pause = pause
        typist.open(database)
        type_database(typist)
        assert typist.saved(database).splitlines() == DATABASE.splitlines()
        typist.open(paper)
        type_paper(typist, database, paragraph)
        expected = PAPER.format(database=database, paragraph=paragraph)
        assert typist.saved(paper).splitlines() == expected.splitlines()
        add_record(typist)
        # Neovim 0.11 adds an empty line to an edit at the end of a file.
        assert typist.saved(database).rstrip() == (DATABASE + NEW_RECORD).rstrip()
        assert_typesets_unharmed(paper, database, f"-{macros}")
