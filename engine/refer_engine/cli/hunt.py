"""hunt: the items of an index that have a query's keys."""

import os
import sys
from collections.abc import Iterable
from typing import NoReturn

from refer_engine.classic.hunting import HuntOptions, Separator, open_hunter, query_keys
from refer_engine.cli.prompting import Prompter
from refer_engine.cli.running import run, write
from refer_engine.cli.tool_options import DIALECT_HELP, ENCODING_LINE, CommandLine, Tool, as_typed, layout_of

_HELP = """\
usage: hunt [-agpP] [-CN] [-F[ynN]] [-T[ynN]] [-i query] [-l N] base

Print the items of an index that have all the keys on a line of standard input.

  -a           keep false drops: do not check the candidates
  -CN          up to N keys may be missing; the best matches are printed
  -Fy -Fn -FN  the text of all hits (the default), of none, of the first N
  -Ty -Tn -TN  the tags of all hits, of none (the default), of the first N
  -g           trust the index for a file that has changed, and warn
  -i query     answer this query, not standard input
  -l N         at most N candidates
  -o s, -t s   do not print the text, the tags
  -p, -P       print each key's bucket and its size on standard error
"""
_TOOL = Tool("hunt", "aC:F:T:gi:l:o:t:pP", _HELP + DIALECT_HELP + ENCODING_LINE)


def command(arguments: list[str]) -> int:
    line = _TOOL.parse(arguments)
    if not line.operands and not sys.stderr.isatty():
        return 1
    if len(line.operands) != 1:
        _TOOL.refuse("needs the base name of one index")
    (base,) = line.operands
    texts = 0 if line.has("-o") else _how_many(line, "-F", "y")
    tags = 0 if line.has("-t") else _how_many(line, "-T", "n")
    most = line.number("-l", 0) if line.has("-l") else None
    options = HuntOptions(
        missing=line.number("-C", 0),
        most=most,
        unchecked=line.has("-a"),
        on_stale=_warn if line.has("-g") else None,
    )
    for part in (base + ".ib", base + ".ic"):
        if os.path.exists(base + ".ia") and not os.path.exists(part):
            print(f"Error: Index incomplete {part}", file=sys.stderr)
            return 1
    hunter, separator = open_hunter(base, layout_of(line.dialect()), line.reader(), options), Separator()
    for query in _queries(line):
        keys = query_keys(query)
        if (index := hunter.index) and (line.has("-p") or line.has("-P")):
            for key, bucket in zip(keys, map(index.bucket, keys), strict=True):
                print(f"item {key} hash {bucket} hfreq {len(index.items(bucket))}", file=sys.stderr)
        hits = hunter.search(keys)
        for hit in hits[:texts]:
            write(separator.item(hit.text).encode())
        for hit in hits[:tags]:
            write(os.fsencode(separator.line(os.path.join(os.path.dirname(base), str(hit.tag)))))
    return 0


def _queries(line: CommandLine) -> Iterable[str]:
    if (query := line.value("-i")) is not None:
        return [as_typed(query)]
    return iter(Prompter(sys.stderr).ask, None)


def _how_many(line: CommandLine, flag: str, default: str) -> int | None:
    """None for all."""
    choice = line.value(flag) or default
    if choice == "y":
        return None
    return 0 if choice == "n" else line.number(flag, 0)


def _warn(path: str) -> None:
    print(f"Warning: index predates file '{path}'", file=sys.stderr)


def main() -> NoReturn:
    run("hunt", command)
