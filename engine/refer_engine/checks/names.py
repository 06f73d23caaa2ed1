"""Name fields that refer would misread."""

import re
from collections.abc import Iterator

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

_SUFFIX = re.compile(
    r"\(.*\)|(?i:jn?r|sn?r|esq|eds?|editors?|ph\.?\s?d|m\.?d|inc|ltd|co|et\.? al|\d(nd|rd|th))\.?|II+|I?VI*"
)
_JOINER = re.compile(r",? (?:and|&) | ?; ?")


def _divided(name: str) -> tuple[list[str], list[str]]:
    """The parts between commas that are no suffix, and those that are. An accent string is no comma."""
    first, *rest = (part.strip() for part in re.split(r"(?<!\\\*)(?<!\\\()(?<!\\\[)(?<!\\),", name))
    suffixes = [part for part in rest if _SUFFIX.fullmatch(part)]
    return [first, *(part for part in rest if part and part not in suffixes)], suffixes


def _is_whole_name(part: str) -> bool:
    """`Ada Byron` is, but not the halves of `van Rossum, Guido J.`"""
    words = part.split()
    return len(words) > 1 and not words[0].islower() and not words[-1].endswith(".") and len(words[-1]) > 1


def _people(name: str) -> list[str]:
    """Each person in one field, with the given names first."""
    people = []
    for piece in filter(None, _JOINER.split(name)):
        parts, suffixes = _divided(piece)
        if len(parts) % 2 == 0 and not all(map(_is_whole_name, parts)):
            parts = [
                f"{given} {surname}".strip() for surname, given in zip(parts[::2], parts[1::2], strict=True)
            ]
        people += [*parts[:-1], ", ".join([parts[-1], *suffixes])]
    return [person for person in people if person]


def name_findings(field: Field, span: Span, can_edit: bool) -> Iterator[Finding]:
    name = field.value
    if field.is_macro or not ("," in name or ";" in name or " and " in name or " & " in name):
        return
    people = _people(re.sub(r"(\\\*?);", "\\1\0", name))
    people = [person.replace("\0", ";") for person in people]
    edit = Edit(span, "\n".join(f"%{field.name} {person}" for person in people))
    if len(people) > 1:
        is_clear = all(" " in person for person in people) and (bool(_JOINER.search(name)) or len(people) > 2)
        fixes = [
            Fix(
                f"Give each person a %{field.name} line",
                (edit,),
                DIVIDE_NAMES if is_clear else DIVIDE_UNCLEAR_NAMES,
            )
        ]
        if field.name == "A" and not is_clear:
            fixes.append(Fix("It is an organisation: use %Q", (Edit(span, f"%Q {name}"),), MAKE_ORGANISATION))
        message = f"several people on one %{field.name} line are sorted, labelled and abbreviated as one"
        yield Finding(SEVERAL_NAMES, span, message, (), tuple(fixes) * can_edit)
    elif people and len(_divided(name)[0]) == 2:
        message = f"refer takes what follows a comma as a suffix like Jr.; write '{people[0]}'"
        yield Finding(
            INVERTED_NAME, span, message, (), (Fix(f"Write '{people[0]}'", (edit,), TURN_NAME),) * can_edit
        )
