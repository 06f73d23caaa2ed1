"""A quick look that clears most records, so that only the others are taken apart."""

import re
from typing import NamedTuple

from refer_engine.checks.placeholders import AUTHOR, TITLE_START

# One field to a line, each with a value, and no % or escape in any.
_SIMPLE_LINES = re.compile(r"(?:%[A-Z] [^\s%\\][^\n%\\]*(?:\n|\Z))+")
_DOUBTFUL_NAME = re.compile(rf"[,;]|\s(?:and|&)\s|^{AUTHOR}\s*$", re.M)
_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")


class SoundRecord(NamedTuple):
    title: str
    author_count: int
    has_key_field: bool


def as_sound(text: str) -> SoundRecord | None:
    """None unless it is certain that `record_findings` would find nothing."""
    if not _SIMPLE_LINES.fullmatch(text):
        return None
    lines = text.split("\n")
    values = {line[1]: line[3:] for line in lines}
    authors = [line[3:] for line in lines if line[1] == "A"]
    only_authors_repeat = len(values) + len(authors) - 1 == len(lines)
    if not (authors and only_authors_repeat and "T" in values) or "E" in values:
        return None
    is_unfinished = values["T"].split()[:2] == TITLE_START.split()
    if is_unfinished or not _YEAR.search(values.get("D", "")) or _DOUBTFUL_NAME.search("\n".join(authors)):
        return None
    return SoundRecord(values["T"], len(authors), "K" in values or "L" in values)
