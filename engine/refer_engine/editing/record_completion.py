"""What can be typed in a record: field letters, values that are already in use, and whole templates."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from refer_engine.database.summary import FIELD_MEANINGS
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
    if line.text.startswith("%") and line.text != "%":
        return complete_field_line(line, [indexed])
    previous = source.text[source.line_start(line.start - 1) : line.start] if line.start else ""
    following = source.text[offset : source.line_end(source.line_end(offset) + 1)]
    stands_alone = not previous.strip() and not following.strip()
    templates = [
        Suggestion("template", name, line, _template(letters), "A new record")
        for name, letters in _TEMPLATES.items()
        if stands_alone and name.startswith(line.text.lstrip("%"))
    ]
    return complete_field_line(line, [indexed]) + templates if line.text in ("", "%") else templates


def _template(letters: str) -> tuple[str | Blank, ...]:
    return tuple(
        piece
        for n, name in enumerate(letters)
        for piece in ("\n" * bool(n) + f"%{name} ", Blank(_HINTS[name]))
    )


def complete_field_line(line: Span, databases: Sequence[IndexedDatabase]) -> list[Suggestion]:
    """`line` runs from the start of a line to the cursor."""
    text = line.text
    if text in ("", "%") or (len(text) == 2 and text[0] == "%"):
        letter = line._replace(start=min(line.start + 1, line.end))
        gap = " " * (line.source.text[line.end : line.end + 1] != " ")
        return [
            Suggestion("field", f"%{name}", letter, "%" * (not text) + name + gap, meaning)
            for name, meaning in FIELD_MEANINGS.items()
            if text[1:].upper() in ("", name)
        ]
    if text[0] != "%" or text[1] not in _RECURRING or text[2] != " ":
        return []
    typed = line._replace(start=line.start + 3)
    counts = _values(databases, _RECURRING[text[1]], typed)
    return [
        Suggestion("value", to_unicode(value), typed, value, f"used {count} time{'s' * (count > 1)}")
        for value, count in counts.most_common(MOST_SUGGESTIONS)
    ]


def _values(databases: Sequence[IndexedDatabase], names: str, typed: Span) -> Counter[str]:
    terms = [Term(word, True) for word in folded_query_words(typed.text)]
    needles = [term.needle for term in terms]
    counts: Counter[str] = Counter()
    for indexed in databases:
        for record in islice(indexed.find(terms, _haystack) if terms else indexed.database, _MOST_READ):
            for field in record.fields:
                if (
                    field.name
                    and field.name in names
                    and field.value
                    and holds(_haystack(field.value), needles)
                ):
                    span = record.span_of(field)
                    counts[field.value] += not (span.source is typed.source and span.holds(typed.end))
    return +counts


def _haystack(text: str) -> str:
    return f" {' '.join(folded_words(text).split())} "
