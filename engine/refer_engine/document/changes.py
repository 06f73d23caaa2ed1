"""Comparing a document before and after an edit."""

import re

from refer_engine.document.parser import Block, Syntax, node_at
from refer_engine.text.source import Source, Span

# A field, or a request that is more than a bare name. Of those, only .R1 and .R2 mean anything to refer.
_STRUCTURE = re.compile(r"^%|^\.(?:R[12]|(?![\w()+]*$))", re.M)


def keeps_structure(old: Source, new: Source) -> bool:
    """Whether an edit touched only prose, keywords and the names of macros without arguments."""
    for lines in changed_lines(old, new):
        node = node_at(lines.source, Syntax(compatible=True), lines.start)
        if _STRUCTURE.search(lines.text) or isinstance(node, Block):
            return False
    return True


def changed_lines(old: Source, new: Source) -> tuple[Span, Span]:
    """In each text, the lines from the first that differs to the last, without its line feed."""
    start = old.line_start(common_length(old.text, new.text, from_end=False))
    kept = min(common_length(old.text, new.text, from_end=True), len(old.text) - start, len(new.text) - start)
    return (
        Span(old, start, old.line_end(len(old.text) - kept)),
        Span(new, start, new.line_end(len(new.text) - kept)),
    )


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
