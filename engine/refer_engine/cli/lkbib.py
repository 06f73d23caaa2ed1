"""lkbib: the records that have the words on the command line."""

import os
from typing import NoReturn

from refer_engine.classic.lookup import GnuLookup
from refer_engine.cli.running import complain, run, write
from refer_engine.cli.tool_options import ENCODING_LINE, CommandLine, Tool, as_typed
from refer_engine.search.loader import DEFAULT_DATABASE, DatabaseLoader

SEARCH_HELP = """\
  -i fields    the fields not to search (XYZ)
  -t N         a word of N characters or more need only begin a word of the record (6)
"""
_HELP = """\
usage: lkbib [-n] [-i fields] [-p database] [-t N] word ...

Print the records that have all the words. The exit status is 1 if there are none.

  -n           leave out the default database, which REFER names
  -p database  search this database; may be repeated
"""
_TOOL = Tool("lkbib", "i:np:t:v", _HELP + SEARCH_HELP + ENCODING_LINE)
NO_DATABASES = 3


def open_lookup(line: CommandLine, paths: list[str]) -> GnuLookup:
    truncation = max(line.number("-t", 0), 1) if line.has("-t") else None
    paths = [os.path.expanduser(path) for path in paths]
    return GnuLookup(paths, line.value("-i"), truncation, line.reader())


def command(arguments: list[str]) -> int:
    line = _TOOL.parse(arguments)
    if line.has("-v"):
        _TOOL.answer("--version")
    if not line.operands:
        _TOOL.refuse("no words to search for")
    paths = line.all("-p")
    if not line.has("-n") and (os.environ.get("REFER") or DatabaseLoader().exists(DEFAULT_DATABASE)):
        paths.append(os.environ.get("REFER") or DEFAULT_DATABASE)
    lookup = open_lookup(line, paths)
    if lookup.is_empty:
        advice = "" if paths else "; name one with -p or in REFER"
        complain("lkbib", f"no databases to search{advice}")
        return NO_DATABASES
    found = lookup.answer(as_typed(" ".join(line.operands)))
    write(found.encode())
    return 0 if found else 1


def main() -> NoReturn:
    run("lkbib", command)
