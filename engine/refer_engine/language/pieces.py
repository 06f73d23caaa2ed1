"""A text's calls, kept in pieces so that after an edit only the piece around it is read again."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from refer_engine.language.calls import Call, read_calls

_SIZE = 8192
_PLAIN_LINE_END = re.compile(r"(?<!\\)\n")


class ScannedLines:
    """Some whole lines. The places of its calls count from its own start."""

    __slots__ = ("calls", "text")

    def __init__(self, text: str) -> None:
        calls: defaultdict[str, list[Call]] = defaultdict(list)
        for call in read_calls(text):
            calls[call.name].append(call)
        self.text, self.calls = text, dict(calls)


def cut(text: str, earlier: Sequence[ScannedLines] = ()) -> list[ScannedLines]:
    """`earlier` are those of another version of the text. Those at either end that still fit are kept."""
    start, end = 0, len(text)
    head: list[ScannedLines] = []
    # The last piece may not end with a whole line.
    for piece in earlier[:-1]:
        if not text.startswith(piece.text, start):
            break
        head.append(piece)
        start += len(piece.text)
    tail: list[ScannedLines] = []
    for piece in reversed(earlier[len(head) :]):
        before = end - len(piece.text)
        if not text.endswith(piece.text, start, end) or not _begins_line(text, before):
            break
        tail.append(piece)
        end = before
    return [*head, *_new_pieces(text, start, end), *reversed(tail)]


def _begins_line(text: str, offset: int) -> bool:
    return offset == 0 or _PLAIN_LINE_END.match(text, offset - 1) is not None


def _new_pieces(text: str, start: int, end: int) -> Iterator[ScannedLines]:
    while start < end:
        # Cutting off a small remainder would make one more piece at every key.
        line_end = _PLAIN_LINE_END.search(text, start + _SIZE, end - _SIZE // 2)
        stop = line_end.end() if line_end else end
        yield ScannedLines(text[start:stop])
        start = stop
