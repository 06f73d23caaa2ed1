"""What the DOI resolvers of Crossref and DataCite send for CSL-JSON, made into it."""

from refer_engine.formats.model.identifiers import doi_in
from refer_engine.formats.model.json_values import date_from_json, json_text
from refer_engine.formats.model.variables import DATE_VARIABLES, ROLES, TEXT_VARIABLES

_TYPES = {
    "journal-article": "article-journal",
    "proceedings-article": "paper-conference",
    "book-chapter": "chapter",
    "book-part": "chapter",
    "book-section": "chapter",
    "book-track": "chapter",
    "posted-content": "article",
    "preprint": "article",
    "dissertation": "thesis",
    "monograph": "book",
    "edited-book": "book",
    "reference-book": "book",
    "book-set": "book",
    "book-series": "book",
    "proceedings": "book",
    "proceedings-series": "book",
    "reference-entry": "entry-encyclopedia",
    "report-series": "report",
    "report-component": "report",
    "journal": "periodical",
    "journal-issue": "periodical",
    "journal-volume": "periodical",
    "peer-review": "review",
    "database": "dataset",
    "component": "document",
    "grant": "document",
    "other": "document",
    "misc": "document",
}
# Crossref's own account of a deposit. Any one of these shows where an item is from.
_CROSSREF_MARKS = ("member", "indexed", "deposited", "is-referenced-by-count", "reference-count")
_KEPT = {"type", *ROLES, *DATE_VARIABLES, *TEXT_VARIABLES} - {"source", "archive", "id"}
_OTHER_NAMES = {
    "article-number": "number",
    "edition-number": "edition",
    "publisher-location": "publisher-place",
    "short-container-title": "container-title-short",
    "short-title": "title-short",
    "degree": "genre",
}
_PUBLICATION_DATES = ("issued", "published-print", "published-online", "published", "posted", "approved")


def csl_type(name: str) -> str:
    return _TYPES.get(name, name)


def is_from_resolver(item: dict[str, object]) -> bool:
    """DataCite gives a DOI's address for the id."""
    if json_text(item.get("type")) in _TYPES or not item.keys().isdisjoint(_CROSSREF_MARKS):
        return True
    identifier = json_text(item.get("id"))
    return identifier.startswith("https://doi.org/") and "citation-key" not in item


def as_csl(sent: dict[str, object]) -> dict[str, object]:
    """Without the counts, licences, links and lists of references, which describe the deposit."""
    item = {name: value for name, value in sent.items() if name in _KEPT and value}
    identifier = json_text(sent.get("id"))
    if doi := doi_in(identifier):
        item.setdefault("DOI", doi)
    elif identifier:
        item["id"] = identifier
    for theirs, ours in _OTHER_NAMES.items():
        if sent.get(theirs):
            item.setdefault(ours, sent[theirs])
    item["issued"] = next(
        (sent[name] for name in _PUBLICATION_DATES if any(date_from_json(sent.get(name)))), ""
    )
    _sort_titles(item, json_text(sent.get("subtitle")))
    if isinstance(event := item.pop("event", None), dict):
        item["event-title"], item["event-place"] = event.get("name"), event.get("location")
    elif event:
        item["event-title"] = event
    # The institution is the server that holds a preprint, or the university of a thesis.
    institution = _institution(sent.get("institution"))
    if institution and (item.get("type") in ("posted-content", "dissertation") or "publisher" not in item):
        item["publisher"] = institution
    if doi_in(json_text(item.get("URL"))):
        item.setdefault("DOI", doi_in(json_text(item.pop("URL"))))
    return item


def _sort_titles(item: dict[str, object], subtitle: str) -> None:
    for name in ("title", "container-title", "container-title-short", "title-short"):
        titles = item.get(name)
        if not isinstance(titles, list) or not titles:
            continue
        # A chapter's containers are its series and then its book.
        if name == "container-title" and len(titles) > 1 and item.get("type") != "journal-article":
            item.setdefault("collection-title", titles[0])
            item[name] = titles[-1]
        else:
            item[name] = titles[0]
    title = json_text(item.get("title"))
    if title and subtitle and subtitle.lower() not in title.lower():
        item["title"] = f"{title} {subtitle}" if title[-1] in ".:?!" else f"{title}: {subtitle}"
    if isinstance(abstract := item.get("abstract"), str):
        item["abstract"] = abstract.removeprefix("<jats:title>Abstract</jats:title>")


def _institution(value: object) -> str:
    if isinstance(value, list) and value:
        value = value[0]
    return json_text(value.get("name")) if isinstance(value, dict) else ""
