"""Citing one page of a work, inside the label's own brackets."""

from collections.abc import Iterator

from refer_engine.checks.structure import bracket_flags
from refer_engine.citing.resolver import Cited
from refer_engine.project.book import Book
from refer_engine.text.findings import Fix, edited, insertion
from refer_engine.text.source import Source, Span

# %P would be the work's own pages, and change its entry in the list.
PAGE = ", p.\\~"


def add_page_number(cited: Cited, book: Book) -> Iterator[Fix]:
    citation = cited.citation
    has_own_brackets = bool(citation.opening) and "[" not in citation.flags
    # A style prints every citation, and takes "p." for a page in any language.
    is_printed = cited.settings.label_in_text or bool(cited.settings.style)
    if citation.closing or has_own_brackets or not is_printed or not book.syntax.extensions:
        return
    source = citation.source
    edits = (*bracket_flags(citation), insertion(source, citation.span.end, PAGE))
    end = citation.span.end + sum(len(edit.text) for edit in edits)
    cursor = Span(Source(source.path, edited(source, edits)), end, end)
    yield Fix("Add a page number", edits, cursor=cursor)
