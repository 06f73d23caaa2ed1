"""indxbib: an index of databases, in GNU's format or in Lesk's."""

import os
from typing import NoReturn

from refer_engine.classic.buckets import MOST_BUCKETS
from refer_engine.cli.running import complain, run
from refer_engine.cli.tool_options import (
    DIALECT_HELP,
    ENCODING_LINE,
    CommandLine,
    Tool,
    layout_of,
    listed_names,
)
from refer_engine.search.common import COMMON_WORDS_FILE

_HELP = """\
usage: indxbib [-w] [-c file] [-d dir] [-f file] [-h N] [-i fields] [-k N] [-l N] [-n N]
               [-o base] [-t N] [file ...]

Index databases together. The index is named after the first: FILE.i, or in the heirloom, utroff
and plan9 dialects, which take none of the flags below, FILE.ia, FILE.ib and FILE.ic.

  -c file      the list of common words, which are no keys
  -d dir       the folder to record as the current one
  -f file      read more names of files from this one; - is standard input
  -h N         at least N hash buckets (997)
  -i fields    the fields to skip (XYZ)
  -k N         at most N keys for a record (100)
  -l N         the shortest key (3)
  -n N         use the first N common words (100)
  -o base      name the index base.i
  -t N         cut keys to N characters (6)
  -w           each whole file is one record
"""
_TOOL = Tool("indxbib", "c:d:f:h:i:k:l:n:o:t:vw", _HELP + DIALECT_HELP + ENCODING_LINE)
_FATAL = 3


def command(arguments: list[str]) -> int:
    line = _TOOL.parse(arguments)
    if line.has("-v"):
        _TOOL.answer("--version")
    dialect = line.dialect()
    return _gnu(line) if dialect == "gnu" else _att(line, dialect)


def _gnu(line: CommandLine) -> int:
    from refer_engine.classic.gnu_indexing import write_gnu_index
    from refer_engine.index_files.gnu import Description

    if len(line.all("-f")) > 1:
        _TOOL.refuse("-f can be given only once")
    names = [*(name for listing in line.all("-f") for name in listed_names(listing)), *line.operands]
    if not names:
        complain("indxbib", f"no files to index\n{_TOOL.usage}")
        return _FATAL
    ignored = line.value("-i")
    description = Description(
        folder=line.value("-d") or os.getcwd(),
        common_file=line.value("-c") or COMMON_WORDS_FILE,
        ignored="XYZ" if ignored is None else ignored,
        names=names,
        truncation=line.number("-t", 6, 1),
        shortest=line.number("-l", 3),
        common_count=line.number("-n", 100),
    )
    base = line.value("-o") or (line.operands[0] if line.operands else "Ind")
    write_gnu_index(
        base + ".i",
        description,
        line.reader(),
        least_buckets=line.number("-h", 997, 1, MOST_BUCKETS),
        most_keys=line.number("-k", 100, 1),
        whole_files=line.has("-w"),
    )
    return 0


def _att(line: CommandLine, dialect: str) -> int:
    from refer_engine.classic.inverting import DEFAULT_BUCKETS, index_databases
    from refer_engine.classic.keys import default_options

    for flag, _ in line.flags:
        if flag not in ("--dialect", "--encoding"):
            _TOOL.refuse(
                f"{flag} belongs to the gnu dialect; in {dialect}, use mkey and inv for such choices"
            )
    if line.operands:
        index_databases(line.operands, layout_of(dialect), default_options(), DEFAULT_BUCKETS, line.reader())
    else:
        print("usage: indxbib file ...")
    return 0


def main() -> NoReturn:
    run("indxbib", command)
