"""The labels of adjacent citations, bracketed, sorted and merged as GNU refer does."""

from collections.abc import Sequence

from refer_engine.citing.reference import Mark
from refer_engine.citing.resolver import Cited
from refer_engine.document.settings import Settings
from refer_engine.output.troff_text import around_signal, ranges


def _opens(cited: Cited) -> bool:
    citation = cited.citation
    return "[" in citation.flags or not (citation.opening or citation.closing)


def _closes(cited: Cited) -> bool:
    citation = cited.citation
    return "]" in citation.flags or not (citation.opening or citation.closing)


def _joins(left: Cited, right: Cited) -> bool:
    """Whether nothing but a closing and an opening bracket stands between two labels of one kind."""
    is_bare = not left.citation.closing and not right.citation.opening
    return is_bare and _closes(left) and _opens(right) and left.is_short == right.is_short


def attach(line: str, citations: Sequence[Cited], settings: Settings) -> str:
    """A line, without its line feed, followed by the signals of the citations after it."""
    before, after, between = settings.brackets
    groups: list[list[Cited]] = []
    for cited in citations:
        if groups and _joins(groups[-1][-1], cited):
            groups[-1].append(cited)
        else:
            groups.append([cited])
    line, moved = around_signal(
        line, move_punctuation=settings.move_punctuation, with_strings=settings.punctuation_strings
    )
    pieces, is_bracketed = [line], False
    for group in groups:
        first, last = group[0], group[-1]
        if is_bracketed:
            pieces.append(between if _opens(first) else after)
        elif _opens(first):
            pieces.append(before)
        pieces += first.citation.opening, _labels(group, settings)
        closing, is_bracketed = last.citation.closing or "", _closes(last)
        if not (is_bracketed or moved or group is groups[-1]):
            # The closing text now ends the line, so its punctuation moves past the next signals.
            closing, moved = around_signal(
                closing, move_punctuation=settings.move_punctuation, with_strings=False
            )
        pieces.append(closing)
    if is_bracketed:
        pieces.append(after)
    return "".join(pieces) + moved


def _labels(group: list[Cited], settings: Settings) -> str:
    labelled = [(cited.reference.number, cited.label) for cited in group if cited.reference]
    if settings.sort_adjacent_labels:
        labelled.sort(key=lambda pair: pair[0])
    if settings.accumulate:
        labelled = [
            pair for n, pair in enumerate(labelled) if not n or pair[1].text != labelled[n - 1][1].text
        ]
    _before, _after, between = settings.brackets
    if settings.label_ranges is not None:
        return between.join(ranges([(n, mark.text) for n, mark in labelled], settings.label_ranges))
    return between.join(_merged_by_parts([mark for _, mark in labelled], settings.second_parts))


def _merged_by_parts(marks: list[Mark], joiner: str) -> list[str]:
    merged: list[str] = []
    shared = None
    for mark in marks:
        first_part, second_part = None, ""
        if mark.separator:
            start, end = mark.separator
            first_part, second_part = mark.text[:start], mark.text[end:]
        if first_part is not None and first_part == shared:
            merged[-1] += joiner + second_part
        else:
            merged.append(mark.text)
        shared = first_part
    return merged
