"""pubindex: Plan 9's command for indexing databases."""

from typing import NoReturn

from refer_engine.classic.buckets import MOST_BUCKETS
from refer_engine.classic.inverting import DEFAULT_BUCKETS, index_databases
from refer_engine.classic.keys import KeyOptions, read_common_words
from refer_engine.cli.running import run
from refer_engine.cli.tool_options import DIALECT_HELP, ENCODING_LINE, Tool, layout_of

_HELP = """\
usage: pubindex [-hN] [-n N] file ...

Index databases together, as FILE.ia, FILE.ib and FILE.ic beside the first.

  -hN          N hash buckets (256)
  -n N         leave out the first N common words (100)
"""
_TOOL = Tool("pubindex", "h:n:", _HELP + DIALECT_HELP + ENCODING_LINE)


def command(arguments: list[str]) -> int:
    line = _TOOL.parse(arguments)
    buckets = line.number("-h", DEFAULT_BUCKETS, 1, MOST_BUCKETS)
    options = KeyOptions(read_common_words(None, line.number("-n", 100)))
    if line.operands:
        index_databases(line.operands, layout_of(line.dialect()), options, buckets, line.reader())
    else:
        print(_TOOL.usage)
    return 0


def main() -> NoReturn:
    run("pubindex", command)
