"""A file in any format as a database of refer records."""

from collections.abc import Callable
from typing import NamedTuple

from refer_engine.database.records import GNU_LAYOUT, Database, Layout
from refer_engine.formats.collector import ConversionProblem, RecordCollector
from refer_engine.formats.detect import TRANSLATED
from refer_engine.formats.markup.troff import in_ascii
from refer_engine.text.source import InputError, Source


class Translation(NamedTuple):
    database: Database
    problems: list[ConversionProblem]


def translate(
    source: Source,
    format: str,
    layout: Layout = GNU_LAYOUT,
    *,
    passing: bool = False,
    utf8: bool = False,
    progress: Callable[[int], None] | None = None,
) -> Translation:
    """Raises InputError if every entry is broken. For `passing` and `progress`, see RecordCollector.

    The text is ASCII, with escapes, unless it is `passing` or `utf8` is asked for.
    """
    if format == "refer" and not (passing and "\n%0 " in source.text):
        return Translation(Database(source, layout), [])
    collector = RecordCollector(source, format if format in TRANSLATED else "endnote", passing, progress)
    # Each library takes longer to import than a small file takes to read.
    if format == "bibtex":
        from refer_engine.formats.bibtex.reader import read_bibtex

        read_bibtex(collector)
    elif format == "ris":
        from refer_engine.formats.ris.reader import read_ris

        read_ris(collector)
    elif format == "csl-json":
        from refer_engine.formats.csl.reader import read_csl

        read_csl(collector)
    else:
        from refer_engine.formats.endnote.reader import read_endnote

        read_endnote(collector, Database(source, layout))
    (text, origins), problems = collector.translation(), collector.problems()
    if not text and (first := next((problem for problem in problems if problem.is_broken), None)):
        raise InputError(source.path, first.message, source.line(first.offset) + 1)
    text = text if passing or utf8 else in_ascii(text)
    return Translation(Database(source, layout, text=text, format=format, origins=origins), problems)
