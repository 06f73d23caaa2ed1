"""sortbib's order of records."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from refer_engine.database.fields import parse_fields
from refer_engine.database.names import split_att_name
from refer_engine.database.records import Layout, record_bounds

_ENCLOSED = re.compile(r"^(\.\[.*\n(?:(?!\.[][]).*\n)*+\.\].*)", re.MULTILINE)
# Lower than any character of a value, so that a string compares as the list of its parts would.
_NEXT_KEY, _NEXT_VALUE = "\0", "\1"


class Manner(NamedTuple):
    """Which fields hold names, and which first words of a title are passed over."""

    names: str
    articles: frozenset[str]


HEIRLOOM = Manner("A", frozenset(["The", "A", "An", "Le", "La", "Der", "Die", "Das", "El", "Den"]))
UTROFF = Manner("AE", frozenset())


class SortKey(NamedTuple):
    """A field, and how many of its occurrences count: None for all."""

    field: str
    most: int | None


def parse_keys(text: str) -> list[SortKey]:
    return [
        SortKey(field, None if most == "+" else int(most or 1))
        for field, most in re.findall(r"(.)(\+|[0-9]{1,9})?", text)
    ]


_ISO_ARTICLE, _ISO_PART, _ISO_WHOLE = map(parse_keys, ("TSVJ", "TE+SVB", "E+SVT"))


class Order:
    """`keys` is None for ISO 690, which picks them by the kind of record."""

    def __init__(self, keys: list[SortKey] | None, manner: Manner, layout: Layout) -> None:
        self.keys, self.layout, self.articles = keys, layout, manner.articles
        self.names = "AE" if keys is None else manner.names
        wanted = "ABEJQSTV" if keys is None else "Q" + "".join(key.field for key in keys)
        self._first_lines = re.compile(rf"\n%%?+([{re.escape(wanted)}])(.*)").findall

    def sort(self, texts: Iterable[str]) -> Iterator[str]:
        """The records of these files as they are to be written."""
        records = [record for text in texts for record in _records(text, self.layout)]
        records.sort(key=self._key)
        return (f"{record}\n" if _ENCLOSED.match(record) else f"\n{record}\n" for record in records)

    def _key(self, record: str) -> str:
        # Parsing every field would take half of the run, so it is left to records that need it.
        if self.layout.dots and "\n." in f"\n{record}":
            found = [(field.name, field.text.partition("\n")[0]) for field in parse_fields(record, dots=True)]
        else:
            found = self._first_lines(f"\n{record}")
        lines: dict[str, list[str]] = {}
        for name, line in found:
            lines.setdefault(name, []).append(line)
        values = self._iso_values(lines) if self.keys is None else [self._of(k, lines) for k in self.keys]
        return _comparable(_NEXT_KEY.join(values))

    def _iso_values(self, lines: dict[str, list[str]]) -> list[str]:
        if "J" in lines:
            keys = _ISO_ARTICLE
        elif "B" in lines:
            keys = _ISO_PART
        else:
            keys = _ISO_WHOLE
        leading = [field for field in "QA" if field in lines] or ["E"]
        authors = _NEXT_VALUE.join(self._of(SortKey(field, None), lines) for field in leading)
        return [authors, *("" if key.field in leading else self._of(key, lines) for key in keys)]

    def _of(self, key: SortKey, lines: dict[str, list[str]]) -> str:
        field = "Q" if key.field == "A" and "A" not in lines else key.field
        if field not in lines:
            return ""
        if key.most == 1:
            return self._value(field, lines[field][0])
        return _NEXT_VALUE.join([self._value(field, line) for line in lines[field][: key.most]])

    def _value(self, field: str, line: str) -> str:
        if field in self.names:
            name = split_att_name(line)
            return f"{name.surname} {name.given.replace(' ', '')}" if name.surname else ""
        words = line.split()
        if len(words) > 1:
            if field == "D":
                return words[-1] + words[0]
            if field in "TJ" and words[0] in self.articles:
                del words[0]
        return "".join(words)


def _comparable(text: str) -> str:
    """Without case, and with an accented letter as its base letter however it is spelt."""
    if text.isascii() and "\\" not in text:
        return text.upper()
    from refer_engine.troff.escapes import to_unicode
    from refer_engine.troff.folding import without_accents

    # \0 glues the words of a surname, so it must not become the space that ends one.
    return "\\0".join(without_accents(to_unicode(part)) for part in text.split("\\0")).upper()


def _records(text: str, layout: Layout) -> Iterator[str]:
    """The paragraphs, and each record between `.[` and `.]` together with those lines."""
    pieces = _ENCLOSED.split(text) if ".[" in text else [text]
    for number, piece in enumerate(pieces):
        is_enclosed = number % 2 == 1
        if is_enclosed:
            yield piece
        elif piece != "\n":
            bounds = record_bounds(piece, layout)
            yield from filter(str.strip, map(piece.__getitem__, map(slice, bounds[::2], bounds[1::2])))
