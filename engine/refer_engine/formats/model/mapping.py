"""The one mapping between a record and each format: kinds of publication, and the names of fields."""

from functools import cache

from refer_engine.database.fields import Fields

_FORMATS = ("bibtex", "ris", "csl-json", "endnote")

# Each row gives a format's names in the order of _FORMATS. The first name is written, and all are read.
_KINDS = {
    "article": (
        "article",
        "JOUR|JFULL|EJOUR|MGZN|NEWS|INPR",
        "article-journal|article-magazine|article-newspaper|review|review-book",
        "Journal Article|Electronic Article|Magazine Article|Newspaper Article",
    ),
    "inproceedings": (
        "inproceedings|conference",
        "CONF|CPAPER",
        "paper-conference",
        "Conference Paper|Conference Proceedings",
    ),
    "incollection": (
        "incollection|inreference|bookinbook",
        "CHAP|ECHAP|ENCYC|DICT",
        "chapter|entry-encyclopedia|entry-dictionary",
        "Book Section",
    ),
    "techreport": ("techreport|report", "RPRT", "report", "Report"),
    "phdthesis": ("phdthesis|thesis|mastersthesis", "THES", "thesis", "Thesis"),
    "book": ("book|mvbook|collection|proceedings", "BOOK|EBOOK|EDBOOK", "book", "Book|Edited Book"),
    "misc": ("misc|online|unpublished", "GEN|ELEC|UNPB", "document|webpage|manuscript", "Generic|Web Page"),
}

# A name longer than a letter has no field of its own in a record, and joins another: see item.py.
_PLACES = {
    "T": ("title", "TI|T1", "title", "T"),
    "J": ("journal|journaltitle", "JF|JO", "", "J"),
    "B": ("booktitle|maintitle", "T2|BT", "container-title|volume-title", "B"),
    "S": ("series", "T3", "collection-title", "S"),
    "V": ("volume", "VL", "volume", "V"),
    "N": ("number|issue", "IS", "issue|collection-number", "N"),
    "R": ("reportnumber", "M1", "number", ""),
    "P": ("pages", "SP", "page", "P"),
    "I": ("publisher|institution|school|organization", "PB", "publisher", "I"),
    "C": ("address|location", "CY|PP", "publisher-place", "C"),
    "O": ("note|howpublished|addendum", "N1", "note", "O|Z"),
    "U": ("url", "UR", "URL", "U"),
    "L": ("key|label|shorthand", "LB", "citation-label", "L"),
    "K": ("keywords|keyword", "KW", "keyword", "K"),
    "X": ("annote|annotation|abstract", "AB|N2", "annote|abstract", "X"),
    "@": ("isbn|issn", "SN", "ISBN|ISSN", "@"),
    "doi": ("doi", "DO", "DOI", "R"),
    "edition": ("edition", "ET", "edition", "7"),
}

_PLACES_BY_KIND = {
    "article": {
        "J": ("journal|journaltitle", "T2|JF|JO|JA|J2", "container-title", "J|B"),
        "B": ("booktitle", "BT", "volume-title", ""),
    },
    # By refer's custom, %J beside a publisher or a city is the proceedings of a conference.
    "proceedings as %J": {
        "J": ("booktitle|journal", "T2|JF|JO", "container-title", "J|B"),
        "B": ("maintitle", "BT", "volume-title", ""),
    },
    "techreport": {
        "N": ("issue", "IS", "issue", "N"),
        "R": ("number|reportnumber", "SN|M1", "number", "@"),
        "I": ("institution|publisher|organization", "PB", "publisher", "I"),
        "@": ("isbn|issn", "", "ISBN|ISSN", ""),
        "genre": ("type", "M3", "genre", "9"),
    },
    "phdthesis": {
        "R": ("type", "M3", "genre", "9"),
        "I": ("school|institution|publisher", "PB", "publisher", "I"),
    },
    "book": {
        "B": ("booktitle|maintitle", "BT", "container-title", ""),
        "S": ("series", "T3|T2", "collection-title", "S|B"),
    },
}

# The fields of a record that every format has a place for. %0 and %@ are EndNote's kind and ISBN.
MAPPED = frozenset("AQEDTJBSVNRPICOULKX0@")
# Fields whose repeats add to each other.
CUMULATIVE = ("A", "E", "Q", "K", "O", "X")


@cache
def places(format: str, kind: str, proceedings_as_journal: bool) -> dict[str, list[str]]:
    """What a format calls each field of a record of this kind."""
    variant = "proceedings as %J" if kind == "inproceedings" and proceedings_as_journal else kind
    rows = _PLACES | _PLACES_BY_KIND.get(variant, {})
    column = _FORMATS.index(format)
    return {field: row[column].split("|") for field, row in rows.items() if row[column]}


@cache
def _kinds(format: str) -> dict[str, str]:
    column = _FORMATS.index(format)
    return {name.lower(): kind for kind, row in _KINDS.items() for name in row[column].split("|")}


def kind_named(format: str, name: str) -> str:
    """The kind that a format's type stands for, or "" if the fields must tell."""
    return _kinds(format).get(name.lower(), "")


def type_name(format: str, kind: str) -> str:
    return _KINDS[kind][_FORMATS.index(format)].partition("|")[0]


def kind_of(fields: Fields) -> str:
    """A record's kind, named as BibTeX's type: the one that %0 states, or the first that its fields fit."""
    names = {field.name for field in fields if field.text.strip()}
    stated = kind_named("endnote", fields.get("0")) if "0" in names else ""
    if stated and ("J" not in names or stated in ("article", "inproceedings")):
        return stated
    if "J" in names:
        return "inproceedings" if "C" in names or "I" in names else "article"
    return (
        "incollection"
        if "B" in names
        else "techreport"
        if "R" in names
        else "book"
        if "I" in names
        else "misc"
    )
