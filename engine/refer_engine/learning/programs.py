"""Whose refer a program is, told from its file. Asking it would be running more than the build does."""

import os
import re
import shutil
from typing import NamedTuple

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
_MOST_BYTES = 16 * 2**20


class ReferProgram(NamedTuple):
    """`adds_options` says that it is a script that gives the real refer more than it was given."""

    name: str
    adds_options: bool = False


def identify(path: str, search_path: str) -> ReferProgram:
    content = _content(path)
    if name := _name_in(content):
        return ReferProgram(name)
    if not content.startswith(b"#!"):
        return ReferProgram(UNKNOWN)
    script = re.sub(r"(?m)^\s*#.*", "", os.fsdecode(content))
    adds_options = bool(re.search(r"""refer["']?[ \t]+-|\bREFER(_DIALECT)?=""", script))
    for word in re.findall(r"[\w./+-]*refer(?:-ls)?\b", script):
        called = shutil.which(word, path=search_path)
        if called and (name := _name_in(_content(called))):
            return ReferProgram(name, adds_options)
    return ReferProgram(UNKNOWN, adds_options)


def is_gnu(path: str) -> bool:
    """Whether a soelim or preconv is groff's."""
    return b"(groff)" in _content(path)


def _name_in(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if mark in content), None)


def _content(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(_MOST_BYTES)
    except OSError:
        return b""
