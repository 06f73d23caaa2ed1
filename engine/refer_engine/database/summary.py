"""A record in a few readable words, for lists and messages."""

from refer_engine.database.dates import year_of
from refer_engine.database.fields import Fields
from refer_engine.database.names import split_name
from refer_engine.troff.escapes import to_unicode

FIELD_MEANINGS = {
    "A": "Author, given names first; one field for each person",
    "T": "Title",
    "D": "Date: the year in full, after the month's name if there is one",
    "J": "Journal that the article is in",
    "B": "Book that the article or chapter is in",
    "E": "Editor, given names first; one field for each person",
    "I": "Publisher (issuer)",
    "C": "City of publication",
    "V": "Volume",
    "N": "Number of the issue within its volume",
    "P": "Pages, such as 151-157",
    "K": "Keywords to cite the record by; not printed",
    "L": "Label, used with -k or in a label expression",
    "O": "Other information, printed at the end",
    "Q": "Author that is not a person; used when there is no %A",
    "R": "Report number",
    "S": "Series",
    "G": "Government ordering number",
    "M": "Technical memorandum number",
    "U": "URL, for macro packages that print one",
    "X": "Annotation; not searched",
    "Y": "Private note, or a detail such as type = thesis; not searched or printed",
    "Z": "Private note; not searched or printed",
}
# Letters of EndNote and of the mom macros. Other formats are written from these too.
MORE_FIELD_MEANINGS = {
    "?": "Translator, given names first; one field for each person; not printed",
    "7": "Edition, such as 2; not printed",
    "9": "Kind of work within its type, such as Memorandum; not printed",
    "6": "Number of volumes; not printed",
    "!": "Short title; not printed",
    "@": "ISBN; not printed",
    "a": "Date on which a web page was read; for mom",
    "b": "Author of the book that a preface is in; for mom",
    "d": "Date of the original publication; for mom",
    "e": "Edition, such as 2nd; for mom",
    "l": "Translator; for mom",
    "q": "Title that is set in quotation marks; for mom",
    "r": "Translator who is also the editor; for mom",
    "s": "Name of a web site; for mom",
    "t": "Title of the original; for mom",
    "u": "URL; for mom",
}


def surnames(fields: Fields) -> list[str]:
    """Those of the authors; else the corporate author, whole; else those of the editors. As troff."""
    if not fields.all("A") and (organization := fields.get("Q")):
        return [organization]
    return [split_name(name).surname for name in fields.all("A") or fields.all("E")]


def author_and_year(fields: Fields) -> str:
    """Such as `Kernighan & Cherry 1975` or `Aho et al. 1986`."""
    names = surnames(fields)
    who = f"{names[0]} et al." if len(names) > 2 else " & ".join(names)
    date = fields.get("D")
    return to_unicode(f"{who} {year_of(date) or date}".strip())


def title_of(fields: Fields) -> str:
    return to_unicode(fields.get("TBJR"))


def summary(fields: Fields, width: int = 70) -> str:
    """Author, year and title on one line, the title cut to `width`."""
    title = title_of(fields)
    if len(title) > width:
        title = title[: width - 1].rstrip() + "…"
    return ", ".join(filter(None, [author_and_year(fields), title])) or "a record with no author or title"


def keys_of(fields: Fields) -> list[str]:
    """The %K and %L values that are one word, and so name the record rather than describe it."""
    return keys_among([fields.get("K"), fields.get("L")])


def keys_among(values: list[str]) -> list[str]:
    keys = []
    for value in values:
        if value and " " not in value and "," not in value and value not in keys:
            keys.append(value)
    return keys
