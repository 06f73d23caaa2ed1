"""From an empty folder to a PDF with a pasted reference and a page number, in each editor."""

from pathlib import Path

import pytest

from editors.terminal import TERMINAL_EDITORS
from support import need, run

ENTRY = """\
@book{texbook,
  author = {Knuth, Donald E.},
  title = {The {TeX}book},
  publisher = {Addison-Wesley},
  year = 1984
}"""


def text_of(pdf):
    return " ".join(run(need("pdftotext", "poppler-utils"), pdf, "-").stdout.decode().split())


@pytest.mark.parametrize("editor", ["vscode", *TERMINAL_EDITORS])
def test_from_an_empty_folder_to_a_pdf(keyboard, programs, editor):
    tools = Path(need("gropdf", "groff")).parent
    for name in ("groff", "troff", "preconv", "gropdf", "perl"):
        (programs / name).symlink_to(tools / name)
    typist = keyboard(editor)
    typist.open("paper.ms")
    if editor == "neovim-0.7":
        # It has no templates of several lines.
        typist.type(
            '.R1\ndatabase references.ref\naccumulate\nbracket-label " [" ] ", "\nmove-punctuation\n.R2'
        )
    else:
        typist.type(".R1")
        typist.choose("numeric")
        typist.see(".R2")
    typist.go_to_end_of_line(2)
    typist.fix("Create it")
    typist.until("the database", Path("references.ref").exists)
    lines = typist.saved("paper.ms").splitlines()
    assert lines[:2] == [".R1", "database references.ref"] and lines[-1] == ".R2"

    typist.open("references.ref")
    typist.paste(ENTRY)
    typist.go_to_end_of_line(1)
    typist.fix("Convert the BibTeX entry")
    typist.see("%A Donald E. Knuth")
    assert "@book" not in typist.saved("references.ref")

    typist.open("paper.ms")
    typist.go_to_end_of_line(len(lines))
    typist.type("\n.PP\nBoxes are joined by glue.")
    typist.cite("Knuth 1984")
    typist.see(".]")
    typist.go_to_end_of_line(len(lines) + 4)
    typist.fix("Add a page number")
    typist.see_line(len(lines) + 5, ".], p.")
    typist.resume()
    typist.type("42")
    typist.build()
    typist.until("the PDF", Path("paper.pdf").exists)
    page = text_of("paper.pdf")
    assert "Boxes are joined by glue [1, p. 42]." in page
    assert "1. Donald E. Knuth, The TeXbook, Addison-Wesley (1984)." in page
    checked = run("refer-ls", "check", "--strict", "paper.ms", "references.ref")
    assert checked.returncode == 0, checked.stdout.decode()
