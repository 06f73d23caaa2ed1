"""Comparing a document before and after an edit."""

import re

from refer_engine.document.parser import Block, Syntax, node_at
from refer_engine.text.source import Source

# A field, or a request that is more than a bare name. Of those, only .R1 and .R2 mean anything to refer.
_STRUCTURE = re.compile(r"^%|^\.(?:R[12]|(?![\w()+]*$))", re.M)


def keeps_structure(old: Source, new: Source) -> bool:
    """Whether an edit touched only prose, keywords and the names of macros without arguments."""
    start = old.line_start(common_length(old.text, new.text, from_end=False))
    kept = common_length(old.text[start:], new.text[start:], from_end=True)
    for source in (old, new):
        lines = source.text[start : source.line_end(len(source.text) - kept)]
        if _STRUCTURE.search(lines) or isinstance(node_at(source, Syntax(compatible=True), start), Block):
            return False
    return True


def common_length(one: str, other: str, *, from_end: bool) -> int:
    low, high = 0, min(len(one), len(other))
    while low < high:
        middle = (low + high + 1) // 2
        if from_end:
            is_same = one.endswith(other[-middle : -low or None], 0, len(one) - low)
        else:
            is_same = one.startswith(other[low:middle], low)
        if is_same:
            low = middle
        else:
            high = middle - 1
    return low
