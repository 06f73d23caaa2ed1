"""The fields that an entry takes from those that its crossref and xdata name."""

from refer_engine.formats.bibtex.pieces import Entry

LINKS = ("crossref", "xdata")
# These describe the parent alone.
_NOT_INHERITED = (
    *LINKS, "title", "subtitle", "titleaddon", "shorttitle", "sorttitle", "indextitle", "indexsorttitle",
    "key", "label", "shorthand", "options", "doi", "url", "abstract", "annote", "annotation", "keywords",
    "file", "entrysubtype",
)  # fmt: skip
_MOST_PARENTS = 16


def _links(entry: Entry) -> list[str]:
    return [key for link in LINKS for key in entry.fields.get(link, "").replace(",", " ").split()]


def with_inherited(entry: Entry, parents: dict[str, Entry], remarks: list[str]) -> dict[str, str]:
    fields = {name: value for name, value in entry.fields.items() if name not in LINKS}
    waiting = _links(entry)
    for _ in range(_MOST_PARENTS):
        if not waiting:
            break
        key = waiting.pop(0)
        if (parent := parents.get(key.lower())) is None:
            remarks.append(f"refers to {key[:60]}, which is not in this file")
            continue
        waiting += _links(parent)[:_MOST_PARENTS]
        withheld: tuple[str, ...] = LINKS if parent.type == "xdata" else _NOT_INHERITED
        if "date" in fields or "year" in fields:
            withheld += ("date", "year")
        fields = {name: value for name, value in parent.fields.items() if name not in withheld} | fields
        if "title" in parent.fields and parent.type != "xdata":
            whole = "journal" if entry.type == "article" else "booktitle"
            title = ": ".join(filter(None, [parent.fields["title"], parent.fields.get("subtitle")]))
            fields.setdefault(whole if "title" in fields else "title", title)
    return fields
