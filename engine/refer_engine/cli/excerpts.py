"""Findings for a terminal: in colour, each with the line that it is about."""

import re
from collections import Counter

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from refer_engine.cli.arguments import shown
from refer_engine.rules.rule import ERROR, WARNING
from refer_engine.text.decoding import mend
from refer_engine.text.findings import Finding
from refer_engine.text.wording import counted

_COLOURS = {ERROR: "bold red", WARNING: "bold yellow"}
_CONTEXT = 100


def _printable(text: str) -> str:
    """A file's control characters must not reach the terminal."""
    return re.sub(r"[\0-\x1f\x7f-\x9f]", " ", mend(text))


def print_excerpts(findings: list[Finding]) -> None:
    console = Console(highlight=False, soft_wrap=True)
    for finding in findings:
        source, start, end = finding.span
        colour = _COLOURS.get(finding.severity, "bold blue")
        line, column = source.position(start)
        heading = (
            (f"{finding.severity}[{finding.code}]", colour),
            (f": {_printable(finding.message)}", "bold"),
        )
        console.print(Text.assemble(*heading))
        gutter = " " * len(str(line + 1))
        console.print(
            Text.assemble(
                (f"{gutter}--> ", "blue"), _printable(f"{shown(source.path)}:{line + 1}:{column + 1}")
            )
        )
        whole = source.line_span(start)
        before = _printable(source.text[max(whole.start, start - _CONTEXT) : start])
        rest = _printable(source.text[start : min(whole.end, start + _CONTEXT)])
        if before or rest:
            marks = " " * cell_len(before) + "^" * max(cell_len(rest[: end - start]), 1)
            console.print(Text.assemble((f"{line + 1} | ", "blue"), before + rest))
            console.print(Text.assemble((f"{gutter} | ", "blue"), (marks, colour)))
        for span, message in finding.related:
            console.print(
                Text.assemble(
                    (f"{gutter} = ", "blue"), _printable(f"{shown(span.source.path)}:{span.line}: {message}")
                )
            )
        console.print()
    _print_counts(findings, console)


def _print_counts(findings: list[Finding], console: Console) -> None:
    for (code, severity), count in Counter((each.code, each.severity) for each in findings).most_common():
        console.print(Text.assemble(f"{count:5}  ", (code, _COLOURS.get(severity, "bold blue"))))
    severities = Counter(finding.severity for finding in findings)
    totals = [counted(severities[severity], severity) for severity in (ERROR, WARNING)]
    console.print(", ".join(totals), style="bold" if findings else "green")
