"""The findings for a citation that finds no record, or several."""

import os

from refer_engine.citing.resolver import Cited
from refer_engine.database.records import Record
from refer_engine.database.summary import keys_of, summary
from refer_engine.rules.citations import AMBIGUOUS_REFERENCE, MISSING_REFERENCE, SPLIT_CITATION
from refer_engine.search.matching import exact_terms
from refer_engine.search.scope import MOST_MATCHES
from refer_engine.search.words import folded_words
from refer_engine.text.findings import Edit, Finding, Fix, Note

MOST_SHOWN = 10


def quoted(text: str, width: int = 80) -> str:
    line = " ".join(text[: 2 * width].split())
    return f"'{line[:width]}…'" if len(line) > width else f"'{line}'"


def location(record: Record) -> str:
    return f"{os.path.basename(record.database.source.path)}:{record.head.line}"


def how_many(records: tuple[Record, ...]) -> str:
    return f"more than {MOST_MATCHES - 1}" if len(records) >= MOST_MATCHES else str(len(records))


def ambiguous(cited: Cited) -> Finding:
    records, query = cited.matches.records, cited.citation.query
    first = records[0]
    message = (
        f"{quoted(query)} matches {how_many(records)} records; refer takes the first: {summary(first.fields)}"
    )
    keys = [key for record in records for key in keys_of(record.fields)]
    longer = [key for key in keys if key.lower().startswith(query.lower()) and len(key) > len(query)]
    if longer and query.lower() in map(str.lower, keys):
        message += f". The key {quoted(query)} also begins {quoted(longer[0])}"
    notes = (Note(record.head, summary(record.fields)) for record in records[:MOST_SHOWN])
    return Finding(AMBIGUOUS_REFERENCE, cited.citation.keywords, message, tuple(notes))


def separate_queries(cited: Cited) -> list[str]:
    """The lines of a failed citation, or its words if they are keys, when each cites another record."""
    assert cited.scope
    query = cited.citation.query
    lines = [line.strip() for line in query.split("\n") if line.strip()]
    for parts in (lines, query.replace(",", " ").split()):
        found = [cited.scope.search(part) for part in parts] if 1 < len(parts) <= MOST_SHOWN else []
        records = [each.records[0] for each in found if len(each.records) == 1 and not each.is_folded]
        keys = {key.lower() for record in records for key in keys_of(record.fields)}
        if len(set(records)) == len(parts) and (parts is lines or keys.issuperset(map(str.lower, parts))):
            return parts
    return []


def as_written(word: str, record: Record) -> str:
    """A folded word as the record's key has it, if it is the key."""
    return next((key for key in keys_of(record.fields) if folded_words(key).strip() == word), word)


def missing(cited: Cited) -> Finding:
    from refer_engine.search.nearest import explain_miss

    scope, keywords = cited.scope, cited.citation.keywords
    assert scope
    message = f"no record matches {quoted(keywords.text)}"
    if parts := separate_queries(cited):
        message += (
            f": {' and '.join(map(quoted, parts))} are different records, and each needs its own citation"
        )
        # The opening text stays with the first part, and the closing text with the last.
        split = Fix(
            f"Split into {len(parts)} citations", (Edit(keywords, "\n.]\n.[\n".join(parts)),), SPLIT_CITATION
        )
        return Finding(MISSING_REFERENCE, keywords, message, (), (split,))
    miss = explain_miss(scope, keywords.text)
    best = miss.nearest[0] if miss.nearest else None
    if exact_terms(scope.rule, keywords.text) == []:
        message += ": it has no word that this refer searches for"
    elif miss.short:
        message += f": {quoted(miss.short[0])} only begins a word, and so short a keyword must be a whole one"
    elif miss.unknown:
        message += f": no record has the word {' or '.join(map(quoted, miss.unknown))}"
    else:
        message += ": no one record has all these words"
        if best and best.lacking:
            message += f", and the nearest lacks {' and '.join(map(quoted, best.lacking))}"
    if best:
        meant = quoted(" ".join(as_written(word, best.record) for word in best.corrected))
        message += f". Did you mean {meant} ({summary(best.record.fields)})?"
    notes = (Note(near.record.head, f"near: {summary(near.record.fields)}") for near in miss.nearest)
    return Finding(MISSING_REFERENCE, keywords, message, tuple(notes))
