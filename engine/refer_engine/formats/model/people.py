"""A name in the parts that CSL keeps apart, and as the formats that put the surname first write it."""

from typing import NamedTuple

from refer_engine.formats.markup.troff import TIE
from refer_engine.text.patterns import late_pattern

SUFFIX = late_pattern(r"(?:[JS]n?r|I{2,3}|IV|\d(?:nd|rd|th)|[Ee]ds?|Inc|Ltd)\.?")
_ET_AL = late_pattern(r"(?i)(?:and )?others|et\.? ?al(?:\.|ii)?")
# Such a name has no particle or suffix to look for.
_USUAL_INVERTED = late_pattern(
    r"([A-Z][a-z]++), ((?![JS]n?r\b|Eds?\b|Inc\b|Ltd\b)[A-Z][a-z.]*+(?: [A-Z]\.?)*+)"
)
_INITIALS = late_pattern(r"(?:[^\W\d_]\.?-?){1,3}")
_ORGANIZATION = late_pattern(
    r"\b(?:Academy|Agency|Association|Collaboration|Commission|Committee|Consortium|Corporation|Council"
    r"|Department|Foundation|Group|Institute|Investigators|Ministry|Organi[sz]ation|Society|University)\b"
)


class Person(NamedTuple):
    """Plain text. An organization has only `literal`.

    A dropping particle is left out when the surname stands alone, as in Beethoven; van Gogh keeps his.
    """

    family: str = ""
    given: str = ""
    suffix: str = ""
    dropping_particle: str = ""
    non_dropping_particle: str = ""
    literal: str = ""
    comma_suffix: bool = False
    static_ordering: bool = False

    @property
    def is_simple(self) -> bool:
        """Whether it has no parts but `family` and `given`."""
        return not (
            self.suffix
            or self.dropping_particle
            or self.non_dropping_particle
            or self.literal
            or self.comma_suffix
            or self.static_ordering
        )

    @property
    def given_names(self) -> str:
        """All that comes before the surname."""
        return f"{self.given} {self.dropping_particle}".strip() if self.dropping_particle else self.given

    @property
    def surname(self) -> str:
        particle = self.non_dropping_particle
        if not particle:
            return self.literal or self.family
        if particle.endswith(("'", "’", "-")):
            return particle + self.family
        return f"{particle} {self.family}".strip()


# What stands for the authors that are not named. BibTeX and pandoc both print it as "et al."
OTHERS = Person(literal="others")


def organization(name: str) -> Person:
    return Person(literal=name)


def is_particle(word: str) -> bool:
    return word[:1].islower() and word != "and"


def is_et_al(name: str) -> bool:
    return _ET_AL.fullmatch(name) is not None


def is_initials(text: str) -> bool:
    return text.isupper() and all(map(_INITIALS.fullmatch, text.split()))


def person_named(given_names: str, surname: str, suffix: str = "") -> Person:
    """Words in lower case at the end of the given names, or the start of the surname, are particles."""
    given, family = given_names.split(), surname.split()
    if not family:
        given, family = [], given
    end = len(given)
    while end and is_particle(given[end - 1]):
        end -= 1
    # With nothing before them they are given names, as in bell hooks.
    end = end or len(given)
    start = 0
    while start < len(family) - 1 and is_particle(family[start]):
        start += 1
    return Person(
        family=" ".join(family[start:]),
        given=" ".join(given[:end]),
        suffix=suffix,
        dropping_particle=" ".join(given[end:]),
        non_dropping_particle=" ".join(family[:start]),
    )


def inverted_person(name: str) -> Person:
    """Read `Family, Given, Suffix`. RIS and EndNote mark an organization by a comma at its end."""
    if usual := _USUAL_INVERTED.fullmatch(name):
        return Person(usual[1], usual[2])
    name = name.strip()
    if is_et_al(name.removesuffix(",")):
        return OTHERS
    if name.endswith(","):
        return organization(name[:-1].replace(",,", ",").strip())
    if "," not in name:
        return _person_without_comma(name)
    family, _, rest = name.partition(",")
    given, _, suffix = rest.partition(",")
    given, suffix = given.strip(), suffix.strip()
    if given.rstrip(".") in ("Inc", "Ltd", "LLC"):
        return organization(name)
    if SUFFIX.fullmatch(given) and not SUFFIX.fullmatch(suffix) and given != "Ed":
        if not suffix and " " in family:
            return _person_without_comma(f"{family} {given}")
        given, suffix = suffix, given
    elif not suffix:
        given, suffix = without_suffix(given)
    # Beside a surname in capitals, BO may be a whole name.
    if len(given) > 1 and not family.isupper():
        given = spaced_initials(given)
    return person_named(given, family, suffix)


def without_suffix(name: str) -> tuple[str, str]:
    """`Ann Quill` and `Jr.` from a name that has no comma between them. Ed is a given name too."""
    rest, _, last = name.rpartition(" ")
    if rest and SUFFIX.fullmatch(last) and not last.lower().startswith("ed"):
        return rest, last
    return name, ""


def _person_without_comma(name: str) -> Person:
    """`Ann Quill`; or `Quill A B` and `Quill AB`, as medical indexes write."""
    rest, suffix = without_suffix(name)
    if _ORGANIZATION.search(name) or suffix.startswith(("Inc", "Ltd")):
        return organization(name)
    words = rest.split(" ")
    end = len(words)
    while end > 1 and is_initials(words[end - 1]):
        end -= 1
    if end < len(words) and not words[0].endswith(".") and len(words[0]) > 1:
        return person_named(spaced_initials(" ".join(words[end:])), " ".join(words[:end]), suffix)
    return person_named(" ".join(words[:-1]), words[-1], suffix)


def spaced_initials(given: str) -> str:
    """`A. B.` for `AB` or `A B`, which would be abbreviated and printed as if it were a word."""
    letters = given.replace(" ", "")
    if letters.isalpha() and is_initials(given):
        return " ".join(f"{letter}." for letter in letters)
    return given


def inverted_name(person: Person) -> str:
    if person.literal:
        return person.literal + ","
    if person.suffix:
        return f"{person.surname}, {person.given_names}, {person.suffix}"
    if person.given_names:
        return f"{person.surname}, {person.given_names}"
    return person.surname.replace(" ", TIE)
