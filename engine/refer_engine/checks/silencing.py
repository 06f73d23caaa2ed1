"""Comments that silence a code for one citation or record: `refer-ls: ignore CODE, CODE`."""

import re

from refer_engine.database.records import Database
from refer_engine.text.findings import Finding

DIRECTIVE = re.compile(r"refer-ls:[ \t]*ignore[ \t]+([a-z, \t-]+)")


def _names(text: str, code: str) -> bool:
    return any(code in re.split(r"[, \t]+", codes) for codes in DIRECTIVE.findall(text))


def is_silenced_in_document(finding: Finding) -> bool:
    """A comment holds for the next block or citation, and for any that follow that one directly,
    since nothing can be put between those."""
    source = finding.span.source
    text, line = source.text, source.line_start(finding.span.start)
    closing = text.rfind("\n.]", 0, line)
    while closing >= 0 and text.startswith("\n.[", source.line_end(closing + 1)):
        closing = text.rfind("\n.]", 0, closing)
    start = max(closing, 0)
    start = max(start, text.rfind("\n.R2", start, line))
    return _names(text[start : source.line_end(line)], finding.code)


def is_silenced_in_database(finding: Finding, database: Database) -> bool:
    record = database.record_at(finding.span.start)
    return record is not None and _names(record.span.text, finding.code)
