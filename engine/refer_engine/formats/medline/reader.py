"""MEDLINE's tagged text as items."""

import re
from collections.abc import Iterator

from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.markup.html import plain_of_rich_text
from refer_engine.formats.model.dates import parse_date
from refer_engine.formats.model.identifiers import doi_in
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.people import Person, inverted_person, organization, spaced_initials
from refer_engine.formats.model.places import Places
from refer_engine.formats.tagged import TaggedEntry, split_entry

_TAG = re.compile(r"\n ?([A-Z]{2,4}) {0,3}-(?: |$)", re.M)
# Entries are parted by a blank line, but one may also stand inside an entry.
_BOUNDARY = re.compile(r"\n(?=PMID-)|\n[ \t]*\n(?=OWN - )")
_ROWS = {
    "title": "TI",
    "container-title": "JT BTI",
    "container-title-short": "TA",
    "collection-title": "CTI",
    "volume": "VI",
    "issue": "IP",
    "page": "PG",
    "publisher": "PB",
    "publisher-place": "PL",
    "edition": "EN",
    "abstract": "AB",
    "keyword": "OT",
    "language": "LA",
    "original-title": "TT",
    "ISSN": "IS ISSN",
    "ISBN": "ISBN",
    "PMID": "PMID",
    "PMCID": "PMC",
    # These are no tags: they are sorted out of the identifiers, LID and AID.
    "DOI": "doi",
    "URL": "url",
    "number": "number",
}
_PLACES = Places("medline", _ROWS)
# ERIC's kinds of publication, whose JT is the publisher.
_ERIC_TYPES = {"Books": "book", "Dissertations": "thesis", "Reports": "report"}


def read_medline(collector: RecordCollector) -> None:
    for start, end in _entry_bounds(collector.text):
        _, fields = split_entry("\n" + collector.text[start:end], _TAG)
        if fields:
            collector.add(start, end, _item([(tag, " ".join(text.split())) for tag, text in fields]))


def _entry_bounds(text: str) -> Iterator[tuple[int, int]]:
    start = 0
    for limit in [*(found.end() for found in _BOUNDARY.finditer(text)), len(text)]:
        entry = text[start:limit]
        yield limit - len(entry.lstrip()), start + len(entry.rstrip())
        start = limit


def _item(fields: list[tuple[str, str]]) -> Item:
    entry = TaggedEntry(fields)
    item = Item(_type(entry))
    item.add_people("author", _people(fields, full="FAU", short="AU", corporate="CN"))
    item.add_people("editor", _people(fields, full="FED", short="ED", corporate=""))
    for tag in ("FAU", "AU", "CN", "FED", "ED"):
        entry.take(tag)
    item.set_date("issued", parse_date(re.sub(r"^Article \S+ ", "", entry.take_first("DP"))))
    if item.type == "book" and "TI" not in entry:
        entry.rename("BTI", "TI")
    if item.type in _ERIC_TYPES.values():
        entry.rename("JT", "PB")
    if "JT" not in entry:
        entry.rename("TA", "JT")
    # Every title is given a full stop.
    entry.put("TI", re.sub(r"(?<!\.\.)(?<!\.[A-Z])\.$", "", " ".join(entry.take("TI"))))
    entry.put("PG", *map(_whole_range, entry.take("PG")))
    entry.put("IS", *(issn.partition(" (")[0] for issn in entry.take("IS")))
    for tag in ("ISSN", "ISBN"):
        entry.put(tag, *(re.sub(r"^E?IS[SB]N[- ]", "", number) for number in entry.take(tag)))
    _sort_identifiers(entry)
    entry.fill(item, _PLACES)
    return item


def _type(entry: TaggedEntry) -> str:
    if "BTI" in entry:
        return "chapter" if "TI" in entry else "book"
    kinds = entry.all("PT")
    if entry.first("OWN") == "ERIC" and "Journal Articles" not in kinds and "VI" not in entry:
        for start, type in _ERIC_TYPES.items():
            if any(kind.startswith(start) for kind in kinds):
                return type
    return "article-journal"


def _people(fields: list[tuple[str, str]], *, full: str, short: str, corporate: str) -> list[Person]:
    """Each name is given in full and then with initials; old entries have only the second."""
    chosen = full if any(tag == full for tag, _ in fields) else short
    people = []
    for tag, text in fields:
        if tag == chosen:
            person = inverted_person(plain_of_rich_text(text))
            people.append(person._replace(given=spaced_initials(person.given)))
        elif tag == corporate:
            people.append(organization(plain_of_rich_text(text)))
    return people


def _whole_range(pages: str) -> str:
    """MEDLINE writes 6913-7 for 6913-6917."""
    ends = re.fullmatch(r"([0-9]+)-([0-9]+)", pages)
    if not ends or len(ends[2]) >= len(ends[1]):
        return pages
    return f"{ends[1]}-{ends[1][: -len(ends[2])]}{ends[2]}"


def _sort_identifiers(entry: TaggedEntry) -> None:
    for tag in ("LID", "AID"):
        for identifier in entry.take(tag):
            if doi := doi_in(identifier.removesuffix(" [doi]")):
                entry.put("doi", doi)
            elif identifier.startswith("http") and "url" not in entry:
                entry.put("url", identifier)
            elif tag == "LID" and identifier.isalnum() and "PG" not in entry:
                entry.put("number", identifier)
            else:
                entry.put(tag, identifier)
