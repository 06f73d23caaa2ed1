"""The language server as an editor meets it."""

import re
import statistics
import subprocess
import time
from pathlib import Path

from client import Client
from refer_ls.session import TYPING_DELAY
from timing import BIN, GNU


def timed(action, *arguments):
    start = time.perf_counter()
    result = action(*arguments)
    return time.perf_counter() - start, result


def seconds(action, *arguments):
    took, _ = timed(action, *arguments)
    return took


def p95(samples):
    return sorted(samples)[int(len(samples) * 0.95)]


def memory(client, kind):
    return (
        int(re.search(rf"{kind}:\s*(\d+)", Path(f"/proc/{client.process.pid}/status").read_text())[1]) // 1024
    )


def lkbib(database, query):
    return subprocess.run([GNU / "lkbib", "-n", "-p", database, query], capture_output=True).stdout


def measure(folder, edits=0):
    """The figures for starting and typing vary most, so they are the medians of seven sessions."""
    figures = _session(folder, edits)
    sessions = [figures, *(_session(folder, only_types=True) for _ in range(6))]
    return figures | {name: statistics.median(each[name] for each in sessions) for name in sessions[-1]}


def _session(folder, edits=0, only_types=False):
    """Type twelve queries, a key at a time, into a new citation at the end of the paper."""
    paper, database = folder / "paper.ms", folder / "refs.ref"
    text = paper.read_text() + "More.\n.[\n"
    line = text.count("\n")
    queries = re.findall(r"^\.\[\n(\w+ \w+)", text, re.M)[:12]
    hovered = [n + 1 for n, content in enumerate(text.split("\n")) if content == ".["][:200]
    start = time.perf_counter()
    with Client(BIN / "refer-ls", folder) as client:
        figures = {"initialize": time.perf_counter() - start}
        uri = client.open(paper)

        def type_in(query):
            client.change(uri, f"{text}{query}\n.]\n")

        def until_said(word, is_said=True):
            found = client.await_diagnostics(
                uri, lambda all_: any(word in d["message"] for d in all_) == is_said, 60
            )
            assert found is not None

        def hovering():
            return p95([seconds(client.at, "hover", uri, n, 1) for n in hovered])

        type_in(queries[0])
        assert client.complete(uri, line, len(queries[0]))
        figures["first completion"] = time.perf_counter() - start
        keystrokes, lookups = [], []
        for query in queries:
            for end in range(1, len(query) + 1):
                type_in(query[:end])
                took, items = timed(client.complete, uri, line, end)
                keystrokes.append(took)
            took, found = timed(lkbib, database, f"{query.split()[0]} {items[0]['insertText']}")
            assert found.count(b"%T ") == 1
            lookups.append(took)
        figures["keystroke"], figures["lkbib"] = p95(keystrokes), statistics.median(lookups)
        if only_types:
            return figures
        # The first pause in typing starts the building of whatever index is still lacking.
        figures["early hover"] = hovering()
        type_in(queries[0])
        figures["hover after an edit"] = seconds(client.at, "hover", uri, hovered[0], 1)
        delays = []
        for query in queries:
            typo = f"{query[:3]}q{query[3:]}"
            type_in(typo)
            delays.append(seconds(until_said, typo) - TYPING_DELAY)
        figures["diagnostics"] = statistics.median(delays)
        figures["hover"] = hovering()
        figures["peak"] = memory(client, "VmHWM")
        if edits:
            figures["growth"] = _growth(client, uri, line, queries, edits)
        else:
            type_in("zzzfresh")
            until_said("zzzfresh")
            figures["database edit"] = _database_edits(client, database, until_said)
    return figures


def _database_edits(client, database, until_said):
    """From an edit to a record, typing delay included, until the paper's diagnostics show it."""
    uri = client.open(database)
    client.await_diagnostics(uri, lambda _: True, 120)
    delays = []
    for n in range(10):
        is_removal = n % 2 == 1
        if is_removal:
            _replace(client, uri, "", line=0, start=3, end=3 + len("zzzfresh "))
        else:
            _replace(client, uri, "zzzfresh ", line=0, start=3, end=3)
        delays.append(seconds(until_said, "zzzfresh", is_removal))
    return statistics.median(delays)


def _replace(client, uri, text, *, line, start, end):
    where = {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}
    document = {"uri": uri, "version": next(client.ids)}
    client.notify(
        "textDocument/didChange", textDocument=document, contentChanges=[{"range": where, "text": text}]
    )


def _growth(client, uri, line, queries, edits):
    """Resident memory after the first tenth of the edits, and after all."""
    sizes = []
    for n in range(1, edits + 1):
        query = f"{queries[n % 12][: 2 + n % 11]} {n % 3000}"
        _replace(client, uri, query, line=line, start=0, end=99)
        client.complete(uri, line, len(query))
        if n % 10 == 0:
            client.at("hover", uri, line, 0)
        if n in (edits // 10, edits):
            sizes.append(memory(client, "VmRSS"))
    return sizes
