"""Which macro package a document is written for."""

import os
import re
from collections.abc import Iterable, Set

# The names are those of groff's options, as in -ms.
PACKAGES = ("ms", "man", "me", "mm", "mom", "mdoc")

# For each package, the macros that give it away, and then those that one or two others have too.
_SIGNS = {
    "ms": (
        "NH QP XP AB AI RP KS KF KE XS XE XA QS QE BX UL LG NL CW DA",
        "TL AU AE PP LP IP SH FS FE DS DE RS RE B I R BI SM",
    ),
    "man": ("TP HP SS PD SY YS UR UE EE TQ", "TH PP LP P IP SH RS RE B I BI BR IR RB RI IB SM EX"),
    "me": ("pp lp ip np sh uh bu (q )q (l )l (b )b (z )z (f )f (c )c (x )x +c ++ sz he fo", "b i r"),
    "mm": ("H HU AL BL DL ML VL LI LE AS PH PF SK COVER COVEND", "TL AU AE P MT DS DE FS FE SP B I R"),
    "mom": (
        "PRINTSTYLE DOCTYPE START HEADING TITLE AUTHOR CHAPTER PAPER FAMILY PT_SIZE T_MARGIN L_MARGIN "
        "FOOTNOTE QUOTE BLOCKQUOTE LIST ITEM COLLATE",
        "PP SP",
    ),
    "mdoc": ("Dd Dt Os Sh Ss Nm Nd Pp Bl It El Fl Ar Xr", ""),
}
_ALIASES = {
    "s": "ms", "gs": "ms", "mgs": "ms", "spdf": "ms", "mspdf": "ms", "an": "man", "andoc": "man",
    "mandoc": "man", "an-old": "man", "e": "me", "m": "mm", "gm": "mm", "mgm": "mm", "mse": "mm",
    "mmse": "mm", "om": "mom", "doc": "mdoc",
}  # fmt: skip

_CALL = re.compile(r"\n\.[ \t]*([^\s\\]+)")
_DEFINITION = re.compile(r"\n\.[ \t]*(?:de1?|als)[ \t]+([^\s\\]+)")
_INCLUDED = re.compile(r"\n\.[ \t]*(?:do[ \t]+)?m?so[ \t]+(\S+)")
# A path counts only if it is an installation's: a project's own m.tmac may be anything.
_MACRO_FILE = re.compile(r"(?:/\S*/)?(?:tmac\.(\w+)|([\w-]+)\.tmac)")
# In a table, .TH has at most an N after it.
_MANUAL_TITLE = re.compile(r"^\.TH[ \t]+[^\s\\]\S*[ \t]+[^\s\\]", re.M)
_MANUAL_NAME = re.compile(r".+\.(?:[1-9][a-z]*|man)(?:\.in)?")


def package_named(names: Iterable[str]) -> str | None:
    """The first of some macro files that is a full package. Both `ms` and the `s` of -ms are understood."""
    packages = (_ALIASES.get(name, name) for name in names)
    return next((package for package in packages if package in PACKAGES), None)


def guess_package(text: str, path: str = "") -> str | None:
    """None if nothing points to one. The text outweighs the name, since `.ms` is used for any troff."""
    marked = f"\n{text}\n"
    called = set(_CALL.findall(marked)) - set(_DEFINITION.findall(marked))
    return declared_package(marked) or likeliest_package(called, path)


def declared_package(text: str) -> str | None:
    """The package that a text loads itself, or man if it has a manual page's title line."""
    loaded = next(filter(None, map(package_of_file, _INCLUDED.findall(text))), None)
    return loaded or ("man" if has_manual_title(text) else None)


def package_of_file(name: str) -> str | None:
    """The package that `.mso` or `.so` loads by this name."""
    found = _MACRO_FILE.fullmatch(name)
    return package_named([found[1] or found[2]]) if found else None


def has_manual_title(text: str) -> bool:
    return _MANUAL_TITLE.search(text) is not None


def likeliest_package(called: Set[str], path: str) -> str | None:
    """From the macros that a document calls without defining them."""
    by_name = _by_file_name(os.path.basename(path))

    def score(package: str) -> int:
        telling, shared = (called & set(names.split()) for names in _SIGNS[package])
        points = 3 * len(telling) + len(shared)
        return points + 4 if package == by_name else points

    best = max(PACKAGES, key=score)
    return best if score(best) else None


def _by_file_name(name: str) -> str | None:
    if _MANUAL_NAME.fullmatch(name):
        return "man"
    suffix = name.removesuffix(".in").rpartition(".")[2]
    return suffix if suffix in PACKAGES else None
