"""What EndNote calls each type and variable."""

from functools import cache

from refer_engine.formats.model.places import Places
from refer_engine.formats.model.variables import PERIODICAL_TYPES

_TYPES = {
    "article-journal": ("Journal Article", "Electronic Article", "Journal"),
    "article-magazine": ("Magazine Article",),
    "article-newspaper": ("Newspaper Article",),
    "paper-conference": ("Conference Paper", "Conference Proceedings"),
    "chapter": ("Book Section", "Electronic Book Section"),
    "entry-encyclopedia": ("Encyclopedia",),
    "entry-dictionary": ("Dictionary",),
    "report": ("Report", "Government Document"),
    "thesis": ("Thesis",),
    "book": ("Book", "Edited Book", "Electronic Book"),
    "document": ("Generic",),
    "webpage": ("Web Page", "Electronic Source"),
    "post-weblog": ("Blog",),
    "manuscript": ("Manuscript", "Unpublished Work"),
    "bill": ("Bill",),
    "dataset": ("Dataset", "Online Database"),
    "graphic": ("Artwork",),
    "hearing": ("Hearing",),
    "legal_case": ("Case",),
    "legislation": ("Statute",),
    "map": ("Map",),
    "motion_picture": ("Film or Broadcast", "Audiovisual Material"),
    "pamphlet": ("Pamphlet",),
    "patent": ("Patent",),
    "personal_communication": ("Personal Communication",),
    "software": ("Computer Program",),
    "standard": ("Standard",),
}
_TYPES_BY_NAME = {name.lower(): type for type, names in _TYPES.items() for name in names}

# "issn" is no tag: the reader gives that name to a %@ of that shape.
_ROWS = {
    "title": "T",
    "title-short": "!",
    "container-title": "B J",
    "collection-title": "S",
    "volume": "V",
    "issue": "N",
    "page": "P",
    "publisher": "I",
    "publisher-place": "C",
    "note": "O Z",
    "URL": "U",
    "citation-label": "L",
    "keyword": "K",
    "abstract": "X",
    "ISBN": "@",
    "ISSN": "issn",
    "DOI": "R",
    "edition": "7",
    "genre": "9",
    "number-of-volumes": "6",
    "language": "G",
}
_NUMBERED = {"number": "@", "ISBN": ""}
_ROWS_BY_TYPE = {
    "book": {"container-title": "", "collection-title": "S B"},
    "chapter": {"chapter-number": "&"},
    "paper-conference": {"container-title": "J B"},
    "report": _NUMBERED,
    "patent": _NUMBERED,
    # In an article %7 is the day on which it came out online.
    **{type: {"container-title": "J B", "edition": ""} for type in PERIODICAL_TYPES},
}


def endnote_type(name: str) -> str:
    """CSL's type, or nothing if the fields must tell."""
    return _TYPES_BY_NAME.get(name.lower(), "")


@cache
def endnote_places(type: str) -> Places:
    return Places("endnote", _ROWS | _ROWS_BY_TYPE.get(type, {}))
