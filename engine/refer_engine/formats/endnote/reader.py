"""EndNote's tagged export as records. It is plain text, and some tags differ from refer's."""

from refer_engine.database.fields import Fields
from refer_engine.database.records import Database
from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.markup.troff import from_plain
from refer_engine.formats.model.dates import date_in, parse_date
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.mapping import kind_named
from refer_engine.formats.model.people import inverted_person


def read_endnote(collector: RecordCollector, database: Database) -> None:
    """Each record with a %0 is EndNote's. People paste these among their own, which stay as they are."""
    bounds = database.bounds
    for record in database:
        start, end = bounds[2 * record.number], bounds[2 * record.number + 1]
        if record.fields.get("0"):
            collector.add(start, end, _reference(collector, start, record.fields))
        else:
            collector.add_text(start, end, record.text)
    for number, text in enumerate(database.texts()):
        if text[0] not in "%#" and collector.format == "endnote":
            collector.remarks.add(bounds[2 * number], "text outside any field was left out")


def _reference(collector: RecordCollector, start: int, record: Fields) -> Item:
    lines: dict[str, list[str]] = {}
    for field in record:
        # Names and keywords may come one to a line under a single tag.
        texts = field.text.split("\n") if field.name in ("A", "E", "K") else [field.value]
        lines.setdefault(field.name, []).extend(filter(None, map(str.strip, texts)))
    authors, editors = (list(map(inverted_person, lines.pop(tag, ()))) for tag in "AE")
    fields = {tag: (", " if tag == "K" else " ").join(texts) for tag, texts in lines.items() if texts}
    kind, key = kind_named("endnote", fields.pop("0", "")), fields.pop("F", "")
    date, within = parse_date(fields.pop("D", "")), fields.pop("8", "")
    if within:
        full = parse_date(within)
        date = (
            full._replace(year=date.year or full.year)
            if full.has_numeric_year
            else date_in(date.year, within)
        )
    values = collector.take_values(start, kind, fields, lambda _, text: from_plain(text))
    if "doi" in values and "10." not in values["doi"]:
        values.setdefault("R", values.pop("doi"))
    return Item(kind, key, authors, editors, date, values)
