"""What a name that groff does not know may have been meant to be."""

import glob
import os
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from refer_engine.language.packages import declared_package, package_named
from refer_engine.language.vocabulary import NameKind, packages_with, terms
from refer_engine.troff.characters import special_characters

_STYLES = ("R", "I", "B", "BI")


class Advice(NamedTuple):
    """`words` follow the message. `nearest` is a name to put in place of the unknown one."""

    words: str = ""
    nearest: str | None = None


def _nearest(name: str, known: Iterable[str]) -> Advice:
    """One slip away, or two in a long name. Nearly every short name is one letter from some other."""
    from rapidfuzz.distance import OSA

    def distance(other: str) -> tuple[int, bool, str]:
        return OSA.distance(name.lower(), other.lower()), sorted(name) != sorted(other), other

    slips, is_respelled, nearest = min(
        (distance(each) for each in known if each != name), default=(9, True, "")
    )
    allowed = 1 if len(name) < 6 else 2
    is_doubtful = min(len(name), len(nearest)) < 3 and is_respelled and name[:-1] != nearest
    if slips > allowed or (slips and is_doubtful):
        return Advice()
    return Advice(f"; did you mean '{nearest}'?", nearest)


def for_name(name: str, kind: NameKind, text: str, macros: Sequence[str]) -> Advice:
    """`text` is the whole book, and `macros` are the files of macros that it is given."""
    defining = "de|am|als" if kind is NameKind.MACRO else "ds|as"
    own = re.findall(rf"^[.'][ \t]*(?:{defining})1?[ \t]+([^\s\\]+)", text, re.M)
    if name in own:
        return Advice(" at this point; its definition has not been read")
    package = package_named(macros) or declared_package(text)
    known = terms(package, kind)
    if name in known:
        return Advice(" at this point, or not in this version of groff")
    near = _nearest(name, {*own, *known})
    if others := packages_with(name, kind):
        owners = " and ".join(filter(None, [", ".join(others[:-1]), others[-1]]))
        words = f"; it belongs to {owners}, and this document uses {package or 'no package'}"
        return Advice(words, near.nearest)
    return near


def for_glyph(name: str) -> Advice:
    return _nearest(name, special_characters())


def for_font(name: str, folders: Sequence[str]) -> Advice:
    """`folders` hold the device's font descriptions."""
    fonts = {each for folder in folders for each in os.listdir(folder) if re.fullmatch(r"[A-Z][\w-]*", each)}
    families = {font.removesuffix("R") for font in fonts if font.endswith("R")}
    return _nearest(name, {*fonts, *families, *_STYLES} - {"DESC"})


def font_folders(groff: str, named: Sequence[str], device: str) -> list[str]:
    """groff has no way to say where its fonts are, but is always installed in this shape."""
    shared = os.path.join(os.path.dirname(os.path.dirname(os.path.realpath(groff))), "share", "groff")
    usual = [*glob.glob(os.path.join(glob.escape(shared), "*", "font")), os.path.join(shared, "site-font")]
    tops = [*named, *filter(None, os.environ.get("GROFF_FONT_PATH", "").split(os.pathsep)), *usual]
    folders = (os.path.join(top, f"dev{device}") for top in tops)
    return [folder for folder in folders if os.path.isdir(folder) and os.access(folder, os.R_OK)]
