"""Name fields that refer would misread."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.database.fields import Field
from refer_engine.rules.records import (
    DIVIDE_NAMES,
    DIVIDE_UNCLEAR_NAMES,
    INVERTED_NAME,
    MAKE_ORGANISATION,
    SEVERAL_NAMES,
    TURN_NAME,
)
from refer_engine.text.findings import Edit, Finding, Fix
from refer_engine.text.source import Span
from refer_engine.troff.escapes import to_unicode

_SUFFIX = re.compile(
    r"\(.*\)|(?i:jn?r|sn?r|esq|eds?|editors?|ph\.?\s?d|m\.?d|et\.? al|\d(nd|rd|th))\.?|II+|I?VI*"
)
# A comma or semicolon after a backslash, or in an accent's string, is part of a letter.
_NOT_ESCAPED = r"(?<!\\\*)(?<!\\\()(?<!\\\[)(?<!\\)"
_COMMA = re.compile(_NOT_ESCAPED + ",")
_JOINER = re.compile(rf",? (?:and|&) | ?{_NOT_ESCAPED}; ?")
_TIE = re.compile(r"\\[ ~0]|\xa0")
_INITIALS = re.compile(r"(?:[^\W\d_]{1,2}\.-?)+|[^\W\d_]")
_PARTICLES = frozenset(
    [
        "af",
        "al",
        "da",
        "das",
        "de",
        "del",
        "della",
        "den",
        "der",
        "di",
        "do",
        "dos",
        "du",
        "el",
        "la",
        "le",
        "ten",
        "ter",
        "van",
        "von",
        "y",
        "zu",
    ]
)
_ORGANISATION = re.compile(
    r"(?i)\b(?:inc|incorporated|ltd|limited|llc|plc|gmbh|corp|corporation|company|co\.|"
    r"organi[sz]ation|association|administration|agency|academy|bureau|cent(?:er|re)|college|commission|"
    r"committee|consortium|council|department|dept|division|federation|foundation|government|group|"
    r"institut[eo]?|institution|international|laborator(?:y|ies)|labs|library|ministry|museum|national|"
    r"nations|office|press|project|school|services?|society|systems|team|union|universit\w+|of|for|the)(?!\w)"
)


class _Parts(NamedTuple):
    """What lies between a name's commas."""

    names: list[str]
    suffixes: list[str]


def _divided(name: str) -> _Parts:
    first, *rest = (part.strip() for part in _COMMA.split(name))
    suffixes = [part for part in rest if _SUFFIX.fullmatch(_TIE.sub(" ", part).strip())]
    return _Parts([first, *(part for part in rest if part and part not in suffixes)], suffixes)


def _is_whole_name(part: str) -> bool:
    """`Ada Byron` is, but not the halves of `van Rossum, Guido J.`"""
    words = part.split()
    return len(words) > 1 and not words[0].islower() and not words[-1].endswith(".") and len(words[-1]) > 1


def _could_name_a_person(text: str) -> bool:
    """Whether it is a few capitalised words, initials and particles, none of which marks an organisation."""
    plain = to_unicode(_TIE.sub(" ", text))
    words = plain.split()
    return 0 < len(words) <= 5 and not _ORGANISATION.search(plain) and all(map(_is_name_word, words))


def _is_name_word(word: str) -> bool:
    if word in _PARTICLES or _INITIALS.fullmatch(word):
        return True
    letters = re.sub(r"[-'’.\u0300-\u036f]", "", word)
    return letters.isalpha() and not letters.islower()


def _is_inverted_person(surname: str, given: str) -> bool:
    # A tie is the writer's way to keep words together, as in `Acme,\ Inc.`; given names need none.
    if _TIE.search(given) and not all(map(_INITIALS.fullmatch, _TIE.sub(" ", given).split()[1:])):
        return False
    if _TIE.match(given) or not (_could_name_a_person(surname) and _could_name_a_person(given)):
        return False
    is_acronym = len(surname) > 1 and surname == "".join(word[0] for word in given.split())
    return not is_acronym


def _people(name: str) -> list[str] | None:
    """Each person in one field, with the given names first; None if its commas mean something else."""
    people = []
    for piece in filter(None, _JOINER.split(name)):
        parts, suffixes = _divided(piece)
        if len(parts) % 2 == 0 and not all(map(_is_whole_name, parts)):
            pairs = list(zip(parts[::2], parts[1::2], strict=True))
            if not all(_is_inverted_person(surname, given) for surname, given in pairs):
                return None
            parts = [f"{given} {surname}" for surname, given in pairs]
        elif len(parts) > 1 and not all(map(_could_name_a_person, parts)):
            return None
        people += [*parts[:-1], ", ".join([parts[-1], *suffixes])]
    return [person for person in people if person]


def turned_round(name: str) -> str | None:
    """`Alan Turing` for `Turing, Alan`; None for anything but one person written that way."""
    if "," not in name or len(_divided(name).names) != 2:
        return None
    people = _people(name)
    return people[0] if people and len(people) == 1 else None


def name_findings(field: Field, span: Span) -> Iterator[Finding]:
    name = field.value
    if field.is_macro or not ("," in name or ";" in name or " and " in name or " & " in name):
        return
    people = _people(name)
    if people is None:
        return
    edit = Edit(span, "\n".join(f"%{field.name} {person}" for person in people))
    # A second line may be anything, such as a field with a mistyped %.
    is_one_line = "\n" not in field.text
    if len(people) > 1:
        are_people = all(" " in each and _could_name_a_person(_divided(each).names[0]) for each in people)
        is_list = len(people) > 2 or _JOINER.search(name) is not None
        is_clear = are_people and is_list and is_one_line
        kind = DIVIDE_NAMES if is_clear else DIVIDE_UNCLEAR_NAMES
        fixes = [Fix(f"Give each person a %{field.name} line", (edit,), kind)]
        if field.name == "A" and not is_clear:
            fixes.append(Fix("It is an organisation: use %Q", (Edit(span, f"%Q {name}"),), MAKE_ORGANISATION))
        message = f"several people on one %{field.name} line are sorted, labelled and abbreviated as one"
        yield Finding(SEVERAL_NAMES, span, message, fixes=tuple(fixes))
    elif is_one_line and (turned := turned_round(name)):
        message = f"refer takes what follows a comma as a suffix like Jr.; write '{turned}'"
        yield Finding(INVERTED_NAME, span, message, fixes=(Fix(f"Write '{turned}'", (edit,), TURN_NAME),))
