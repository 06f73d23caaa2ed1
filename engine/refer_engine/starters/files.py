"""The text of a new project's files, for each macro package."""

import json

from refer_engine.checks.package_traps import MM_CLEARING, MOM_NUMBERING, MOM_TITLES
from refer_engine.database.file_names import NEW_DATABASE_NAME
from refer_engine.editing.manual import LABEL_STYLES
from refer_engine.project.config import FILE_NAME

_DATABASE = """\
%A Brian W. Kernighan
%A Lorinda L. Cherry
%T A System for Typesetting Mathematics
%J Communications of the ACM
%V 18
%N 3
%P 151-157
%D March 1975
%K kernighan1975system
"""

_CONFIG = """\
# Read by refer-ls in the editor, and by its refer.
databases = ["{database}"]
documents = ["{paper}"]
"""

# GNU refer damages UTF-8 in a document, and passes that of a database through. With preconv before
# it and -K after it, either refer gets both right.
_MAKEFILE = """\
paper.pdf: {paper} {database} refer.toml
\tsoelim {paper} | preconv -e utf8 | {refer} | groff -K utf8 -t -e -{macros} -Tpdf > $@

.DELETE_ON_ERROR:
"""

_TEXT = """\
A citation is a few words of a record in the database,
and refer puts a label in its place.
.[
kernighan1975system
.]
"""
_LIST = ".[\n$LIST$\n.]\n"

_MOM_TOP = '.TITLE "Title"\n.AUTHOR "Your Name"\n.PRINTSTYLE TYPESET\n'
_MOM_START = (
    '.\\" groff complains harmlessly of bookmarks before 1.24, and from then on of having none.\n'
    ".if \\n(.y<24 .PDF_BOOKMARKS OFF\n"
    '.START\n.HEADING 1 "Introduction"\n.PP\n'
)
_BEGINNINGS = {
    "ms": ".TL\nTitle\n.AU\nYour Name\n.NH\nIntroduction\n.PP\n",
    "me": ".(l C\n.b Title\n.sp\nYour Name\n.)l\n.sh 1 Introduction\n.pp\n",
    "mm": '.TL\nTitle\n.AF ""\n.AU "Your Name"\n.MT 4\n.H 1 Introduction\n.P\n',
    "mom": _MOM_TOP + _MOM_START,
}
# A CSL style needs none of what mm and mom need for their own lists.
_STYLED_PAPERS = {macros: beginning + _TEXT + _LIST for macros, beginning in _BEGINNINGS.items()}
_PAPERS = _STYLED_PAPERS | {
    "mm": (
        f'{MM_CLEARING}.\\" The references follow the text, with no new page.\n.nr Rpe 3\n'
        + _STYLED_PAPERS["mm"]
    ),
    "mom": (
        f'{_MOM_TOP}.\\" Number the references, as their labels are.\n{MOM_NUMBERING}{MOM_TITLES}'
        f"{_MOM_START}{_TEXT}.BIBLIOGRAPHY\n{_LIST}.BIBLIOGRAPHY OFF\n"
    ),
}
MACRO_PACKAGES = tuple(_PAPERS)


def starter_files(macros: str, style: str = "") -> dict[str, str]:
    """By name, the paper first. `style` is a CSL style, in place of numbered labels."""
    paper = f"paper.{macros}"
    config = _CONFIG.format(database=NEW_DATABASE_NAME, paper=paper)
    if style:
        text = f".R1\ndatabase {NEW_DATABASE_NAME}\n.R2\n{_STYLED_PAPERS[macros]}"
        config += f"style = {json.dumps(style, ensure_ascii=False)}\n"
    else:
        text = "\n".join([".R1", f"database {NEW_DATABASE_NAME}", *LABEL_STYLES[0].commands, ".R2\n"])
        text += _PAPERS[macros]
    # GNU refer, were it first on the path, would pass over the style in silence.
    refer = "refer-ls refer" if style else "refer"
    return {
        paper: text,
        NEW_DATABASE_NAME: _DATABASE,
        FILE_NAME: config,
        "Makefile": _MAKEFILE.format(database=NEW_DATABASE_NAME, paper=paper, macros=macros, refer=refer),
    }
