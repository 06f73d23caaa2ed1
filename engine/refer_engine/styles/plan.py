"""A document as a processor takes it: groups of citations, and the list that each belongs to."""

from typing import NamedTuple

from refer_engine.citing.parsed_input import Bibliography, Start
from refer_engine.citing.resolver import Cited, Listing, Resolution
from refer_engine.document.parser import LineMark
from refer_engine.document.settings import is_style_file
from refer_engine.styles.footnotes import Footnotes
from refer_engine.styles.style_file import CslStyle, load_style
from refer_engine.styles.works import StyledWork, work_of
from refer_engine.text.source import Source


class CitedWork(NamedTuple):
    """`prefix` and `suffix` are the author's troff. A locator begins the suffix."""

    work: StyledWork
    prefix: str
    suffix: str


class CitationGroup(NamedTuple):
    """Adjacent citations that print as one. With no `works`, it is one citation that found nothing.

    `note` is the number of the note that it makes or stands in, under a note style. `footnote` tells the
    author's notes apart, and is 0 outside them.
    """

    works: tuple[CitedWork, ...]
    names_author: bool = False
    note: int = 0
    footnote: int = 0
    starts_footnote: bool = False


class ListPlan(NamedTuple):
    """The citations up to a list, and all the works in it."""

    groups: tuple[CitationGroup, ...]
    works: tuple[StyledWork, ...]


class StyleJob(NamedTuple):
    """All that decides what pandoc gives."""

    style: CslStyle
    language: str
    lists: tuple[ListPlan, ...]


class DocumentPlan(NamedTuple):
    """For each of the job's lists, `citations` has those of each group, and `listings` its place."""

    job: StyleJob
    citations: list[list[list[Cited]]]
    listings: list[Listing]


def text_before(cited: Cited) -> str:
    """Without its flag, the text on a bracket line stays outside the citation."""
    return "" if "[" in cited.citation.flags else cited.citation.opening


def text_after(cited: Cited) -> str:
    return "" if "]" in cited.citation.flags else cited.citation.closing or ""


def style_of(resolution: Resolution) -> CslStyle:
    """Raises StyleError."""
    name = resolution.parsed.settings.style
    return load_style(resolution.parsed.locate(name, None) if is_style_file(name) else name)


def plan_document(resolution: Resolution, style: CslStyle) -> DocumentPlan:
    planner = _Planner(style)
    for step, outcome in zip(resolution.parsed.steps, resolution.outcomes, strict=False):
        node = step.node
        if isinstance(node, Start):
            planner.begin(node.source)
        elif not isinstance(node, Bibliography):
            planner.advance(node.source, node.start, node.end)
            if isinstance(outcome, Cited):
                planner.cite(outcome)
            elif not isinstance(node, LineMark):
                planner.previous = None
        if isinstance(outcome, Listing):
            planner.end_list(outcome)
    if isinstance(last := resolution.outcomes[-1], Listing):
        planner.end_list(last)
    language = resolution.parsed.settings.language.replace("_", "-") or style.language
    return DocumentPlan(StyleJob(style, language, tuple(planner.lists)), planner.citations, planner.listings)


def _cited_work(cited: Cited) -> CitedWork | None:
    citation = cited.citation
    if (
        cited.reference is None
        or not cited.reference.fields
        or (citation.query and not cited.matches.records)
    ):
        return None
    prefix = citation.opening if "[" in citation.flags else ""
    suffix = citation.closing if "]" in citation.flags else ""
    return CitedWork(work_of(cited.reference.fields), prefix.strip(), (suffix or "").rstrip())


class _Planner:
    def __init__(self, style: CslStyle) -> None:
        self.style = style
        self.lists: list[ListPlan] = []
        self.citations: list[list[list[Cited]]] = []
        self.listings: list[Listing] = []
        self.previous: Cited | None = None  # the citation just before, if no text has come since
        self._groups: list[CitationGroup] = []
        self._members: list[list[Cited]] = []
        self._footnotes = Footnotes()
        self._read_up_to: dict[Source, int] = {}

    def begin(self, source: Source) -> None:
        self._read_up_to[source] = 0
        self.previous = None

    def advance(self, source: Source, start: int, end: int) -> None:
        if text := source.text[self._read_up_to.get(source, 0) : start]:
            self._footnotes.read(text)
            self.previous = None
        self._read_up_to[source] = end

    def cite(self, cited: Cited) -> None:
        work = _cited_work(cited)
        if work and self._joins_previous(cited):
            group = self._groups[-1]
            self._groups[-1] = group._replace(works=(*group.works, work))
            self._members[-1].append(cited)
        else:
            self._groups.append(self._new_group(cited, work))
            self._members.append([cited])
        self._footnotes.has_text = True
        self.previous = cited if work else None

    def _joins_previous(self, cited: Cited) -> bool:
        if self.previous is None or cited.is_short:
            return False
        # pandoc garbles a group that starts with an author whom it names.
        if self.previous.is_short and self.style.cites_by_name and not self.style.has_notes:
            return False
        return not text_after(self.previous).strip() and not text_before(cited).strip()

    def _new_group(self, cited: Cited, work: CitedWork | None) -> CitationGroup:
        if work is None:
            return CitationGroup(())
        group, footnotes = CitationGroup((work,), names_author=cited.is_short), self._footnotes
        if not self.style.has_notes:
            return group
        if not footnotes.is_open:
            footnotes.number += 1
            return group._replace(note=footnotes.number)
        is_first = not footnotes.has_text and not text_before(cited).strip()
        return group._replace(note=footnotes.number, footnote=footnotes.begun, starts_footnote=is_first)

    def end_list(self, listing: Listing) -> None:
        cited = [each.work for group in self._groups for each in group.works]
        in_text = {each.reference for members in self._members for each in members}
        uncited = [work_of(each.fields) for each in listing.references if each not in in_text and each.fields]
        if self._groups or uncited:
            self.lists.append(ListPlan(tuple(self._groups), tuple(dict.fromkeys([*cited, *uncited]))))
            self.citations.append(self._members)
            self.listings.append(listing)
        self._groups, self._members, self.previous = [], [], None
