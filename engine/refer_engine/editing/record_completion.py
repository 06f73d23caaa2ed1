"""What can be typed in a record: field letters, values that are already in use, and whole templates."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from refer_engine.editing.field_help import ALL_FIELD_MEANINGS, complete_detail
from refer_engine.editing.suggestion import MOST_SUGGESTIONS, Blank, Suggestion
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import Term, folded_query_words, holds
from refer_engine.search.words import folded_words
from refer_engine.text.source import Source, Span
from refer_engine.troff.escapes import to_unicode

# For each field whose values recur, the fields to draw them from.
_RECURRING = {"A": "AE", "E": "AE", "Q": "Q", "J": "J", "I": "I", "C": "C", "S": "S", "B": "B"}
_MOST_READ = 2000
_HINTS = {
    "A": "Author", "T": "Title", "J": "Journal", "V": "Volume", "N": "Number", "P": "Pages", "D": "Year",
    "I": "Publisher", "C": "City", "B": "Book", "E": "Editor", "R": "Report number", "O": "Address",
    "K": "key",
}  # fmt: skip
_TEMPLATES = {
    "article": "ATJVNPDK",
    "book": "ATICDK",
    "chapter": "ATBEPIDK",
    "report": "ATRIDK",
    "web page": "ATDOK",
}


def complete_database(indexed: IndexedDatabase, source: Source, offset: int) -> list[Suggestion]:
    line = Span(source, source.line_start(offset), offset)
    suggestions = complete_field_line(line, [indexed])
    if _stands_alone(line):
        for name, letters in _TEMPLATES.items():
            if line.text == "%" or name.startswith(line.text):
                suggestions.append(Suggestion("template", name, line, _template(letters), "A new record"))
    return [each for each in suggestions if not each.is_already_typed]


def _stands_alone(line: Span) -> bool:
    """Whether a record could begin here without running into another."""
    source = line.source
    previous = source.text[source.line_start(line.start - 1) : line.start] if line.start else ""
    following = source.text[line.end : source.line_end(source.line_end(line.end) + 1)]
    return not previous.strip() and not following.strip()


def _template(letters: str) -> tuple[str | Blank, ...]:
    pieces: list[str | Blank] = []
    for name in letters:
        if pieces:
            pieces.append("\n")
        pieces += [f"%{name} ", Blank(_HINTS[name])]
    return tuple(pieces)


def complete_field_line(line: Span, databases: Sequence[IndexedDatabase]) -> list[Suggestion]:
    """`line` runs from the start of a line to the cursor."""
    text = line.text
    if text in ("", "%") or (len(text) == 2 and text[0] == "%"):
        return _field_letters(line)
    if text.startswith("%Y "):
        return complete_detail(line._replace(start=line.start + 3))
    if text[0] != "%" or text[1] not in _RECURRING or text[2] != " ":
        return []
    typed = line._replace(start=line.start + 3)
    counts = _values(databases, _RECURRING[text[1]], typed)
    return [
        Suggestion("value", to_unicode(value), typed, value, _times_used(count))
        for value, count in counts.most_common(MOST_SUGGESTIONS)
    ]


def _field_letters(line: Span) -> list[Suggestion]:
    letter = line._replace(start=min(line.start + 1, line.end))
    percent = "" if line.text else "%"
    gap = "" if line.source.text.startswith(" ", line.end) else " "
    return [
        Suggestion("field", f"%{name}", letter, percent + name + gap, meaning)
        for name, meaning in ALL_FIELD_MEANINGS.items()
        if letter.text in ("", name, name.lower())
    ]


def _times_used(count: int) -> str:
    return "used 1 time" if count == 1 else f"used {count} times"


def _values(databases: Sequence[IndexedDatabase], names: str, typed: Span) -> Counter[str]:
    terms = [Term(word, True) for word in folded_query_words(typed.text)]
    needles = [term.needle for term in terms]
    counts: Counter[str] = Counter()
    for indexed in databases:
        records = indexed.find(terms, _haystack) if terms else indexed.database
        for record in islice(records, _MOST_READ):
            for field in record.fields:
                is_wanted = field.name and field.name in names and field.value
                if not is_wanted or not holds(_haystack(field.value), needles):
                    continue
                span = record.span_of(field)
                is_being_typed = span.source is typed.source and span.holds(typed.end)
                if not is_being_typed:
                    counts[field.value] += 1
    return counts


def _haystack(text: str) -> str:
    return f" {' '.join(folded_words(text).split())} "
