"""What RIS calls each type and variable. A tag's meaning depends on the type."""

from functools import cache

from refer_engine.formats.model.places import Places
from refer_engine.formats.model.variables import PERIODICAL_TYPES

# The first name is written, and all are read.
_TYPES = {
    "article-journal": "JOUR JFULL EJOUR INPR ABST",
    "article-magazine": "MGZN",
    "article-newspaper": "NEWS",
    "paper-conference": "CONF CPAPER",
    "chapter": "CHAP ECHAP",
    "entry-encyclopedia": "ENCYC",
    "entry-dictionary": "DICT",
    "report": "RPRT GOVDOC",
    "thesis": "THES",
    "book": "BOOK EBOOK EDBOOK",
    "document": "GEN",
    "webpage": "ELEC WEB",
    "post-weblog": "BLOG",
    "post": "ICOMM",
    "manuscript": "UNPB MANSCPT",
    "bill": "BILL UNBILL",
    "classic": "CLSWK ANCIENT",
    "dataset": "DATA DBASE AGGR",
    "figure": "FIGURE CHART",
    "graphic": "ART",
    "hearing": "HEAR",
    "legal_case": "CASE",
    "legislation": "STAT",
    "map": "MAP",
    "motion_picture": "MPCT VIDEO ADVS",
    "musical_score": "MUSIC",
    "pamphlet": "PAMP",
    "patent": "PAT",
    "periodical": "SER",
    "personal_communication": "PCOMM",
    "regulation": "LEGAL",
    "software": "COMP",
    "song": "SOUND",
    "speech": "SLIDE",
    "standard": "STAND",
}
_TYPES_BY_NAME = {name: type for type, names in _TYPES.items() for name in names.split()}

# A name in lower case is no tag: the reader gives it to a text whose shape shows what it is.
_ROWS = {
    "title": "TI T1 CT",
    "container-title": "T2 BT JF JO",
    "collection-title": "T3",
    "volume": "VL",
    "issue": "IS",
    "number": "M1",
    "page": "SP",
    "publisher": "PB",
    "publisher-place": "CY PP",
    "note": "N1",
    "URL": "UR",
    "citation-label": "LB",
    "keyword": "KW",
    "abstract": "AB N2",
    "annote": "RN",
    "ISBN": "SN",
    "ISSN": "issn",
    "DOI": "DO",
    "edition": "ET",
    "genre": "M3",
    "title-short": "ST",
    "container-title-short": "J2 JA J1",
    "number-of-volumes": "NV",
    "language": "LA",
    "call-number": "CN",
    "source": "DP",
    "section": "SE",
}
_WHOLE_WORK = {"container-title": "BT", "collection-title": "T3 T2"}
_PART_OF_BOOK = {"number": "", "collection-number": "SV", "section": "", "chapter-number": "SE"}
# An index puts "Article" in M3, which a style would print as if it were remarkable.
_PERIODICAL = {
    "container-title": "T2 JF JO",
    "volume-title": "BT",
    "number": "C7",
    "PMCID": "C2",
    "genre": "",
}
_ROWS_BY_TYPE = {
    "book": _WHOLE_WORK | {"number": "", "collection-number": "M1 SV"},
    "chapter": _PART_OF_BOOK,
    "paper-conference": {
        "container-title": "T2 JF JO",
        "volume-title": "BT",
        "number": "C7",
        "collection-number": "SV",
        "event-title": "event",
    },
    "report": _WHOLE_WORK | {"number": "SN M1", "ISBN": "isbn"},
    "thesis": {"container-title": "BT", "number": ""},
    "patent": {"container-title": "BT", "number": "SN", "ISBN": "isbn", "call-number": "M1"},
    "software": _WHOLE_WORK | {"edition": "", "version": "ET"},
    "dataset": _WHOLE_WORK | {"edition": "", "version": "ET"},
    "webpage": {"number": ""},
    **dict.fromkeys(PERIODICAL_TYPES, _PERIODICAL),
}
# In the others A2 and A4 are a recipient, a performer, a patent's owner and the like.
EDITED_TYPES = PERIODICAL_TYPES | {
    "", "document", "book", "chapter", "paper-conference", "entry-encyclopedia", "entry-dictionary",
    "classic", "report", "periodical",
}  # fmt: skip


def ris_type(name: str) -> str:
    """CSL's type, or nothing if the fields must tell."""
    return _TYPES_BY_NAME.get(name.upper(), "")


def ris_type_name(type: str) -> str:
    return _TYPES.get(type, "JOUR" if type in PERIODICAL_TYPES else "GEN").split()[0]


@cache
def ris_places(type: str) -> Places:
    return Places("ris", _ROWS | _ROWS_BY_TYPE.get(type, {}))
