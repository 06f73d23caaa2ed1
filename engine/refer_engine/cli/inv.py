"""inv: an index from mkey's output."""

import io
import os
import sys
from typing import NoReturn

from refer_engine.classic.buckets import MOST_BUCKETS
from refer_engine.classic.inverting import DEFAULT_BUCKETS, invert
from refer_engine.cli.running import run
from refer_engine.cli.tool_options import Tool
from refer_engine.text.decoding import decode, sniff
from refer_engine.text.files import STANDARD_INPUT, read_bytes

_HELP = """\
usage: inv [-adnpv] [-hN] [-i[u] file] [base]

Make the index base.ia, base.ib and base.ic from mkey's output. The default base is Index.

  -a           add to the index if there is one (the default)
  -d           keep the keys too, in base.id
  -hN          N hash buckets (256)
  -i file      read this file, not standard input; -iu deletes it afterwards
  -n           start a new index
  -p           accepted; does nothing
  -v           print the numbers of keys, buckets in use and items
"""
_TOOL = Tool("inv", "adh:i:npv", _HELP)


def command(arguments: list[str]) -> int:
    line = _TOOL.parse(["-i" if argument == "-iu" else argument for argument in arguments])
    if len(line.operands) > 1:
        _TOOL.refuse("takes one base name; give it mkey's output on standard input or with -i")
    buckets = line.number("-h", DEFAULT_BUCKETS, 1, MOST_BUCKETS)
    path = line.value("-i") or STANDARD_INPUT
    modes = [flag for flag, _ in line.flags if flag in ("-a", "-n")]
    totals = invert(
        io.BytesIO(_key_lines(path)),
        "standard input" if path == STANDARD_INPUT else path,
        line.operands[0] if line.operands else "Index",
        buckets,
        append=not modes or modes[-1] == "-a",
        keep_keys=line.has("-d"),
    )
    if totals.buckets != buckets:
        print(f"Changing hash value to old {totals.buckets}", file=sys.stderr)
    if line.has("-v"):
        print(f"{totals.keys} key occurrences,  {totals.buckets_used} hashes, {totals.lines} docs")
    if "-iu" in arguments and path != STANDARD_INPUT:
        os.unlink(path)
    return 0


def _key_lines(path: str) -> bytes:
    """Tags name files, so their bytes are kept unless a shell or an editor has plainly recoded them."""
    data = read_bytes(path, streams=True)
    if b"\0" in data or sniff(data[:4])[0]:
        return decode(path, data).text.encode("utf-8", "surrogateescape")
    return data if b"\n" in data else data.replace(b"\r", b"\n")


def main() -> NoReturn:
    run("inv", command)
