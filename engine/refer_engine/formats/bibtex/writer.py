"""Records as BibTeX entries."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import quote

from refer_engine.database.dates import MONTHS
from refer_engine.formats.bibtex.capitals import Capitals
from refer_engine.formats.bibtex.journals import journal_macro
from refer_engine.formats.bibtex.to_tex import plain_to_tex, to_tex
from refer_engine.formats.markup.troff import TIE, plain_of
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.keys import Keys
from refer_engine.formats.model.people import Person, is_particle, split_family, split_given

_USUAL_NAME = re.compile("(?:(?!And )[A-Z][a-z.]*+ )++(?!And$)[A-Z][a-z]++")


class BibtexOptions(NamedTuple):
    """The defaults lose nothing on the way back. `authors` and `letters` shape the keys that are made up."""

    keep_keys: bool = True
    authors: int = 3
    letters: int = 3
    journal_macros: bool = False
    proper_names: tuple[str, ...] = ()


def bibtex_entries(references: list[Item], style: BibtexOptions) -> Iterator[str]:
    keys = Keys(references if style.keep_keys else None, style.authors, style.letters)
    capitals = Capitals(style.proper_names)
    for reference in references:
        key = keys.assign(reference)
        lines = [
            f"  {name} = {value}" for name, value in _fields(reference, style, capitals) if value != "{}"
        ]
        is_masters = reference.kind == "phdthesis" and reference.values.get("R", "").startswith("Master")
        yield f"@{'mastersthesis' if is_masters else reference.kind}{{{key},\n" + ",\n".join(lines) + "\n}\n"


def _fields(reference: Item, style: BibtexOptions, capitals: Capitals) -> Iterator[tuple[str, str]]:
    for name, people in (("author", reference.authors), ("editor", reference.editors)):
        yield name, "{" + " and ".join(map(_name, people)) + "}"
    for field, name, troff in reference.named_values("bibtex"):
        if name == "journal" and style.journal_macros and (macro := journal_macro(plain_of(troff))):
            yield name, macro
            continue
        if field in ("U", "doi"):
            # Styles set these verbatim, where only a brace or a command could break out.
            tex = re.sub(r"[{}\\^\0-\x1f]", lambda unsafe: quote(unsafe[0]), plain_of(troff))
        elif field == "P":
            tex = re.sub(r"(?<=\w)-(?=\w)", "--", to_tex(troff))
        else:
            tex = to_tex(troff, capitals if name in ("title", "booktitle") else None)
        if name == "reportnumber" and reference.values.get("N", troff) == troff:
            # Styles know only "number". One that repeats this field is read back as no issue number.
            yield "issue" if "N" in reference.values else "number", f"{{{tex}}}"
        yield name, f"{{{tex}}}"
    date = reference.date
    yield "month", MONTHS[date.month - 1][:3].lower() if date.month else f"{{{plain_to_tex(date.season)}}}"
    yield "day", f"{{{date.day or ''}}}"
    yield "year", f"{{{plain_to_tex(date.year)}}}"


def _words(text: str) -> list[str]:
    """A comma, an equals sign or the word "and" would divide the name."""
    words = map(plain_to_tex, text.split())
    return [
        f"{{{word}}}" if word.lower() == "and" else re.sub("(?<!\\\\)[,=]", r"{\g<0>}", word)
        for word in words
    ]


def _name(person: Person) -> str:
    if (
        _USUAL_NAME.fullmatch(usual := f"{person.given} {person.family}")
        and not person.suffix
        and " " not in person.family
    ):
        return usual
    if person.is_organization:
        return "{" + plain_to_tex(person.family.replace(TIE, " ")) + "}"
    first, loose = split_given(person.given)
    tied, last = split_family(person.family)
    surname = "~".join(_words(person.family))
    if not tied and not loose and " " in last and first and not person.suffix:
        return " ".join([*_words(first), f"{{{surname}}}"])
    # In "First von Last", a word in lower case would end the given names.
    if person.suffix or any(map(is_particle, first.split())) or (loose and (tied or is_particle(last))):
        middle = [" ".join(_words(person.suffix))] if person.suffix else []
        if loose and not tied and not is_particle(last):
            return ", ".join([" ".join([*_words(loose), surname]), *middle, " ".join(_words(first)) or "{}"])
        return ", ".join([surname, *middle, " ".join(_words(person.given)) or "{}"])
    return " ".join([*_words(person.given), surname])
