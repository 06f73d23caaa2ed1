"""Choosing a CSL style: completing its name in refer.toml, and setting it there."""

import json
import os
import re
from collections.abc import Iterator

from refer_engine.editing.suggestion import MOST_SUGGESTIONS, Suggestion
from refer_engine.project.book import Book
from refer_engine.project.config import FILE_NAME
from refer_engine.styles.catalog import COMMON_STYLES, catalog_entry, has_catalog, names_holding
from refer_engine.text.findings import Edit, Fix, insertion
from refer_engine.text.source import Source, Span

_KEY = r"""(?m)^[ \t]*["']?style["']?[ \t]*=[ \t]*"""
_TYPING = re.compile(_KEY + r"""(?P<quote>["']?)(?P<name>[^"'#\n]*)\Z""")
_SETTING = re.compile(_KEY + r"""(?P<value>"[^"\n]*"|'[^'\n]*'|[^#\n]*).*\n?""")
_TABLE = re.compile(r"(?m)^[ \t]*\[[\w.\[\] ]+\][ \t]*(?:#|$)|\Z")


def complete_style(source: Source, offset: int) -> list[Suggestion]:
    typing = _TYPING.match(source.text, source.line_start(offset), offset)
    if typing is None or not has_catalog():
        return []
    typed = Span(source, *typing.span("name"))
    # What is left of an earlier name goes too.
    rest = re.compile(r"[\w-]*").match(source.text, offset)
    assert rest
    repairs = (Edit(Span(source, offset, rest.end()), ""),) if rest[0] else ()
    suggestions = []
    for name in names_holding(typed.text)[:MOST_SUGGESTIONS]:
        text = name if typing["quote"] else f'"{name}"'
        detail = catalog_entry(name).title
        suggestions.append(Suggestion("value", name, typed, text, detail=detail, repairs=repairs))
    return [each for each in suggestions if not each.is_already_typed]


def why_style_is_fixed(book: Book) -> str:
    """Empty if refer.toml can choose the style."""
    if any(word.partition("=")[0] == "--style" for each in book.build.options for word in each.words):
        return "The style is set by --style among refer's options; change it there."
    if book.build.config.portable:
        return f"A style needs our refer, and this project is to build with {book.build.dialect.program}."
    return ""


def csl_style_changes(book: Book) -> Iterator[Fix]:
    """To each of the common styles; and from a style, back to refer's own labels."""
    if why_style_is_fixed(book):
        return
    current = book.build.settings.style
    for name, usual_name in COMMON_STYLES.items():
        if name != current and has_catalog():
            yield setting_style(book, name, f"Change citation style to {usual_name}")
    source = book.build.config.source
    if current and source and (setting := _setting_in(source)):
        removal = Edit(Span(source, *setting.span()), "")
        yield Fix("Change citation style to refer's own labels", (removal,))


def setting_style(book: Book, name: str, title: str) -> Fix:
    config, value = book.build.config, json.dumps(name, ensure_ascii=False)
    source = config.source or Source(os.path.join(book.build.folder, FILE_NAME), "")
    if setting := _setting_in(source):
        return Fix(title, (Edit(Span(source, *setting.span("value")), value),))
    comments = re.match(r"(?:#.*\n)*", source.text)
    edit = insertion(source, comments.end() if comments else 0, f"style = {value}\n")
    return Fix(title, (edit,), creates=() if config.source else (source,))


def _setting_in(source: Source) -> re.Match[str] | None:
    """A key below the heading of a table would be that table's."""
    table = _TABLE.search(source.text)
    assert table
    return _SETTING.search(source.text, 0, table.start())
