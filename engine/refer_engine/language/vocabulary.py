"""The names that troff and each macro package have, and what they mean. The words are in data/."""

import os
import tomllib
from collections.abc import Mapping
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from refer_engine.language.installed import installed_names
from refer_engine.language.packages import PACKAGES

TROFF, PREPROCESSORS = "troff", "preprocessors"
_DATA = os.path.join(os.path.dirname(__file__), "data")


class NameKind(StrEnum):
    """A request counts as a macro. Macros and strings share one set of names."""

    MACRO = "macro"
    STRING = "string"
    REGISTER = "register"
    FONT = "font"
    FAMILY = "family"
    ESCAPE = "escape"


_TABLES = {
    NameKind.MACRO: "macros",
    NameKind.STRING: "strings",
    NameKind.REGISTER: "registers",
    NameKind.FONT: "fonts",
    NameKind.FAMILY: "families",
    NameKind.ESCAPE: "escapes",
}


class KnownName(NamedTuple):
    """`owner` is a package, TROFF or PREPROCESSORS. In `meaning`, backquotes mark what is typed.

    A name that only the installed groff told us of has no meaning.
    """

    name: str
    owner: str
    usage: str = ""
    meaning: str = ""

    @property
    def parameters(self) -> list[str]:
        return self.usage.split()[1:]


@cache
def _tables(owner: str) -> dict[str, dict[str, str]]:
    path = os.path.join(_DATA, f"{owner}.toml")
    if not os.path.exists(path):
        return {}
    with open(path, "rb") as file:
        return tomllib.load(file)


@cache
def described(owner: str, kind: NameKind) -> Mapping[str, KnownName]:
    """What one data file has, the most used first."""
    terms = {}
    for usage, meaning in _tables(owner).get(_TABLES[kind], {}).items():
        name = usage[1] if kind is NameKind.ESCAPE else usage.split()[0]
        terms[name] = KnownName(name, owner, usage, meaning)
    return terms


@cache
def terms(package: str | None, kind: NameKind) -> Mapping[str, KnownName]:
    """All that a document has without defining it: the package's, then troff's, then the undescribed."""
    found: dict[str, KnownName] = {}
    for owner in filter(None, (package, PREPROCESSORS, TROFF)):
        for name, term in described(owner, kind).items():
            found.setdefault(name, term)
    if package:
        for name in installed_names(package).get(kind, ()):
            found.setdefault(name, KnownName(name, package, name))
    return found


def packages_with(name: str, kind: NameKind) -> list[str]:
    """The packages that have a name of their own."""
    return [
        package
        for package in PACKAGES
        if name in described(package, kind) or name in installed_names(package).get(kind, ())
    ]
