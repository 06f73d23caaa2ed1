"""Other formats: ref2bib beside bibutils, and edits to a BibTeX file that is open in the editor."""

import shutil
import statistics

from client import Client
from refer_ls.session import TYPING_DELAY
from server import seconds
from timing import BIN, run, shown, table

FRESH_WORD = "zzzfresh"
# The time of bibutils grows faster than the number of records.
BIBUTILS_SECONDS = 120


def to_bibtex(folder):
    """bibutils reads refer's fields as EndNote's, and goes through XML."""
    commands = {"`ref2bib`": [BIN / "ref2bib", "refs.ref"]}
    if shutil.which("end2xml") and shutil.which("xml2bib"):
        pipeline = ["sh", "-c", "end2xml refs.ref | xml2bib"]
        commands["bibutils, `end2xml \\| xml2bib`"] = ["timeout", str(BIBUTILS_SECONDS), *pipeline]
    else:
        print("bibutils is not installed, so ref2bib is measured alone.\n")
    records = (folder / "refs.ref").read_text().count("%T ")
    rows = [(f"{records:,} records to BibTeX", "Time", "Peak memory")]
    for name, command in commands.items():
        result = run(command, folder, folder / "cache")
        if result.output.count(b"@") == records:
            rows.append((name, shown(result.seconds), f"{result.megabytes} MB"))
        else:
            rows.append((name, f"unfinished after {shown(result.seconds)}", ""))
    table(*rows)


def edits(folder):
    """The same records in each format."""
    rows = [("An edit to an open file, until citations are refreshed", "Median, without the typing delay")]
    for name, format, title_start in (
        ("refer", "refer", "%T "),
        ("BibTeX", "bibtex", "title = {"),
        ("RIS", "ris", "TI  - "),
    ):
        project = folder / f"as-{format}"
        project.mkdir()
        converted = run([BIN / "refer-ls", "convert", "--to", format, "refs.ref"], folder, folder / "cache")
        (project / "refs.ref").write_bytes(converted.output)
        (project / "paper.ms").write_text(f"{(folder / 'paper.ms').read_text()}More.\n.[\n{FRESH_WORD}\n.]\n")
        rows.append((name, shown(statistics.median(_delays(project, title_start)))))
    table(*rows)


def _delays(project, title_start):
    """Type a word into the first title and take it out again, several times. The typing delay is left out."""
    before, _, _ = (project / "refs.ref").read_text().partition(title_start)
    line, column = before.count("\n"), len(before.rpartition("\n")[2] + title_start)
    with Client(BIN / "refer-ls", project) as client:
        paper, database = client.open(project / "paper.ms"), client.open(project / "refs.ref")

        def replace(old, new):
            start, end = ({"line": line, "character": at} for at in (column, column + len(old)))
            client.notify(
                "textDocument/didChange",
                textDocument={"uri": database, "version": next(client.ids)},
                contentChanges=[{"range": {"start": start, "end": end}, "text": new}],
            )
            wait(is_found=bool(new))

        def wait(is_found):
            def agree(diagnostics):
                return any(FRESH_WORD in each["message"] for each in diagnostics) != is_found

            assert client.await_diagnostics(paper, agree, 120) is not None

        wait(is_found=False)
        client.await_diagnostics(database, lambda _: True, 120)
        changes = [("", f"{FRESH_WORD} "), (f"{FRESH_WORD} ", "")] * 5
        return [seconds(replace, old, new) - TYPING_DELAY for old, new in changes]
