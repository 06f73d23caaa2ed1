"""refer-ls explain: the databases, options and sibling files of a document, and where each came from."""

import json
import os
import shlex
from functools import partial

from refer_engine.classic.items import vetted
from refer_engine.cli.arguments import add_encoding_option, parser_for, shown
from refer_engine.cli.running import complain, write
from refer_engine.project.explanation import Explanation, explain
from refer_engine.project.workspace import Workspace
from refer_engine.text.wording import counted


def command(arguments: list[str]) -> int:
    parser = parser_for("explain", "Show how a document is taken to be built, and why.")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--format", choices=["text", "json"], default="text")
    add_encoding_option(parser)
    options = parser.parse_args(arguments)
    workspace, path = Workspace([os.getcwd()], encoding=options.encoding), os.path.abspath(options.file)
    workspace.files.read(path)
    book = workspace.book(path)
    for source in (*book.parsed.sources, *(indexed.database.source for indexed in book.databases)):
        vetted(source, partial(complain, "refer-ls explain"))
    found = explain(book)
    text = json.dumps(found, indent=1) if options.format == "json" else "\n".join(_lines(found))
    write(f"{text}\n".encode("utf-8", "surrogateescape"))
    return 0


def _lines(found: Explanation) -> list[str]:
    databases = []
    for each in found["databases"]:
        state = each["error"] or counted(each["records"], "record")
        if each["standsFor"]:
            state += f", for the generated {each['standsFor']}"
        databases.append(f"{shown(each['path'])}: {state}  ({each['origin']})")
    sections = {
        "dialect": [f"{found['dialect']}  ({found['dialectOrigin']})"],
        "folder": [shown(found["folder"])],
        "databases": databases,
        "options": [f"{shlex.join(each['words'])}  ({each['origin']})" for each in found["options"]],
        "documents": [f"{shown(path)}  ({found['documentsOrigin']})" for path in found["documents"]],
        "included": [shown(path) for path in found["included"]],
    }
    steps = [
        name
        for name, answer in (("preconv", found["preconv"]), ("soelim", found["soelim"]))
        if answer == "yes"
    ]
    unknown = [f"cannot follow {each['what']}  ({each['origin']})" for each in found["unknown"]]
    changed = [f"{shown(path)}; run 'refer-ls learn' again" for path in found["changed"]]
    if unknown:
        unknown.append("to settle it, run 'refer-ls learn -- COMMAND' or write a refer.toml")
    gnu = found["gnuRefer"]
    optional = {
        "style": [found["style"]] if found["style"] else [],
        "before": [", ".join(steps)] if steps else [],
        ".so path": [shown(path) for path in found["includePaths"]],
        "changed": changed,
        "unknown": unknown,
        "installed": [f"GNU refer {gnu['version']}  ({gnu['path']})"] if gnu else [],
    }
    sections |= {name: lines for name, lines in optional.items() if lines}
    return [
        f"{'' if n else name + ':':<11}{line}"
        for name, lines in sections.items()
        for n, line in enumerate(lines or ["none"])
    ]
