"""What works with our refer but not with the dialect's own."""

import os
from collections.abc import Iterator
from itertools import islice

from refer_engine.checks.documents import place_of
from refer_engine.checks.searches import location, quoted
from refer_engine.citing.resolver import Cited
from refer_engine.database.records import Record
from refer_engine.database.summary import summary
from refer_engine.formats.detect import FORMAT_NAMES
from refer_engine.project.book import Book
from refer_engine.project.spelling import spelling_for
from refer_engine.rules.citations import NOT_PORTABLE
from refer_engine.search.spelling import as_gnu_sees
from refer_engine.text.findings import Finding, Note
from refer_engine.text.source import Span


def portability_findings(book: Book, first_citation: Span | None) -> Iterator[Finding]:
    program = book.build.dialect.program
    for opened in (*book.parsed.opened.values(), *book.parsed.listed):
        formats = [each.database.format for each in opened.databases if each.database.format != "refer"]
        if formats and not opened.stands_for:
            name = os.path.basename(opened.path)
            format_name = FORMAT_NAMES[formats[0]]
            message = (
                f"{program} cannot read '{name}', which is {format_name}; convert it, or build with ours"
            )
            yield Finding(NOT_PORTABLE, place_of(opened, book.parsed, first_citation), message)
    for cited in book.cited:
        if len(cited.matches.records) == 1 and cited.citation.closing is not None:
            yield from _citation_findings(cited, book)


def _citation_findings(cited: Cited, book: Book) -> Iterator[Finding]:
    record, found = cited.matches.records[0], _found_by_own_program(cited, book)
    if found == [record]:
        return
    taken = found[0] if found else None
    program, keywords = book.build.dialect.program, cited.citation.keywords
    query = quoted(keywords.text)
    note = Note(record.head, summary(record.fields))
    if taken is None and book.build.has_preconv and not keywords.text.isascii():
        message = (
            f"{program} will not find {query}, because preconv rewrites the citation but not the database"
        )
    elif taken is None:
        message = (
            f"{program} will not find {query}, which matches only when accents, escapes and other scripts "
            "are decoded"
        )
    elif taken.is_comment:
        message = (
            f"{program} will take the comment at {location(taken)} for {query}, and print an empty reference"
        )
        note = Note(taken.head, "this text is searched too")
    else:
        message = f"{program} sees only the ASCII letters of {query}, which match another record"
    yield Finding(NOT_PORTABLE, keywords, message, (note,))


def _found_by_own_program(cited: Cited, book: Book) -> list[Record]:
    """The first records or comments that the dialect's own refer finds."""
    assert cited.scope
    query, matches = cited.citation.query, cited.matches
    if book.build.dialect.rules.syntax.extensions and not query.isascii():
        seen = as_gnu_sees(query, spelling_for(book.build), cited.citation.source.encoding)
        return list(islice(cited.scope.exact(seen), 2))
    if matches.comment is not None:
        return [matches.comment]
    return [] if matches.is_folded else list(matches.records)
