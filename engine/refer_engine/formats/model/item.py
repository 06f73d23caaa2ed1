"""A publication as other formats describe it, to and from the text of a record."""

import re
from dataclasses import dataclass

from refer_engine.database.fields import Fields
from refer_engine.formats.markup.troff import from_plain, plain_of
from refer_engine.formats.model.dates import Date, date_text, parse_date
from refer_engine.formats.model.mapping import CUMULATIVE, MAPPED, kind_of, places, type_name
from refer_engine.formats.model.people import Person, organization, person_of, refer_name

_KEY = re.compile(r"[\w.:;/+@*!?&'()\[\]-]+")
_DOI_PREFIX = re.compile(r"(?i)^(?:doi:\s*|https?://(?:dx\.)?doi\.org/)")
_DOI_AT_END = re.compile(r"(?:^|,? )doi:(10\.\S+)$")
_ISSN = re.compile(r"\d{4}-?\d{3}[\dXx](?![\d-])")
_RANGE = re.compile(r"(?<=\w) ?[-–—]+ ?(?=\w)")


@dataclass(slots=True)
class Item:
    """`values` holds troff text under the names that mapping.py has rows for; the rest is plain text."""

    kind: str
    key: str
    authors: list[Person]
    editors: list[Person]
    date: Date
    values: dict[str, str]

    def named_values(self, format: str) -> list[tuple[str, str, str]]:
        """Each value, after its field and the name that the format has for that."""
        is_serial = "@" in self.values and _ISSN.match(self.values["@"]) is not None
        return [
            (field, names[-1 if field == "@" and is_serial else 0], self.values[field])
            for field, names in places(format, self.kind, "J" in self.values).items()
            if field in self.values
        ]


def reference_of(fields: Fields) -> Item:
    repeated: dict[str, list[str]] = {}
    values = {}
    for field in fields:
        if field.name in MAPPED and (value := field.value):
            if field.name in CUMULATIVE:
                repeated.setdefault(field.name, []).append(value)
            else:
                values[field.name] = value
    authors, editors = ([person_of(name) for name in repeated.pop(role, ())] for role in "AE")
    authors += (organization(plain_of(name)) for name in repeated.pop("Q", ()))
    key = _take_key(repeated.get("K", []))
    values |= {name: " ".join(parts) for name, parts in repeated.items() if parts}
    _take_links(values)
    if "P" in values:
        values["P"] = from_plain(_RANGE.sub("-", plain_of(values["P"])))
    date = parse_date(plain_of(values.pop("D", "")))
    named = ([person for person in people if person.family] for people in (authors, editors))
    return Item(kind_of(fields), key, next(named), next(named), date, values)


def _take_key(keywords: list[str]) -> str:
    """A last %K of one word is the key."""
    if not keywords or not _KEY.fullmatch(key := plain_of(keywords[-1])):
        return ""
    del keywords[-1]
    return key


def label_as_key(reference: Item) -> str:
    label = plain_of(reference.values.get("L", ""))
    return label if _KEY.fullmatch(label) else ""


def _take_links(values: dict[str, str]) -> None:
    """The inverse of `_printed_note`."""
    note = values.pop("O", "")
    if "U" in values and f" {note}".endswith(" " + values["U"]):
        note = note.removesuffix(values["U"]).rstrip().removesuffix(",")
    if doi := _DOI_AT_END.search(note):
        values["doi"], note = doi[1], note[: doi.start()]
    if note:
        values["O"] = note


def joined(parts: list[str]) -> str:
    """Phrases as one, with a comma after each that lacks a stop."""
    parts = [part for part in parts if part]
    return " ".join([*(part + "," * (part[-1] not in ".,;:!?") for part in parts[:-1]), *parts[-1:]])


def _printed_note(values: dict[str, str]) -> str:
    """The common macro packages print %O, but neither %U nor any field for a DOI or an edition."""
    note, url, edition = values.get("O", ""), values.get("U", ""), values.get("edition", "")
    if edition and not re.search(r"(?i)\b(ed|edn|edition)\b", edition):
        edition = f"edition {edition}" if edition.isdigit() else f"{edition} edition"
    doi = _DOI_PREFIX.sub("", values["doi"]) if "doi" in values else ""
    is_printed = url in note or (doi and _DOI_PREFIX.sub("", url) == doi)
    return joined([edition, note, f"doi:{doi}" * (doi not in note), "" if is_printed else url])


def _report(kind: str, values: dict[str, str]) -> str:
    """refer knows a report by its %R, and prints no %N in one."""
    if kind == "phdthesis":
        return values.get("R", "Thesis")
    number = values.get("R") or values.pop("N", "")
    return f"{values.get('genre', '')} {number}".strip() or "Technical report"


def record_text(reference: Item, *, with_kind: bool) -> str:
    """The lines of a record. `with_kind` adds a %0, for a record on its way to another format."""
    values, authors = dict(reference.values), reference.authors
    if len(authors) == 1 and authors[0].is_organization:
        lines = [f"%Q {name}"] if (name := from_plain(authors[0].family)) else []
    else:
        lines = [f"%A {name}" for name in map(refer_name, authors) if name]
    lines += (f"%E {name}" for name in map(refer_name, reference.editors) if name)
    if reference.kind in ("techreport", "phdthesis"):
        values["R"] = _report(reference.kind, values)
    if "P" in values:
        values["P"] = _RANGE.sub("-", values["P"])
    values["D"], values["O"] = from_plain(date_text(reference.date)), _printed_note(values)
    for name in "JB" if values.keys() & "JBR" else "T":
        # The macros set these in italics and return with \fP, which must still find roman there.
        if "\\f" in values.get(name, ""):
            values[name] += "\\f[R]\\f[P]"
    lines += (f"%{name} {values[name]}" for name in "TJBSVNRPICDOU@LXK" if values.get(name))
    # Keywords and key are both searched, and the last %K is the one that labels and completion use.
    if (key := from_plain(reference.key)) and key != values.get("K"):
        lines.append(f"%K {key}")
    if with_kind and reference.kind and lines:
        lines.append(f"%0 {type_name('endnote', reference.kind)}")
    return "\n".join(lines)
