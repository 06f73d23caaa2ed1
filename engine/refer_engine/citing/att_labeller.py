"""The AT&T dialects' way with references: fields in order, fixed kinds of label, their sort keys."""

import re
from collections import Counter

from refer_engine.citing.reference import Mark, Reference, fields_to_print
from refer_engine.database.dates import letters
from refer_engine.database.fields import Field, Fields
from refer_engine.database.names import split_att_name
from refer_engine.database.records import Record
from refer_engine.document.settings import Settings, counted_fields
from refer_engine.troff.escapes import to_unicode
from refer_engine.troff.folding import without_accents
from refer_engine.troff.tokens import ACCENT, tokens


def _first_line(field: Field) -> str:
    return field.text.strip().partition("\n")[0].strip()


def _name_value(name: str) -> str:
    """`Knuth.D.E.` for Donald E. Knuth, and `Sartre.J.P` for Jean-Paul Sartre."""
    parts = split_att_name(name)
    given = to_unicode(parts.given)
    if not given:
        return parts.surname
    value = parts.surname + "."
    for word in re.finditer(r"[^\W\d_]+", given):
        value += given[word.start()]
        if word.end() < len(given):
            value += "."
    return value


def _iso_keys(fields: Fields) -> str:
    """The fields that ISO 690 sorts by: for an article, for a part of a book, and for a whole work."""
    if fields.get("J"):
        return "QA+TSVJ"
    return "QA+TE+SVB" if fields.get("B") else "QA+E+SVT"


def _first_characters(text: str, count: int) -> str:
    """An escape is one character, and an accent none."""
    found = tokens(text)
    starts = [n for n, each in enumerate(found) if each.kind != ACCENT]
    return "".join(each.text for each in found[: starts[count]]) if 0 < count < len(starts) else text


class AttLabeller:
    keeps_failures = False
    merges_equal = False

    def __init__(self, name_fields: str) -> None:
        self._name_fields = name_fields
        self._stems: Counter[str] = Counter()

    def reference(self, record: Record | None, added: Fields, settings: Settings) -> Reference:
        fields = Fields([*fields_to_print(record, settings), *added])
        values = {field.name: tuple(fields.all(field.name)) for field in fields}
        return Reference(record, fields, values)

    def label_now(self, reference: Reference, settings: Settings) -> None:
        label = self._text_label(reference, settings)
        number = str(settings.att_label.first_number + reference.number)
        reference.label = reference.short_label = Mark(number if label is None else label)

    def order(self, references: list[Reference], settings: Settings) -> None:
        """Letters go by the order of citation, and numbers by the order of the list."""
        cited = list(references)
        if settings.sort or settings.iso_order:
            for reference in references:
                reference.sort_key = self._sort_key(reference.fields, settings)
            references.sort(key=lambda reference: without_accents(reference.sort_key).upper())
        for number, reference in enumerate(references):
            reference.number = number
        for reference in cited:
            self.label_now(reference, settings)
        self._stems.clear()

    def _text_label(self, reference: Reference, settings: Settings) -> str | None:
        fields = reference.fields
        field, lengths = settings.att_label.field, settings.att_label.lengths
        if key := next((each for each in fields if field and each.name == field and each.value), None):
            is_name = field in self._name_fields
            label = split_att_name(key.value).surname if is_name else self._sort_value(key)
            return self._lettered(label[:-1]) if label.endswith("-") else label
        names, dates = fields.all("A"), fields.all("D")
        if not names and lengths and "E" in self._name_fields:
            names = fields.all("E")
        surname = split_att_name(names[0]).surname if names else ""
        year = dates[0].rpartition(" ")[2] if dates else ""
        if settings.att_label.is_social:
            return f"{surname}, {year}" if surname and year else surname
        if field:
            return surname + year
        if lengths:
            name_length, year_length = lengths
            return self._lettered(_first_characters(surname, name_length) + year[-year_length:])
        return None

    def _lettered(self, stem: str) -> str:
        self._stems[stem] += 1
        return stem + letters(self._stems[stem])

    def _sort_key(self, fields: Fields, settings: Settings) -> str:
        keys = _iso_keys(fields) if settings.iso_order else settings.sort
        return "".join(
            self._sort_value(field, settings.iso_order) + "-"
            for name, count in counted_fields(keys, 1)
            for field in [each for each in fields if each.name == name and each.value][:count]
        )

    def _sort_value(self, field: Field, is_iso: bool = False) -> str:
        if field.name in self._name_fields:
            return _name_value(field.value)
        if is_iso:
            return _first_line(field).replace(" ", "-")
        if field.name in "TJ":
            return re.sub("^(A|An|The) ", "", _first_line(field)).replace(" ", "-")
        return field.value if field.name == "L" else field.value.rpartition(" ")[2]
