"""What BibTeX and BibLaTeX call each type and variable."""

from functools import cache

from refer_engine.formats.model.places import Places
from refer_engine.formats.model.variables import (
    OLDER_NAMES,
    PERIODICAL_TYPES,
    REPORT_NUMBER,
    ROLES,
    TEXT_VARIABLES,
)

# The entry types that BibTeX's standard styles know. Any other type is written as @misc.
_STANDARD_TYPES = {
    **dict.fromkeys(PERIODICAL_TYPES, "article"),
    **dict.fromkeys(("chapter", "entry", "entry-dictionary", "entry-encyclopedia"), "incollection"),
    "paper-conference": "inproceedings",
    "report": "techreport",
    "thesis": "phdthesis",
    "book": "book",
}
_READ_TYPES = {
    "article-journal": "article suppperiodical",
    "paper-conference": "inproceedings conference",
    "chapter": "incollection inbook bookinbook suppbook suppcollection",
    "entry-encyclopedia": "inreference",
    "report": "techreport report",
    "thesis": "phdthesis thesis mastersthesis",
    "book": "book mvbook collection mvcollection proceedings mvproceedings reference mvreference manual",
    "document": "misc",
    "webpage": "online electronic www webpage web_page",
    "manuscript": "unpublished",
    "pamphlet": "booklet",
    "patent": "patent",
    "periodical": "periodical",
    "dataset": "dataset data",
    "software": "software",
    "standard": "standard",
    "review": "review",
    "graphic": "artwork image",
    "motion_picture": "movie video",
    "song": "audio music",
    "personal_communication": "letter",
    "legislation": "legislation",
    "legal_case": "jurisdiction",
}
_TYPES_BY_NAME = {name: type for type, names in _READ_TYPES.items() for name in names.split()}
# BibLaTeX's values of entrysubtype. For any other type that BibTeX lacks, the value is CSL's name.
SUBTYPES = {"article-magazine": "magazine", "article-newspaper": "newspaper"}

ROLE_FIELDS = {role: role for role in ROLES} | {"container-author": "bookauthor"}
DATE_FIELDS = {
    "accessed": "urldate",
    "original-date": "origdate",
    "event-date": "eventdate",
    "available-date": "available-date",
    "submitted": "submitted",
}

_ROWS = {
    "title": "title",
    "container-title": "booktitle journal journaltitle maintitle",
    "volume-title": "volume-title",
    "collection-title": "series",
    "volume": "volume",
    "issue": "number issue",
    REPORT_NUMBER: "reportnumber",
    "number": "eid articleno article-number art_number",
    "genre": "type",
    "page": "pages",
    "publisher": "publisher institution school organization",
    "publisher-place": "address location",
    "note": "note howpublished addendum",
    "URL": "url",
    "citation-label": "key label shorthand",
    "keyword": "keywords keyword",
    "annote": "annote annotation",
    "abstract": "abstract",
    "ISBN": "isbn",
    "ISSN": "issn",
    "DOI": "doi",
    "edition": "edition",
    "title-short": "shorttitle",
    "container-title-short": "shortjournal",
    "chapter-number": "chapter",
    "number-of-pages": "pagetotal numpages",
    "number-of-volumes": "volumes",
    "language": "langid language hyphenation",
    "event-title": "eventtitle",
    "event-place": "venue",
    "archive": "eprinttype archiveprefix",
    "archive_location": "eprint",
    "original-title": "origtitle",
    "original-publisher": "origpublisher",
    "original-publisher-place": "origlocation",
    "status": "pubstate",
}
# Styles ignore a field that they do not know, so every other variable goes by its own name.
_ROWS |= {
    variable: variable.lower()
    for variable in TEXT_VARIABLES
    if variable not in (*_ROWS, *OLDER_NAMES, "id", "citation-key")
}
_PART_OF_BOOK = {"container-title": "booktitle journal journaltitle", "volume-title": "maintitle"}
_NUMBERED = {"number": "number reportnumber", "issue": "issue", REPORT_NUMBER: ""}
_ROWS_BY_TYPE = {
    **{
        type: {"container-title": "journal journaltitle", "volume-title": "booktitle"}
        for type in PERIODICAL_TYPES
    },
    "paper-conference": _PART_OF_BOOK,
    "chapter": _PART_OF_BOOK,
    "report": _NUMBERED | {"publisher": "institution publisher organization"},
    "thesis": {"publisher": "school institution publisher"},
    "patent": _NUMBERED | {"publisher-place": "address", "jurisdiction": "location"},
    "standard": _NUMBERED,
}
_IN_SERIES = {"collection-number": "number", "issue": "issue"}


def bibtex_type(entry_type: str) -> str:
    """CSL's type, or nothing if the fields must tell."""
    return _TYPES_BY_NAME.get(entry_type, "")


def standard_entry_type(type: str) -> str:
    return _STANDARD_TYPES.get(type, "misc")


@cache
def bibtex_places(type: str, is_in_series: bool) -> Places:
    """In a book that belongs to a series, `number` is its number there."""
    rows = _ROWS | _ROWS_BY_TYPE.get(type, {})
    if is_in_series and type in ("book", "chapter", "paper-conference"):
        rows |= _IN_SERIES
    return Places("bibtex", rows)
