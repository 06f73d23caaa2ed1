"""The refer-ls command: the server with no arguments, and every tool as a subcommand."""

import sys
from importlib import import_module
from typing import NoReturn

from refer_engine.cli.running import complain, run, version

_SUBCOMMANDS = {
    "init": "start a paper that builds as it is",
    "build": "typeset a document with groff",
    "check": "report the problems in documents and databases",
    "explain": "show which databases, options and files a document has",
    "styles": "find citation styles, such as APA or a journal's",
    "rule": "explain a diagnostic code",
    "learn": "run a build once, and note how it runs refer",
    "add": "add references by DOI or from files",
    "fmt": "tidy databases",
    "convert": "convert between refer, BibTeX, RIS, EndNote and CSL-JSON",
    "extract": "write just the records that documents cite",
}
# The rest are programs too, and give messages under their own names.
COMMANDS = _SUBCOMMANDS | {
    "refer": "replace citations with labels and references",
    "ref2bib": "convert a database to BibTeX",
    "lkbib": "search databases for keywords",
    "lookbib": "search databases interactively",
    "sortbib": "sort databases",
    "addbib": "add records in a dialogue",
    "roffbib": "typeset a whole bibliography",
    "indxbib": "index databases",
    "pubindex": "index databases as Plan 9 does",
    "mkey": "list the keys of records",
    "inv": "make an inverted index from keys",
    "hunt": "search an inverted index",
}
HELP = "\n".join(
    [
        "usage: refer-ls [--stdio]          run the language server",
        "       refer-ls COMMAND [ARG...]   run a tool; each has --help",
        "",
        *(f"  {name:<10}{what}" for name, what in COMMANDS.items()),
    ]
)


def command(arguments: list[str]) -> int:
    # VS Code's client adds --clientProcessId, which initialize repeats.
    if all(each == "--stdio" or each.startswith("--clientProcessId=") for each in arguments):
        from refer_ls.server import serve

        return serve()
    if arguments[0] in ("--help", "-h", "--version"):
        print(version("refer-ls") if arguments[0] == "--version" else HELP)
        return 0
    complain("refer-ls", f"unknown command '{arguments[0]}'\n{HELP}")
    return 2


def main() -> NoReturn:
    name, *arguments = sys.argv[1:] or [""]
    if name in COMMANDS:
        title = f"refer-ls {name}" if name in _SUBCOMMANDS else name
        run(title, import_module(f"refer_engine.cli.{name}").command, arguments)
    run("refer-ls", command)
