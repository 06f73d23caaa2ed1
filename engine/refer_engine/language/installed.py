"""The names in the installed groff's macro files. They are read as text, and groff is not run."""

import glob
import os
import re
import shutil
from collections.abc import Mapping
from functools import cache

# Where two files are listed for one job, the name changed in groff 1.23.
_FILES = {
    "ms": ("s.tmac",),
    "man": ("an-old.tmac", "an.tmac", "an-ext.tmac"),
    "me": ("e.tmac",),
    "mm": ("m.tmac",),
    "mom": ("om.tmac",),
    "mdoc": ("doc.tmac", "mdoc/doc-common"),
}
_DEFINITION = re.compile(r"^\.[ \t]*(?:do )?(de1?|als|MAC|ALIAS|ds|nr)[ \t]+([^\s\\]+)(?=\s|$)", re.M)
_KINDS = {"ds": "string", "nr": "register"}
# Each package marks the names that are for its own use in a way of its own.
_PUBLIC = {
    "ms": r"[A-Z0-9][A-Z0-9]{0,7}",
    "man": r"[A-Z]{1,2}",
    "me": r"[a-z(][a-z0-9]?|\)[a-z]|[A-Z]{2}",
    "mm": r"[A-Z0-9][A-Za-z0-9]*",
    "mom": r"[A-Z][A-Z0-9_]*",
    "mdoc": r"[A-Z%][A-Za-z1]{1,2}",
}


@cache
def macro_folder() -> str | None:
    """groff has no way to say where its macros are, but is always installed in this shape."""
    program = shutil.which("groff")
    if program is None:
        return None
    prefix = os.path.dirname(os.path.dirname(os.path.realpath(program)))
    return max(glob.glob(os.path.join(glob.escape(prefix), "share", "groff", "*", "tmac")), default=None)


@cache
def installed_names(package: str) -> Mapping[str, list[str]]:
    """A package's public names, sorted, under `macro`, `string` and `register`."""
    found: dict[str, set[str]] = {}
    for request, name in _DEFINITION.findall("\n".join(map(_text_of, _FILES[package]))):
        if re.fullmatch(_PUBLIC[package], name):
            found.setdefault(_KINDS.get(request, "macro"), set()).add(name)
    return {kind: sorted(names) for kind, names in found.items()}


def is_used_by(package: str, name: str, *, is_register: bool) -> bool:
    """Whether a package reads or calls a name, as it does the hooks that a document may define."""
    escaped = re.escape(name)
    forms = [rf"\[{escaped}[\] ]"]
    if len(name) <= 2:
        forms.append(rf"\({escaped}" if len(name) == 2 else escaped)
    letter, test = ("n[+-]?", "r") if is_register else (r"\*", "d")
    uses = [rf"\\{letter}(?:{'|'.join(forms)})", rf"\bi[fe] +!?{test} *{escaped}\s"]
    if not is_register:
        uses.append(rf"(?:^|[ {{])\.[ \t]*{escaped}\s")
    code = re.sub(r'\\["#].*', "", "\n".join(map(_text_of, _FILES[package])))
    return re.search("|".join(uses), code, re.M) is not None


def _text_of(name: str) -> str:
    folder = macro_folder()
    if folder is None:
        return ""
    try:
        with open(os.path.join(folder, name), encoding="latin-1") as file:
            return file.read()
    except OSError:
        return ""
