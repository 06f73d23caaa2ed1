"""RIS as items."""

import re
from itertools import pairwise

from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.model.dates import DateFields, date_fields, parse_date, split_date
from refer_engine.formats.model.identifiers import doi_in, is_issn
from refer_engine.formats.model.item import Extra, Item
from refer_engine.formats.model.variables import PERIODICAL_TYPES
from refer_engine.formats.ris.fields import EDITED_TYPES, ris_places, ris_type
from refer_engine.formats.tagged import TaggedEntry, page_range, split_entry

# The standard has two spaces before the hyphen; text copied from a web page may have one, or
# no-break spaces, or a dash.
_SEPARATOR = re.compile(r"^([A-Z][A-Z0-9][ \xa0]{1,3})[-–](\xa0?)", re.M)
_START = re.compile(r"\n[ \t]*+TY {1,3}-")
_END = re.compile(r"\n[ \t]*+ER {1,3}-.*")
_TAG = re.compile(r"\n[ \t]*([A-Z][A-Z0-9]) {1,3}-(?: |$|(?<=  -))", re.M)
_SLASHED = re.compile(r"([0-9]{4})?/([0-9]{0,2})(?:/([0-9]{0,2})(?:/(.*))?)?")
_DATE = re.compile(r"\d{4}[-/]\d\d?(?:[-/]\d\d?)?/?|\d\d?[/.]\d\d?[/.]\d{4}|(?:19|20)\d{6}")
# Exporters put in N1 whatever has no tag, as "Label: text", and their users' own notes, as HTML.
_LABELLED = re.compile(r"<(?:p|div|h1)\b|(?!(?i:doi|arxiv))[A-Z][\w ,./()-]{1,50}: (?!https?:)")
_LONGEST_NOTE = 300
_MOST_COMMAS_IN_A_NAME = 3


def read_ris(collector: RecordCollector) -> None:
    text = collector.text
    if "\xa0" in text or " – " in text:
        text = collector.text = _SEPARATOR.sub(lambda tag: f"{tag[1]}-{tag[2]}".replace("\xa0", " "), text)
    starts = [found.start() for found in _START.finditer("\n" + text)]
    _check_between(collector, 0, starts[0] if starts else len(text))
    for start, limit in pairwise([*starts, len(text)]):
        closing = _END.search(text, start, limit)
        body = text[start : closing.start() if closing else limit].rstrip()
        if closing:
            _check_between(collector, closing.end(), limit)
        else:
            collector.broken(start, "the entry has no ER line, so it may have been cut short")
        collector.add_entry(start, closing.end() if closing else start + len(body), body, _item)


def _check_between(collector: RecordCollector, start: int, end: int) -> None:
    between = collector.text[start:end]
    if "-" in between and (stray := _TAG.search("\n" + between)):
        collector.broken(start + stray.start(), f"{stray[1]} is outside any entry: the TY line is missing")


def _item(body: str) -> Item:
    before, fields = split_entry(body, _TAG)
    first_line, _, untagged = before.partition("\n")
    type_name = first_line.partition("-")[2].strip()
    # A1 is AU by another name, and a file may mix them.
    entry = TaggedEntry([("AU" if tag == "A1" else tag, text) for tag, text in fields])
    entry.put("N1", untagged.strip())
    item = Item(ris_type(type_name), key=entry.take_first("ID"))
    if type_name and not item.type:
        item.extras.append(Extra("ris", "TY", type_name))
    if item.type in ("", "document") and ("JF" in entry or "JO" in entry):
        item.type = "article-journal"
    _read_people(item, entry, is_edited_book=type_name == "EDBOOK")
    _read_dates(item, entry)
    _sort_titles(item, entry)
    _sort_numbers(item, entry)
    _sort_links(item, entry)
    for note in entry.take("N1"):
        if _LABELLED.match(note) or len(note) > _LONGEST_NOTE:
            item.extras.append(Extra("ris", "N1", note))
        else:
            entry.put("N1", note)
    entry.put("KW", ", ".join(dict.fromkeys(entry.take_lines("KW"))))
    entry.fill(item, ris_places(item.type))
    return item


def _read_people(item: Item, entry: TaggedEntry, *, is_edited_book: bool) -> None:
    has_editors = "A2" in entry or "ED" in entry
    item.add_people("editor" if is_edited_book and not has_editors else "author", entry.take_people("AU"))
    item.add_people("editor", entry.take_people("ED"))
    if item.type not in EDITED_TYPES:
        roles = dict.fromkeys(("A2", "A3", "A4"), "contributor")
    elif item.type == "book" and "A3" in entry and not is_edited_book:
        # So EndNote and Zotero write a book.
        roles = {"A2": "collection-editor", "A3": "editor", "A4": "translator"}
    else:
        roles = {"A2": "editor", "A3": "collection-editor", "A4": "translator"}
    for tag, role in roles.items():
        # Ovid lists under A2 all the authors that an article cites.
        if tag in entry and entry.first(tag).count(",") <= _MOST_COMMAS_IN_A_NAME:
            item.add_people(role, entry.take_people(tag))


def _read_dates(item: Item, entry: TaggedEntry) -> None:
    """The first year, with the first month or season. Exporters spread them over the tags in every way."""
    year, within = "", DateFields()
    # Y1 is the older tag for both, so it gives way to a DA that has a year.
    has_whole_date = re.search("[0-9]{4}", entry.first("DA"))
    for tag in ("PY", "DA", "Y1") if has_whole_date else ("PY", "Y1", "DA"):
        for text in entry.take(tag):
            date = _date_fields(text, has_year=bool(year))
            is_undated = year and not year[:4].isdigit() and not date.has_numeric_year
            if is_undated or (year[:4].isdigit() and date.year[:4] not in ("", year[:4])):
                item.extras.append(Extra("ris", tag, text))
                continue
            if not year or (date.has_numeric_year and not year[:4].isdigit()):
                year = date.year or year
            if not (within.month or within.season):
                within = date
    item.set_date("issued", parse_date(within._replace(year=year).text))
    if "Y2" in entry and "UR" in entry:
        accessed = _date_fields(entry.first("Y2"), has_year=False)
        if accessed.day and accessed.has_numeric_year:
            entry.take_first("Y2")
            item.set_date("accessed", parse_date(accessed._replace(season="").text))
    if "ET" in entry:
        edition = entry.first("ET")
        # EndNote keeps in ET the day on which an article came out online.
        if _DATE.fullmatch(edition) or (item.type == "article-journal" and re.search(r"\d{4}", edition)):
            item.extras.append(Extra("ris", "ET", entry.take_first("ET")))


def _date_fields(text: str, *, has_year: bool) -> DateFields:
    if parts := _SLASHED.fullmatch(text):
        year, month, day, season = parts.groups(default="")
        date = date_fields(year, month, day) if month.strip("0") else DateFields(year)
        return date._replace(season=season)
    date = split_date(text)
    return date_fields("", text) if has_year and not date.year[:4].isdigit() else date


def _sort_titles(item: Item, entry: TaggedEntry) -> None:
    if item.type == "book" and "TI" not in entry and "T1" not in entry:
        entry.rename("BT", "TI")
    if entry.first("ST") == (entry.first("TI") or entry.first("T1")):
        entry.take_first("ST")
    if item.type == "paper-conference" and "C3" in entry:
        # C3 is the title of the proceedings, and T2 then names the conference.
        entry.put("event", *(name for name in entry.take("T2") if name != entry.first("C3")))
        entry.rename("C3", "T2")
    if item.type == "paper-conference" and "T2" not in entry and "JF" not in entry and "JO" not in entry:
        entry.rename("BT", "T2")
    if item.type in PERIODICAL_TYPES:
        full_name = entry.first("T2") or entry.first("JF")
        if full_name and entry.first("JO") != full_name:
            entry.rename("JO", "J2")
        elif not full_name and "JO" not in entry:
            entry.put("T2", entry.take_first("JA") or entry.take_first("J2") or entry.take_first("J1"))


def _sort_numbers(item: Item, entry: TaggedEntry) -> None:
    first, last = entry.take_first("SP"), entry.take_first("EP")
    if item.type in ("book", "thesis") and first.isdigit() and first.isascii() and not last:
        item.texts["number-of-pages"] = first
    else:
        entry.put("SP", page_range(first, last))
    if item.type == "patent" and "SN" not in entry:
        entry.rename("IS", "SN")
    # Some of EndNote's styles export an issue's number as M1.
    if item.type in PERIODICAL_TYPES and "IS" not in entry and entry.first("M1").isdigit():
        entry.put("IS", entry.take_first("M1"))
    if item.type not in ("report", "patent"):
        for number in entry.take_lines("SN"):
            entry.put("issn" if is_issn(number) else "SN", re.sub(r" \(IS[SB]N\)$", "", number))
    if item.type in PERIODICAL_TYPES and not entry.first("C2").startswith("PMC"):
        item.extras += [Extra("ris", "C2", text) for text in entry.take("C2")]


def _sort_links(item: Item, entry: TaggedEntry) -> None:
    for line in entry.take_lines("UR"):
        entry.put("UR", *re.split(r";? +(?=https?://)", line))
    if doi := doi_in(entry.first("M3")):
        entry.take_first("M3")
        entry.put("DO", doi)
    if "DO" not in entry:
        links = [text for tag in ("UR", "L3", "L2", "L1") for text in entry.all(tag)]
        entry.put("DO", next(filter(None, map(doi_in, links)), ""))
