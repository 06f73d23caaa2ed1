"""A reference that is written out in several citations. GNU refer 1.24 lists it once, and earlier ones
list it each time."""

from collections.abc import Iterator

from refer_engine.citing.reference import Content
from refer_engine.citing.resolver import Cited, Listing
from refer_engine.project.book import Book
from refer_engine.rules.citations import REPEATED_REFERENCE
from refer_engine.text.findings import Finding, Note


def repeat_findings(book: Book) -> Iterator[Finding]:
    if not book.syntax.extensions or book.build.labels or book.parsed.settings.style:
        return
    first_in_list: dict[Content, Cited] = {}
    for outcome in book.resolution.outcomes:
        if isinstance(outcome, Listing):
            first_in_list.clear()
        elif outcome and outcome.settings.accumulate and (content := inline_content(outcome)):
            first = first_in_list.setdefault(content, outcome)
            if first.citation != outcome.citation:
                yield _repeated(outcome, first)


def inline_content(cited: Cited) -> Content:
    """What the reference says, if it is given wholly in its citation. Otherwise empty."""
    if cited.citation.query or cited.citation.closing is None or cited.reference is None:
        return ()
    return cited.reference.content


def _repeated(cited: Cited, first: Cited) -> Finding:
    message = (
        "this reference was written out before: GNU refer 1.24 gives both citations one label, "
        "but earlier versions list it twice"
    )
    note = Note(first.citation.source.line_span(first.citation.fields_start), "first written here")
    place = cited.citation.source.line_span(cited.citation.fields_start)
    return Finding(REPEATED_REFERENCE, place, message, (note,))
