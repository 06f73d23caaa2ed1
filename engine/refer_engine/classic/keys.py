"""mkey's rule: which words of an item are its keys."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.classic.items import SavedFile
from refer_engine.database.records import Layout
from refer_engine.search.common import COMMON_WORDS_FILE, common_words
from refer_engine.search.matching import AttRule, is_key_number
from refer_engine.search.words import searchable, unicode_words
from refer_engine.text.files import read_source
from refer_engine.text.source import InputError

KEY_LENGTH = 6
_MARKS = frozenset(".%,!#$&'();+:*")


class KeyOptions(NamedTuple):
    common: frozenset[str]
    ignored: str = AttRule().ignored
    shortest: int = 3
    most: int | None = None

    def keys(self, record: str) -> list[str]:
        """The keys of one paragraph, in order and with repeats."""
        text = searchable(record, self.ignored, dots=True)
        common, shortest = self.common, self.shortest
        words = unicode_words(text).split() if shortest > 2 else _unabbreviated_words(text)
        return [
            word[:KEY_LENGTH]
            for word in words
            if len(word) >= shortest and word not in common and (not word[0].isdigit() or is_key_number(word))
        ]


def default_options() -> KeyOptions:
    return KeyOptions(common_words())


def _unabbreviated_words(text: str) -> Iterator[str]:
    """The words, less the short ones that the punctuation around them shows to be initials or code."""
    from unicodedata import normalize

    text = normalize("NFC", text.lower())
    for word in re.finditer("[^ ]+", unicode_words(text)):
        start, end = word.span()
        if end - start > 2 or not (text[end : end + 1] == "." or text[start - 1 : start] in _MARKS):
            yield word[0]


def read_common_words(path: str | None, count: int) -> frozenset[str]:
    """The first `count` lines of a list, or of ours. A list that does not exist is empty."""
    if path is not None and not os.path.exists(path):
        return frozenset()
    lines = read_source(path or COMMON_WORDS_FILE, streams=True).text.split("\n")[:count]
    return frozenset(unicode_words(line).strip() for line in lines)


def keyed_items(
    file: SavedFile, name: str, layout: Layout, options: KeyOptions, *, whole: bool = False
) -> Iterator[tuple[str, list[str]]]:
    """The tag and keys of each item that has keys. `name` is what the tags call the file."""
    if "\t" in name or "\n" in name:
        raise InputError(repr(name), "a tag cannot hold a file name with a tab or a line break")
    if whole:
        keys: list[str] = []
        for _offset, _length, text in file.records(layout):
            keys += options.keys(text)
            if options.most is not None and len(keys) >= options.most:
                break
        if keys := keys[: options.most]:
            yield name, keys
        return
    for offset, length, text in file.records(layout):
        if keys := options.keys(text)[: options.most]:
            yield f"{name}:{offset},{length}", keys


def key_line(tag: str, keys: list[str]) -> bytes:
    return os.fsencode(tag) + f"\t{' '.join(keys)}\n".encode()
