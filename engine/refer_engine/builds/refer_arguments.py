"""Telling refer's options from its files, for any refer and with some words unknown."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from refer_engine.builds.flow import ReferOption
from refer_engine.builds.values import Text, Unknown

# GNU's flags that take no value, and so may come before another in one word.
_SWITCHES = "-[benvCPRS]*"
_LONG_WITH_VALUE = ("--dialect", "--encoding", "--style", "--language")


class DividedArguments(NamedTuple):
    """`doubts` stand where any option may be."""

    options: tuple[ReferOption, ...]
    operands: tuple[Text, ...]
    doubts: tuple[Unknown, ...]


def split_arguments(words: Sequence[Text], is_file: Callable[[str], bool]) -> DividedArguments:
    options: list[ReferOption] = []
    doubts: list[Unknown] = []
    rest = list(words)
    while rest and _may_be_option(rest):
        word = rest.pop(0)
        if word.known == "--":
            break
        if database := re.match(_SWITCHES + "p", word.start):
            attached = word.without_start(database.end())
            options.append(ReferOption(database[0], rest.pop(0) if rest and not attached else attached))
        elif word.known is None:
            doubts += word.unknowns
        elif rest and _takes_next(word.start, rest, is_file):
            options.append(ReferOption(word.start, rest.pop(0)))
        else:
            options.append(ReferOption(word.start))
    return DividedArguments(tuple(options), tuple(rest), tuple(doubts))


def _may_be_option(words: list[Text]) -> bool:
    word = words[0]
    if word.known is None and not word.start:
        # With a known ending, as in "$name.ms", it is a file.
        return not word.end
    return word.start.startswith("-") and word.known != "-"


def _takes_next(flags: str, following: list[Text], is_file: Callable[[str], bool]) -> bool:
    word = following[0].known
    if word is None or word.startswith("-"):
        return False
    if flags in _LONG_WITH_VALUE or (re.fullmatch(_SWITCHES + "[ft]", flags) and word.isdigit()):
        return True
    if not re.fullmatch(_SWITCHES + "[^-benvCPRS]", flags) or is_file(word):
        return False
    # Other refers have other flags. What is no file and does not look like one is a flag's value.
    option_follows = len(following) > 1 and following[1].start.startswith("-")
    return option_follows or not re.search(r"/|\.[a-z]", word)
