"""The text of a new project's files, for each macro package."""

from refer_engine.checks.package_traps import MM_CLEARING, MOM_NUMBERING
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
\tsoelim {paper} | preconv -e utf8 | refer | groff -K utf8 -t -e -{macros} -Tpdf > $@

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

_PAPERS = {
    "ms": f".TL\nTitle\n.AU\nYour Name\n.NH\nIntroduction\n.PP\n{_TEXT}{_LIST}",
    "me": f".(l C\n.b Title\n.sp\nYour Name\n.)l\n.sh 1 Introduction\n.pp\n{_TEXT}{_LIST}",
    "mm": (
        f'{MM_CLEARING}.\\" The references follow the text, with no new page.\n.nr Rpe 3\n'
        f'.TL\nTitle\n.AF ""\n.AU "Your Name"\n.MT 4\n.H 1 Introduction\n.P\n{_TEXT}{_LIST}'
    ),
    "mom": (
        '.TITLE "Title"\n.AUTHOR "Your Name"\n.PRINTSTYLE TYPESET\n'
        f'.\\" Number the references, as their labels are.\n{MOM_NUMBERING}'
        '.\\" With bookmarks, groff 1.22 prints a harmless complaint.\n.PDF_BOOKMARKS OFF\n'
        f'.START\n.HEADING 1 "Introduction"\n.PP\n{_TEXT}.BIBLIOGRAPHY\n{_LIST}.BIBLIOGRAPHY OFF\n'
    ),
}
MACRO_PACKAGES = tuple(_PAPERS)


def starter_files(macros: str) -> dict[str, str]:
    """By name, the paper first."""
    paper = f"paper.{macros}"
    block = "\n".join([".R1", f"database {NEW_DATABASE_NAME}", *LABEL_STYLES[0].commands, ".R2\n"])
    return {
        paper: block + _PAPERS[macros],
        NEW_DATABASE_NAME: _DATABASE,
        FILE_NAME: _CONFIG.format(database=NEW_DATABASE_NAME, paper=paper),
        "Makefile": _MAKEFILE.format(database=NEW_DATABASE_NAME, paper=paper, macros=macros),
    }
