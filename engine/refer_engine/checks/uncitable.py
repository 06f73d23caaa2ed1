"""Records that no query can single out."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from refer_engine.database.records import Record
from refer_engine.database.summary import summary
from refer_engine.rules.databases import UNCITABLE_RECORD
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.matching import KeyRule, folded_haystack
from refer_engine.search.words import is_plain
from refer_engine.text.findings import Finding, Note

# A word that more records hold is not worth the quick test.
_MOST_HOLDERS = 200


def uncitable_findings(
    records: Iterable[tuple[str, Record]], indexed: IndexedDatabase, rule: KeyRule, pause: Callable[[], None]
) -> Iterator[Finding]:
    """Each record comes with the words of its title, which are nearly always enough to single it out."""
    holders = _Holders(indexed, rule)
    is_title_searched = "T" not in rule.ignored
    for title, record in records:
        pause()
        text = record.text
        if is_plain(text):
            if is_title_searched and holders.is_only_one(title.split()):
                continue
            if holders.is_only_one(rule.haystack(text).split()):
                continue
        yield from _uncitable(record, indexed, rule)


class _Holders(dict[str, frozenset[int]]):
    """The records that hold each word, looked up when first needed. None are kept for a common word."""

    def __init__(self, indexed: IndexedDatabase, rule: KeyRule) -> None:
        self._indexed, self._rule = indexed, rule

    def __missing__(self, word: str) -> frozenset[int]:
        term = self._rule.term(word)
        numbers = list(islice(self._indexed.index().numbers(term), _MOST_HOLDERS + 1)) if term else []
        holders = self[word] = frozenset(numbers if len(numbers) <= _MOST_HOLDERS else ())
        return holders

    def is_only_one(self, words: list[str]) -> bool:
        """Whether the index alone shows that just one record has these words together."""
        common: frozenset[int] | None = None
        for word in words:
            if holders := self[word]:
                common = holders if common is None else common & holders
                if len(common) == 1:
                    return True
        return False


def _uncitable(record: Record, indexed: IndexedDatabase, rule: KeyRule) -> Iterator[Finding]:
    """Even all its words together find another record too."""
    if record.database.origins is not None and indexed.with_key(record.fields.get("K")) == [record]:
        return
    text = record.text

    def both_spellings(other: str) -> str:
        return rule.haystack(other) + folded_haystack(rule, other)

    haystack = rule.haystack if is_plain(text) else both_spellings
    words = sorted(dict.fromkeys(haystack(text).split()), key=len, reverse=True)
    # The longest few nearly always settle it.
    for tried in (words[:4], words):
        terms = [term for word in tried if (term := rule.term(word))]
        rivals = list(islice((found for found in indexed.find(terms, haystack) if found != record), 1))
        if terms and not rivals:
            return
    if rivals:
        message = (
            f"no query can single this record out: all its words are also on line {rivals[0].head.line}; "
            "give it a %K key of its own"
        )
        yield Finding(
            UNCITABLE_RECORD, record.head, message, (Note(rivals[0].head, summary(rivals[0].fields)),)
        )
    else:
        yield Finding(UNCITABLE_RECORD, record.head, "this record has no word to search for; add a %K key")
