"""RIS, to and from records."""

import re
from collections.abc import Iterator
from itertools import pairwise
from string import ascii_uppercase, digits

import rispy

from refer_engine.formats.calendar_dates import Date, date_in, parse_date
from refer_engine.formats.mapping import kind_named, type_name
from refer_engine.formats.people import inverted_name, inverted_person
from refer_engine.formats.reading import Reading
from refer_engine.formats.reference import Reference
from refer_engine.formats.rich_text import from_rich_text
from refer_engine.formats.troff_text import plain_of

# The standard has two spaces before the hyphen; text copied from a web page may have one, or
# no-break spaces, or a dash.
_SEPARATOR = re.compile(r"^([A-Z][A-Z0-9][ \xa0]{1,3})[-–](\xa0?)", re.M)
_START = re.compile(r"^[ \t]*TY {1,3}-", re.M)
_END = re.compile(r"^[ \t]*ER {1,3}-.*", re.M)
_TAG = re.compile(r"^[ \t]*([A-Z][A-Z0-9]) {1,3}-(?: |$|(?<=  -))", re.M)
_SLASHED = re.compile(r"([0-9]{4})?/([0-9]{0,2})(?:/([0-9]{0,2})(?:/(.*))?)?")

# rispy's own names and lists would hide repeated and unknown tags, so every tag is a list under its name.
_TAGS = {a + b: a + b for a in ascii_uppercase for b in ascii_uppercase + digits}
_LISTS = _TAGS.keys() - {"TY"}


class _Writer(rispy.RisWriter):  # type: ignore[misc]
    def set_header(self, count: int) -> str:
        return ""


def read_ris(reading: Reading) -> None:
    text = reading.text
    if "\xa0" in text or " – " in text:
        text = reading.text = _SEPARATOR.sub(lambda tag: f"{tag[1]}-{tag[2]}".replace("\xa0", " "), text)
    parser = rispy.RisParser(mapping=_TAGS, list_tags=_LISTS, delimiter_tags_mapping={})
    starts = [found.start() for found in _START.finditer(text)]
    _check_between(reading, 0, starts[0] if starts else len(text))
    for start, limit in pairwise([*starts, len(text)]):
        closing = _END.search(text, start, limit)
        body = text[start : closing.start() if closing else limit].rstrip()
        if closing:
            _check_between(reading, closing.end(), limit)
        else:
            reading.broken(start, "the entry has no ER line, so it may have been cut short")
        first, _, rest = body.partition("\n")
        # rispy would take text before the first tag for a tag's continuation.
        lines = _TAG.sub(r"\1  - ", rest if _TAG.match(rest.lstrip()) else "N1  - " + rest).lstrip()
        (entry,) = parser.parse(f"TY  - \n{lines}\nER  - ")[:1]
        del entry["TY"]
        reference = _reference(reading, start, first.partition("-")[2].strip(), entry)
        reading.add(start, closing.end() if closing else start + len(body), reference)


def _check_between(reading: Reading, start: int, end: int) -> None:
    if stray := _TAG.search(reading.text, start, end):
        reading.broken(stray.start(), f"{stray[1]} is outside any entry: the TY line is missing")


def _reference(reading: Reading, start: int, name: str, entry: dict[str, list[str]]) -> Reference:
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
    values = reading.take_values(start, kind, fields, lambda _, text: from_rich_text(text))
    return Reference(kind, key, authors, editors, date, values)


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


def ris_entries(references: list[Reference]) -> Iterator[str]:
    mapping = {tag: tag.lower() for tag in _TAGS} | {"TY": _Writer.REFERENCE_TYPE_KEY}
    writer = _Writer(mapping=mapping, list_tags=_LISTS, delimiter_tags_mapping={}, ignore=["UK"])
    for reference in references:
        tags = {
            tag.lower(): [" ".join(text.splitlines()) for text in texts if text]
            for tag, texts in _tags(reference)
        }
        yield writer.formats([{_Writer.REFERENCE_TYPE_KEY: type_name("ris", reference.kind), **tags}])


def _tags(reference: Reference) -> Iterator[tuple[str, list[str]]]:
    yield "ID", [reference.key]
    yield "AU", list(map(inverted_name, reference.authors))
    yield "A2", list(map(inverted_name, reference.editors))
    date = reference.date
    yield "PY", [date.year]
    if date.month or date.season:
        year = date.year if date.has_numeric_year and len(date.year) == 4 else ""
        month, day = (f"{number:02}" if number else "" for number in (date.month, date.day))
        yield "DA", [f"{year}/{month}/{day}/{date.season}"]
    for field, tag, troff in reference.named_values("ris"):
        text = plain_of(troff)
        if field == "P" and (pages := re.fullmatch(r"(\w+)-(\w+)", text)):
            yield from (("SP", [pages[1]]), ("EP", [pages[2]]))
        else:
            yield tag, text.split(", ") if field == "K" else [text]
