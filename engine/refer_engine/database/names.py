"""People's names: their parts, reversed and abbreviated."""

from functools import lru_cache
from typing import NamedTuple

from refer_engine.troff.tokens import ACCENT, HYPHEN, UPPER, Token, split, tokens

_SPACES = (" ", "\\ ")


class Name(NamedTuple):
    """The three parts put together are the name as written: `given` keeps its last space and
    `suffix` its comma."""

    given: str
    surname: str
    suffix: str


@lru_cache(maxsize=4096)
def split_name(name: str) -> Name:
    """GNU's rule: the surname is the last word before the first comma, or the last word."""
    if "\\" not in name and "\n" not in name and not name.endswith(" "):
        head, comma, tail = name.partition(",")
        start = head.rfind(" ") + 1
        return Name(head[:start], head[start:], comma + tail)
    pieces = split(name)
    end = pieces.index(",") if "," in pieces else len(pieces)
    starts = (
        n + 1
        for n in range(min(end, len(pieces) - 1))
        if pieces[n] in (" ", "\n") and pieces[n + 1] not in (" ", "\n")
    )
    start = max(starts, default=0)
    return Name("".join(pieces[:start]), "".join(pieces[start:end]), "".join(pieces[end:]))


def split_att_name(name: str) -> Name:
    """AT&T's rule, with bare parts: a last word is a suffix after a comma, or if it is in parentheses."""
    words = [word for word in name.replace("\n", " ").replace("\t", " ").split(" ") if word]
    suffix = ""
    if len(words) > 1 and (words[-2].endswith(",") or words[-1].startswith("(")):
        suffix = words.pop()
        words[-1] = words[-1].removesuffix(",")
    return Name(" ".join(words[:-1]), words[-1] if words else "", suffix)


def reverse_name(name: str) -> str:
    given, surname, suffix = split_name(name)
    given = given.rstrip(" \n")
    return f"{surname}, {given}{suffix}" if given else surname + suffix


class Periods(NamedTuple):
    """What follows an initial, by what comes next."""

    initial: str = ". "
    surname: str = ". "
    other: str = ". "
    hyphen: str = "."


def abbreviate_name(name: str, periods: Periods) -> str:
    """Given names as initials. Particles such as `von` stay whole."""
    given, surname, suffix = split_name(name)
    found = tokens(given)
    pieces, after_initial, at = [], False, 0
    while at < len(found):
        first = found[at]
        at += 1
        if after_initial:
            if first.text in _SPACES:
                continue
            pieces.append(periods.initial if first.kind == UPPER else periods.other)
        pieces.append(first.text)
        after_initial = first.kind == UPPER
        if after_initial:
            end = next((n for n in range(at, len(found)) if found[n].text in _SPACES), len(found))
            pieces.append(_rest_of_initial(found[at:end], periods))
            at = end + 1
    if after_initial:
        pieces.append(periods.surname)
    return "".join(pieces) + surname + suffix


def _rest_of_initial(word: list[Token], periods: Periods) -> str:
    """What stays of a word after its capital: an accent, `-P` of Jean-Paul, `acD` of MacDougal."""
    pieces, kept, at = [], 0, 0
    while at < len(word):
        each = word[at]
        at += 1
        if each.kind == HYPHEN and at < len(word) and word[at].kind == UPPER:
            pieces.append(periods.hyphen + each.text + word[at].text)
            at += 1
        elif each.kind == UPPER or (at == 1 and each.kind == ACCENT):
            pieces += (skipped.text for skipped in word[kept:at])
            kept = at
    return "".join(pieces)
