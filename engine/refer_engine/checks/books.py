"""All the findings for a book: those that refer prints, and those that only a checker can know."""

import os
from collections.abc import Iterator

from refer_engine.checks.documents import document_findings, place_of
from refer_engine.checks.searches import how_many, location, quoted
from refer_engine.database.summary import summary
from refer_engine.document.origins import worded
from refer_engine.project.book import Book
from refer_engine.project.file_kinds import DatabaseFile
from refer_engine.rules.builds import UNNAMED_DATABASE, UNREAD_INCLUDE
from refer_engine.rules.citations import AMBIGUOUS_REFERENCE, NOT_PORTABLE
from refer_engine.rules.databases import AMBIGUOUS_RECORD, UNCITED_RECORD
from refer_engine.rules.files import UNREADABLE_FILE
from refer_engine.text.findings import Finding, Note
from refer_engine.text.source import InputError, Source, Span

_FORMAT_NAMES = {"bibtex": "BibTeX", "ris": "RIS", "csl-json": "CSL-JSON"}


def book_findings(book: Book) -> list[Finding]:
    build = book.build
    findings = [*build.findings, *map(unreadable, book.unreadable), *document_findings(book.resolution)]
    first = next(
        (each.citation.keywords for each in book.cited if each.scope and each.citation.closing is not None),
        None,
    )
    if first and build.environment.fallback:
        names = ", ".join(
            quoted(os.path.relpath(each.name, build.folder)) for each in build.environment.fallback[:5]
        )
        message = f"nothing names a database, so {names} was used here; a build will not find it by itself"
        findings.append(Finding(UNNAMED_DATABASE, first, message))
    for inclusion in book.parsed.inclusions:
        if build.lacks_soelim is None:
            break
        message = (
            f"refer will not see the citations and commands in {quoted(inclusion.name.text)}: the build at "
            f"{worded(build.lacks_soelim)} needs soelim before refer, or groff -s -R"
        )
        findings.append(Finding(UNREAD_INCLUDE, inclusion.name, message))
    if build.portable:
        findings += _portability(book, first)
    return [finding for finding in findings if finding.code not in build.ignore]


def unreadable(error: InputError) -> Finding:
    """The file has no text to point into, so the place is in as many empty lines as are needed."""
    lines = (error.line or 1) - 1
    return Finding(UNREADABLE_FILE, Span(Source(error.path, "\n" * lines), lines, lines), error.cause)


def _portability(book: Book, first: Span | None) -> Iterator[Finding]:
    program = book.build.dialect.program
    for opened in (*book.parsed.opened.values(), *book.parsed.listed):
        formats = [
            indexed.database.format for indexed in opened.databases if indexed.database.format != "refer"
        ]
        if formats:
            name = os.path.basename(opened.path)
            message = (
                f"{program} cannot read '{name}', which is {_FORMAT_NAMES[formats[0]]}; convert it, or "
                "build with ours"
            )
            yield Finding(NOT_PORTABLE, place_of(opened, book.parsed, first), message)
    for cited in book.cited:
        records, is_folded, comment = cited.matches
        if not (is_folded or comment) or len(records) != 1 or cited.citation.closing is None:
            continue
        keywords = cited.citation.keywords
        if is_folded:
            message = (
                f"{program} will not find {quoted(keywords.text)}, which matches only when accents, "
                "escapes and other scripts are decoded"
            )
            yield Finding(
                NOT_PORTABLE, keywords, message, (Note(records[0].head, summary(records[0].fields)),)
            )
        elif comment is not None:
            message = (
                f"{program} will take the comment at {location(comment)} for {quoted(keywords.text)}, and "
                "print an empty reference"
            )
            yield Finding(NOT_PORTABLE, keywords, message, (Note(comment.head, "this text is searched too"),))


def usage_findings(file: DatabaseFile, wants_uncited: bool) -> Iterator[Finding]:
    """In a database, the records that make a citation ambiguous; and those that nothing cites, if asked."""
    for book in file.books:
        for each in book.cited:
            records, keywords = each.matches.records, each.citation.keywords
            if len(records) > 1 and AMBIGUOUS_REFERENCE.code not in book.build.ignore:
                where = f"{os.path.basename(keywords.source.path)}:{keywords.line}"
                message = f"one of {how_many(records)} records that match {quoted(keywords.text)} at {where}"
                note = Note(keywords, "the ambiguous citation")
                for record in records:
                    if record.database.source is file.source:
                        yield Finding(AMBIGUOUS_RECORD, record.head, message, (note,))
    listed = (each for book in file.books for opened in book.parsed.listed for each in opened.databases)
    if wants_uncited and file.books and file.indexed not in listed:
        cited = {record.span for book in file.books for each in book.cited for record in each.matches.records}
        for record in file.indexed.database:
            if record.span not in cited:
                yield Finding(UNCITED_RECORD, record.span, "no document in this project cites this record")
