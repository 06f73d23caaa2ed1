"""Trying edits out: books are resolved with and without them, and the results compared."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from refer_engine.checks.books import book_findings
from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.citing.resolver import resolve
from refer_engine.database.records import GNU_LAYOUT, Database, Layout, Record
from refer_engine.document.parser import Inclusion, parse
from refer_engine.project.book import Book
from refer_engine.rules.rule import ERROR
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.loader import DatabaseLoader
from refer_engine.text import limits
from refer_engine.text.findings import Edit, Finding, edited
from refer_engine.text.source import Source, Span


class Effect(NamedTuple):
    """`does_harm` says that a citation lost or changed its record, or that there is a new error."""

    does_harm: bool
    errors_mended: int
    changes_output: bool


class _EditedFile:
    def __init__(self, source: Source, edits: list[Edit]) -> None:
        self.source = Source(source.path, edited(source, edits), source.encoding, source.doubt)
        self._edits = sorted(edits, key=lambda edit: edit.span.start)
        self._ends = [edit.span.end for edit in self._edits]
        growths = (len(edit.text) - (edit.span.end - edit.span.start) for edit in self._edits)
        self._shifts = list(accumulate(growths, initial=0))

    def moved(self, offset: int) -> int:
        """Where an offset is afterwards. One inside an edit goes to that edit's start."""
        passed = bisect_right(self._ends, offset)
        if passed < len(self._edits):
            offset = min(offset, self._edits[passed].span.start)
        return offset + self._shifts[passed]

    def new_texts(self) -> list[Span]:
        starts = (edit.span.start + shift for edit, shift in zip(self._edits, self._shifts, strict=False))
        return [
            Span(self.source, at, at + len(edit.text)) for at, edit in zip(starts, self._edits, strict=True)
        ]


class _TrialLoader(DatabaseLoader):
    """Reads edited texts in place of their `originals`, and borrows all else from the real loader."""

    def __init__(self, real: DatabaseLoader, originals: dict[Source, Source]) -> None:
        super().__init__(real.files.with_buffers(originals))
        self._real, self._originals = real, originals
        self._edited: dict[tuple[Source, Layout], IndexedDatabase] = {}

    def indexed(self, source: Source, layout: Layout = GNU_LAYOUT) -> IndexedDatabase:
        if source not in self._originals:
            return self._real.indexed(source, layout)
        if (source, layout) not in self._edited:
            earlier = self._real.indexed(self._originals[source], layout)
            self._edited[source, layout] = IndexedDatabase(Database(source, layout), earlier=earlier)
        return self._edited[source, layout]


class Trials:
    """The books that edits could affect. What they give without edits is worked out once."""

    def __init__(self, books: Sequence[Book]) -> None:
        self._books = books
        self._errors = cache(_errors)
        self._output = cache(_output)

    def effect(self, edits: Sequence[Edit]) -> Effect:
        sources = {edit.span.source for edit in edits}
        files = {
            source: _EditedFile(source, [edit for edit in edits if edit.span.source is source])
            for source in sources
        }
        books = [book for book in self._books if not sources.isdisjoint(_sources_of(book))]
        if not books:
            return Effect(does_harm=False, errors_mended=0, changes_output=False)
        loader = _TrialLoader(books[0].parsed.loader, {new.source: old for old, new in files.items()})
        mended: set[tuple[str, Span]] = set()
        changes_output = False
        for before in books:
            inputs = [loader.files.read(path) for path in before.build.inputs if _was_read(path, before)]
            parsed = ParsedInput(before.parsed.rules, before.build.settings, loader, before.build.environment)
            after = Book(before.build, parsed.read(inputs), before.unreadable)
            old = {_moved_error(each, files): each for each in self._errors(before)}
            new = {(each.code, each.span.source, each.span.start): each for each in _errors(after)}
            added = [each for key, each in new.items() if key not in old]
            if not _keeps_records(before, after, files) or not _were_hidden(added, old.values(), files):
                return Effect(does_harm=True, errors_mended=0, changes_output=True)
            mended.update((each.code, each.span) for key, each in old.items() if key not in new)
            changes_output = changes_output or self._output(before) != _output(after)
        return Effect(does_harm=False, errors_mended=len(mended), changes_output=changes_output)


_EditedFiles = dict[Source, _EditedFile]


def _sources_of(book: Book) -> list[Source]:
    return [*book.parsed.sources, *(indexed.database.source for indexed in book.databases)]


def _was_read(path: str, book: Book) -> bool:
    return all(error.path != path for error in book.unreadable)


def _moved(span: Span, files: _EditedFiles) -> Span:
    file = files.get(span.source)
    return Span(file.source, file.moved(span.start), file.moved(span.end)) if file else span


def _errors(book: Book) -> list[Finding]:
    """Those in files with a text, which are the only ones that an edit can touch."""
    sources = set(_sources_of(book))
    return [each for each in book_findings(book) if each.severity == ERROR and each.span.source in sources]


def _moved_error(error: Finding, files: _EditedFiles) -> tuple[str, Source, int]:
    span = _moved(error.span, files)
    return error.code, span.source, span.start


def _were_hidden(added: list[Finding], old: Iterable[Finding], files: _EditedFiles) -> bool:
    """Whether each new error is in text that replaced an error, as when `.[ lesk .]` is first searched."""
    if not added:
        return True
    places = [_moved(each.span, files) for each in old]
    mendings = [text for file in files.values() for text in file.new_texts()]
    mendings = [text for text in mendings if any(_starts_in(place, text) for place in places)]
    return all(any(_starts_in(error.span, text) for text in mendings) for error in added)


def _starts_in(span: Span, other: Span) -> bool:
    return span.source is other.source and other.holds(span.start)


def _keeps_records(before: Book, after: Book, files: _EditedFiles) -> bool:
    for cited in before.cited:
        if cited.matches.records and cited.citation.closing is not None:
            place = _moved(cited.citation.span, files)
            now = after.cited_at(place.source, place.start)
            if now is None or not now.matches.records:
                return False
            if not _is_same_record(cited.matches.records[0], now.matches.records[0], files):
                return False
    return True


def _is_same_record(old: Record, new: Record, files: _EditedFiles) -> bool:
    """By its place, since its text may be what is edited."""
    was, now = _moved(old.span, files), new.span
    return was.source is now.source and was.start < now.end and now.start < was.end


def _output(book: Book) -> bytes:
    """What refer writes after soelim, without the `.lf` lines; and all that a style would be given."""
    parsed, dialect = book.parsed, book.build.dialect
    folders = (*parsed.environment.folders, *dict.fromkeys(os.path.dirname(s.path) for s in parsed.sources))
    environment = parsed.environment._replace(folders=folders, follows_includes=False)
    inputs = [parsed.loader.files.read(path) for path in book.build.inputs if _was_read(path, book)]
    whole = [Source(source.path, _with_includes(source, book), source.encoding) for source in inputs]
    reread = ParsedInput(dialect.rules, book.build.settings, parsed.loader, environment).read(whole)
    resolution = resolve(reread, dialect.labeller())
    written = dialect.write_unstyled(resolution)
    if reread.settings.style:
        from refer_engine.styles.writer import styled_fingerprint

        written += styled_fingerprint(resolution)
    return re.sub(rb"(?m)^\.lf .*\n", b"", written)


def _with_includes(top: Source, book: Book) -> str:
    paths = dict(book.parsed.links)
    allowance = iter(range(limits.INCLUDES))

    def expanded(source: Source, chain: tuple[Source, ...]) -> str:
        edits = []
        for node in parse(source, book.syntax):
            if isinstance(node, Inclusion) and node.name in paths and next(allowance, None) is not None:
                included = book.parsed.loader.files.read(paths[node.name])
                if included not in chain:
                    text = expanded(included, (*chain, included))
                    edits.append(Edit(Span(source, node.start, node.end), text.removesuffix("\n") + "\n"))
        return edited(source, edits)

    return expanded(top, (top,))
