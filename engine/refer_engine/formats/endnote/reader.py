"""EndNote's tagged export as items. It is plain text, and some tags differ from refer's."""

from refer_engine.database.fields import Fields
from refer_engine.database.records import Database
from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.endnote.fields import endnote_places, endnote_type
from refer_engine.formats.model.dates import date_fields, parse_date, split_date
from refer_engine.formats.model.identifiers import is_issn
from refer_engine.formats.model.item import Extra, Item
from refer_engine.formats.tagged import TaggedEntry

_ROLES = {"E": "editor", "Y": "collection-editor", "?": "translator"}


def read_endnote(collector: RecordCollector, database: Database) -> None:
    """Each record with a %0 is EndNote's. People paste these among their own, which stay as they are."""
    for record in database:
        span = record.span
        if record.fields.get("0"):
            collector.add(span.start, span.end, _item(record.fields))
        else:
            collector.add_text(span.start, span.end, record.text)
    for paragraph in database.paragraphs(0, len(database.text)):
        if paragraph.text[0] not in "%#":
            collector.remarks.add(paragraph.span.start, "text outside any field was left out")


def _item(fields: Fields) -> Item:
    entry = TaggedEntry((field.name, field.text) for field in fields)
    type_name = entry.take_first("0")
    item = Item(endnote_type(type_name), key=entry.take_first("F"))
    if not item.type:
        item.extras.append(Extra("endnote", "0", type_name))
    if item.type in ("", "document") and "J" in entry:
        item.type = "article-journal"
    is_edited = type_name == "Edited Book" and "E" not in entry
    item.add_people("editor" if is_edited else "author", entry.take_people("A"))
    for tag, role in _ROLES.items():
        item.add_people(role, entry.take_people(tag))
    item.set_date("issued", parse_date(_issued(entry.take_first("D"), entry.take_first("8"))))
    item.set_date("accessed", parse_date(entry.take_first("[")))
    entry.put("K", ", ".join(entry.take_lines("K")))
    entry.put("U", *entry.take_lines("U"))
    if item.type not in ("report", "patent"):
        for number in entry.take_lines("@"):
            entry.put("issn" if is_issn(number) else "@", number)
    # Libraries put any identifier in the field for the DOI.
    for identifier in entry.take("R"):
        if "10." in identifier:
            entry.put("R", identifier)
        else:
            item.extras.append(Extra("endnote", "R", identifier))
    entry.fill(item, endnote_places(item.type))
    return item


def _issued(year: str, within: str) -> str:
    if not within:
        return year
    date, full = split_date(year), split_date(within)
    if full.has_numeric_year:
        return full._replace(year=date.year or full.year).text
    return date_fields(date.year, within).text
