"""A document's macro package, from its text or its name."""

import os
import re

from refer_engine.text.source import Source

_SIGNS = {
    "mdoc": r"Dd\b",
    "man": r"TH +\S+ +\S",
    "mom": r"(?:PRINTSTYLE|DOCTYPE|START|T_MARGIN)\b",
    "me": r"(?:pp|lp|sh|uh)\b",
    "mm": r"(?:H|HU|MT|P)\s",
}


def guess(source: Source) -> tuple[str, ...]:
    suffix = os.path.splitext(source.path)[1][1:]
    if suffix in ("ms", "me", "mm", "mom"):
        return (suffix,)
    found = (name for name, sign in _SIGNS.items() if re.search(rf"^\.{sign}", source.text, re.M))
    return (next(found, "ms"),)
