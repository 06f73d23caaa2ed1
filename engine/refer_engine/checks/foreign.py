"""BibTeX and RIS entries that were pasted into a refer database."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from refer_engine.database.file_names import has_refer_name
from refer_engine.database.records import Database
from refer_engine.rules.databases import CONVERT_ENTRY, CONVERT_ENTRY_PARTLY, FOREIGN_ENTRY
from refer_engine.text.findings import Edit, Finding, Fix
from refer_engine.text.source import InputError, Source, Span

_NAMES = {"bibtex": "BibTeX", "ris": "RIS"}
# Each begins with a fixed character, which a search finds at the speed of memory.
_STARTS = (r"@[ \t]*[A-Za-z]+[ \t]*[{(](?=(?:[^,={}\n]{0,200},)?\s*[\w-]{1,80}\s*=)", r"TY {1,3}- ")
_MOST_PASTED_TEXT = 50_000
_MOST_STRING_TEXT = 4096
_RIS_END = r"\n[ \t]*ER {1,3}-.*|(\n\n%[A-Z] )"


def first_pasted_entries(source: Source) -> list[Finding]:
    """Those of a file that is named as a refer database but holds nothing else yet.

    Our refer reads it as the format that it is in. A large one is an export, and is left alone.
    """
    if not has_refer_name(source.path) or len(source.text) > _MOST_PASTED_TEXT:
        return []
    return pasted_entries(Database(source))


def pasted_entries(database: Database) -> list[Finding]:
    text = database.text
    if database.origins is not None:
        return []
    findings, strings = [], ""
    for format, start, end, is_whole in _entries(text):
        span = Span(database.source, start, end)
        if re.match(r"(?i)\s*@\s*string\b", text[start : start + 80]):
            if is_whole and len(strings) < _MOST_STRING_TEXT:
                strings += f"{text[start:end]}\n"
            continue
        message = f"this is a {_NAMES[format]} entry, which refer does not read"
        entry = strings + span.text if format == "bibtex" else span.text
        record, lost = _record(entry, format) if is_whole else ("", [])
        if not record:
            findings.append(Finding(FOREIGN_ENTRY, span, "; ".join([message, *(lost or ["it has no end"])])))
            continue
        edit = Edit(span, _gap(text, start, -1) + record + _gap(text, end, 1))
        fix = Fix(
            f"Convert the {_NAMES[format]} entry to a record",
            (edit,),
            CONVERT_ENTRY_PARTLY if lost else CONVERT_ENTRY,
        )
        findings.append(Finding(FOREIGN_ENTRY, span, "; ".join([message, *lost]), fixes=(fix,)))
    return findings


def _entries(text: str) -> Iterator[tuple[str, int, int, bool]]:
    """The format, start and end of each entry, and whether it is closed; if not, it is its first line."""
    starts = []
    for found in chain.from_iterable(re.finditer(pattern, text) for pattern in _STARTS):
        before = text[max(found.start() - 80, 0) : found.start()]
        indent = before.rpartition("\n")[2]
        if not indent.strip() and len(indent) < 80:
            starts.append((found.start() - len(indent), found.end() - 1))
    for (start, opening), (limit, _) in pairwise([*sorted(starts), (len(text), 0)]):
        if is_bibtex := text[opening] != " ":
            end = _bibtex_end(text, opening, limit)
        else:
            closing = re.compile(_RIS_END).search(text, start, limit)
            end = closing.end() if closing and not closing[1] else None
        first_line = text[start:limit].partition("\n")[0]
        yield "bibtex" if is_bibtex else "ris", start, end or start + len(first_line), end is not None


def _bibtex_end(text: str, opening: int, limit: int) -> int | None:
    closer, depth = "}" if text[opening] == "{" else ")", 0
    for mark in re.compile(r"[{}]|\)(?=[ \t]*$)", re.M).finditer(text, opening + 1, limit):
        if depth == 0 and mark[0] == closer:
            # Lists of entries often have a comma after each.
            return mark.end() + 1 if text.startswith(",", mark.end()) else mark.end()
        depth += {"{": 1, "}": -1, ")": 0}[mark[0]]
    return None


def _record(entry: str, format: str) -> tuple[str, list[str]]:
    """The record, and what it would lack; or no record, and why."""
    from refer_engine.formats.translation import translate

    try:
        database, problems = translate(Source("", entry), format)
    except InputError as error:
        return "", [error.cause]
    return database.text.rstrip("\n"), [
        problem.message.replace(" was ", " would be ") for problem in problems
    ]


def _gap(text: str, edge: int, direction: int) -> str:
    """The line feeds that must be added at an edge of an entry to part it from what it touches."""
    beyond = text[edge : edge + 200] if direction > 0 else text[max(edge - 200, 0) : edge][::-1]
    blank = beyond[: len(beyond) - len(beyond.lstrip())]
    return "" if blank == beyond else "\n" * max(2 - blank.count("\n"), 0)
