"""Telling a candidate that has a key from one that only has another key of the same hash.

An index does not say which flags mkey had. A word that the default rule leaves out, being short,
common or in a skipped field, therefore counts only if the postings show that such words were kept.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from refer_engine.classic.keys import KeyOptions, default_options
from refer_engine.database.records import ATT_LAYOUT, record_bounds
from refer_engine.index_files.lesk import LeskIndex, Tag

_SAMPLE = 20


class KeyCheck:
    def __init__(self, index: LeskIndex, text_of: Callable[[int], str]) -> None:
        self._index, self._text_of, self._bucket = index, text_of, cache(index.bucket)
        self._usual = usual = default_options()
        self._wider = (
            usual._replace(common=frozenset()),
            usual._replace(shortest=1),
            *(usual._replace(ignored=usual.ignored.replace(field, "")) for field in usual.ignored),
            KeyOptions(frozenset(), ignored="", shortest=1),
        )
        self._is_shown_in_sample = cache(self._sample_shows)

    def count(self, item: int, tag: Tag, words: Sequence[str]) -> int:
        """How many of `words`, whose buckets all hold the item, are its keys."""
        if extent := tag.keys:
            stored = self._index.stored_keys(extent)
            return sum(word in stored for word in words)
        text = self._text_of(item)
        usual = _keys(self._usual, text)
        if all(word in usual for word in words):
            return len(words)
        lowered = text.lower()
        return sum(
            word in usual or ((word in lowered or not word.isascii()) and self._was_kept(word, item, text))
            for word in words
        )

    def _was_kept(self, word: str, item: int, text: str) -> bool:
        options = next((options for options in self._wider if word in _keys(options, text)), None)
        return options is not None and (self._shows(options, item) or self._is_shown_in_sample(options))

    def _shows(self, options: KeyOptions, item: int) -> bool:
        """Whether the item is in a bucket where only a key of this wider rule would have put it."""
        text = self._text_of(item)
        usual, wider = (set(map(self._bucket, _keys(rule, text))) for rule in (self._usual, options))
        return any(_holds(self._index.items(bucket), item) for bucket in wider - usual)

    def _sample_shows(self, options: KeyOptions) -> bool:
        return any(self._shows(options, item) for item in self._first_items())

    def _first_items(self) -> Iterable[int]:
        item = 0
        for _ in range(_SAMPLE):
            if item < len(self._index.tags):
                yield item
                item = self._index.tags.index(b"\n", item) + 1


def _keys(options: KeyOptions, text: str) -> set[str]:
    if "\n\n" not in text[:-1]:
        return set(options.keys(text))
    bounds = record_bounds(text, ATT_LAYOUT)
    return {key for a, b in zip(bounds[::2], bounds[1::2], strict=True) for key in options.keys(text[a:b])}


def _holds(items: Sequence[int], item: int) -> bool:
    place = bisect_left(items, item)
    return place < len(items) and items[place] == item
