"""The %O field: an item's note, between phrases for what the macro packages have no field to print.

The phrases follow from the other fields. So the reader can take them off again, and one that a person
has since reworded is simply part of the note.
"""

import re
from collections.abc import Container

from refer_engine.formats.markup.troff import from_plain, in_ascii
from refer_engine.formats.model.dates import date_text
from refer_engine.formats.model.identifiers import is_doi, unquoted
from refer_engine.formats.model.item import Item, gap_after, joined, ordinal
from refer_engine.formats.model.people import Person
from refer_engine.formats.model.variables import PERIODICAL_TYPES, WEB_TYPES
from refer_engine.formats.refer.layout import REPORT_LABELS
from refer_engine.formats.refer.links import with_breakable_links, with_full_size_signs, with_plain_links
from refer_engine.formats.refer.names import refer_name
from refer_engine.text.patterns import late_pattern

_DOI_AT_END = late_pattern(r"(?:^|,? )doi:(10\.\S+)$")
_NAMES_AN_EDITION = late_pattern(r"(?i)\b(?:[eé]d|edn|[eé]di[tcz]\w+|aufl\w*|ausg\w*|printing|version)\b")
# An index exports the address of its own page about a work, which is of no use beside a DOI.
_INDEX_PAGE = late_pattern(r"https?://[^/]*\b(?:scopus|embase|ebscohost|ovid|proquest|webofscience|lens)\.")
# The variables that can give a phrase before the note.
_PHRASED = frozenset({"edition", "genre", "number", "chapter-number", "version", "collection-number"})
_PRINTED = frozenset({"note", "URL", "DOI", "archive_location"})


def has_printed_note(item: Item, letters: Container[str]) -> bool:
    """A quick test, which spares most records the work. It may say yes when there is nothing to print."""
    return _has_phrases(item, letters) or not _PRINTED.isdisjoint(item.texts)


def _hides_issue(letters: Container[str]) -> bool:
    """The macros print an issue's number only in an article, or in a record of no known kind."""
    return "N" in letters and "J" not in letters and ("B" in letters or "R" in letters or "I" in letters)


def _has_phrases(item: Item, letters: Container[str]) -> bool:
    has_other_roles = len(item.people) > 1 or "translator" in item.people
    return has_other_roles or not _PHRASED.isdisjoint(item.texts) or _hides_issue(letters)


def printed_note(note: str, item: Item, letters: set[str]) -> tuple[str, bool]:
    """The field for a record that has those others, and whether the reader will find the DOI in it."""
    texts = item.texts
    url, doi = texts.get("URL", ""), texts.get("DOI", "")
    before = _phrases_before(item, letters)
    shows_doi = is_doi(doi) and doi.lower() not in note.lower()
    after = []
    if (archived := _archived(texts)) and not _is_said(texts["archive_location"], item):
        after.append(archived)
    if shows_doi:
        after.append(f"doi:{doi}")
    if url and url not in note and not _repeats_an_identifier(url, texts):
        after.append(f"{url} {_accessed(item)}".rstrip())
    text = joined([*before, note, *after])
    note_as_read, _ = _split(text, item, letters, finds_doi=shows_doi or not doi) if note else ("", "")
    if note_as_read != in_ascii(note):
        # The note itself looks like one of the phrases. \& prints nothing, and tells them apart.
        text = joined([*before, _apart(f"\\&{note}\\&"), *after])
    text = with_full_size_signs(with_breakable_links(text))
    # mom puts the first character in capitals, which would break an escape in two.
    starts_with_escape = text.startswith("\\") or not text[:1].isascii()
    if starts_with_escape and not text.startswith(("\\%", "\\&")):
        text = "\\&" + text
    return text, shows_doi


def read_note(text: str, item: Item, letters: set[str]) -> None:
    """Give an item, which has all else, the note and the DOI that are in its record's %O."""
    text = with_plain_links(text)
    note, doi = _split(text, item, letters, finds_doi="DOI" not in item.texts)
    if note:
        item.texts["note"] = joined([note, item.texts.get("note", "")])
    if doi:
        item.texts["DOI"] = doi


def _split(text: str, item: Item, letters: set[str], *, finds_doi: bool) -> tuple[str, str]:
    """The note and the DOI. Texts are compared in ASCII, since a record may spell a letter either way."""
    text = in_ascii(text)
    if accessed := in_ascii(_accessed(item)):
        text = text.removesuffix(" " + accessed)
    text = _without_last(text, item.texts.get("URL", ""))
    doi = ""
    if finds_doi and (ending := _DOI_AT_END.search(text)):
        doi, text = ending[1], text[: ending.start()]
    text = _without_last(text, _archived(item.texts))
    for phrase in _phrases_before(item, letters):
        text = _without_first(text, phrase)
    return text, doi


def _without_last(text: str, phrase: str) -> str:
    if not phrase:
        return text
    phrase = in_ascii(phrase)
    if text.removeprefix("\\&") == phrase.removeprefix("\\&"):
        return ""
    if text.endswith(" " + phrase):
        return text.removesuffix(phrase).rstrip().removesuffix(",")
    return text


def _without_first(text: str, phrase: str) -> str:
    bare, phrase = text.removeprefix("\\&"), in_ascii(phrase).removeprefix("\\&")
    if bare == phrase:
        return ""
    start = phrase + gap_after(phrase)
    return bare.removeprefix(start) if bare.startswith(start) else text


def _phrases_before(item: Item, letters: set[str]) -> list[str]:
    texts, people = item.texts, item.people
    if not _has_phrases(item, letters):
        return []
    is_periodical = item.type in PERIODICAL_TYPES
    phrases = []
    if "edition" in texts:
        phrases.append(_edition(texts["edition"]))
    names_editors = "author" in people and "B" not in letters and not is_periodical
    editors = _listed(people.get("editor", [])) if names_editors else ""
    translators = _listed(people.get("translator", []))
    if editors and editors == translators:
        phrases.append(f"edited and translated by {editors}")
    else:
        if editors:
            phrases.append(f"edited by {editors}")
        if translators:
            phrases.append(f"translated by {translators}")
    if item.type not in REPORT_LABELS:
        if "genre" in texts and letters.isdisjoint("JB"):
            phrases.append(texts["genre"])
        if "number" in texts and not is_periodical:
            phrases.append(f"no. {texts['number']}" if texts["number"].isdigit() else texts["number"])
        elif "number" in texts and "page" not in texts:
            phrases.append(f"article {texts['number']}")
    if "chapter-number" in texts:
        phrases.append(f"chapter {texts['chapter-number']}")
    if "version" in texts:
        phrases.append(f"version {re.sub('^v(?=[0-9])', '', texts['version'])}")
    if "collection-number" in texts and "collection-title" not in texts:
        phrases.append(f"no. {texts['collection-number']}")
    if _hides_issue(letters) and "issue" in texts:
        phrases.append(f"no. {texts['issue']}")
    phrases = list(filter(None, map(_apart, phrases)))
    # The field follows a full stop. A name such as arXiv keeps its spelling.
    if phrases and re.match("[a-z.]+( |$)", phrases[0]):
        phrases[0] = phrases[0][0].upper() + phrases[0][1:]
    return phrases


def _apart(phrase: str) -> str:
    """So that the reader takes no part of a phrase for the DOI, or for the comma that follows it."""
    return phrase.replace("doi:", "doi\\&:").rstrip(", ")


def _edition(edition: str) -> str:
    if _NAMES_AN_EDITION.search(edition):
        return edition
    if not re.fullmatch("[0-9]{1,3}", edition):
        return f"{edition.rstrip(',')} edition"
    return f"{ordinal(int(edition))} edition"


def _listed(people: list[Person]) -> str:
    names = [refer_name(person).removeprefix("\\&") for person in people]
    if len(names) < 3:
        return " and ".join(names)
    return f"{', '.join(names[:-1])}, and {names[-1]}"


def _archived(texts: dict[str, str]) -> str:
    """Such as `arXiv:1706.03762`."""
    if "archive_location" not in texts or "archive" not in texts:
        return ""
    archive, location = _apart(texts["archive"]), _apart(texts["archive_location"])
    return f"{archive}, {location}" if " " in archive + location else f"{archive}:{location}"


def _is_said(location: str, item: Item) -> bool:
    return any(location in item.texts.get(name, "") for name in ("note", "container-title", "number", "DOI"))


def _repeats_an_identifier(url: str, texts: dict[str, str]) -> bool:
    doi = texts.get("DOI", "")
    if is_doi(doi) and (doi.lower() in unquoted(url).lower() or _INDEX_PAGE.match(url)):
        return True
    return texts.get("archive") == "arXiv" and url.endswith(f"arxiv.org/abs/{texts.get('archive_location')}")


def _accessed(item: Item) -> str:
    """Only a page on the web can have changed since, so only there is the date worth printing."""
    if item.type not in WEB_TYPES or "accessed" not in item.dates:
        return ""
    return from_plain(f"(accessed {date_text(item.dates['accessed'])})")
