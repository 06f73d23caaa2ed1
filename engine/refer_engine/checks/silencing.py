"""Comments that silence a code for one citation or record: `refer-ls: ignore CODE, CODE`."""

import re
from functools import lru_cache

from refer_engine.database.records import Database
from refer_engine.text.findings import Finding
from refer_engine.text.source import Source

DIRECTIVE = r"refer-ls:[ \t]*ignore[ \t]+([a-z, \t-]+)"


def _silences(text: str, code: str) -> bool:
    """Whether a comment in the text names the code."""
    return any(code in re.split(r"[, \t]+", codes) for codes in re.findall(DIRECTIVE, text))


@lru_cache(maxsize=2)
def _has_directives(source: Source) -> bool:
    return re.search(DIRECTIVE, source.text) is not None


def is_silenced_in_document(finding: Finding) -> bool:
    """A comment holds for the next block or citation, and for any that follow that one directly,
    since nothing can be put between those."""
    source = finding.span.source
    if not _has_directives(source):
        return False
    text, line = source.text, source.line_start(finding.span.start)
    closing = text.rfind("\n.]", 0, line)
    while closing >= 0 and text.startswith("\n.[", source.line_end(closing + 1)):
        closing = text.rfind("\n.]", 0, closing)
    start = max(closing, 0)
    start = max(start, text.rfind("\n.R2", start, line))
    return _silences(text[start : source.line_end(line)], finding.code)


def is_silenced_on_line(finding: Finding) -> bool:
    """For a finding about troff: by a comment on its line, or on the line before."""
    source, start = finding.span.source, finding.span.start
    before = source.line_start(max(source.line_start(start) - 1, 0))
    return _silences(source.text[before : source.line_end(start)], finding.code)


def is_silenced_in_database(finding: Finding, database: Database) -> bool:
    record = database.record_at(finding.span.start)
    return record is not None and _silences(record.span.text, finding.code)
