"""RIS as items."""

import re
from itertools import pairwise

import rispy

from refer_engine.formats.collector import RecordCollector
from refer_engine.formats.markup.html import from_rich_text
from refer_engine.formats.model.dates import Date, date_in, parse_date
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.mapping import kind_named
from refer_engine.formats.model.people import inverted_person
from refer_engine.formats.ris.tags import LISTS, TAGS

# The standard has two spaces before the hyphen; text copied from a web page may have one, or
# no-break spaces, or a dash.
_SEPARATOR = re.compile(r"^([A-Z][A-Z0-9][ \xa0]{1,3})[-–](\xa0?)", re.M)
_START = re.compile(r"^[ \t]*TY {1,3}-", re.M)
_END = re.compile(r"^[ \t]*ER {1,3}-.*", re.M)
_TAG = re.compile(r"^[ \t]*([A-Z][A-Z0-9]) {1,3}-(?: |$|(?<=  -))", re.M)
_SLASHED = re.compile(r"([0-9]{4})?/([0-9]{0,2})(?:/([0-9]{0,2})(?:/(.*))?)?")


def read_ris(collector: RecordCollector) -> None:
    text = collector.text
    if "\xa0" in text or " – " in text:
        text = collector.text = _SEPARATOR.sub(lambda tag: f"{tag[1]}-{tag[2]}".replace("\xa0", " "), text)
    parser = rispy.RisParser(mapping=TAGS, list_tags=LISTS, delimiter_tags_mapping={})
    starts = [found.start() for found in _START.finditer(text)]
    _check_between(collector, 0, starts[0] if starts else len(text))
    for start, limit in pairwise([*starts, len(text)]):
        closing = _END.search(text, start, limit)
        body = text[start : closing.start() if closing else limit].rstrip()
        if closing:
            _check_between(collector, closing.end(), limit)
        else:
            collector.broken(start, "the entry has no ER line, so it may have been cut short")
        first, _, rest = body.partition("\n")
        # rispy would take text before the first tag for a tag's continuation.
        lines = _TAG.sub(r"\1  - ", rest if _TAG.match(rest.lstrip()) else "N1  - " + rest).lstrip()
        (entry,) = parser.parse(f"TY  - \n{lines}\nER  - ")[:1]
        del entry["TY"]
        reference = _reference(collector, start, first.partition("-")[2].strip(), entry)
        collector.add(start, closing.end() if closing else start + len(body), reference)


def _check_between(collector: RecordCollector, start: int, end: int) -> None:
    if stray := _TAG.search(collector.text, start, end):
        collector.broken(stray.start(), f"{stray[1]} is outside any entry: the TY line is missing")


def _reference(collector: RecordCollector, start: int, name: str, entry: dict[str, list[str]]) -> Item:
    kind = kind_named("ris", name)
    authors, editors = (
        [inverted_person(person) for tag in tags for person in entry.pop(tag, ()) if person]
        for tags in (("AU", "A1"), ("A2", "ED"))
    )
    fields = {
        tag: text
        for tag, lines in entry.items()
        if (text := (", " if tag == "KW" else " ").join(dict.fromkeys(filter(None, lines))))
    }
    if "EP" in fields:
        fields["SP"] = "-".join(filter(None, [fields.get("SP"), fields.pop("EP")]))
    key = fields.pop("ID", "")
    date = _date([fields.pop(tag) for tag in ("PY", "Y1", "DA") if tag in fields])
    values = collector.take_values(start, kind, fields, lambda _, text: from_rich_text(text))
    return Item(kind, key, authors, editors, date, values)


def _date(texts: list[str]) -> Date:
    """The first year, with the first month or season. Exporters spread them over the tags in every way."""
    year, within = "", Date()
    for text in texts:
        if parts := _SLASHED.fullmatch(text):
            date = date_in(
                parts[1] or "", parts[2].strip("0") and parts[2], (parts[3] or "") * bool(parts[2])
            )
            date = date._replace(season=parts[4] or "")
        else:
            date = parse_date(text)
            if year and not date.year[:4].isdigit():
                date = date_in("", text)
        year = year or date.year
        within = within if within.month or within.season else date
    return within._replace(year=year)
