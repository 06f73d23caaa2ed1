"""An item as the text of a record."""

import re
from copy import copy
from functools import lru_cache

from refer_engine.formats.markup.troff import from_plain
from refer_engine.formats.model.dates import Date, date_text, parse_date
from refer_engine.formats.model.identifiers import is_issn
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.keys import KEY
from refer_engine.formats.model.people import Person
from refer_engine.formats.model.tidying import is_housekeeping
from refer_engine.formats.model.variables import PERIODICAL_TYPES, REPORT_NUMBER, WEB_TYPES
from refer_engine.formats.refer.details import date_detail, extra_name, person_detail
from refer_engine.formats.refer.layout import (
    DATE_FIELDS,
    NAME_FIELDS,
    REPORT_LABELS,
    TEXT_FIELDS,
    implied_type,
)
from refer_engine.formats.refer.links import with_full_size_signs
from refer_engine.formats.refer.names import name_line, refer_name
from refer_engine.formats.refer.note import has_printed_note, printed_note
from refer_engine.formats.refer.reader import report_parts, with_plain_ranges
from refer_engine.formats.refer.type_words import type_by_words

_ORDER = {letter: place for place, letter in enumerate("TJBSVNRPICDdOUa796!@LXK")}
_LETTERS = {variable: letter for letter, variable in TEXT_FIELDS.items()}
_NAME_LETTERS = {role: letter for letter, role in NAME_FIELDS.items()}
_DATE_LETTERS = {variable: letter for letter, variable in DATE_FIELDS.items()}


def record_text(item: Item) -> str:
    """The lines of a record from which `item_of` gives the item back. Empty if the item is."""
    return _RecordWriter(item).text()


@lru_cache(maxsize=4096)
def _date_line(date: Date) -> tuple[str, bool]:
    """The line for a date, and whether reading it gives each part back."""
    text = date_text(date)
    return from_plain(text), parse_date(text) == date


class _RecordWriter:
    def __init__(self, item: Item) -> None:
        self._item = item
        # The texts that have no place yet.
        self._texts = dict(item.texts)
        self._names: list[str] = []
        self._fields: dict[str, str] = {}
        self._details: list[tuple[str, str]] = []

    def text(self) -> str:
        item, fields = self._item, self._fields
        self._place_container()
        if item.type in REPORT_LABELS:
            self._place_report()
        elif REPORT_NUMBER in self._texts and fields:
            fields["R"] = self._texts.pop(REPORT_NUMBER)
        self._place_texts()
        self._place_dates()
        for role, people in item.people.items():
            self._place_people(role, people)
        self._place_note()
        key = self._place_key()
        for variable, text in self._texts.items():
            # A value such as %X would name a field.
            self._details.append((variable, "\\&" + text if text.startswith("%") else text))
        for extra in item.extras:
            if text := from_plain(extra.text):
                self._details.append((extra_name(extra.format, extra.name), text))
        self._set_titles()
        lines = self._names
        lines += [f"%{letter} {fields[letter]}" for letter in sorted(fields, key=_ORDER.__getitem__)]
        if key:
            lines.append(f"%K {key}")
        if (lines or self._details) and self._needs_type():
            lines.append(f"%Y type = {from_plain(item.type)}")
        for name, value in self._details:
            lines.append(f"%Y {name} = {value}")
        return "\n".join(lines)

    def _needs_type(self) -> bool:
        item = self._item
        if item.type and type_by_words(implied_type(self._fields), self._fields):
            return True
        if item.type == "report":
            # Where no type is stated, all of %R is the number.
            return self._fields["R"] != item.texts.get("number") or implied_type(self._fields) != "report"
        return item.type not in ("", implied_type(self._fields))

    def _place_container(self) -> None:
        item, texts = self._item, self._texts
        if "container-title" in texts:
            # Under %J the macros print no editors.
            is_published = "publisher" in texts or "publisher-place" in texts
            is_proceedings = item.type == "paper-conference" and is_published and "editor" not in item.people
            is_periodical = item.type in PERIODICAL_TYPES or (not item.type and "issue" in texts)
            self._fields["J" if is_periodical or is_proceedings else "B"] = texts.pop("container-title")
            if "J" in self._fields and "volume-title" in texts:
                self._fields["B"] = texts.pop("volume-title")
        elif "event-title" in texts and item.type in ("paper-conference", "speech"):
            self._place_as("B", "event-title")

    def _place_as(self, letter: str, variable: str) -> None:
        """Put a variable in a field that usually holds another."""
        self._fields[letter] = self._texts.pop(variable)
        self._details.append((variable, f"%{letter}"))

    def _place_report(self) -> None:
        type, texts = self._item.type, self._texts
        genre, number = texts.get("genre", ""), texts.get("number", "")
        if not genre and type == "report" and re.search("[A-Za-z]", number):
            line = number
        else:
            line = f"{genre or REPORT_LABELS[type]} {number}".strip()
        self._fields["R"] = line
        if type == "thesis" and report_parts(line, type, "") == (genre, number):
            texts.pop("genre", None)
        if report_parts(line, type, texts.get("genre", ""))[1] == number:
            texts.pop("number", None)

    def _place_texts(self) -> None:
        texts, fields = self._texts, self._fields
        held_back = []
        if "J" in fields and self._item.type in PERIODICAL_TYPES:
            # No reader expects a journal's publisher, and no citation should match a genre like "Article".
            held_back += ["publisher", "publisher-place", "genre"]
        if "ISBN" in texts and is_issn(texts["ISBN"]):
            held_back.append("ISBN")
        for variable in texts.keys() & _LETTERS.keys():
            if variable not in held_back:
                fields[_LETTERS[variable]] = texts.pop(variable)
        if "P" in fields:
            fields["P"] = with_plain_ranges(fields["P"])
        if "S" in fields and "collection-number" in texts:
            fields["S"] += " " + texts["collection-number"]
        if "X" not in fields and "abstract" in texts:
            self._place_as("X", "abstract")

    def _place_dates(self) -> None:
        for variable, date in self._item.dates.items():
            letter = _DATE_LETTERS.get(variable)
            # %a is searched, and its year would be taken for that of the work.
            if letter == "a" and self._item.type not in WEB_TYPES:
                letter = None
            line, is_exact = _date_line(date)
            if letter and line:
                self._fields[letter] = line
            if letter not in self._fields or not is_exact:
                self._details.append((variable, date_detail(date)))

    def _place_people(self, role: str, people: list[Person]) -> None:
        if role == "author" and len(people) == 1 and people[0].literal:
            if name := from_plain(people[0].literal):
                self._names.insert(0, f"%Q {name}")
            return
        letter = self._letter_for(role)
        if letter is None:
            self._details += [(role, person_detail(person)) for person in people]
            return
        lines, inexact = [], set()
        for person in people:
            name, is_exact = name_line(person)
            if name:
                lines.append(f"%{letter} {name}")
            if name and not is_exact:
                inexact.add(name)
        if inexact:
            # Two people can print alike, and then the reader tells them apart by their order.
            unclear = [person for person in people if refer_name(person) in inexact]
            self._details += [(role, person_detail(person)) for person in unclear]
        if lines and role == "editor" and letter == "A":
            lines[-1] += ", eds." if len(lines) > 1 else ", ed."
            self._details.append((role, "%A"))
        self._names = lines + self._names if letter == "A" else self._names + lines

    def _letter_for(self, role: str) -> str | None:
        if role != "editor":
            return _NAME_LETTERS.get(role)
        # ms, me and mm print %E only for a part of a book.
        if "B" in self._fields and "J" not in self._fields:
            return "E"
        if "author" not in self._item.people:
            return "A"
        # The note names them instead, and in a book mom would print %E as well.
        return "E" if "J" in self._fields or "R" in self._fields else None

    def _place_note(self) -> None:
        item = self._item
        if not has_printed_note(item, self._fields):
            return
        if not item.type:
            item = copy(item)
            item.type = implied_type(self._fields)
        is_printed = "note" in self._texts and not is_housekeeping(self._texts["note"])
        note = self._texts.pop("note") if is_printed else ""
        field, shows_doi = printed_note(note, item, set(self._fields))
        if field:
            self._fields["O"] = field
        if shows_doi:
            del self._texts["DOI"]

    def _place_key(self) -> str:
        """Keywords and key are both searched, and the last %K is the one that labels and completion use."""
        texts = self._texts
        key = self._item.key
        is_read_back = True
        if not (key.isalnum() and key.isascii()):
            is_read_back = KEY.fullmatch(key) is not None
            key = from_plain(key)
        if "keyword" in texts:
            if not key and KEY.fullmatch(texts["keyword"].removeprefix("\\&")):
                self._place_as("K", "keyword")
            else:
                self._fields["K"] = texts.pop("keyword")
        if key and texts.get("citation-key") == key and is_read_back:
            del texts["citation-key"]
            self._details.append(("citation-key", "%K"))
        elif key and not is_read_back and "citation-key" not in texts:
            texts.setdefault("id", key)
        return key

    def _set_titles(self) -> None:
        fields = self._fields
        titles = fields.get("T", "") + fields.get("J", "") + fields.get("B", "")
        if "\\" not in titles and "~" not in titles and "^" not in titles:
            return
        for letter in "TJB":
            if letter in fields:
                fields[letter] = with_full_size_signs(fields[letter])
        is_part = "J" in fields or "B" in fields or "R" in fields
        for letter in "JB" if is_part else "T":
            # The macros set these in italics and return with \fP, which must still find roman there.
            if "\\f" in fields.get(letter, ""):
                fields[letter] += "\\f[R]\\f[P]"
