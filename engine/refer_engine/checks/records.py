"""What is wrong within one record."""

import re
from collections.abc import Iterator

from refer_engine.checks.names import name_findings
from refer_engine.database.dates import year_of
from refer_engine.database.fields import NAME_FIELDS, Field, Fields
from refer_engine.database.records import Record
from refer_engine.rules.records import (
    COMMENT_IN_RECORD,
    MAKE_NOTE,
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
from refer_engine.text.source import Span

# The printed fields of which only the last counts. Keywords, notes and unknown fields may repeat.
_SINGLE = frozenset("BCDGIJLMNOPQRSTV")
_DATELESS = re.compile(
    r"(?i)in press|forthcoming|to appear|unknown|undated|unpublished|submitted|in prep|n\. ?d\b"
)
_COMMENT = re.compile(r'\n(?:#+|\.\\") ?(.*)')


def record_findings(record: Record) -> list[Finding]:
    can_edit = record.database.origins is None
    findings: list[Finding] = []
    parts = _parts(record.fields)
    for part in parts[1:]:
        line = record.database.source.line_span(record.span_of(part[0]).start)
        fix = Fix("Insert a blank line", (insertion(line.source, line.start, "\n"),), PART_RECORDS)
        message = "another record seems to start here, but no blank line comes before it"
        findings.append(Finding(MERGED_RECORDS, line, message, (), (fix,) * can_edit))
    for part in parts:
        findings += _repeated(record, part, can_edit)
        findings += _lacking(record, part)
    for field in record.fields:
        if field.name in NAME_FIELDS and field.name and "\n#" not in field.text:
            findings += name_findings(field, record.span_of(field), can_edit)
        if "\n" in field.text and not field.is_macro and field.name not in "XYZ" and can_edit:
            findings += _comments(record, field)
    return findings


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


def _repeated(record: Record, fields: Fields, can_edit: bool) -> Iterator[Finding]:
    latest: dict[str, Field] = {}
    for field in fields:
        if field.name not in _SINGLE or field.is_macro:
            continue
        if (earlier := latest.get(field.name)) and earlier.value:
            lost = record.span_of(earlier)
            removal = Edit(lost._replace(end=lost.end + 1), "")
            fix = Fix(
                f"Remove the earlier %{field.name}",
                (removal,),
                REMOVE_EQUAL_FIELD if earlier.value == field.value else REMOVE_EARLIER_FIELD,
            )
            message = f"%{field.name} is given again, and only the last is printed"
            note = Note(lost, "this one is lost")
            yield Finding(REPEATED_FIELD, record.span_of(field), message, (note,), (fix,) * can_edit)
        latest[field.name] = field


def _lacking(record: Record, fields: Fields) -> Iterator[Finding]:
    present = {field.name: field for field in fields if field.text.strip()}
    for rule, names, what in (
        (NO_TITLE, "TB", "title (%T)"),
        (NO_AUTHOR, "AQE", "author (%A, or %Q for an organisation)"),
        (NO_DATE, "D", "date (%D)"),
    ):
        if present.keys().isdisjoint(names) and fields:
            span = record.span_of(fields[0])
            yield Finding(
                rule,
                span._replace(end=min(span.end, span.source.line_end(span.start))),
                f"this record has no {what}",
            )
    if (date := present.get("D")) and not year_of(date.text) and not _DATELESS.search(date.text):
        yield Finding(
            NO_YEAR, record.span_of(date), "this date has no year, so labels lack one and it sorts last"
        )


def _comments(record: Record, field: Field) -> Iterator[Finding]:
    source, start, end = record.span_of(field)
    for comment in _COMMENT.finditer(source.text, start, end):
        line = Span(source, comment.start() + 1, comment.end())
        note = f"%Z {comment[1]}".rstrip()
        edits = (
            (Edit(line, note),)
            if line.end == end
            else (Edit(Span(source, *comment.span()), ""), insertion(source, end, "\n" + note))
        )
        message = f"refer has no comments: this line joins the %{field.name} field above"
        yield Finding(
            COMMENT_IN_RECORD, line, message, (), (Fix("Make it a private %Z note", edits, MAKE_NOTE),)
        )
