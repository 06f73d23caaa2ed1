"""Lines that were not meant to be part of the field that they are in."""

import re
from collections.abc import Iterator

from refer_engine.database.fields import Field, parse_fields
from refer_engine.document.parser import Citation
from refer_engine.rules.records import (
    COMMENT_IN_RECORD,
    MAKE_NOTE,
    MERGED_FIELDS,
    MISTYPED_FIELD,
    PART_FIELDS,
    RETYPE_FIELD,
)
from refer_engine.text.findings import Edit, Finding, Fix
from refer_engine.text.source import Span

_COMMENT = re.compile(r'\n(?:#+|\.\\") ?(.*)')
# The keys around % on common keyboards, a full-width %, or an indent before it.
_MISTYPED = re.compile(r"\n([&$^％]|[ \t]+%)[A-Z](?=[ \t]+\S)")
# Neither troff's \% nor a URL's %2C is a field, and nor is the %A of "use %A for this".
_SECOND_FIELD = re.compile(
    r"(?<=[^\\\s%])(?:(?=%[A-Z][ \t]+\S)|[ \t]+(?=%[KLU][ \t]+\S|%[A-Z][ \t]+[^\sa-z]))"
)


def line_findings(field: Field, span: Span) -> Iterator[Finding]:
    """`span` is where the field is written."""
    if not _is_printed_text(field):
        return
    if "\n" in field.text:
        yield from _comments(field, span)
        yield from _mistyped(field, span)
    if "%" in field.text:
        yield from _second_fields(field, span)


def inline_findings(citation: Citation) -> Iterator[Finding]:
    """Two fields on one line of a citation."""
    if citation.closing is None or citation.fields_start == citation.body_end:
        return
    start = citation.fields_start
    for field in parse_fields(citation.fields.text):
        if _is_printed_text(field):
            yield from _second_fields(field, Span(citation.source, start + field.start, start + field.end))


def _is_printed_text(field: Field) -> bool:
    """Macros and notes may hold anything."""
    return not field.is_macro and field.name not in "XYZ"


def _comments(field: Field, span: Span) -> Iterator[Finding]:
    """One fix moves all the comments of a field, so that they keep their order."""
    comments = list(_COMMENT.finditer(span.source.text, span.start, span.end))
    if not comments:
        return
    notes = [f"%Z {comment[1]}".rstrip() for comment in comments]
    edit = Edit(span, "\n".join([_COMMENT.sub("", span.text), *notes]))
    title = "Make it a private %Z note" if len(notes) == 1 else "Make the comments private %Z notes"
    message = f"refer has no comments: this line joins the %{field.name} field above"
    for comment in comments:
        line = Span(span.source, comment.start() + 1, comment.end())
        yield Finding(COMMENT_IN_RECORD, line, message, fixes=(Fix(title, (edit,), MAKE_NOTE),))


def _mistyped(field: Field, span: Span) -> Iterator[Finding]:
    source = span.source
    for found in _MISTYPED.finditer(source.text, span.start, span.end):
        meant = "%" + found[0][-1]
        fix = Fix(f"Write {meant}", (Edit(Span(source, *found.span(1)), "%"),), RETYPE_FIELD)
        message = (
            f"this line joins the %{field.name} field above; was {meant} meant, at the start of the line?"
        )
        yield Finding(MISTYPED_FIELD, Span(source, found.start(1), found.end()), message, fixes=(fix,))


def _second_fields(field: Field, span: Span) -> Iterator[Finding]:
    source = span.source
    for gap in _SECOND_FIELD.finditer(source.text, span.start + 2, span.end):
        mark = Span(source, gap.end(), gap.end() + 2)
        fix = Fix(f"Start a new line at {mark.text}", (Edit(Span(source, *gap.span()), "\n"),), PART_FIELDS)
        message = f"{mark.text} is in the middle of a line, so it is printed as part of %{field.name}"
        yield Finding(MERGED_FIELDS, mark, message, fixes=(fix,))
