"""BibTeX's lists of names, read and written."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from refer_engine.formats.bibtex.from_tex import tex_plain
from refer_engine.formats.bibtex.to_tex import plain_to_tex
from refer_engine.formats.markup.html import without_entities
from refer_engine.formats.markup.troff import TIE
from refer_engine.formats.model.people import (
    OTHERS,
    SUFFIX,
    Person,
    is_et_al,
    is_particle,
    organization,
    person_named,
)

_AND_OR_BRACE = re.compile(r"(?i)(?<=\s)and(?=\s)|(?<!\\)[{}]")
_AND = re.compile(r"(?i)\sand(?=\s)")
# "Knuth, Donald E." and "Donald E. Knuth" have no particle, suffix or TeX to look for.
_WORD = r"(?![JS]r\b|II|IV|Others)[A-Z][A-Za-z.-]*+"
_USUAL_NAME = re.compile(rf"({_WORD}), ({_WORD}(?: {_WORD})*)|({_WORD}(?: {_WORD})*) ({_WORD})")
_PLAINLY_WRITTEN = re.compile("(?:(?!And )[A-Z][a-z.]*+ )++(?!And$)[A-Z][a-z]++")
# BibTeX would end the word inside Fran\c cois, and misjudge the case of \v{S}imon.
_BARE_ACCENT = re.compile(r"\\([Hbcdkruv])(?:\s+([A-Za-z])|\{([A-Za-z])\})")
_ET_AL_AT_END = re.compile(r"(?<!and),?[ ~]et[ ~]al\.?$")


def read_people(tex: str, remarks: list[str]) -> list[Person]:
    if tex.endswith(("al.", "al")):
        tex = _ET_AL_AT_END.sub(" and others", tex)
    people = []
    for name in split_at_and(tex.replace(TIE, " ")):
        if name := name.strip():
            person, its_remarks = _person(name)
            people.append(person)
            remarks += its_remarks
    return people


def split_at_and(tex: str) -> Iterator[str]:
    """bibtexparser's own splitting loses an accent that starts a name, as in `and \\v{S}imon`."""
    if "{" not in tex and "}" not in tex:
        yield from _AND.split(tex)
        return
    depth = done = 0
    for mark in _AND_OR_BRACE.finditer(tex):
        if mark[0] == "{":
            depth += 1
        elif mark[0] == "}":
            depth -= 1
        elif depth == 0:
            yield tex[done : mark.start()]
            done = mark.end()
    yield tex[done:]


def _is_enclosed(tex: str) -> bool:
    """Whether one pair of braces holds it all, which is how BibTeX marks an organization."""
    if tex[0] != "{" or tex[-1] != "}":
        return False
    return all(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", tex[:-1])))


@lru_cache(maxsize=2**16)
def _person(tex: str) -> tuple[Person, list[str]]:
    remarks: list[str] = []
    if usual := _USUAL_NAME.fullmatch(tex):
        return Person(usual[1] or usual[4], usual[2] or usual[3]), remarks

    def plain(words: list[str]) -> str:
        return without_entities(tex_plain(" ".join(words), remarks)).replace(TIE, " ").strip()

    if is_et_al(tex.strip("{}").replace("~", " ")):
        return OTHERS, remarks
    if _is_enclosed(tex):
        return organization(plain([tex])), remarks
    if "=" in tex and (named := dict(re.findall(r"\b(given|prefix|family|suffix)\s*=([^,]*)", tex))):
        given, particle, family, suffix = (
            plain([named.get(part, "")]) for part in ("given", "prefix", "family", "suffix")
        )
    else:
        from bibtexparser.middlewares.names import parse_single_name_into_parts

        name, loose_suffix = _without_loose_suffix(tex)
        grouped = _BARE_ACCENT.sub(r"{\\\1{\2\3}}", name) if "\\" in name else name
        parts = parse_single_name_into_parts(grouped, strict=False)
        given, particle, family = plain(parts.first), plain(parts.von), plain(parts.last)
        suffix = plain(parts.jr) or loose_suffix
    if not particle and is_particle(given) and "," not in tex and f"{given.split()[-1]}~" in tex:
        given, particle = "", given
    # A tie makes the particle part of the surname, as \0 does in refer.
    if particle and f"{particle.split()[-1]}~" in tex:
        return person_named(given, f"{particle} {family}", suffix), remarks
    return person_named(f"{given} {particle}", family, suffix), remarks


def _without_loose_suffix(tex: str) -> tuple[str, str]:
    """BibTeX wants `Quill, Jr., Ann`, but people write `Ann Quill Jr.` and `Quill, Ann, Jr.`"""
    name, _, last = tex.rpartition(" ")
    if " " in name and SUFFIX.fullmatch(last) and last[0] in "JSI" and not last.startswith("Inc"):
        return name.removesuffix(","), last
    return tex, ""


def _words(text: str) -> list[str]:
    """A comma, an equals sign or the word "and" would divide the name."""
    words = map(plain_to_tex, text.split())
    return [
        f"{{{word}}}" if word.lower() == "and" else re.sub("(?<!\\\\)[,=]", r"{\g<0>}", word)
        for word in words
    ]


def bibtex_name(person: Person) -> str:
    usual = f"{person.given} {person.family}"
    if person.is_simple and " " not in person.family and _PLAINLY_WRITTEN.fullmatch(usual):
        return usual
    return _unusual_name(person)


@lru_cache(maxsize=2**12)
def _unusual_name(person: Person) -> str:
    if person == OTHERS:
        return "others"
    if person.literal:
        return "{" + plain_to_tex(person.literal.replace(TIE, " ")) + "}"
    # BibTeX goes by the case of each word, whatever the item calls it.
    person = person_named(person.given_names, person.surname, person.suffix)
    given, loose, tied = person.given, person.dropping_particle, person.non_dropping_particle
    if given and all(map(is_particle, given.split())):
        given, loose = "", given
    surname = "~".join(_words(person.surname))
    if not tied and not loose and " " in person.family and given and not person.suffix:
        return " ".join([*_words(given), f"{{{surname}}}"])
    # In "First von Last", a word in lower case would end the given names.
    is_ambiguous = any(map(is_particle, given.split())) or (loose and (tied or is_particle(person.family)))
    if not person.suffix and not is_ambiguous:
        return " ".join([*_words(person.given_names), surname])
    middle = [" ".join(_words(person.suffix))] if person.suffix else []
    if loose and not tied and not is_particle(person.family):
        return ", ".join([" ".join([*_words(loose), surname]), *middle, " ".join(_words(given)) or "{}"])
    return ", ".join([surname, *middle, " ".join(_words(person.given_names)) or "{}"])
