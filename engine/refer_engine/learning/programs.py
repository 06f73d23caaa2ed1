"""Whose refer a program is, told from its file. Asking it would be running more than the build does."""

import os
import re
import shutil
from typing import NamedTuple

from refer_engine.dialects.dialect import NAMES

OURS, NEAT, UNKNOWN = "refer-ls", "neatrefer", "unknown"

# Messages and output formats that only that program holds. The first that is found decides.
_MARKS = {
    b"GNU refer (groff)": "gnu",
    b"from refer_engine.cli.refer import": OURS,
    b"from refer_ls.main import": OURS,
    b"Usage neatrefer": NEAT,
    b".nr [E %d": "utroff",
    b"Too many hits": "heirloom",
}
# groff's programs hold their version as a string of its own, such as 1.23.0 or 1.24.0.rc2.
_GROFF_VERSION = re.compile(rb"(?<![\w.])(1\.[1-9]\d(?:\.\d[\w.-]*)?)\0")
_MOST_BYTES = 16 * 2**20


class ReferProgram(NamedTuple):
    """`adds_options` says that it is a script that gives the real refer more than it was given.

    `version` is that of groff, if the program is GNU's.
    """

    name: str
    adds_options: bool = False
    version: str | None = None

    @property
    def dialect(self) -> str | None:
        if self.version:
            return gnu_dialect(self.version)
        return self.name if self.name in NAMES else None


def gnu_dialect(version: str) -> str:
    return "gnu-1.24" if is_at_least(version, "1.24") else "gnu"


def is_at_least(version: str, least: str) -> bool:
    return _numbers(version) >= _numbers(least)


def _numbers(version: str) -> list[int]:
    return [int(number) for number in version.split(".")[:2]]


def identify(path: str, search_path: str) -> ReferProgram:
    content = _content(path)
    if name := _name_in(content):
        return ReferProgram(name, version=_version_in(content))
    if not content.startswith(b"#!"):
        return ReferProgram(UNKNOWN)
    script = re.sub(r"(?m)^\s*#.*", "", os.fsdecode(content))
    adds_options = bool(re.search(r"""refer["']?[ \t]+-|\bREFER(_DIALECT)?=""", script))
    for word in re.findall(r"[\w./+-]*refer(?:-ls)?\b", script):
        called = shutil.which(word, path=search_path)
        content = _content(called) if called else b""
        if name := _name_in(content):
            return ReferProgram(name, adds_options, _version_in(content))
    return ReferProgram(UNKNOWN, adds_options)


def is_gnu(path: str) -> bool:
    """Whether a soelim or preconv is groff's."""
    return b"(groff)" in _content(path)


def groff_version(path: str, search_path: str) -> str | None:
    """Of one of groff's programs, or of a script that runs its refer. None for any other."""
    return _version_in(_content(path)) or identify(path, search_path).version


def _version_in(content: bytes) -> str | None:
    found = _GROFF_VERSION.findall(content) if b"(groff)" in content else []
    # It may be there twice, as 1.24 and as 1.24.1.
    return max(map(os.fsdecode, found), key=len, default=None)


def _name_in(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if mark in content), None)


def _content(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(_MOST_BYTES)
    except OSError:
        return b""
