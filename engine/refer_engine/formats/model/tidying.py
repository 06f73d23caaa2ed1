"""What exporters put in the wrong field, or in two, moved to where it belongs."""

import re

from refer_engine.formats.model.identifiers import doi_in
from refer_engine.formats.model.item import Item
from refer_engine.formats.model.languages import language_tag
from refer_engine.text.patterns import late_pattern

_HOUSEKEEPING = late_pattern(
    r"(?i)(?:^|[;.,] )(?:"
    r"(?:export date|times cited|total times cited|cited by|cited references?|accession number|record number"
    r"|correspondence address|conference code|coden|funding (?:details|text)|copyright -|last updated -"
    r"|date revised|rayyan-\w+|medline an|zscc|query date)\b"
    r"|(?:pmid|pmcid|publisher|place|_eprint|issn|isbn|oclc|citation key|tex\.\w+|google-books-id|number"
    r"|num pages|page version id|source info|keywords|m9|id|type|conference name|event-place) ?: "
    r"|\d+ (?:citations?|cites)\b"
    r")"
    # Embase's number for a record, and a date alone.
    r"|^(?:L\d{6,}|\d{4}-\d\d-\d\d)(?: |$)"
)
_DOI_AT_END = late_pattern(r"(?i)(?:^|[,;]? )((?:doi:? ?|https?://)\S++)$")


def is_housekeeping(note: str) -> bool:
    """Whether a note is about the export, not about the work."""
    return _HOUSEKEEPING.search(note) is not None


def tidy(item: Item) -> None:
    texts = item.texts
    if "language" in texts:
        texts["language"] = language_tag(texts["language"])
    if "DOI" in texts:
        texts["DOI"] = doi_in(texts["DOI"]) or texts["DOI"]
    elif "URL" in texts and (doi := doi_in(texts["URL"])):
        texts["DOI"] = doi
    if "note" in texts:
        _take_links_from_note(texts)


def _take_links_from_note(texts: dict[str, str]) -> None:
    note = texts.pop("note")
    if "URL" not in texts and re.fullmatch(r"https?://\S+", note) and not doi_in(note):
        texts["URL"] = note
    if "URL" in texts and f" {note}".endswith(" " + texts["URL"]):
        note = note.removesuffix(texts["URL"]).rstrip().removesuffix(",")
    ending = _DOI_AT_END.search(note)
    if (
        ending
        and (doi := doi_in(ending[1].removesuffix(".")))
        and texts.setdefault("DOI", doi).lower() == doi.lower()
    ):
        note = note[: ending.start()]
    if note:
        texts["note"] = note
