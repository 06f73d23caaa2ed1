"""Comparing a document before and after an edit."""

from refer_engine.document.parser import Block, Syntax, node_at
from refer_engine.text.source import Source


def keeps_structure(old: Source, new: Source) -> bool:
    """Whether an edit touched no request, field or command."""
    start = old.line_start(common_length(old.text, new.text, from_end=False))
    kept = common_length(old.text[start:], new.text[start:], from_end=True)
    for source in (old, new):
        lines = "\n" + source.text[start : source.line_end(len(source.text) - kept)]
        if (
            "\n." in lines
            or "\n%" in lines
            or isinstance(node_at(source, Syntax(compatible=True), start), Block)
        ):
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
