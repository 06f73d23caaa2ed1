"""The outline, macro completion and structural diagnostics in a book of 20,000 lines, after an edit."""

import statistics
import tempfile
from pathlib import Path

from client import Client
from refer_ls.session import TYPING_DELAY
from server import p95, seconds
from timing import BIN, shown, table

LINES, RECORDS = 20_000, 200
PROSE = "Some words of running text, with \\fIemphasis\\fP and a dash\\(emas a book has.\n"


def book_text(has_citations):
    """A section is 100 lines, with a display, a footnote and perhaps a citation."""
    sections = []
    for number in range(LINES // 100):
        citation = f".[\nauthor{number % RECORDS:03}\n.]\n" if has_citations else PROSE * 3
        heading = f".NH {1 + number % 3}\nHeading {number}\n"
        paragraphs = f".PP\n{PROSE * 7}.I word ,\n{PROSE}" * 8
        sections.append(f"{heading}{paragraphs}{citation}.DS\n{PROSE * 9}.DE\n.FS\n{PROSE * 2}.FE\n")
    return "".join(sections)


def measure(folder, has_citations):
    records = (f"%A A. Author{number:03}\n%T Title {number}\n%D 2000\n\n" for number in range(RECORDS))
    (folder / "refs.ref").write_text("".join(records))
    (folder / "refer.toml").write_text('databases = ["refs.ref"]\n[typeset]\ncheck = false\n')
    (folder / "book.ms").write_text(book_text(has_citations))
    line = LINES // 2 + 3
    with Client(BIN / "refer-ls", folder) as client:
        uri = client.open(folder / "book.ms")
        client.await_diagnostics(uri, lambda _: True, 60)

        def type_in(text):
            where = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": 999}}
            document = {"uri": uri, "version": next(client.ids)}
            changes = [{"range": where, "text": text}]
            client.notify("textDocument/didChange", textDocument=document, contentChanges=changes)

        def outline(text):
            type_in(text)
            assert client.request("textDocument/documentSymbol", textDocument={"uri": uri})

        def complete(text):
            type_in(text)
            assert client.complete(uri, line, len(text))

        def diagnose(text):
            type_in(text)
            is_faulty = text == ".KS"
            assert client.await_diagnostics(uri, lambda found: bool(found) == is_faulty) is not None

        outline("Text")
        complete(".")
        return [
            [seconds(outline, "Text" + "s" * count) for count in range(40)],
            [seconds(outline, f".sp {count}") for count in range(40)],
            [seconds(complete, text) for text in (".", ".D", ".s", ".K") * 10],
            [seconds(diagnose, text) - TYPING_DELAY for text in (".KS", "Text") * 10],
        ]


def book(root):
    rows = []
    for name, has_citations in (("No citations", False), ("200 citations", True)):
        figures = measure(Path(tempfile.mkdtemp(dir=root)), has_citations)
        rows.append((name, *(f"{shown(statistics.median(each))}, {shown(p95(each))}" for each in figures)))
    columns = "Outline", "The same after an edit to a request", "Macro completion", "Structural diagnostics"
    table(("20,000 lines: median, p95", *columns), *rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        book(scratch)
