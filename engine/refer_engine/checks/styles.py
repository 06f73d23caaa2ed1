"""What is wrong with a book's CSL style, and with records as that style will need them. pandoc is not run."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from refer_engine.checks.placeholders import unfilled_fields
from refer_engine.database.fields import Fields
from refer_engine.project.book import Book
from refer_engine.rules.styles import BAD_STYLE, INCOMPLETE_RECORD
from refer_engine.styles.errors import NotInstalledError, StyleError
from refer_engine.styles.pandoc import find_pandoc
from refer_engine.styles.plan import style_of
from refer_engine.styles.works import styled_item
from refer_engine.text.findings import Finding, Note
from refer_engine.text.source import Span


class _Need(NamedTuple):
    """Any one of the variables meets it."""

    wording: str
    variables: tuple[str, ...]


_PUBLISHER = _Need("a publisher (%I)", ("publisher",))
_INSTITUTION = _Need("an institution (%I)", ("publisher", "authority"))
_PERIODICAL = _Need("a journal (%J)", ("container-title",))
# By type: what such a work is called, and what a reader needs to find it.
_NEEDS = {
    "article-journal": (
        "an article",
        (_PERIODICAL, _Need("a volume (%V), pages (%P) or DOI", ("volume", "issue", "page", "DOI", "URL"))),
    ),
    "article-magazine": ("an article", (_PERIODICAL,)),
    "article-newspaper": ("an article", (_PERIODICAL,)),
    "book": ("a book", (_PUBLISHER,)),
    "chapter": ("a chapter", (_Need("the book's title (%B)", ("container-title",)), _PUBLISHER)),
    "paper-conference": (
        "a conference paper",
        (_Need("proceedings (%B)", ("container-title", "event-title")),),
    ),
    "report": ("a report", (_INSTITUTION,)),
    "thesis": ("a thesis", (_INSTITUTION,)),
    "webpage": ("a web page", (_Need("an address (%U)", ("URL", "DOI")),)),
}


def style_findings(book: Book) -> Iterator[Finding]:
    if not book.cited:
        return
    try:
        style_of(book.resolution)
        find_pandoc()
    except StyleError as error:
        # The build's refer may be another installation, which has them.
        is_harmless = isinstance(error, NotInstalledError)
        place = book.cited[0].citation.keywords
        yield Finding(BAD_STYLE, place, str(error), _where_named(book), is_harmless=is_harmless)
    yield from _incomplete_records(book)


def _where_named(book: Book) -> tuple[Note, ...]:
    config = book.build.config
    span: Span | None = config.span_of("style", config.style) if config.style else None
    return (Note(span, "the style is named here"),) if span else ()


def _incomplete_records(book: Book) -> Iterator[Finding]:
    """At the first citation of each."""
    first = {cited.reference: cited for cited in reversed(book.cited)}
    for reference, cited in first.items():
        if reference and (message := _lack(reference.fields)):
            citation, record = cited.citation, reference.record
            place = citation.keywords if citation.query else citation.fields.stripped()
            notes = (Note(record.head, "the record"),) if record else ()
            yield Finding(INCOMPLETE_RECORD, place, message, notes)


@lru_cache(maxsize=8192)
def _lack(fields: Fields) -> str:
    if not fields or unfilled_fields(fields):
        return ""
    item = styled_item(fields)
    name, needs = _NEEDS.get(item.type, ("", ()))
    lacking = [need.wording for need in needs if item.texts.keys().isdisjoint(need.variables)]
    return f"the style will print this as {name} without {' and '.join(lacking)}" if lacking else ""
