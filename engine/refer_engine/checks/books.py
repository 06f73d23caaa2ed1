"""All the findings for a book: those that refer prints, and those that only a checker can know."""

from collections.abc import Iterator

from refer_engine.checks.documents import document_findings
from refer_engine.checks.doubts import under_every_reading
from refer_engine.checks.field_lines import inline_findings
from refer_engine.checks.include_forms import include_form_findings
from refer_engine.checks.labelled import by_label
from refer_engine.checks.package_traps import package_trap_findings
from refer_engine.checks.placeholders import unfinished_citations
from refer_engine.checks.portability import portability_findings
from refer_engine.checks.repeats import repeat_findings
from refer_engine.checks.searches import quoted
from refer_engine.checks.silencing import is_silenced_in_document
from refer_engine.checks.structure import real_citations
from refer_engine.document.origins import worded
from refer_engine.project.book import Book
from refer_engine.rules.builds import UNREAD_INCLUDE
from refer_engine.rules.files import UNREADABLE_FILE
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError, Source, Span


def book_findings(book: Book) -> list[Finding]:
    first = _first_search(book)
    findings = [
        *book.build.findings,
        *map(unreadable, book.unreadable),
        *document_findings(book.resolution),
        *unfinished_citations(book.cited),
        *(finding for each in book.cited for finding in inline_findings(each.citation)),
        *_unread_includes(book),
        *include_form_findings(book),
        *repeat_findings(book),
        *package_trap_findings(book),
    ]
    if book.build.settings.style:
        from refer_engine.checks.overridden import possible_under_style
        from refer_engine.checks.styles import style_findings

        findings = [*possible_under_style(findings), *style_findings(book)]
    if book.build.portable:
        findings += portability_findings(book, first)
    findings = under_every_reading(by_label(findings, book), book, first)
    return [
        finding
        for finding in findings
        if finding.code not in book.build.ignore and not is_silenced_in_document(finding)
    ]


def unreadable(error: InputError) -> Finding:
    """The file has no text to point into, so the place is in as many empty lines as are needed."""
    lines = (error.line or 1) - 1
    return Finding(UNREADABLE_FILE, Span(Source(error.path, "\n" * lines), lines, lines), error.cause)


def _first_search(book: Book) -> Span | None:
    """The keywords that first need a database."""
    for cited in real_citations(book.resolution):
        if cited.scope and cited.citation.closing is not None:
            return cited.citation.keywords
    return book.cited_labels[0] if book.cited_labels else None


def _unread_includes(book: Book) -> Iterator[Finding]:
    for inclusion in book.parsed.inclusions:
        if inclusion.is_by_macro:
            remedy = "soelim leaves .INCLUDE alone, so use .so, with soelim before refer or groff -s -R"
        elif book.build.lacks_soelim:
            remedy = (
                f"the build at {worded(book.build.lacks_soelim)} needs soelim before refer, or groff -s -R"
            )
        else:
            continue
        message = f"refer will not see the citations and commands in {quoted(inclusion.name.text)}: {remedy}"
        yield Finding(UNREAD_INCLUDE, inclusion.name, message)
