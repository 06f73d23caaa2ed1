"""sortbib: the records of databases, in order."""

import sys
from itertools import islice
from typing import NoReturn

from refer_engine.classic.items import vetted
from refer_engine.classic.sorting import HEIRLOOM, UTROFF, Order, parse_keys
from refer_engine.cli.running import run, write
from refer_engine.cli.tool_options import DIALECT_HELP, Tool, layout_of
from refer_engine.text.decoding import mend
from refer_engine.text.files import STANDARD_INPUT, read_source

_HELP = """\
usage: sortbib [-i | -sKEYS] [file ...]

Write the records of the files, or of standard input, in order.

  -i           the order of ISO 690
  -sKEYS       the fields to sort by (AD); + after a letter uses all its occurrences
"""
_TOOL = Tool("sortbib", "is:", _HELP + DIALECT_HELP)


def command(arguments: list[str]) -> int:
    if "-s" in arguments:
        _TOOL.refuse("the keys must follow -s without a space, as in -sAD")
    line = _TOOL.parse(arguments)
    if not line.operands and sys.stdin and sys.stdin.isatty():
        print(_TOOL.usage)
        return 1
    dialect = line.dialect()
    keys = None if line.has("-i") else parse_keys(line.value("-s") or "AD")
    order = Order(keys, UTROFF if dialect in ("gnu", "utroff") else HEIRLOOM, layout_of(dialect))
    sources = (read_source(path, streams=True) for path in line.operands or [STANDARD_INPUT])
    records = order.sort(mend(vetted(source, _TOOL.warn).text) for source in sources)
    while batch := "".join(islice(records, 500)):
        write(batch.encode())
    return 0


def main() -> NoReturn:
    run("sortbib", command)
