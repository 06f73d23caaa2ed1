"""Citations as neatrefer has them: a record's `%L` label after a macro's name, or between `.[` and `.]`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.text.source import Source, Span

_LABEL = re.compile(r"[^\s,\]]+")


class LabelSyntax(NamedTuple):
    """`macros` are the names given to -o and -a. `takes_several` is -m."""

    macros: tuple[str, ...] = ()
    takes_several: bool = False


def _label_lists(source: Source, syntax: LabelSyntax, start: int, end: int) -> Iterator[Span]:
    """The text after `.ct ` or `\\*[ct `, up to the end of the line or the bracket."""
    if not syntax.macros:
        return
    names = "|".join(map(re.escape, syntax.macros))
    calls = re.compile(rf"(?:^\.|\\\*\[)(?:{names}) ([^\n\]]*)", re.M)
    for call in calls.finditer(source.text, start, end):
        yield Span(source, *call.span(1))


def labels_in(listed: Span, syntax: LabelSyntax) -> list[Span]:
    """Without -m, what follows the first label is the macro's to deal with."""
    found = _LABEL.finditer(listed.source.text, listed.start, listed.end)
    labels = [Span(listed.source, *each.span()) for each in found]
    return labels if syntax.takes_several else labels[:1]


def macro_labels(source: Source, syntax: LabelSyntax) -> Iterator[Span]:
    """Those in comments are left out, as are those that a macro's argument fills in."""
    for listed in _label_lists(source, syntax, 0, len(source.text)):
        is_comment = '\\"' in source.text[source.line_start(listed.start) : listed.start]
        for label in () if is_comment else labels_in(listed, syntax):
            if "\\" in label.text:
                break
            yield label


def label_at(source: Source, syntax: LabelSyntax, offset: int) -> Span | None:
    """The label of a macro's call that the cursor touches. It is empty where one could begin."""
    for listed in _label_lists(source, syntax, source.line_start(offset), source.line_end(offset)):
        if listed.holds(offset):
            return label_in_list_at(listed, syntax, offset)
    return None


def label_in_list_at(listed: Span, syntax: LabelSyntax, offset: int) -> Span | None:
    labels = labels_in(listed, syntax)
    if touched := next((each for each in labels if each.holds(offset)), None):
        return touched
    return Span(listed.source, offset, offset) if syntax.takes_several or not labels else None
