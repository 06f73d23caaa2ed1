"""The fixes that take a search to work out, and so are made only when they are asked for."""

import os
from collections.abc import Callable, Iterator

from refer_engine.checks import setup_fixes
from refer_engine.checks.foreign import pasted_entries
from refer_engine.checks.moving import move_to_database
from refer_engine.checks.new_records import appended, disturbs, writable_database
from refer_engine.checks.placeholders import AUTHOR, placeholder_record
from refer_engine.checks.searches import MOST_SHOWN, as_written, location, quoted
from refer_engine.citing.resolver import Cited
from refer_engine.database.records import Record
from refer_engine.database.summary import summary
from refer_engine.document.commands import parse_commands
from refer_engine.document.interpreter import COMMANDS, interpret
from refer_engine.document.settings import Settings
from refer_engine.project.book import Book
from refer_engine.project.spelling import spelling_for
from refer_engine.project.workspace import Workspace
from refer_engine.rules.builds import NO_DATABASE, UNNAMED_DATABASE
from refer_engine.rules.citations import (
    ADD_RECORD,
    AMBIGUOUS_REFERENCE,
    CITE_CANDIDATE,
    CITE_NEAREST,
    CONVERT_CITED_ENTRY,
    LIST_WITHOUT_ACCUMULATE,
    MISSING_REFERENCE,
    NOT_PORTABLE,
    REPEATED_REFERENCE,
    USE_PORTABLE_WORDS,
)
from refer_engine.rules.commands import CHOOSE_COMMAND, RESPELL_COMMAND, UNKNOWN_COMMAND
from refer_engine.rules.rule import Rule, Safety
from refer_engine.search.matching import exact_terms
from refer_engine.search.queries import single_out, spelled_words
from refer_engine.search.spelling import Spelling
from refer_engine.text.findings import Edit, Finding, Fix, edited
from refer_engine.text.source import Source, Span


def fixes_for(finding: Finding, book: Book | None, workspace: Workspace) -> list[Fix]:
    """All the fixes for a finding, the likeliest first. A database's findings have no book."""
    make = _MAKERS.get(finding.rule) or _AUTOMATIC_MAKERS.get(finding.rule)
    return [*finding.fixes, *(make(finding, book, workspace) if make and book else ())]


def automatic_fixes(finding: Finding, book: Book | None, workspace: Workspace) -> list[Fix]:
    """Those that need no person. The searches for the others are not made."""
    fixes = fixes_for(finding, book, workspace) if finding.rule in _AUTOMATIC_MAKERS else finding.fixes
    return [fix for fix in fixes if fix.kind and fix.kind.safety is not Safety.MANUAL]


def _cited(finding: Finding, book: Book) -> Cited | None:
    cited = book.cited_at(finding.span.source, finding.span.start)
    return cited if cited and cited.scope else None


def rewording(
    cited: Cited,
    record: Record,
    given: list[str],
    book: Book,
    *,
    robust: bool = False,
    ascii_only: bool = False,
) -> Edit | None:
    """The edit that makes a citation find just this record, if any does."""
    assert cited.scope
    spelling = Spelling.ASCII if ascii_only else spelling_for(book.build)
    query = single_out(cited.scope, record, given, robust=robust, spelling=spelling)
    is_good = query.is_unique and (query.is_portable or not book.build.portable)
    return Edit(cited.citation.keywords, query.text) if is_good else None


def _ambiguous(finding: Finding, book: Book, workspace: Workspace) -> Iterator[Fix]:
    if cited := _cited(finding, book):
        for record in cited.matches.records[:MOST_SHOWN]:
            if edit := rewording(cited, record, cited.citation.query.split(), book):
                yield Fix(f"Cite {summary(record.fields, 50)}", (edit,), CITE_CANDIDATE)


def _missing(finding: Finding, book: Book, workspace: Workspace) -> Iterator[Fix]:
    cited = _cited(finding, book)
    if not cited or not cited.scope:
        return
    citation = cited.citation
    if paragraph := cited.matches.comment:
        for entry in pasted_entries(paragraph.database):
            if entry.span.start < paragraph.span.end and paragraph.span.start < entry.span.end:
                title = f"Convert the entry at {location(paragraph)} to a record"
                yield from (Fix(title, fix.edits, CONVERT_CITED_ENTRY) for fix in entry.fixes)
    from refer_engine.search.nearest import explain_miss

    for near in explain_miss(cited.scope, citation.query).nearest:
        if edit := rewording(
            cited, near.record, [as_written(word, near.record) for word in near.corrected], book
        ):
            yield Fix(f"Cite {summary(near.record.fields, 50)}", (edit,), CITE_NEAREST)
    yield from _new_record(cited, book)


def _new_record(cited: Cited, book: Book) -> Iterator[Fix]:
    database, words = writable_database(cited, book), " ".join(cited.citation.query.split())
    if database and cited.scope and exact_terms(cited.scope.rule, words):
        record = placeholder_record(words)
        if not disturbs(record, book, cited):
            source, edit = database.source, appended(database, record)
            start = edit.span.start + edit.text.index(AUTHOR)
            cursor = Span(Source(source.path, edited(source, [edit])), start, start + len(AUTHOR))
            title = f"Add a new record for {quoted(words, 40)} to {os.path.basename(source.path)}"
            yield Fix(title, (edit,), ADD_RECORD, cursor=cursor)


def _not_portable(finding: Finding, book: Book, workspace: Workspace) -> Iterator[Fix]:
    cited = _cited(finding, book)
    if not finding.related:
        yield from setup_fixes.conversions(finding, book)
    elif cited:
        given = cited.citation.query.split()
        record = cited.matches.records[0]
        # `check --fix` applies this, so it must hold whether or not preconv runs.
        edit = rewording(cited, record, given, book, robust=True, ascii_only=book.build.has_preconv is None)
        # The pieces that an accent leaves of a word would work, but nobody could read them.
        if edit and set(spelled_words(edit.text)) <= {
            *spelled_words(record.text),
            *spelled_words(cited.citation.query),
        }:
            yield Fix(
                f"Use words that {book.build.dialect.program} finds: {edit.text}", (edit,), USE_PORTABLE_WORDS
            )


def _unknown_command(finding: Finding, book: Book, workspace: Workspace) -> Iterator[Fix]:
    from rapidfuzz import fuzz, process

    source, start, _ = finding.span
    command = parse_commands(source.line_span(start)._replace(start=start))[0]
    near = process.extract(
        command.name.text.lower(), list(COMMANDS), scorer=fuzz.ratio, limit=3, score_cutoff=65
    )
    for name, score, _ in near:
        settings, faults = interpret(command._replace(name=command.name._replace(text=name)), Settings())
        if settings and not faults and score >= near[0][1] - 5:
            is_clear = score >= 80 and all(other[1] < score - 5 for other in near if other[0] != name)
            yield Fix(
                f"Change to '{name}'",
                (Edit(finding.span, name),),
                RESPELL_COMMAND if is_clear else CHOOSE_COMMAND,
            )


_Maker = Callable[[Finding, Book, Workspace], Iterator[Fix]]
# Those whose fixes are all for a person to choose, and those that `check --fix` needs too.
_MAKERS: dict[Rule, _Maker] = {
    AMBIGUOUS_REFERENCE: _ambiguous,
    MISSING_REFERENCE: _missing,
    UNNAMED_DATABASE: setup_fixes.name_guessed,
    NO_DATABASE: setup_fixes.name_another,
    LIST_WITHOUT_ACCUMULATE: setup_fixes.accumulate,
    REPEATED_REFERENCE: move_to_database,
}
_AUTOMATIC_MAKERS: dict[Rule, _Maker] = {NOT_PORTABLE: _not_portable, UNKNOWN_COMMAND: _unknown_command}
