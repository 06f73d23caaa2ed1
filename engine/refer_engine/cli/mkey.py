"""mkey: the keys of each record, for inv."""

import os
import sys
from itertools import islice
from typing import NoReturn

from refer_engine.classic.items import SavedFile
from refer_engine.classic.keys import KeyOptions, key_line, keyed_items, read_common_words
from refer_engine.cli.running import run, write
from refer_engine.cli.tool_options import DIALECT_HELP, ENCODING_LINE, Tool, layout_of, listed_names
from refer_engine.text.files import STANDARD_INPUT
from refer_engine.text.source import InputError

_HELP = """\
usage: mkey [-sw] [-c file] [-f file] [-i fields] [-kN] [-lN] [-nN] [file ...]

Write a tag and the keys of each record, for inv to index.

  -c file      the list of common words, which are no keys
  -f file      read the names of the files from this one
  -i fields    the fields to skip (XYZ#)
  -kN          at most N keys for an item (100)
  -lN          the shortest key (3)
  -nN          use the first N common words (100)
  -s           write the keys without tags
  -w           each whole file is one item
"""
_TOOL = Tool("mkey", "c:f:i:k:l:n:sw", _HELP + DIALECT_HELP + ENCODING_LINE)


def command(arguments: list[str]) -> int:
    line = _TOOL.parse(arguments)
    common = read_common_words(line.value("-c"), line.number("-n", 100))
    options = KeyOptions(common, shortest=line.number("-l", 3), most=line.number("-k", 100))
    if (ignored := line.value("-i")) is not None:
        options = options._replace(ignored=ignored)
    layout, listing, is_bare = layout_of(line.dialect()), line.value("-f"), line.has("-s")
    reader = line.reader()
    paths = (line.operands or [STANDARD_INPUT]) if listing is None else listed_names(listing)
    for path in paths:
        if path != STANDARD_INPUT and not os.path.exists(path):
            if listing is None:
                print(f"Error: No file {path}", file=sys.stderr)
                return 1
            print(f"Can't read {path}", file=sys.stderr)
            continue
        try:
            name = "" if path == STANDARD_INPUT else path
            items = keyed_items(
                SavedFile(path, reader, streams=True), name, layout, options, whole=line.has("-w")
            )
            lines = (
                f"{' '.join(keys)}\n".encode() if is_bare else key_line(tag, keys) for tag, keys in items
            )
            while batch := b"".join(islice(lines, 500)):
                write(batch)
        except InputError as error:
            if listing is None:
                raise
            _TOOL.warn(str(error))
    return 0


def main() -> NoReturn:
    run("mkey", command)
