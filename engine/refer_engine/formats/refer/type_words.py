"""The type of an old record, where its words say more than its field letters do."""

from collections.abc import Mapping

from refer_engine.text.patterns import late_pattern

_THESIS = late_pattern(r"(?i)\b(?:thesis|dissertation|diplomarbeit)\b")
_MEETING = late_pattern(r"(?i)\b(?:conf(?:erence)?|symp(?:osium)?|workshop|congress)\b")
_ADDRESS = late_pattern(r"(?:https?|ftp)://\S+")
_SEVERAL_WORDS = late_pattern(r"[A-Za-z]{3}.* ")


def type_by_words(implied: str, values: Mapping[str, str]) -> str:
    """Given the type that the letters imply, and the fields by letter. Empty if the words add nothing.

    A record that we write states its type wherever this would give one.
    """
    if implied == "paper-conference":
        is_issue = "V" in values and "N" in values and not _MEETING.search(values.get("J", ""))
        return "article-journal" if is_issue else ""
    if implied in ("chapter", "article-journal"):
        container = values.get("J") or values.get("B", "")
        return "paper-conference" if "V" not in values and _MEETING.search(container) else ""
    if implied == "report":
        if _THESIS.search(values.get("R", "")):
            return "thesis"
        return "report" if _SEVERAL_WORDS.search(values.get("R", "")) else ""
    if implied not in ("book", "document"):
        return ""
    if _THESIS.search(values.get("9", "")) or is_thesis_note(values.get("O", "")):
        return "thesis"
    if "G" in values or "M" in values:
        return "report"
    if implied == "document" and ("U" in values or is_address(values.get("O", ""))):
        return "webpage"
    return "book" if implied == "document" and ("C" in values or "@" in values) else ""


def is_thesis_note(note: str) -> bool:
    return len(note) < 40 and _THESIS.search(note) is not None


def is_address(note: str) -> bool:
    return _ADDRESS.fullmatch(note) is not None
