"""What was chosen for a book and why, as data that JSON can carry."""

import os
from typing import TypedDict

from refer_engine.citing.parsed_input import Opened
from refer_engine.document.origins import Origin, worded
from refer_engine.project.book import Book
from refer_engine.project.installed import installed_program


class OriginValue(TypedDict):
    """For programs. The sentence beside it is for people."""

    kind: str
    path: str | None
    line: int | None


class DatabaseInUse(TypedDict):
    """`standsFor` is the name of the generated database that is made from this one."""

    path: str
    origin: str
    source: OriginValue
    records: int
    error: str | None
    standsFor: str | None


class UnknownPlace(TypedDict):
    what: str
    origin: str
    source: OriginValue


class OptionsInUse(TypedDict):
    words: list[str]
    origin: str
    source: OriginValue


class InstalledRefer(TypedDict):
    path: str
    version: str


class Explanation(TypedDict):
    """`documents` are the files given to refer, and `included` those that they bring in.

    `soelim` and `preconv` say whether those run before refer: "yes", "no" or "unknown". `unknown` is
    what could not be followed, and `changed` are the build files changed since `learn`.
    """

    dialect: str
    dialectOrigin: str
    dialectSource: OriginValue
    gnuRefer: InstalledRefer | None
    folder: str
    documents: list[str]
    documentsOrigin: str
    documentsSource: OriginValue
    included: list[str]
    options: list[OptionsInUse]
    databases: list[DatabaseInUse]
    soelim: str
    preconv: str
    encoding: str | None
    style: str | None
    includePaths: list[str]
    unknown: list[UnknownPlace]
    changed: list[str]


def explain(book: Book) -> Explanation:
    build, parsed = book.build, book.parsed
    real = parsed.loader.files.real
    inputs = set(map(real, build.inputs))
    unknown = dict.fromkeys((doubt.what, doubt.origin) for doubt in build.uncertainty.by_reach)
    gnu = installed_program("refer")
    return {
        "dialect": build.dialect.name,
        "dialectOrigin": worded(build.dialect_origin),
        "dialectSource": _value(build.dialect_origin),
        "gnuRefer": {"path": gnu.path, "version": gnu.version} if gnu else None,
        "folder": build.folder,
        "documents": list(build.inputs),
        "documentsOrigin": worded(build.inputs_origin),
        "documentsSource": _value(build.inputs_origin),
        "included": [os.path.abspath(each.path) for each in parsed.sources if real(each.path) not in inputs],
        "options": [
            {"words": list(each.words), "origin": worded(each.origin), "source": _value(each.origin)}
            for each in build.options
        ],
        "databases": [_database(opened) for opened in (*parsed.opened.values(), *parsed.listed)],
        "soelim": build.preprocessing.soelim.value,
        "preconv": build.preprocessing.preconv.value,
        "encoding": build.preprocessing.encoding,
        "style": build.settings.style or None,
        "includePaths": [each for each in build.preprocessing.include_folders if each != build.folder],
        "unknown": [
            {"what": what, "origin": worded(origin), "source": _value(origin)} for what, origin in unknown
        ],
        "changed": list(build.uncertainty.changed),
    }


def _database(opened: Opened) -> DatabaseInUse:
    origin = opened.name.placed_origin
    return {
        "path": os.path.abspath(opened.path),
        "origin": worded(origin),
        "source": _value(origin),
        "records": sum(1 for indexed in opened.databases for _ in indexed.database),
        "error": opened.error.cause if opened.error else None,
        "standsFor": opened.name.name if opened.stands_for else None,
    }


def _value(origin: Origin) -> OriginValue:
    path = os.path.abspath(origin.path) if origin.path else None
    return {"kind": origin.kind.value, "path": path, "line": origin.line}
