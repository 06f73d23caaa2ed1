"""The few HTML tags with which CSL-JSON, and in practice RIS, marks up text."""

import re

from refer_engine.formats.markup.troff import from_plain, from_runs, runs_of
from refer_engine.troff.escapes import Run

_TAG = re.compile(r"<(/?)(i|em|b|strong|sup|sub|sc|span|p)(?: [^<>]{0,80})?>")


def from_rich_text(text: str) -> str:
    """As troff. A tag that is never closed is ordinary text."""
    if "</" not in text:
        return from_plain(text)
    closed = {name for slash, name in _TAG.findall(text) if slash}
    runs, done, italic, bold = [], 0, 0, 0
    for tag in _TAG.finditer(text):
        if tag[2] in closed:
            runs.append(Run(text[done : tag.start()] + " " * (tag[2] == "p"), italic > 0, bold > 0))
            done, step = tag.end(), -1 if tag[1] else 1
            italic += step * (tag[2] in ("i", "em"))
            bold += step * (tag[2] in ("b", "strong"))
    return from_runs([*runs, Run(text[done:])])


def to_rich_text(troff: str) -> str:
    pieces = []
    for text, italic, bold in runs_of(troff):
        text = f"<i>{text}</i>" if italic else text
        pieces.append(f"<b>{text}</b>" if bold else text)
    return "".join(pieces).strip()
