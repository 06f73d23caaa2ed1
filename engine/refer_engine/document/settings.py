"""All that options and commands can set."""

from typing import NamedTuple

from refer_engine.database.names import Periods
from refer_engine.document.label_syntax import Expression, Label
from refer_engine.document.origins import Origin
from refer_engine.text.source import Span

ALL = 2**31


class DatabaseName(NamedTuple):
    """A database as it was named: where (for `explain`), and at what place if a file names it.

    `is_argument` says that it came on the real command line, where a pipe is legitimate.
    """

    name: str
    origin: Origin
    span: Span | None = None
    is_argument: bool = False

    @property
    def placed_origin(self) -> Origin:
        return self.origin.at(self.span) if self.span else self.origin


class AttLabel(NamedTuple):
    """The label flags of the AT&T dialects: -k's field, -l's two lengths (0 for all), -S and -f."""

    field: str = ""
    lengths: tuple[int, int] | None = None
    is_social: bool = False
    first_number: int = 1


class Settings(NamedTuple):
    databases: tuple[DatabaseName, ...] = ()
    default_database: bool = True
    search_ignore: str = "XYZ"
    search_truncate: int = 6

    blocks: bool = True
    compatible: bool = False

    accumulate: bool = False
    sort: str = ""
    articles: tuple[str, ...] = ("the", "a", "an")

    discard: str = "XYZ"
    annotation: tuple[str, str] = ("", "")  # the field and the macro
    abbreviate: str = ""
    periods: Periods = Periods(".", ". ", ". ", "")  # for .a, until an abbreviate command sets others
    capitalize: str = ""
    reverse: str = ""
    join_authors: tuple[str, str, str] = (" and ", ", ", ", and ")  # two, several, the last two
    et_al: tuple[str, int, int] = (" et al", 2, 3)  # the text, the least dropped, the least authors

    label: Label = Label("%1", Expression("%", 0, 2, text="1", number=1))
    short_label: Label | None = None
    date_as_label: Label | None = None
    label_in_text: bool = True
    label_in_reference: bool = True
    brackets: tuple[str, str, str] = ("\\*([.", "\\*(.]", ", ")  # before, after, between
    second_parts: str = ", "
    label_ranges: str | None = None
    sort_adjacent_labels: bool = False
    move_punctuation: bool = False
    keeps_punctuation: bool = False  # no-move-punctuation was said, which only a style needs to be told

    # Ours.
    style: str = ""  # the name or file of a CSL style
    language: str = ""
    utf8: bool = False
    punctuation_strings: bool = False
    # Copy text of an unknown encoding byte for byte, for a later preconv. A preview needs letters instead.
    keeps_unknown_bytes: bool = False

    # The AT&T dialects'.
    att_label: AttLabel = AttLabel()
    name_parts: str = ""
    iso_order: bool = False

    @property
    def gathers_references(self) -> bool:
        """A style always has a list."""
        return self.accumulate or bool(self.style)

    @property
    def annotation_field(self) -> str:
        field, _macro = self.annotation
        return field


def is_style_file(style: str) -> bool:
    return style.lower().endswith(".csl") or "/" in style or "\\" in style


def counted_fields(specification: str, default: int) -> list[tuple[str, int]]:
    """Each letter of a string such as `A+D2` with its count; `+` is ALL."""
    names: list[str] = []
    counts: list[str] = []
    for character in specification:
        count = counts[-1] if counts else "+"
        if (character in "0123456789" and count != "+") or (character == "+" and not count):
            counts[-1] += character
        else:
            names.append(character)
            counts.append("")
    numbers = [ALL if count == "+" else int(count[-18:] or default) for count in counts]
    return list(zip(names, numbers, strict=True))
