"""A reference, and what a dialect must say about numbering and labelling it."""

from typing import NamedTuple, Protocol

from refer_engine.database.fields import Fields, parse_fields
from refer_engine.database.records import Record
from refer_engine.document.settings import Settings
from refer_engine.text.decoding import sealed


class Mark(NamedTuple):
    """A label. In a two-part label, `separator` gives the start and end of what divides the parts."""

    text: str = ""
    separator: tuple[int, int] | None = None


class Standing(NamedTuple):
    """A reference among the others: how many before it share its tentative label, whether any does,
    and what `@` gives for it."""

    serial: int
    is_shared: bool
    authors: str


# A reference's values, in a form that can be compared and hashed.
Content = tuple[tuple[str, tuple[str, ...]], ...]


class Reference:
    """What a citation stands for: a record, fields written in the citation, or both.

    Its number (from 0), labels and sort key are filled in when its list is complete.
    """

    __slots__ = (
        "encoding",
        "fields",
        "label",
        "number",
        "record",
        "short_label",
        "sort_key",
        "standing",
        "values",
        "values_labelled",
    )

    def __init__(self, record: Record | None, fields: Fields, values: dict[str, tuple[str, ...]]) -> None:
        self.record = record
        self.fields = fields  # as written, the citation's applied to the record's
        self.values = values  # as they are labelled and printed, by field name
        self.values_labelled = values  # the same, before date-as-label replaces the date
        self.number = 0
        self.label = self.short_label = Mark()
        self.sort_key = ""
        self.standing: Standing | None = None
        self.encoding = "utf-8"

    @property
    def content(self) -> Content:
        return tuple(sorted(self.values_labelled.items()))


def fields_to_print(record: Record | None, settings: Settings) -> Fields:
    if record is None:
        return Fields()
    database = record.database
    if settings.keeps_unknown_bytes and database.source.is_encoding_unknown:
        return parse_fields(sealed(record.text), database.layout.dots)
    return record.fields


class Labeller(Protocol):
    """A dialect's way with references. One object serves one run."""

    def reference(self, record: Record | None, added: Fields, settings: Settings) -> Reference:
        """A record, if one was found, with the fields that its citation adds."""

    @property
    def keeps_failures(self) -> bool:
        """Whether a citation that finds nothing still makes a reference."""

    @property
    def merges_equal(self) -> bool:
        """Whether references that no search found are one, if their fields are equal."""

    def label_now(self, reference: Reference, settings: Settings) -> None:
        """Label a numbered reference that is written where it is cited."""

    def order(self, references: list[Reference], settings: Settings) -> None:
        """Sort, number and label a complete list, given in the order of first citation."""
