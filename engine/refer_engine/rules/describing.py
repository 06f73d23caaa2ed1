"""Rules in words: one for a terminal, and all as the tables of docs/diagnostics.md."""

import textwrap

from refer_engine.rules.registry import GROUPS
from refer_engine.rules.rule import SAMPLE_PROJECT, FixKind, Reporter, Rule, Safety

_APPLIED_BY = {
    Safety.SAFE: "check --fix; with --unsafe-fixes if it changes the page",
    Safety.UNSAFE: "check --fix --unsafe-fixes",
    Safety.MANUAL: "in the editor",
}
_MARKS = {Safety.SAFE: " ✓", Safety.UNSAFE: " ⚠", Safety.MANUAL: ""}


def _severity(rule: Rule) -> str:
    if rule.needs_use:
        return f"{rule.severity}; hint if unused"
    return rule.severity if rule.reporter is Reporter.EVERYWHERE else f"{rule.severity}, {rule.reporter}"


def _printable(text: str) -> str:
    """An example may hold a NUL, or a byte that is not UTF-8."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace").replace("\0", "\\0")


def describe(rule: Rule) -> str:
    sections = [f"{rule.code} ({_severity(rule)})", textwrap.fill(rule.reason, 79)]
    files = dict(rule.example)
    if any(name.startswith("paper.") for name in files):
        files = files | {name: text for name, text in SAMPLE_PROJECT.items() if name not in files}
    for name, text in files.items():
        if text:
            sections.append(f"Example, {name}:\n" + textwrap.indent(_printable(text).rstrip("\n"), "    "))
    if rule.fixes:
        fixes = (f"    {fix.description} ({_APPLIED_BY[fix.safety]})" for fix in rule.fixes)
        sections.append("\n".join(["Fixes:", *fixes]))
    return "\n\n".join(sections) + "\n"


def tables() -> str:
    lines = []
    for title, rules in GROUPS.items():
        lines += [
            f"### {title}",
            "",
            "| Code | Severity | Reason | Example | Fixes |",
            "|---|---|---|---|---|",
        ]
        for rule in rules:
            fixes = "; ".join(map(_fix_cell, rule.fixes))
            cells = [f"`{rule.code}`", _severity(rule), rule.reason, _example_cell(rule), fixes]
            lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
        lines.append("")
    return "\n".join(lines)


def _fix_cell(fix: FixKind) -> str:
    return fix.description + _MARKS[fix.safety]


def _example_cell(rule: Rule) -> str:
    parts: list[str] = []
    for name, text in rule.example.items():
        lines = " / ".join(_printable(text).rstrip("\n").split("\n"))
        shown = f"`{lines}`" if lines else "empty"
        parts.append(f"{name}: {shown}" if parts else shown)
    return "; ".join(parts)
