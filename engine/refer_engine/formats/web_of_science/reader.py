"""The Web of Science's tagged text as items."""

import re
from itertools import pairwise

from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.model.dates import date_fields, parse_date, split_date
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.people import Person, inverted_person, organization, spaced_initials
from refer_engine.formats.model.places import Places
from refer_engine.formats.tagged import TaggedEntry, page_range, split_entry

_START = re.compile(r"^PT ", re.M)
_END = re.compile(r"\nER[ \t]*$", re.M)
_TAG = re.compile(r"\n([A-Z][A-Z0-9])(?: |$)", re.M)
_ROWS = {
    "title": "TI",
    "container-title": "SO",
    "container-title-short": "JI",
    "collection-title": "SE",
    "volume": "VL",
    "issue": "IS",
    "page": "BP PS",
    "number": "AR PN",
    "publisher": "PU",
    "publisher-place": "PI",
    "event-title": "CT",
    "event-place": "CL",
    "abstract": "AB",
    "keyword": "DE",
    "language": "LA",
    "ISSN": "SN EI",
    "ISBN": "BN",
    "DOI": "DI",
    "PMID": "PM",
}
_PLACES = Places("wos", _ROWS)
# In all but a patent, PN is the number of a part.
_PLACES_WITHOUT_PATENT = Places("wos", _ROWS | {"number": "AR"})
_SEASONS = {"SPR": "Spring", "SUM": "Summer", "FAL": "Fall", "WIN": "Winter"}


def read_web_of_science(collector: RecordCollector) -> None:
    text = collector.text
    starts = [found.start() for found in _START.finditer(text)]
    for start, limit in pairwise([*starts, len(text)]):
        closing = _END.search(text, start, limit)
        body = text[start : closing.start() if closing else limit].rstrip()
        if not closing:
            collector.broken(start, "the entry has no ER line, so it may have been cut short")
        collector.add_entry(start, closing.end() if closing else start + len(body), body, _item)


def _item(body: str) -> Item:
    _, fields = split_entry("\n" + body, _TAG)
    entry = TaggedEntry(fields)
    item = Item(_type(entry))
    # AF has the authors' names in full, and AU their initials.
    full_names, short_names = entry.take_lines("AF"), entry.take_lines("AU")
    item.add_people("author", [_person(name) for name in full_names or short_names])
    item.add_people("author", [organization(name) for name in entry.take_lines("CA")])
    item.add_people("editor", [_person(name) for name in entry.take_lines("BE") or entry.take_lines("ED")])
    item.set_date("issued", parse_date(_issued(entry.take_first("PY"), entry.take_first("PD"))))
    entry.put("BP", page_range(entry.take_first("BP"), entry.take_first("EP")))
    entry.put("DE", *(re.sub(r";\s+", ", ", keywords) for keywords in entry.take("DE")))
    if item.type in ("book", "patent"):
        # SO repeats a book's title, and names the gazette that announced a patent.
        entry.put("source", *(name for name in entry.take("SO") if item.type == "patent"))
    entry.fill(item, _PLACES if item.type == "patent" else _PLACES_WITHOUT_PATENT)
    return item


def _type(entry: TaggedEntry) -> str:
    """PT is J for a journal, B for a book, S for a series, C for a conference and P for a patent."""
    name = entry.take_first("PT")
    if name in ("P", "Patent"):
        return "patent"
    if name[:1] == "J":
        return "article-journal"
    if name[:1] == "C" or "Proceedings" in entry.first("DT"):
        return "paper-conference"
    source = entry.first("SO").lower().split()
    return "book" if source in ([], entry.first("TI").lower().rstrip(".").split()) else "chapter"


def _person(name: str) -> Person:
    """Some of its databases add a mail address in parentheses."""
    person = inverted_person(re.sub(r" \(\S+@\S+\)$", "", name))
    return person._replace(given=spaced_initials(person.given))


def _issued(year: str, within: str) -> str:
    """PD is in capitals, and may repeat the year: `JUN 14`, `FEB 2011`, `JAN-FEB`, `SPR`."""
    if not year:
        return within.title()
    within = within.replace(year, "").strip(" ,")
    if split_date(within).has_numeric_year:
        return year
    return date_fields(year, _SEASONS.get(within, within.title())).text
