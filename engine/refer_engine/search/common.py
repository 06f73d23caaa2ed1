"""The common words that the AT&T tools and indxbib leave out of an index."""

import os
from functools import cache

COMMON_WORDS_FILE = os.path.join(os.path.dirname(os.path.abspath(__file__)), "common-words.txt")


@cache
def common_words() -> frozenset[str]:
    with open(COMMON_WORDS_FILE, encoding="ascii") as file:
        return frozenset(file.read().split())
