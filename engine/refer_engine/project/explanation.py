"""What was chosen for a book and why, as data that JSON can carry."""

import os
from typing import TypedDict

from refer_engine.project.book import Book


class DatabaseInUse(TypedDict):
    path: str
    origin: str
    records: int
    error: str | None


class OptionsInUse(TypedDict):
    words: list[str]
    origin: str


class Explanation(TypedDict):
    """`documents` are the files given to refer, and `included` those that they bring in."""

    dialect: str
    dialectOrigin: str
    folder: str
    documents: list[str]
    documentsOrigin: str
    included: list[str]
    options: list[OptionsInUse]
    databases: list[DatabaseInUse]


def explain(book: Book) -> Explanation:
    build, parsed = book.build, book.parsed
    databases: list[DatabaseInUse] = []
    for name, path, found, error in (*parsed.opened.values(), *parsed.listed):
        origin = name.origin
        if name.span:
            place = f"{os.path.basename(name.span.source.path)}:{name.span.line}"
            origin = f"{origin} in {place}" if origin.endswith(" command") else place
        records = sum(1 for indexed in found for _ in indexed.database)
        databases.append(
            {
                "path": os.path.abspath(path),
                "origin": origin,
                "records": records,
                "error": error.cause if error else None,
            }
        )
    inputs = set(map(parsed.loader.files.real, build.inputs))
    return {
        "dialect": build.dialect.name,
        "dialectOrigin": build.dialect_origin,
        "folder": build.folder,
        "documents": list(build.inputs),
        "documentsOrigin": build.inputs_origin,
        "included": [
            os.path.abspath(each.path)
            for each in parsed.sources
            if parsed.loader.files.real(each.path) not in inputs
        ],
        "options": [{"words": list(words), "origin": origin} for words, origin in build.options],
        "databases": databases,
    }
