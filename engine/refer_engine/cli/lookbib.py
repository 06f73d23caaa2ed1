"""lookbib: the records that have the words of each query typed."""

import os
import sys
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import NoReturn

from refer_engine.classic.lookup import AttLookup
from refer_engine.cli.lkbib import NO_DATABASES, SEARCH_HELP, open_lookup
from refer_engine.cli.prompting import Prompter
from refer_engine.cli.running import complain, run, write
from refer_engine.cli.tool_options import DIALECT_HELP, ENCODING_LINE, CommandLine, Tool, layout_of
from refer_engine.text.source import InputError

_HELP = """\
usage: lookbib [-i fields] [-t N] database ...

Print the records that have all the words of each line of standard input. In the plan9 dialect an
empty line ends a query. -i and -t belong to the gnu dialect.

"""
_TOOL = Tool("lookbib", "i:t:v", _HELP + SEARCH_HELP + DIALECT_HELP + ENCODING_LINE)
_INSTRUCTIONS = """
Type some words of a record, such as an author, a word of the title and the year.
Every record that has them all is shown. Case does not matter, and short or common
words are passed over. Ctrl-D ends the session.
"""


def command(arguments: list[str]) -> int:
    line = _TOOL.parse(arguments)
    if line.has("-v"):
        _TOOL.answer("--version")
    if not line.operands:
        _TOOL.refuse("no database named")
    dialect, prompter = line.dialect(), Prompter(sys.stderr)
    if dialect == "gnu":
        return _gnu(line, prompter)
    if line.has("-i") or line.has("-t"):
        _TOOL.refuse(f"-i and -t belong to the gnu dialect, not to {dialect}")
    if dialect == "plan9":
        for base in line.operands:
            if not os.path.exists(base + ".ia"):
                raise InputError(base, "has no index; make one with pubindex")
    elif len(line.operands) > 1:
        _TOOL.refuse(f"takes one database in the {dialect} dialect; indxbib can index several together")
    lookup = AttLookup(line.operands, layout_of(dialect), line.reader())
    queries = _paragraphs(prompter) if dialect == "plan9" else _heirloom_lines(prompter)
    for query in queries:
        write(lookup.answer(query).encode())
    return 0


def _gnu(line: CommandLine, prompter: Prompter) -> int:
    lookup = open_lookup(line, line.operands)
    if lookup.is_empty:
        complain("lookbib", "no databases to search")
        return NO_DATABASES
    for query in _lines(prompter):
        write(lookup.answer(query).encode())
    return 0


def _lines(prompter: Prompter) -> Iterator[str]:
    prompt = "> " if prompter.is_terminal else ""
    yield from iter(partial(prompter.ask, prompt), None)
    if prompter.is_terminal:
        print(file=sys.stderr)


def _paragraphs(prompter: Prompter) -> Iterator[str]:
    runs = groupby(_lines(prompter), lambda line: bool(line.strip()))
    return (" ".join(lines) for has_words, lines in runs if has_words)


def _heirloom_lines(prompter: Prompter) -> Iterator[str]:
    if prompter.is_terminal and (prompter.ask("Instructions? ") or "").startswith("y"):
        print(_INSTRUCTIONS, file=sys.stderr)
    yield from iter(partial(prompter.ask, "> "), None)
    print("EOT", file=sys.stderr)


def main() -> NoReturn:
    run("lookbib", command)
