"""Completing a citation's keywords. Accepting a suggestion leaves a query that finds just its record."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice

from refer_engine.database.fields import Fields
from refer_engine.database.records import Record
from refer_engine.database.summary import keys_of, summary
from refer_engine.document.parser import Citation
from refer_engine.editing.preview import Preview, bold, paragraph, reference_preview
from refer_engine.editing.suggestion import MOST_SUGGESTIONS, Suggestion
from refer_engine.project.book import Book
from refer_engine.project.spelling import spelling_for
from refer_engine.search.matching import Term, folded_query_words
from refer_engine.search.nearest import explain_miss, most_alike
from refer_engine.search.queries import Query, is_word_of, single_out, spelled_words
from refer_engine.search.ranking import RecordNumbers, best_records
from refer_engine.search.scope import SearchScope
from refer_engine.search.spelling import Spelling
from refer_engine.search.words import ascii_words, folded_words, is_plain
from refer_engine.text.findings import Edit
from refer_engine.text.source import Span

_SHORTEST_TYPO = 4
# A letter written as an escape or with a combining accent is part of its word.
_WORD = re.compile(r"(?:[^\W_]|[\u0300-\u036f]|\\(?:\[\w{5,}\]|\(\W\w|\*\W))+")


def _is_same(one: Citation, other: Citation) -> bool:
    """By place alone, since the book may be a few keys behind the text being typed."""
    return one.start == other.start and one.source.path == other.source.path


def scope_at(book: Book, citation: Citation) -> SearchScope:
    if not book.has_one_scope:
        for step in book.parsed.steps:
            if isinstance(step.node, Citation) and _is_same(step.node, citation):
                return book.parsed.scope(step.settings)
    return book.parsed.scope(book.parsed.settings)


def prepare_keywords(book: Book) -> None:
    """Work out now what completion needs to know of a book that has just been read."""
    _ = book.has_one_scope, book.numbers_cited


def _cited_elsewhere(book: Book, citation: Citation) -> RecordNumbers:
    """What the citation being typed happens to match does not count."""
    cited = dict(book.numbers_cited)
    own = Counter(book.records_cited_at.get((citation.source.path, citation.start), ()))
    for record, count in own.items():
        if count >= book.records_cited[record]:
            cited[record.database] -= {record.number}
    return cited


def matching_records(scope: SearchScope, words: list[str], cited: RecordNumbers) -> Iterator[Record]:
    terms = [Term(folded, True) for word in words for folded in folded_query_words(word)]
    return best_records(scope, terms, cited, MOST_SUGGESTIONS)


def _records_for(scope: SearchScope, words: list[str], cited: RecordNumbers) -> list[Record]:
    """Those that match; or if none does, those that a typo may have been meant for."""
    if records := list(matching_records(scope, words, cited)):
        return records
    if all(len(word) < _SHORTEST_TYPO for word in words):
        return []
    query = " ".join(words)
    word_count = len(folded_query_words(query))
    return [near.record for near in explain_miss(scope, query).nearest if len(near.corrected) == word_count]


def complete_keywords(book: Book, citation: Citation, offset: int, can_repair: bool) -> list[Suggestion]:
    """Only the word at the cursor is replaced. A record that another word would miss is offered only
    if the editor `can_repair` that word too; and unless it can, the typed letters stay as well."""
    source, scope = citation.source, scope_at(book, citation)
    # The word at the cursor is `typed` and then `tail`.
    typed = tail = Span(source, offset, offset)
    others = []
    for match in _WORD.finditer(source.text, citation.keywords_start, citation.fields_start):
        if match.start() < offset <= match.end():
            typed, tail = Span(source, match.start(), offset), Span(source, offset, match.end())
        else:
            others.append(Span(source, *match.span()))
    if tail.text and _is_next_word(scope, typed, tail, others):
        others = sorted([*others, tail], key=lambda word: word.start)
        tail = Span(source, offset, offset)
    if tail.text and not can_repair:
        return []
    removal = (Edit(tail, ""),) if tail.text else ()
    # In mid-line the inserted words must not run into the next.
    word_follows = any(word.start == offset for word in others)
    gap = " " if word_follows else ""
    records = _records_for(scope, [word.text for word in (*others, typed)], _cited_elsewhere(book, citation))
    completer = _KeywordCompleter(book, scope, typed, others)
    suggestions = []
    for record in records:
        suggestion = completer.suggest(record, can_repair, gap)
        if suggestion:
            suggestions.append(
                suggestion._replace(repairs=suggestion.repairs + removal) if removal else suggestion
            )
        if len(suggestions) == MOST_SUGGESTIONS:
            break
    return suggestions


def _preview(record: Record, warning: str) -> Preview:
    preview = reference_preview(record.fields, record)
    return [paragraph(bold(warning)), *preview] if warning else preview


@lru_cache(maxsize=1024)
def _folded(word: str) -> str:
    return " ".join(folded_words(word).split())


def _words_beginning(begun: str, text: str) -> list[str]:
    if not is_plain(text):
        return [word for word in spelled_words(text) if _folded(word).startswith(begun)]
    if begun not in text.lower():
        return []
    return [word for word in ascii_words(text).split() if word.startswith(begun)]


def _likeliest_words(begun: str, fields: Fields) -> list[str]:
    """Those of the first key, author or title that has any."""
    for text in (*keys_of(fields), *fields.all("A"), *fields.all("T")):
        if words := _words_beginning(begun, text):
            return words
    return []


def _is_next_word(scope: SearchScope, typed: Span, tail: Span, others: list[Span]) -> bool:
    """Whether a word is being typed in front of another, with no space between them yet."""

    def finds(*words: str) -> bool:
        records = matching_records(scope, [*(each.text for each in others), *words], {})
        return next(records, None) is not None

    return not finds(typed.text + tail.text) and finds(typed.text, tail.text)


class _KeywordCompleter:
    def __init__(self, book: Book, scope: SearchScope, typed: Span, others: list[Span]) -> None:
        self.scope, self.typed, self.others = scope, typed, others
        self.portable, self.program = book.build.portable, book.build.dialect.program
        self.spelling = spelling_for(book.build)

    def suggest(self, record: Record, can_repair: bool, gap: str) -> Suggestion | None:
        finished = [self.finish(word.text, record, is_last=False) for word in self.others]
        last = self.finish(self.typed.text, record, is_last=True)
        given = [word for word in (*finished, last) if word]
        query = single_out(self.scope, record, given, spelling=self.spelling)
        if not can_repair and last and not (last in query.words and last.startswith(self.typed.text)):
            given[-1] = self.typed.text + _folded(last).removeprefix(_folded(self.typed.text))
            query = single_out(self.scope, record, given, spelling=Spelling.ANY)
        added, repairs = list(query.words), []
        for span, word in zip(self.others, finished, strict=True):
            if word in added:
                added.remove(word)
            elif self.is_searched(span.text):
                word = ""
            if word != span.text:
                repairs.append(self.repair(span, word))
        if repairs and not can_repair:
            return None
        warning = self.warning(query)
        return Suggestion(
            kind="reference",
            label=summary(record.fields),
            typed=self.typed,
            text=" ".join(added) + gap if added else "",
            detail=warning or query.text,
            make_preview=partial(_preview, record, warning),
            repairs=tuple(repairs),
        )

    def repair(self, span: Span, word: str) -> Edit:
        """An earlier word that goes takes its space with it."""
        if not word and span.end < self.typed.start and span.source.text.startswith(" ", span.end):
            return Edit(span._replace(end=span.end + 1), "")
        return Edit(span, word)

    def is_searched(self, word: str) -> bool:
        """The AT&T dialects drop some words, which can therefore stay."""
        return any(map(self.scope.rule.term, folded_query_words(word)))

    def finish(self, word: str, record: Record, is_last: bool) -> str:
        """The record's word that a typed one begins, keeping the typed letters where they are its own."""
        if not word or (not is_last and (is_word_of(self.scope, record, word) or not self.is_searched(word))):
            return word
        begun = _folded(word)
        choices = _likeliest_words(begun, record.fields)
        if choices := choices or _words_beginning(begun, self.scope.rule.searched(record.text)):
            whole = min(choices, key=len)
            return word + whole[len(word) :] if whole.startswith(word.lower()) else whole
        pieces = ascii_words(record.text).split()
        if piece := next((each for each in pieces if each.startswith(word.lower())), None):
            return word + piece[len(word) :]
        meant = most_alike(word.lower(), spelled_words(self.scope.rule.searched(record.text)), 1)
        return meant[0] if meant else word

    def warning(self, query: Query) -> str:
        if not query.is_unique:
            return "ambiguous: no query can single this record out"
        if self.portable and not query.is_portable:
            return f"not portable: {self.program} will not find this record by these words"
        return ""


def search_references(book: Book, text: str) -> list[tuple[Record, Query]]:
    """For a list to pick from: the best records for some words, each with its own query."""
    scope = book.parsed.scope(book.parsed.settings)
    records = islice(_records_for(scope, text.split(), book.numbers_cited), MOST_SUGGESTIONS)
    return [(record, single_out(scope, record, spelling=spelling_for(book.build))) for record in records]
