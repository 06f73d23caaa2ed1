"""Findings as the lines that refer prints during a build."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.dialects.dialect import Dialect
from refer_engine.document.parser import LineMark
from refer_engine.text.files import STANDARD_INPUT
from refer_engine.text.findings import Finding
from refer_engine.text.source import Source, Span


class _Renumbering(NamedTuple):
    """From `start` on, an `.lf` line adds `shift` to the line numbers, and the file is called `name`."""

    start: int
    shift: int
    name: str


def build_messages(findings: list[Finding], parsed: ParsedInput, dialect: Dialect) -> Iterator[str]:
    """Places are as the `.lf` lines give them, so they stay right after soelim or preconv."""
    marks: defaultdict[Source, list[_Renumbering]] = defaultdict(list)
    for step in parsed.steps:
        node = step.node
        if isinstance(node, LineMark) and node.number is not None:
            earlier = marks[node.source]
            name = node.path or (earlier[-1].name if earlier else node.source.path)
            shift = node.number - node.source.line(node.start) - 2
            earlier.append(_Renumbering(node.start, shift, name))

    def place(span: Span) -> str:
        before = bisect_left(marks[span.source], span.start, key=lambda mark: mark.start)
        mark = marks[span.source][before - 1] if before else _Renumbering(0, 0, span.source.path)
        name = "<standard input>" if mark.name == STANDARD_INPUT else mark.name
        return f"{name}:{span.line + mark.shift}" if span.source.text else name

    order = {source: n for n, source in enumerate(parsed.sources)}
    for finding in sorted(findings, key=lambda each: (order.get(each.span.source, -1), each.span.start)):
        if headline := dialect.headline(finding):
            yield headline
        yield f"refer: {place(finding.span)}: {finding.severity}: {finding.message} [{finding.code}]"
        yield from (f"refer: {place(note.span)}: note: {note.message}" for note in finding.related)
