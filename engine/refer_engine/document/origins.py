"""Where a database, an option or a book's list of files came from."""

import os
from enum import StrEnum
from typing import NamedTuple

from refer_engine.text.source import Span


class OriginKind(StrEnum):
    """The values are in the JSON of `explain`, so they are a stable interface."""

    DATABASE_COMMAND = "database-command"
    BIBLIOGRAPHY_COMMAND = "bibliography-command"
    DATABASE_OPTION = "database-option"
    BIBLIOGRAPHY_OPTION = "bibliography-option"
    REFER_VARIABLE = "refer-variable"
    DIALECT_VARIABLE = "dialect-variable"
    SYSTEM_DEFAULT = "system-default"
    CONFIGURATION = "configuration"
    EDITOR = "editor"
    SCRIPT = "script"
    LEARNED = "learned"
    INCLUSION = "inclusion"
    DOCUMENT_ALONE = "document-alone"
    GUESS = "guess"
    INSTALLED = "installed"
    DEFAULT = "default"


class Origin(NamedTuple):
    """`path` and `line` (from 1) say where it is written, if that is in a file."""

    kind: OriginKind
    path: str | None = None
    line: int | None = None

    def at(self, span: Span) -> "Origin":
        return Origin(self.kind, span.source.path, span.line)


COMMANDS = (OriginKind.DATABASE_COMMAND, OriginKind.BIBLIOGRAPHY_COMMAND)

# For each kind, its words without a place and with one.
_WORDS = {
    OriginKind.DATABASE_COMMAND: ("database command", "database command in {}"),
    OriginKind.BIBLIOGRAPHY_COMMAND: ("bibliography command", "bibliography command in {}"),
    OriginKind.DATABASE_OPTION: ("-p", "-p in {}"),
    OriginKind.BIBLIOGRAPHY_OPTION: ("-B", "-B in {}"),
    OriginKind.REFER_VARIABLE: ("REFER in the environment", "REFER in {}"),
    OriginKind.DIALECT_VARIABLE: ("REFER_DIALECT in the environment", "REFER_DIALECT in {}"),
    OriginKind.SYSTEM_DEFAULT: ("system default", "{}"),
    OriginKind.CONFIGURATION: ("refer.toml", "{}"),
    OriginKind.EDITOR: ("editor settings", "{}"),
    OriginKind.SCRIPT: ("a build script", "{}"),
    OriginKind.LEARNED: ("what was learned", "{}"),
    OriginKind.INCLUSION: (".so", ".so in {}"),
    OriginKind.DOCUMENT_ALONE: ("the document alone", "{}"),
    OriginKind.GUESS: ("found nearby; nothing names it", "perhaps, by {}"),
    OriginKind.INSTALLED: ("the installed GNU refer", "the installed GNU {}"),
    OriginKind.DEFAULT: ("the default", "{}"),
}


def worded(origin: Origin) -> str:
    """For a person to read. Programs look at the value."""
    bare, placed = _WORDS[origin.kind]
    if origin.path is None:
        return bare
    name = os.path.basename(origin.path)
    return placed.format(f"{name}:{origin.line}" if origin.line else name)
