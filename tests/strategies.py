"""Random databases and queries for the property tests, and a workspace that holds them unsaved."""

import os

from hypothesis import strategies as st

from refer_engine.document.origins import Origin, OriginKind
from refer_engine.project.config import Config
from refer_engine.project.workspace import Workspace
from refer_engine.text.source import Source


def text_of(*pieces, most=30):
    return st.lists(st.sampled_from(pieces), max_size=most).map("".join)


WORDS = [
    "wirth",
    "li",
    "Gödel",
    "G\\(:odel",
    "godel",
    "typeset",
    "typesetting",
    "1971",
    "猫",
    "である",
    "\\fIx\\fP",
    "o\u0308",
    "the",
]
MARKS = [
    "\n",
    "\n\n",
    " ",
    "  ",
    "\n \n",
    "\n%A ",
    "\n%T",
    "\n%K ",
    "\n%X ",
    "\n%%X",
    "\n%",
    "\n.",
    "\n.[\n",
    "\n.]\n",
    ", ",
    "\\",
    "#",
]
DATABASES = text_of(*WORDS, *MARKS)
SURNAMES = ["Wirth", "Li", "Gödel", "M\\(:uller", "van\\0Eck", "Smith", "Smithson", "Толстой"]
TITLE_WORDS = ["Typeset", "Typesetting", "On", "Sätze", "Logic", "\\fILogic\\fP", "C", "猫である"]
RECORDS = st.builds(
    "%A Al {}\n%T {}\n%D {}\n{}".format,
    st.sampled_from(SURNAMES),
    st.lists(st.sampled_from(TITLE_WORDS), min_size=1, max_size=3).map(" ".join),
    st.sampled_from([1971, 1972, 2020]),
    st.sampled_from(["", "", "%K smith2020\n", "%K smith2020b\n", "%L Li-\n", "%K a:b(1)\n"]),
)
REFS = st.lists(RECORDS, min_size=1, max_size=6).map("\n".join)
TYPED = [
    "wirth",
    "wi",
    "li",
    "l",
    "gödel",
    "godel",
    "mull",
    "eck",
    "smith",
    "smith2020",
    "typeset",
    "typ",
    "1971",
    "猫",
    "толс",
    "Logic",
    "wirht",
]
QUERIES = st.lists(st.sampled_from(TYPED), min_size=1, max_size=2).map(" ".join)


def workspace_with(files, **editor):
    workspace = Workspace([os.getcwd()], Config(origin=Origin(OriginKind.EDITOR), **editor))
    for name, text in files.items():
        workspace.open(Source(os.path.abspath(name), text))
    return workspace
