"""A file as a database."""

from refer_engine.database.records import Database, Layout
from refer_engine.text.source import Source


def open_database(source: Source, layout: Layout, saved: bool) -> Database:
    return Database(source, layout)
