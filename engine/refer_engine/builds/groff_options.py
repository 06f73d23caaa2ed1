"""groff's options, reduced to those that can do no harm whoever wrote them."""

import os
import re
from typing import NamedTuple

from refer_engine.builds.flags import parse_arguments
from refer_engine.builds.programs import FORMATTER_VALUES
from refer_engine.builds.values import Text

PREPROCESSOR_FLAGS = {"j": "chem", "G": "grap", "p": "pic", "g": "grn", "t": "tbl", "e": "eqn"}
# These are written -ms, not -mms.
_SHORTENED = ("ms", "me", "mm", "mom", "man", "mdoc", "mandoc")
_PAGE_OPTION = re.compile(r"(?<!\S)-(?:p ?(\w[\w.,]*)|[le])(?!\S)")


class GroffOptions(NamedTuple):
    """`macros` are named as people do: "ms" or "pdfmark". Each of the lists holds whole words.

    `for_troff` set registers, strings and the like, and `for_pages` the paper of a PDF or PostScript
    file. `refused` are the options that were left out.
    """

    macros: tuple[str, ...] = ()
    preprocessors: tuple[str, ...] = ()
    for_troff: tuple[str, ...] = ()
    for_pages: tuple[str, ...] = ()
    macro_folders: tuple[str, ...] = ()
    font_folders: tuple[str, ...] = ()
    include_folders: tuple[str, ...] = ()
    refused: tuple[str, ...] = ()


def package_name(value: str) -> str:
    """From what follows -m."""
    return "m" + value if "m" + value in _SHORTENED else value


def macro_option(name: str) -> str:
    return f"-{name}" if name in _SHORTENED else f"-m{name}"


def read_groff_options(words: list[Text], folder: str) -> GroffOptions:
    """Relative names are taken from `folder`. An option whose value is not known is passed over."""
    parsed = parse_arguments(words, FORMATTER_VALUES)
    flags = [(letter, value.start) for letter, value in parsed.flags if value.known is not None]

    def values(letter: str) -> list[str]:
        return [value for flag, value in flags if flag == letter and value and "\0" not in value]

    def folders(letter: str) -> tuple[str, ...]:
        return tuple(os.path.normpath(os.path.join(folder, name)) for name in values(letter))

    letters = {letter for letter, _ in flags}
    for_troff = [f"-{letter}{value}" for letter in "rdfnW" for value in values(letter)]
    for_driver = " ".join(values("P"))
    refused = [f"-{letter}" for letter in sorted(letters - set("mrdfnWCMFIPSksR") - set(PREPROCESSOR_FLAGS))]
    refused += (f"-P{word}" for word in _PAGE_OPTION.sub("", for_driver).split())
    refused += (str(word) for word in words if word.start.startswith("--") or word in parsed.operands)
    return GroffOptions(
        macros=tuple(map(package_name, values("m"))),
        preprocessors=tuple(name for letter, name in PREPROCESSOR_FLAGS.items() if letter in letters),
        for_troff=("-C", *for_troff) if "C" in letters else tuple(for_troff),
        for_pages=tuple(found[0].replace(" ", "") for found in _PAGE_OPTION.finditer(for_driver)),
        # In its unsafe mode troff also looks for macro files in the folder where it runs.
        macro_folders=(*folders("M"), folder) if "U" in letters else folders("M"),
        font_folders=folders("F"),
        include_folders=folders("I"),
        refused=tuple(refused),
    )
