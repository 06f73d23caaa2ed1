"""sortbib: the records of databases, in order."""

import sys
from itertools import islice
from typing import NoReturn

from refer_engine.classic.sorting import HEIRLOOM, UTROFF, Order, parse_keys
from refer_engine.cli.running import run, write
from refer_engine.cli.tool_options import DIALECT_HELP, ENCODING_LINE, Tool, layout_of
from refer_engine.text.decoding import encode_sealed, mend, sealed
from refer_engine.text.encoding_names import tagged_as_utf8
from refer_engine.text.files import STANDARD_INPUT
from refer_engine.text.source import Source

_HELP = """\
usage: sortbib [-i | -sKEYS] [file ...]

Write the records of the files, or of standard input, in order.

  -i           the order of ISO 690
  -sKEYS       the fields to sort by (AD); + after a letter uses all its occurrences
"""
_TOOL = Tool("sortbib", "is:", _HELP + DIALECT_HELP + ENCODING_LINE)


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
    reader = line.reader()
    paths = line.operands or [STANDARD_INPUT]
    records = order.sort(_to_print(reader.read(path, streams=True)) for path in paths)
    while batch := "".join(islice(records, 500)):
        write(batch.encode() if batch.isascii() else encode_sealed(batch, str.encode))
    return 0


def _to_print(source: Source) -> str:
    """The output often replaces the database, so text of an unknown encoding keeps its bytes."""
    if source.is_encoding_unknown:
        return sealed(source.text)
    return mend(source.text) if source.encoding == "utf-8" else tagged_as_utf8(mend(source.text))


def main() -> NoReturn:
    run("sortbib", command)
