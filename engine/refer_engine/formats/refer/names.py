"""A name as refer's one line."""

from functools import lru_cache

from refer_engine.database.names import split_name
from refer_engine.formats.markup.troff import TIE, from_plain, plain_of
from refer_engine.formats.model.people import (
    OTHERS,
    SUFFIX,
    Person,
    inverted_person,
    is_et_al,
    is_initials,
    is_particle,
    organization,
    person_named,
    without_suffix,
)
from refer_engine.text.patterns import late_pattern

_USUAL_NAME = late_pattern(r"((?:[A-Z][a-z.]*+ )++)(?![JS]n?r$|Inc$|Ltd$|Others$)([A-Z][a-z]++)")
_ET_AL_AT_END = late_pattern(r",? (?:et\.? al\.?|and others)$")
_TITLE = late_pattern(r"Esq\.?|Ph\.?D\.?|M\.?D\.?|S\.J\.|[A-Z]{3,4}|[IVX]{2,}|Junior|Senior|Filho")
_CAPITAL_PARTICLES = ("Van ", "Von ", "De ", "Di ", "Da ", "Du ", "Del ", "Della ", "La ", "Le ", "Ten ")


def people_of(lines: list[str]) -> list[Person]:
    """Read the %A, %E or %? fields of a record."""
    people = [person_of(line) for line in lines]
    if lines[-1].endswith(("al.", "al", "others")) and (et_al := _ET_AL_AT_END.search(lines[-1])):
        people[-1:] = [person_of(lines[-1][: et_al.start()]), OTHERS]
    return [person for person in people if person.family or person.literal]


def person_of(troff: str) -> Person:
    if usual := _USUAL_NAME.fullmatch(troff):
        return Person(usual[2], usual[1].rstrip())
    return _unusual_person(troff)


@lru_cache(maxsize=2**14)
def _unusual_person(troff: str) -> Person:
    if is_et_al(plain_of(troff).replace(TIE, " ")):
        return OTHERS
    if "," not in troff:
        name, suffix = without_suffix(troff)
        troff = f"{name}, {suffix}" if suffix else troff
    given, surname, after_comma = (plain_of(part).replace(TIE, " ").strip() for part in split_name(troff))
    after = after_comma[1:].strip()
    if not surname:
        return organization(f"{given} {after}".strip())
    if " " not in troff and " " in surname and not is_particle(after) and not is_particle(surname):
        return organization(plain_of(troff).replace(TIE, " "))
    if after and _is_inverted(given, after):
        return inverted_person(f"{given} {surname}, {after}")
    return person_named(given, surname, after)


def _is_inverted(given: str, after_comma: str) -> bool:
    """Whether the given names follow the comma, as in `Van Dorp, K.`; refer takes that for a suffix."""
    if SUFFIX.fullmatch(after_comma):
        return False
    if all(map(is_particle, given.split())):
        return True
    if f"{given} ".startswith(_CAPITAL_PARTICLES):
        return True
    if (
        "." in given
        or _TITLE.fullmatch(after_comma.split()[-1])
        or after_comma[0] == "("
        or is_particle(after_comma)
    ):
        return False
    # Two whole names are two people on one line, which no reading puts right.
    return " " not in after_comma or is_initials(after_comma.split()[-1])


def refer_name(person: Person) -> str:
    """refer takes the last word for the surname, so the words of one are tied together."""
    name = f"{person.given_names.replace(TIE, ' ')} {TIE.join(person.surname.split())}".strip()
    return from_plain(f"{name}, {person.suffix}" if person.suffix else name)


def name_line(person: Person) -> tuple[str, bool]:
    """The line for a name, and whether reading it gives each part back."""
    name = f"{person.given} {person.family}"
    if person.is_simple and " " not in person.family and _USUAL_NAME.fullmatch(name):
        return name, True
    name = refer_name(person)
    return name, people_of([name]) == [person]
