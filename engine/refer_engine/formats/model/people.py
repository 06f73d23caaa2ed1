"""A name in the parts that other formats keep apart, and as refer's one line."""

import re
from itertools import takewhile
from typing import NamedTuple

from refer_engine.database.names import split_name
from refer_engine.formats.markup.troff import TIE, from_plain, plain_of

_SUFFIX = re.compile(r"(?:[JS]n?r|I{2,3}|IV|\d(?:nd|rd|th)|[Ee]ds?|Inc|Ltd)\.?")


class Person(NamedTuple):
    """Plain text. A particle is the end of `given`, or the start of `family` if it sorts with that.

    An organization is all `family`.
    """

    given: str
    family: str
    suffix: str = ""
    is_organization: bool = False


def organization(name: str) -> Person:
    return Person("", name, is_organization=True)


def is_particle(word: str) -> bool:
    return word[:1].islower()


def split_given(given: str) -> tuple[str, str]:
    """The given names proper, and the particles after them."""
    words = given.split()
    end = len(words) - sum(1 for _ in takewhile(is_particle, reversed(words)))
    return " ".join(words[:end]), " ".join(words[end:])


def split_family(family: str) -> tuple[str, str]:
    """The particles, and the surname proper."""
    words = family.split()
    start = sum(1 for _ in takewhile(is_particle, words[:-1]))
    return " ".join(words[:start]), " ".join(words[start:])


def person_of(troff: str) -> Person:
    """Read a %A or %E."""
    given, family, suffix = (plain_of(part).replace(TIE, " ").strip() for part in split_name(troff))
    after = suffix[1:].strip()
    if not family:
        return organization(f"{given} {after}".strip())
    if " " not in troff and " " in family and not after[:1].islower() and not split_family(family)[0]:
        return organization(plain_of(troff).replace(TIE, " "))
    if after and not _SUFFIX.fullmatch(after) and not split_given(given)[0]:
        return inverted_person(f"{given} {family}, {after}")
    return Person(given, family, after)


def inverted_person(name: str) -> Person:
    """Read `Family, Given, Suffix`. RIS and EndNote mark an organization by a comma at its end."""
    name = name.strip()
    if name.endswith(","):
        return organization(name[:-1].replace(",,", ","))
    if "," not in name:
        given, _, family = name.rpartition(" ")
        return Person(given, family)
    family, given, suffix = (part.strip() for part in [*name.split(",", 2), ""][:3])
    if _SUFFIX.fullmatch(given) and not _SUFFIX.fullmatch(suffix):
        given, suffix = suffix, given
    return Person(given, family, suffix)


def inverted_name(person: Person) -> str:
    if person.is_organization:
        return person.family + ","
    if person.suffix:
        return f"{person.family}, {person.given}, {person.suffix}"
    return f"{person.family}, {person.given}" if person.given else person.family.replace(" ", TIE)


def refer_name(person: Person) -> str:
    """refer takes the last word for the surname, so the words of one are tied together."""
    name = f"{person.given.replace(TIE, ' ')} {TIE.join(person.family.split())}".strip()
    return from_plain(f"{name}, {person.suffix}" if person.suffix else name)
