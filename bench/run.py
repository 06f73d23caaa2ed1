"""Our tools beside GNU's on the same generated data. Prints the tables of docs/performance.md.

usage: run.py [refer|million|server|growth|check|book|styles|conversion]...
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import book
import conversion
import corpus
import server
import styled
from timing import BIN, GNU, TIME, run, shown, table


def made(root, records, citations):
    folder = root / f"{records}-{citations}"
    if not folder.exists():
        corpus.write(folder, records, citations)
    return folder


def compare(root, sizes):
    rows = [("Records, citations", "Run", "GNU", "Ours", "Ours ÷ GNU", "Peak MB, GNU and ours")]
    for records, citations in sizes:
        folder, repeat = made(root, records, citations), 20 if records < 1000 else 5
        ours, theirs, cache = [BIN / "refer", "paper.ms"], [GNU / "refer", "paper.ms"], root / "cache"
        gnu = run(theirs, folder, cache, repeat if records < 100_000 else 1)
        first = min(run(ours, folder, tempfile.mkdtemp(dir=root)) for _ in range(3 if records < 10**6 else 1))
        later = run(ours, folder, cache, repeat + 1)
        assert gnu.output == first.output == later.output, "the outputs differ"
        run([GNU / "indxbib", "refs.ref"], folder, cache)
        indexed = run(theirs, folder, cache, repeat)
        os.remove(folder / "refs.ref.i")
        if records < 1000:
            python = run([sys.executable, "-c", "pass"], folder, cache, 30)
            pairs = [("any", gnu, later), ("against `python -c pass`", python, later)]
        else:
            pairs = [
                ("first", gnu, first),
                ("later", gnu, later),
                ("later, GNU after `indxbib`", indexed, later),
            ]
        for name, peer, own in pairs:
            ratio = f"{own.seconds / peer.seconds:.2g}"
            rows.append(
                (
                    f"{records:,}, {citations:,}",
                    name,
                    shown(peer.seconds),
                    shown(own.seconds),
                    ratio,
                    f"{peer.megabytes}, {own.megabytes}",
                )
            )
    table(*rows)


def editing(root):
    tiny = server.measure(made(root, 200, 30))
    small = server.measure(made(root, 10_000, 1000))
    large = server.measure(made(root, 100_000, 1000), edits=10_000)

    def cell(figures, name, peer):
        if peer is None:
            return shown(figures[name])
        return f"{shown(figures[name])} ({figures[name] / figures[peer]:.2g} × {shown(figures[peer])})"

    def row(title, name, peer=None):
        return title, cell(small, name, peer), cell(large, name, peer)

    table(
        ("Server, with a paper of 1,000 citations", "10,000 records", "100,000 records"),
        row(
            "Start to first completion, nothing cached (× bare `initialize`)",
            "first completion",
            "initialize",
        ),
        row("Keystroke to completion, p95 (× one `lkbib` lookup)", "keystroke", "lkbib"),
        ("The same with 200 records and 30 citations", shown(tiny["keystroke"]), ""),
        row("Hover, p95", "hover"),
        row("The same in the first pause in typing, while an index is built", "early hover"),
        row("An edit and a hover in the same instant", "hover after an edit"),
        row("Edit to diagnostics with a suggestion, after the typing delay", "diagnostics"),
        (
            "Edit to an open database until citations are refreshed, delay included",
            shown(small["database edit"]),
            "",
        ),
        ("Peak memory", f"{small['peak']} MB", f"{large['peak']} MB"),
        ("Memory after 1,000 and after 10,000 edits", "", "{} MB, {} MB".format(*large["growth"])),
    )


def checking(root):
    folder = made(root, 30_000, 1000)
    gnu = run([GNU / "refer", "-B", "refs.ref"], folder, root / "cache", 5)
    command = [BIN / "refer-ls", "check", "refs.ref"]
    runs = {
        "first": min(run(command, folder, tempfile.mkdtemp(dir=root)) for _ in range(4)),
        "later": run(command, folder, root / "cache", 4),
    }
    table(
        ("`check` of 30,000 records", "GNU `refer -B`", "Ours", "Ours ÷ GNU"),
        *(
            (name, shown(gnu.seconds), shown(own.seconds), f"{own.seconds / gnu.seconds:.1f}")
            for name, own in runs.items()
        ),
    )


def growth(root):
    commands = {
        "`refer`, `@` labels": f"{BIN}/refer -p refs.ref labels.ms",
        "`check`, every citation misspelt": f"{BIN}/refer-ls check typos.ms",
        "`check` of the database": f"{BIN}/refer-ls check refs.ref",
        "`fmt --check`": f"{BIN}/refer-ls fmt --check refs.ref",
        "`extract`": f"{BIN}/refer-ls extract paper.ms",
        "`ref2bib`": f"{BIN}/ref2bib refs.ref > refs.bib",
        "`convert` from BibTeX": f"{BIN}/refer-ls convert --to refer refs.bib",
        "`sortbib`": f"{BIN}/sortbib refs.ref",
        "`mkey \\| inv`": f"{BIN}/mkey refs.ref | {BIN}/inv -n keys",
        "GNU `indxbib`": f"{GNU}/indxbib -o gnu refs.ref",
    }
    columns = []
    for records in (10_000, 100_000):
        folder = shutil.copytree(made(root, records, records // 10), root / f"growth-{records}")
        text = (folder / "paper.ms").read_text()
        (folder / "labels.ms").write_text(text.replace("sort A+D", "sort A+D; label @D.y%a*"))
        (folder / "typos.ms").write_text(text.replace(".[\n", ".[\nq").replace("q$LIST$", "$LIST$"))
        columns.append(
            [run(["sh", "-c", line], folder, tempfile.mkdtemp(dir=root)) for line in commands.values()]
        )
    table(
        ("Nothing cached", "10,000 records, 1,000 citations", "Ten times both", "Time", "Memory"),
        *(
            (
                name,
                *(f"{shown(r.seconds)}, {r.megabytes} MB" for r in (a, b)),
                f"× {b.seconds / a.seconds:.1f}",
                f"× {b.megabytes / a.megabytes:.1f}",
            )
            for name, a, b in zip(commands, *columns, strict=True)
        ),
    )


def other_formats(root):
    for records in (10_000, 100_000):
        conversion.to_bibtex(made(root, records, 1000))
    conversion.edits(made(root, 10_000, 1000))


PARTS = {
    "refer": lambda root: compare(root, [(200, 30), (10_000, 1000), (100_000, 1000)]),
    "million": lambda root: compare(root, [(1_000_000, 1000)]),
    "server": editing,
    "growth": growth,
    "check": checking,
    "book": book.book,
    "styles": styled.measure,
    "conversion": other_formats,
}

if __name__ == "__main__":
    if not ((GNU / "refer").exists() and TIME.exists()):
        sys.exit("The benchmark needs GNU refer and GNU time, from Debian's groff and time packages.")
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or PARTS:
            PARTS[part](Path(scratch))
