"""BibTeX and BibLaTeX entries as records."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from bibtexparser.middlewares.names import parse_single_name_into_parts

from refer_engine.formats.bibtex.entries import Entry, entries
from refer_engine.formats.bibtex.from_tex import has_markup, tex_plain, tex_runs, verbatim, without_braces
from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.markup.troff import TIE, from_plain, from_runs
from refer_engine.formats.model.dates import Date, date_in, date_range, parse_date
from refer_engine.formats.model.item import Item, joined
from refer_engine.formats.model.mapping import kind_named
from refer_engine.formats.model.people import Person, is_particle, organization

_LINKS = ("crossref", "xdata")
# These describe the parent alone.
_NOT_INHERITED = (*_LINKS, "title", "subtitle", "key", "doi", "url", "abstract", "annote", "keywords")
_MOST_PARENTS = 16
_THESES = {"phdthesis": "PhD thesis", "mastersthesis": "Master's thesis"}
# BibLaTeX's words for a type, which its styles translate.
_GENRES = _THESES | {
    "mathesis": "Master's thesis",
    "techreport": "Technical report",
    "resreport": "Research report",
}
_AND_OR_BRACE = re.compile(r"(?i)(?<=\s)and(?=\s)|(?<!\\)[{}]")
# "Knuth, Donald E." and "Donald E. Knuth" have no particle, suffix or TeX to look for.
_USUAL_NAME = re.compile(r"({0}), ({0}(?: {0})*)|({0}(?: {0})*) ({0})".format("[A-Z][A-Za-z.-]*+"))
_USUAL_PAGES = re.compile("([0-9]+)--([0-9]+)")
# BibTeX would end the word inside Fran\c cois, and misjudge the case of \v{S}imon.
_BARE_ACCENT = re.compile(r"\\([Hbcdkruv])(?:\s+([A-Za-z])|\{([A-Za-z])\})")


def read_bibtex(collector: RecordCollector) -> None:
    has_links = re.search(r"(?i)(?:crossref|xdata)\s*=", collector.text) is not None
    parents: dict[str, Entry] = {}
    children = []
    for entry in entries(collector):
        if has_links:
            parents.setdefault(entry.key.lower(), entry)
        if entry.type == "xdata":
            continue
        if "crossref" in entry.fields or "xdata" in entry.fields:
            children.append(entry)
        else:
            _add(collector, entry, dict(entry.fields))
    for entry in children:
        _add(collector, entry, _with_inherited(collector, entry, parents))


def _links(entry: Entry) -> list[str]:
    return [key for link in _LINKS for key in entry.fields.get(link, "").replace(",", " ").split()]


def _with_inherited(collector: RecordCollector, entry: Entry, parents: dict[str, Entry]) -> dict[str, str]:
    fields = {name: value for name, value in entry.fields.items() if name not in _LINKS}
    waiting = _links(entry)
    for _ in range(_MOST_PARENTS):
        if not waiting:
            break
        key = waiting.pop(0)
        if (parent := parents.get(key.lower())) is None:
            collector.remarks.add(entry.start, f"refers to {key[:60]}, which is not in this file")
            continue
        waiting += _links(parent)[:_MOST_PARENTS]
        withheld: tuple[str, ...] = _LINKS if parent.type == "xdata" else _NOT_INHERITED
        withheld += ("date", "year") if "date" in fields or "year" in fields else ()
        fields = {name: value for name, value in parent.fields.items() if name not in withheld} | fields
        if "title" in parent.fields and parent.type != "xdata":
            whole = "journal" if entry.type == "article" else "booktitle"
            fields.setdefault(whole if "title" in fields else "title", parent.fields["title"])
    return fields


def _add(collector: RecordCollector, entry: Entry, fields: dict[str, str]) -> None:
    unknown: list[str] = []

    def to_troff(field: str, tex: str) -> str:
        if tex.isalnum() and tex.isascii():
            return tex
        if field == "P" and (pages := _USUAL_PAGES.fullmatch(tex)):
            return f"{pages[1]}-{pages[2]}"
        if field in ("U", "doi"):
            return from_plain(verbatim(tex))
        return from_runs(tex_runs(tex, unknown)) if has_markup(tex) else from_plain(without_braces(tex))

    kind = kind_named("bibtex", entry.type)
    authors, editors = _people(fields.pop("author", ""), unknown), _people(fields.pop("editor", ""), unknown)
    date = _date(fields, unknown)
    _fold_details(entry.type, fields)
    values = collector.take_values(entry.start, kind, fields, to_troff)
    collector.add(entry.start, entry.end, Item(kind, entry.key, authors, editors, date, values))
    for command in dict.fromkeys(unknown):
        collector.remarks.add(entry.start, f"the TeX command {command[:60]} was not translated")


def _fold_details(entry_type: str, fields: dict[str, str]) -> None:
    """Put what a reader needs, but a record has no field for, into a field that prints."""
    for whole in ("", "book", "journal"):
        if whole + "subtitle" in fields and whole + "title" in fields:
            fields[whole + "title"] += ": " + fields.pop(whole + "subtitle")
    if genre := _GENRES.get(fields.get("type", entry_type)) if "type" in fields else _THESES.get(entry_type):
        fields["type"] = genre
    if "reportnumber" in fields and fields["reportnumber"] == fields.get("number"):
        del fields["number"]
    if "chapter" in fields:
        fields["note"] = joined([f"chapter {fields.pop('chapter')}", fields.get("note", "")])
    if "eprint" in fields:
        archive = fields.pop("archiveprefix", "") or fields.pop("eprinttype", "") or "eprint"
        fields["note"] = joined([fields.get("note", ""), f"{archive}:{fields.pop('eprint')}"])


def _date(fields: dict[str, str], unknown: list[str]) -> Date:
    year, month, day, date = (
        tex_plain(fields.pop(name), unknown).strip() if name in fields else ""
        for name in ("year", "month", "day", "date")
    )
    if not date:
        return date_in(year, month, day) if month or day else Date(year)
    ends = re.fullmatch(r"(\d{4}[-\d]*)/(\d{4}[-\d]*)?", date)
    found = date_range(parse_date(ends[1]), parse_date(ends[2] or "")) if ends else parse_date(date)
    return date_in(found.year, month, day) if month and not (found.month or found.season) else found


def _names(tex: str) -> Iterator[str]:
    """bibtexparser's own splitting loses an accent that starts a name, as in `and \\v{S}imon`."""
    depth = done = 0
    for mark in _AND_OR_BRACE.finditer(tex):
        depth += (mark[0] == "{") - (mark[0] == "}")
        if depth == 0 and mark[0] != "}":
            yield tex[done : mark.start()].strip()
            done = mark.end()
    yield tex[done:].strip()


def _people(tex: str, unknown: list[str]) -> list[Person]:
    people = []
    for name in filter(None, _names(tex.replace(TIE, " "))):
        person, commands = _person(name)
        people.append(person)
        unknown += commands
    return people


def _is_enclosed(tex: str) -> bool:
    """Whether one pair of braces holds it all, which is how BibTeX marks an organization."""
    if tex[0] != "{" or tex[-1] != "}":
        return False
    return all(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", tex[:-1])))


@lru_cache(maxsize=2**16)
def _person(tex: str) -> tuple[Person, list[str]]:
    unknown: list[str] = []

    def plain(words: list[str]) -> str:
        return tex_plain(" ".join(words), unknown).replace(TIE, " ").strip()

    if usual := _USUAL_NAME.fullmatch(tex):
        return Person(usual[2] or usual[3], usual[1] or usual[4]), unknown
    if _is_enclosed(tex):
        return organization(plain([tex])), unknown
    if "=" in tex and (named := dict(re.findall(r"\b(given|prefix|family|suffix)\s*=([^,]*)", tex))):
        given, particle, family, suffix = (
            plain([named.get(part, "")]) for part in ("given", "prefix", "family", "suffix")
        )
    else:
        grouped = _BARE_ACCENT.sub(r"{\\\1{\2\3}}", tex) if "\\" in tex else tex
        parts = parse_single_name_into_parts(grouped, strict=False)
        given, particle, family, suffix = map(plain, (parts.first, parts.von, parts.last, parts.jr))
    # A tie makes the particle part of the surname, as \0 does in refer.
    particles = particle.split() or (given.split() if is_particle(given) and "," not in tex else [])
    if particles and f"{particles[-1]}~" in tex:
        return Person(given * bool(particle), " ".join([*particles, family]), suffix), unknown
    return Person(f"{given} {particle}".strip(), family, suffix), unknown
