"""Macro definitions. refer knows nothing of them, but what it finds in one is seldom meant for it."""

import os
import re

from refer_engine.text.source import Source, Span

# Beginning with a line end, and not with ^, makes the search of a long text several times quicker.
_DEFINITION = re.compile(r"\n[.'][ \t]*(?:de|am)1?[ \t].*(?=\n)")
_END = r"(?m)^[.'][ \t]*\.[ \t]*(?:\\.*)?$"
_MACRO_FILE_NAME = r"tmac\..+|.+\.(?:tmac|mac|macros)"


def definitions(source: Source) -> list[Span]:
    """In order, each from its `.de` or `.am` to its `..`"""
    found = []
    at = 0
    marked = "\n" + source.text
    while start := re.compile(_DEFINITION).search(marked, at):
        end = re.compile(_END).search(source.text, start.end())
        if end is None:
            break
        at = end.end()
        found.append(Span(source, start.start(), at))
    return found


def is_macro_file(source: Source) -> bool:
    """Whether a file with lines like `.[` has them only in definitions, and is no paper otherwise."""
    spans = definitions(source)
    starts = [0, *(span.end for span in spans)]
    ends = [*(span.start for span in spans), len(source.text)]
    outside = "\n" + "".join(source.text[start:end] for start, end in zip(starts, ends, strict=True))
    if "\n.[" in outside or "\n.R1" in outside:
        return False
    has_prose = re.search(r"\n[^.'\\\s]", outside) is not None
    return not has_prose or re.fullmatch(_MACRO_FILE_NAME, os.path.basename(source.path)) is not None
