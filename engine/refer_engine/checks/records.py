"""What is wrong within one record."""

import re
from collections.abc import Iterator

from refer_engine.checks.field_lines import line_findings
from refer_engine.checks.names import name_findings
from refer_engine.checks.placeholders import unfilled_fields, unfinished_fields
from refer_engine.database.dates import year_of
from refer_engine.database.fields import NAME_FIELDS, Field, Fields
from refer_engine.database.records import Record
from refer_engine.rules.records import (
    MERGED_RECORDS,
    NO_AUTHOR,
    NO_DATE,
    NO_TITLE,
    NO_YEAR,
    PART_RECORDS,
    REMOVE_EARLIER_FIELD,
    REMOVE_EQUAL_FIELD,
    REPEATED_FIELD,
)
from refer_engine.text.findings import Edit, Finding, Fix, Note, insertion

# The printed fields of which only the last counts. Keywords, notes and unknown fields may repeat.
_SINGLE = frozenset("BCDGIJLMNOPQRSTV")
# A build may fill a date in, from @NAME@ or a troff string or register.
_DATELESS = re.compile(
    r"(?i)in press|forthcoming|to appear|unknown|undated|unpublished|submitted|in prep|n\. ?d\b|\btbd\b"
    r"|@\w+@|\\[*n]"
)
_WEB_TYPE = "type = webpage"
_NEEDED = (
    (NO_TITLE, "TBq", "title (%T)"),
    (NO_AUTHOR, "AQE", "author (%A, or %Q for an organisation)"),
    (NO_DATE, "D", "date (%D)"),
)


def record_findings(record: Record) -> list[Finding]:
    is_translated = record.database.origins is not None
    parts = _parts(record.fields)
    findings = [_merged(record, part) for part in parts[1:]]
    for part in parts:
        findings += _repeated(record, part)
        findings += _lacking(record, part)
    findings += unfinished_fields(record)
    for field in record.fields:
        stray = []
        if not is_translated and ("\n" in field.text or "%" in field.text):
            stray = list(line_findings(field, record.span_of(field)))
        findings += stray
        if field.name and field.name in NAME_FIELDS and not stray:
            findings += name_findings(field, record.span_of(field))
    # The fixes are edits to refer text, which a file in another format is not.
    return [finding._replace(fixes=()) for finding in findings] if is_translated else findings


def _parts(fields: Fields) -> list[Fields]:
    """The fields, divided wherever a second title comes with a second date or second set of authors."""
    titles = [n for n, field in enumerate(fields) if field.name == "T"]
    starts, at = [0], 0
    seen: set[str] = set()
    for earlier, following in zip(titles[:-1], [*titles[2:], len(fields)], strict=False):
        while at <= earlier or not _starts_anew(fields, at, seen):
            seen.add(fields[at].name)
            at += 1
        if seen & {"D", "A"} & {field.name for field in fields[at:following]}:
            starts.append(at)
            seen = set()
    if len(starts) == 1:
        return [fields]
    return [Fields(fields[start:end]) for start, end in zip(starts, [*starts[1:], len(fields)], strict=True)]


def _starts_anew(fields: Fields, at: int, seen: set[str]) -> bool:
    name = fields[at].name
    return name in seen and (name in _SINGLE or (name in "AK0" and fields[at - 1].name != name))


def _merged(record: Record, part: Fields) -> Finding:
    line = record.database.source.line_span(record.span_of(part[0]).start)
    fix = Fix("Insert a blank line", (insertion(line.source, line.start, "\n"),), PART_RECORDS)
    message = "another record seems to start here, but no blank line comes before it"
    return Finding(MERGED_RECORDS, line, message, fixes=(fix,))


def _repeated(record: Record, fields: Fields) -> Iterator[Finding]:
    latest: dict[str, Field] = {}
    for field in fields:
        if field.name not in _SINGLE or field.is_macro:
            continue
        if (earlier := latest.get(field.name)) and earlier.value:
            lost = record.span_of(earlier)
            removal = Edit(lost._replace(end=lost.end + 1), "")
            kind = REMOVE_EQUAL_FIELD if earlier.value == field.value else REMOVE_EARLIER_FIELD
            fix = Fix(f"Remove the earlier %{field.name}", (removal,), kind)
            message = f"%{field.name} is given again, and only the last is printed"
            note = Note(lost, "this one is lost")
            yield Finding(REPEATED_FIELD, record.span_of(field), message, (note,), (fix,))
        latest[field.name] = field


def _lacking(record: Record, fields: Fields) -> Iterator[Finding]:
    present = {field.name: field for field in fields if field.text.strip()}
    is_whole_periodical = "A" not in present and ("J" in present or "S" in present)
    # Many web pages name no author and bear no date. %a is the day on which one was read.
    is_web_page = "a" in present or ("Y" in present and _WEB_TYPE in fields.all("Y"))
    for rule, names, what in _NEEDED:
        if is_web_page and rule is not NO_TITLE:
            continue
        if fields and present.keys().isdisjoint(names) and not (rule is NO_TITLE and is_whole_periodical):
            first = record.span_of(fields[0])
            line = first._replace(end=min(first.end, first.source.line_end(first.start)))
            yield Finding(rule, line, f"this record has no {what}")
    date = present.get("D")
    if (
        date
        and not year_of(date.text)
        and not _DATELESS.search(date.text)
        and date not in unfilled_fields(fields)
    ):
        yield Finding(
            NO_YEAR, record.span_of(date), "this date has no year, so labels lack one and it sorts last"
        )
