"""BibTeX and BibLaTeX entries as items."""

import re
from functools import partial

from refer_engine.formats.bibtex.crossrefs import LINKS, with_inherited
from refer_engine.formats.bibtex.entries import pieces
from refer_engine.formats.bibtex.fields import (
    DATE_FIELDS,
    ROLE_FIELDS,
    SUBTYPES,
    bibtex_places,
    bibtex_type,
    standard_entry_type,
)
from refer_engine.formats.bibtex.from_tex import has_markup, tex_plain, tex_runs, verbatim, without_braces
from refer_engine.formats.bibtex.names import read_people, split_at_and
from refer_engine.formats.bibtex.pieces import BibtexPiece, Entry, EntryRecord
from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.markup.html import from_rich_text, without_entities, without_tags
from refer_engine.formats.markup.troff import from_plain, from_runs, is_usual_text
from refer_engine.formats.model.dates import Date, date_fields, parse_date, parse_iso_date
from refer_engine.formats.model.item import Extra, Item, ordinal
from refer_engine.formats.model.tidying import tidy
from refer_engine.formats.model.variables import TYPES, VERBATIM_VARIABLES
from refer_engine.formats.refer.writer import record_text
from refer_engine.troff.escapes import merged

_THESES = {"phdthesis": "PhD thesis", "mastersthesis": "Master's thesis"}
# BibLaTeX's words for a type, which its styles translate.
_GENRES = _THESES | {
    "mathesis": "Master's thesis",
    "candthesis": "Candidate thesis",
    "techreport": "Technical report",
    "resreport": "Research report",
    "patent": "Patent",
    "patentde": "German patent",
    "patenteu": "European patent",
    "patentfr": "French patent",
    "patentuk": "British patent",
    "patentus": "U.S. patent",
    "patreq": "Patent request",
    "patreqde": "German patent request",
    "patreqeu": "European patent request",
    "patreqfr": "French patent request",
    "patrequk": "British patent request",
    "patrequs": "U.S. patent request",
}
_TYPES_BY_SUBTYPE = {type: type for type in TYPES} | {subtype: type for type, subtype in SUBTYPES.items()}
_ROLES = {name: role for role, name in ROLE_FIELDS.items()}
_DATES = {name: variable for variable, name in DATE_FIELDS.items()} | {"origyear": "original-date"}
_TITLE_PARTS = {
    f"{whole}{part}": (f"{whole}title", mark)
    for whole in ("", "book", "journal", "main")
    for part, mark in (("subtitle", ": "), ("titleaddon", ". "))
}
_USUAL_PAGES = re.compile("([0-9]+)--([0-9]+)")
_ARXIV_NUMBER = re.compile(r"(?:\d{4}\.\d{4,5}|[a-z-]+(?:\.[A-Z]{2})?/\d{7})(?:v\d+)?")


def read_bibtex(collector: RecordCollector) -> None:
    # Unless its entries are remembered anyway, a file without links is spared keeping them.
    keeps_entries = collector.memory is not None or _has_links(collector.text)
    entries: list[Entry] = []
    children = []
    for offset, piece in pieces(collector):
        if keeps_entries:
            entries += piece.entries
        for entry in piece.entries:
            record = piece.records.get(entry.start)
            if record and record.fields is entry.fields:
                _add(collector, offset, entry, record)
            elif entry.type == "xdata":
                continue
            elif "crossref" in entry.fields or "xdata" in entry.fields:
                children.append((offset, piece, entry))
            else:
                _add(collector, offset, entry, _record(piece, entry, entry.fields))
    # Of two entries with one key, the first is the parent.
    parents = {entry.key.lower(): entry for entry in reversed(entries)} if children else {}
    for offset, piece, entry in children:
        remarks: list[str] = []
        fields = with_inherited(entry, parents, remarks)
        for remark in remarks:
            collector.remarks.add(offset + entry.start, remark)
        _add(collector, offset, entry, _record(piece, entry, fields))


def _has_links(text: str) -> bool:
    lowered = text.lower()
    return any(link in lowered for link in LINKS)


def _add(collector: RecordCollector, offset: int, entry: Entry, record: EntryRecord) -> None:
    collector.add_text(offset + entry.start, offset + entry.end, record.text)
    for remark in record.remarks:
        collector.remarks.add(offset + entry.start, remark)


def _record(piece: BibtexPiece, entry: Entry, fields: dict[str, str]) -> EntryRecord:
    known = piece.records.get(entry.start)
    # The order of the fields is that of the record's details.
    if known and list(known.fields.items()) == list(fields.items()):
        return known
    remarks: list[str] = []
    text = record_text(_item(entry, dict(fields), remarks))
    record = piece.records[entry.start] = EntryRecord(fields, text, tuple(dict.fromkeys(remarks)))
    return record


def _item(entry: Entry, fields: dict[str, str], remarks: list[str]) -> Item:
    item = _typed_item(entry, fields)
    for name in [name for name in fields if name in _ROLES]:
        item.add_people(_ROLES[name], read_people(fields.pop(name), remarks))
    item.set_date("issued", _issued(fields, remarks))
    for name in [name for name in fields if name in _DATES]:
        item.set_date(_DATES[name], _date(tex_plain(fields.pop(name), remarks).strip()))
    if not fields.keys().isdisjoint(_TITLE_PARTS):
        _join_titles(fields)
    _drop_repeats(item, fields)
    if "series" in fields and item.type == "article-journal":
        fields["series"] = _journal_series(fields["series"])
    if "location" in fields:
        _divide_lists(fields)
    if "eprint" in fields:
        _sort_eprint(item, fields)
    places = bibtex_places(item.type, "series" in fields)
    places.fill(item, fields.items(), partial(_to_troff, remarks))
    tidy(item)
    return item


def _typed_item(entry: Entry, fields: dict[str, str]) -> Item:
    item = Item(bibtex_type(entry.type), entry.key)
    if fields.get("entrysubtype") in _TYPES_BY_SUBTYPE:
        item.type = _TYPES_BY_SUBTYPE[fields.pop("entrysubtype")]
    elif item.type in ("", "document") and ("journal" in fields or "journaltitle" in fields):
        item.type = "article-journal"
    elif entry.type == "inbook" and "booktitle" not in fields:
        # In BibTeX, unlike BibLaTeX, its title is the book's.
        item.type = "book"
    if entry.type not in (standard_entry_type(item.type), *_THESES):
        item.extras.append(Extra("bibtex", "entrytype", entry.type))
    if "type" in fields:
        fields["type"] = _GENRES.get(fields["type"], fields["type"])
    elif entry.type in _THESES:
        fields["type"] = _THESES[entry.type]
    return item


def _to_troff(remarks: list[str], variable: str, tex: str) -> str:
    if is_usual_text(tex):
        return tex
    if variable == "page" and (pages := _USUAL_PAGES.fullmatch(tex)):
        return f"{pages[1]}-{pages[2]}"
    if variable in VERBATIM_VARIABLES:
        return from_plain(verbatim(tex).replace("&amp;", "&"))
    if not has_markup(tex):
        return from_rich_text(without_braces(tex))
    # An abstract is not typeset, so what becomes of its mathematics is not worth a warning.
    runs = tex_runs(tex, [] if variable == "abstract" else remarks)
    if "&" in tex:
        runs = [run.with_text(without_entities(run.text)) for run in runs]
    if "/" in tex and any("</" in run.text for run in runs):
        runs = merged(without_tags(runs))
    return from_runs(runs)


def _join_titles(fields: dict[str, str]) -> None:
    for name, (title, mark) in _TITLE_PARTS.items():
        if name in fields and title in fields:
            gap = " " if fields[title].endswith((".", ":", "?", "!")) else mark
            fields[title] += gap + fields.pop(name)


def _drop_repeats(item: Item, fields: dict[str, str]) -> None:
    if "reportnumber" in fields and fields["reportnumber"] == fields.get("number"):
        del fields["number"]
    # Proceedings repeat their title for crossref.
    if item.type == "book" and "booktitle" in fields and fields["booktitle"] == fields.get("title"):
        del fields["booktitle"]


def _journal_series(series: str) -> str:
    """BibLaTeX's styles spell out these values."""
    if re.fullmatch("[0-9]{1,2}", series):
        return f"{ordinal(int(series))} series"
    return {"newseries": "new series", "oldseries": "old series"}.get(series, series)


def _divide_lists(fields: dict[str, str]) -> None:
    """In BibLaTeX, whose field `location` is, an "and" outside braces divides cities or publishers."""
    for name in ("location", "publisher"):
        if name in fields:
            fields[name] = "; ".join(part.strip() for part in split_at_and(fields[name]))


def _sort_eprint(item: Item, fields: dict[str, str]) -> None:
    archive = fields.get("eprinttype") or fields.get("archiveprefix", "")
    if archive.lower() == "arxiv" or (not archive and _ARXIV_NUMBER.fullmatch(fields["eprint"])):
        fields.pop("archiveprefix", None)
        fields["eprinttype"] = "arXiv"
        if "doi" not in fields:
            # Few citation styles print an archive's number, but all print an address.
            fields.setdefault("url", f"https://arxiv.org/abs/{fields['eprint'].removeprefix('arXiv:')}")
    if fields["eprint"].startswith(("http:", "https:")):
        # Publishers put the address of the PDF here.
        item.extras.append(Extra("bibtex", "eprint", fields.pop("eprint")))


def _date(text: str) -> Date:
    return parse_iso_date(text) or parse_date(text)


def _issued(fields: dict[str, str], remarks: list[str]) -> Date:
    def take(name: str) -> str:
        tex = fields.pop(name, "")
        return tex if tex.isalnum() or not tex else tex_plain(tex, remarks).strip()

    year, month, day, date = take("year"), take("month"), take("day"), take("date")
    if date:
        found = _date(date)
        if not month or len(found.start) != 1 or found.end:
            return found
        year = str(found.start[0])
    return parse_date(date_fields(year, month, day).text if month or day else year)
