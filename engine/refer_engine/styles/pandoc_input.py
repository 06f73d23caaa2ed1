"""A job as a document in pandoc's JSON, which holds the citations and none of the prose."""

import re
from typing import Any

from refer_engine.formats.markup.troff import runs_of
from refer_engine.styles.plan import CitationGroup, CitedWork, ListPlan, StyleJob
from refer_engine.styles.wording import is_english
from refer_engine.text.patterns import late_pattern
from refer_engine.troff.escapes import unknown_escapes

# One of pandoc's elements: its type under "t", and its content under "c".
Element = dict[str, Any]

_ENGLISH_PAGES = late_pattern(r"^(,? ?)pp?\.(?:\\[~ 0]|\s)*(?=[0-9])")
_SPACE: Element = {"t": "Space"}


def element(kind: str, content: object) -> Element:
    return {"t": kind, "c": content}


def pandoc_document(job: StyleJob) -> Element:
    """Each list is a division, whose last block cites the works that the text does not."""
    metadata = {
        "lang": element("MetaString", job.language),
        # In notes, a link would keep a full stop from moving inside a quotation mark.
        "link-citations": element("MetaBool", not job.style.has_notes),
        "notes-after-punctuation": element("MetaBool", False),
    }
    blocks = [element("Div", [["", [], []], _list_blocks(each, job)]) for each in job.lists]
    return {"pandoc-api-version": [1, 23], "meta": metadata, "blocks": blocks}


def _list_blocks(plan: ListPlan, job: StyleJob) -> list[Element]:
    blocks: list[Element] = []
    footnote = 0
    in_footnote: list[Element] = []
    for group in filter(lambda each: each.works, plan.groups):
        cite = _cite(group, job)
        if not group.footnote:
            blocks.append(element("Para", [cite]))
            continue
        if group.footnote != footnote:
            footnote, in_footnote = group.footnote, []
            blocks.append(element("Para", [element("Note", [element("Para", in_footnote)])]))
        # A citation that starts a note is a sentence. Any other is part of one.
        if not group.starts_footnote:
            in_footnote += element("Str", "text"), _SPACE
        in_footnote += cite, _SPACE, element("Str", "text")
    cited = {each.work for group in plan.groups for each in group.works}
    uncited = [_citation(CitedWork(work, "", ""), job) for work in plan.works if work not in cited]
    return [*blocks, element("Plain", [element("Cite", [uncited, []])] if uncited else [])]


def processor_names_author(group: CitationGroup, job: StyleJob) -> bool:
    """pandoc names nobody in a numeric style, and in a note style takes the name out of the note."""
    if not group.names_author or not job.style.cites_by_name:
        return False
    return not job.style.has_notes or (group.footnote > 0 and not group.starts_footnote)


def prefix_precedes_author(group: CitationGroup, job: StyleJob) -> bool:
    """Then it is ours to print, since pandoc would put the name into the brackets with it."""
    return processor_names_author(group, job) or (group.names_author and not job.style.has_notes)


def _cite(group: CitationGroup, job: StyleJob) -> Element:
    works = list(group.works)
    if prefix_precedes_author(group, job):
        works[0] = works[0]._replace(prefix="")
    # "ibid." and "see note 3" go by the note's number.
    citations = [_citation(each, job) | {"citationNoteNum": group.note} for each in works]
    if processor_names_author(group, job):
        citations[0]["citationMode"] = {"t": "AuthorInText"}
    return element("Cite", [citations, []])


def _citation(cited: CitedWork, job: StyleJob) -> Element:
    # pandoc knows a locator's label only in the document's language, but takes a bare number for a page.
    suffix = cited.suffix if is_english(job.language) else _ENGLISH_PAGES.sub(r"\1", cited.suffix)
    return {
        "citationId": cited.work.identifier,
        "citationPrefix": _inlines(cited.prefix),
        "citationSuffix": _inlines(suffix),
        "citationMode": {"t": "NormalCitation"},
        "citationNoteNum": 0,
        "citationHash": 0,
    }


def _inlines(troff: str) -> list[Element]:
    """The author's own strings and registers are passed through."""
    if not troff:
        return []
    unknown = unknown_escapes(troff)
    dividers = re.compile("(" + "|".join([" +", *map(re.escape, unknown)]) + ")")
    inlines = []
    for run in runs_of(troff):
        words = [_word(word, unknown) for word in dividers.split(run.text) if word]
        looks = {
            "Emph": run.italic,
            "Strong": run.bold,
            "Superscript": run.shift > 0,
            "Subscript": run.shift < 0,
        }
        for kind, applies in looks.items():
            if applies:
                words = [element(kind, words)]
        inlines += words
    return inlines


def _word(word: str, escapes: list[str]) -> Element:
    if word in escapes:
        return element("RawInline", ["ms", word])
    return _SPACE if word.startswith(" ") else element("Str", word)
