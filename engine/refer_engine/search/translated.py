"""A file as a database. One in another format is translated, and a large translation is kept."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from refer_engine.database.records import Database, Layout
from refer_engine.formats.detect import TRANSLATED, detect_format
from refer_engine.rules.databases import BROKEN_ENTRY
from refer_engine.text.findings import Finding
from refer_engine.text.source import Source, Span

if TYPE_CHECKING:
    from refer_engine.formats.collector import EntryMemory

# Importing a parser takes longer than reading the cache, so all but the smallest files are kept.
CACHED_FROM = 20_000
# Change it when the same file would give another translation.
_KIND = "translation5"


class _Translated(Database):
    """`broken` holds an offset in the source and a cause for each entry that could not be read."""

    __slots__ = ("broken", "memory")
    broken: Sequence[tuple[int, str]]
    memory: "EntryMemory | None"


def open_database(source: Source, layout: Layout, saved: bool, earlier: Database | None = None) -> Database:
    """`saved` says that the text is the file's own. Raises InputError if every entry is broken.

    `earlier` is the same file before an edit. Entries that are still the same are not translated again.
    """
    format = detect_format(source.text)
    if format not in TRANSLATED:
        return Database(source, layout)
    if not saved:
        return _translate_edited(source, format, layout, earlier)
    if len(source.text) < CACHED_FROM:
        return _translate(source, format, layout)
    from array import array

    from refer_engine.search import cache

    entry = source.path, _KIND, cache.digest(source.text)
    if parts := cache.load(*entry):
        text, origins, offsets, *causes = parts
        # A view would keep the whole entry in memory.
        edges = array("I", bytes(origins))
        database = _Translated(source, layout, text=str(text, "ascii"), format=format, origins=edges)
        database.broken = [
            (at, str(cause, "utf-8")) for at, cause in zip(offsets.cast("I"), causes, strict=True)
        ]
        database.memory = None
        return database
    database = _translate(source, format, layout)
    numbers = (database.origins or (), [offset for offset, _ in database.broken])
    messages = (cause.encode("utf-8", "replace") for _, cause in database.broken)
    cache.store(
        *entry, [database.text.encode(), *(array("I", each).tobytes() for each in numbers), *messages]
    )
    return database


def _translate_edited(source: Source, format: str, layout: Layout, earlier: Database | None) -> _Translated:
    from refer_engine.formats.collector import EntryMemory

    last_time = earlier.memory if isinstance(earlier, _Translated) and earlier.format == format else None
    memory = EntryMemory(last_time)
    database = _translate(source, format, layout, memory)
    memory.earlier = {}
    return database


def _translate(
    source: Source, format: str, layout: Layout, memory: "EntryMemory | None" = None
) -> _Translated:
    from refer_engine.formats.translation import translate

    read, problems = translate(source, format, layout, memory=memory)
    database = _Translated(source, layout, text=read.text, format=format, origins=read.origins)
    database.broken = [(problem.offset, problem.message) for problem in problems if problem.is_broken]
    database.memory = memory
    return database


def translation_findings(database: Database) -> list[Finding]:
    """The entries that could not be read."""
    if not isinstance(database, _Translated):
        return []
    source = database.source
    return [
        Finding(BROKEN_ENTRY, Span(source, offset, source.line_end(offset)), cause)
        for offset, cause in database.broken
    ]


def entry_keys(database: Database) -> list[str]:
    """The key of each entry that was translated, as troff; empty for one without. It is the last %K."""
    if database.format not in TRANSLATED:
        return []
    keys = []
    for text in database.texts():
        _, mark, rest = f"\n{text}".rpartition("\n%K ")
        key, _, details = rest.partition("\n")
        keys.append(key if mark and " " not in key and "%Y keyword = %K" not in details else "")
    return keys
