"""What the reader and the writer of records must agree on."""

from collections.abc import Container

# The variable that a field holds, unless the record says that it holds another.
TEXT_FIELDS = {
    "T": "title",
    "S": "collection-title",
    "V": "volume",
    "N": "issue",
    "P": "page",
    "I": "publisher",
    "C": "publisher-place",
    "U": "URL",
    "7": "edition",
    "9": "genre",
    "6": "number-of-volumes",
    "!": "title-short",
    "@": "ISBN",
    "L": "citation-label",
    "X": "annote",
}
NAME_FIELDS = {"A": "author", "E": "editor", "?": "translator"}
DATE_FIELDS = {"D": "issued", "d": "original-date", "a": "accessed"}
# mom prints these beside %O, so they would repeat what that says. They are read, but not written.
MOM_TEXT_FIELDS = {"e": "edition", "u": "URL", "q": "title", "s": "container-title", "t": "original-title"}
MOM_NAME_FIELDS = {"l": "translator", "r": "editor-translator", "b": "container-author"}

# The fields that an item is read from. %0 is EndNote's type.
READ_FIELDS = frozenset(
    {*TEXT_FIELDS, *NAME_FIELDS, *DATE_FIELDS, *MOM_TEXT_FIELDS, *MOM_NAME_FIELDS, *"QJBROK0"}
)
# Fields whose repeats add to each other.
CUMULATIVE_FIELDS = frozenset({*NAME_FIELDS, *MOM_NAME_FIELDS, *"QKOXY"})

# refer knows a report by its %R. For these types that is the genre, or else this label, and the number.
REPORT_LABELS = {"report": "Technical report", "thesis": "Thesis", "patent": "Patent", "standard": "Standard"}


def implied_type(letters: Container[str]) -> str:
    """The type of a record that states none. By custom, %J beside a publisher or a city is proceedings."""
    if "J" in letters:
        return "paper-conference" if "C" in letters or "I" in letters else "article-journal"
    if "B" in letters:
        return "chapter"
    if "R" in letters:
        return "report"
    if "I" in letters:
        return "book"
    return "document"
