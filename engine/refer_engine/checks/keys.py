"""Keys that do not single their records out."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from refer_engine.database.records import Record
from refer_engine.database.summary import keys_of
from refer_engine.rules.databases import DUPLICATE_KEY, KEY_PREFIX
from refer_engine.search.matching import KeyRule, exact_terms, holds
from refer_engine.text.findings import Finding, Note
from refer_engine.text.source import Span

# A word without digits that more records share is a subject, and no key.
_MOST_SHARING_A_KEY = 2


class _KeyUse(NamedTuple):
    record: Record
    key: str

    @property
    def span(self) -> Span:
        record = self.record
        field = next(each for each in reversed(record.fields) if each.name in "KL" and each.value == self.key)
        span = record.span_of(field)
        if record.database.origins is not None:
            return span
        return span._replace(start=span.start + field.text_start - field.start).stripped()

    @property
    def is_cited_by(self) -> bool:
        """Beside a %K key, %L is only a label."""
        return self.key == keys_of(self.record.fields)[0]


class KeyTable:
    """The records that have each key, whatever its case."""

    def __init__(self) -> None:
        self._uses: defaultdict[str, list[_KeyUse]] = defaultdict(list)

    def add(self, record: Record, keys: list[str]) -> None:
        for key in keys:
            # A label that ends in a hyphen is meant to be shared: refer adds a letter.
            if not key.endswith("-"):
                uses = self._uses[key.lower()]
                if not uses or uses[-1].record != record:
                    uses.append(_KeyUse(record, key))

    def findings(self, originals: Mapping[Record, Record], rule: KeyRule) -> Iterator[Finding]:
        """`originals` has the first record of each duplicate, which has its own finding."""
        keys = {
            key: uses
            for key, uses in self._uses.items()
            if len(uses) <= _MOST_SHARING_A_KEY or not key.isalpha()
        }
        for first, *others in keys.values():
            for use in others:
                if originals.get(use.record) != first.record:
                    message = (
                        f"the key '{use.key}' is also that of the record on line {first.record.head.line}"
                    )
                    yield Finding(DUPLICATE_KEY, use.span, message, (Note(first.span, "first use"),))
        for key, following in pairwise(sorted(keys)):
            if following.startswith(key):
                yield from _prefix_findings(keys[key][0], keys[following][0], rule)


def _prefix_findings(shorter: _KeyUse, longer: _KeyUse, rule: KeyRule) -> Iterator[Finding]:
    needles = [term.needle for term in exact_terms(rule, shorter.key) or ()]
    finds_both = needles and shorter.record != longer.record and holds(rule.haystack(longer.key), needles)
    # In a translated file an exact key wins.
    if finds_both and shorter.is_cited_by and shorter.record.database.origins is None:
        message = f"the key '{shorter.key}' also begins '{longer.key}', so citing it finds both records"
        yield Finding(KEY_PREFIX, shorter.span, message, (Note(longer.span, "the longer key"),))
