"""A file in any format as a database of refer records."""

from collections.abc import Callable
from typing import NamedTuple

from refer_engine.database.records import GNU_LAYOUT, Database, Layout
from refer_engine.formats.collector import ConversionProblem, EntryMemory, RecordCollector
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
    memory: EntryMemory | None = None,
) -> Translation:
    """Raises InputError if every entry is broken. `progress` is told the offset that has been reached.

    With `passing`, the records are on their way to another format, so EndNote's are translated even
    among a refer database's own. The text is ASCII, with escapes, unless it is `passing` or `utf8`.
    `memory` saves time, and never changes the result.
    """
    if format == "refer" and not (passing and "\n%0 " in source.text):
        return Translation(Database(source, layout), [])
    collector = RecordCollector(source, progress, memory)
    _read(collector, format, Database(source, layout, text=collector.text))
    text, origins = collector.translation()
    problems = collector.problems()
    if not text and (first := next((problem for problem in problems if problem.is_broken), None)):
        raise InputError(source.path, first.message, source.line(first.offset) + 1)
    if not (passing or utf8):
        text = in_ascii(text)
    return Translation(Database(source, layout, text=text, format=format, origins=origins), problems)


def _read(collector: RecordCollector, format: str, as_refer: Database) -> None:
    # A reader can take longer to import than a small file takes to read.
    if format == "bibtex":
        from refer_engine.formats.bibtex.reader import read_bibtex

        read_bibtex(collector)
    elif format == "ris":
        from refer_engine.formats.ris.reader import read_ris

        read_ris(collector)
    elif format == "csl-json":
        from refer_engine.formats.csl.reader import read_csl

        read_csl(collector)
    elif format == "medline":
        from refer_engine.formats.medline.reader import read_medline

        read_medline(collector)
    elif format == "web-of-science":
        from refer_engine.formats.web_of_science.reader import read_web_of_science

        read_web_of_science(collector)
    else:
        from refer_engine.formats.endnote.reader import read_endnote

        read_endnote(collector, as_refer)
