"""What a style will print, for an editor. pandoc runs on a thread of its own, and nobody waits for it."""

import threading
from collections.abc import Callable, Hashable
from typing import NamedTuple
from weakref import WeakKeyDictionary

from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.citing.resolver import Cited, Listing, Resolution
from refer_engine.document.parser import Citation
from refer_engine.styles.errors import StyleError
from refer_engine.styles.formatting import format_job
from refer_engine.styles.pandoc_output import StyledCitation, StyledEntry, StyledList
from refer_engine.styles.plan import CitationGroup, DocumentPlan, StyleJob, plan_document, style_of

_MOST_DOCUMENTS = 32


class CitationPreview(NamedTuple):
    """`group` is what it prints together with its neighbours, of which it may be the last."""

    group: StyledCitation
    ends_group: bool
    entry: StyledEntry | None


class _FinishedJob(NamedTuple):
    job: StyleJob
    lists: list[StyledList]
    problem: str = ""


class StyledDocument:
    """While pandoc is at work, what it last gave stands in for the citations that were there then."""

    def __init__(self, plan: DocumentPlan | None, outcome: _FinishedJob | None, problem: str = "") -> None:
        self.title = plan.job.style.title if plan else ""
        self.problem = problem or (outcome.problem if outcome else "")
        self._citations: dict[Citation, CitationPreview] = {}
        self._lists: list[tuple[Listing, StyledList]] = []
        if plan and outcome:
            for number, styled in enumerate(outcome.lists[: len(plan.listings)]):
                self._lists.append((plan.listings[number], styled))
                self._add_citations(plan, number, outcome.job.lists[number].groups, styled)

    def _add_citations(
        self, plan: DocumentPlan, number: int, formatted: tuple[CitationGroup, ...], styled: StyledList
    ) -> None:
        # A work may be cited twice in the same words and print differently, so order counts.
        unused: dict[Hashable, list[StyledCitation]] = {}
        for group, citation in reversed(list(zip(formatted, styled.citations, strict=True))):
            unused.setdefault((group.works, group.names_author), []).append(citation)
        for group, members in zip(plan.job.lists[number].groups, plan.citations[number], strict=True):
            if group.works and (waiting := unused.get((group.works, group.names_author))):
                citation = waiting.pop()
                for cited, each in zip(members, group.works, strict=True):
                    entry = styled.entries.get(each.work.identifier)
                    preview = CitationPreview(citation, cited is members[-1], entry)
                    self._citations.setdefault(cited.citation, preview)

    def citation(self, cited: Cited) -> CitationPreview | None:
        return self._citations.get(cited.citation)

    def entries(self, listing: Listing) -> list[StyledEntry] | None:
        return next((list(styled.entries.values()) for each, styled in self._lists if each is listing), None)


class StylePreviews:
    """`on_ready` is called, on pandoc's thread, when there is something new to show."""

    def __init__(self) -> None:
        self.on_ready: Callable[[], object] = lambda: None
        self._plans: WeakKeyDictionary[ParsedInput, DocumentPlan] = WeakKeyDictionary()
        self._lock = threading.Lock()
        self._outcomes: dict[Hashable, _FinishedJob] = {}
        # For each document only the newest job, so typing cannot build up a queue.
        self._waiting: dict[Hashable, StyleJob] = {}
        self._is_working = False

    def of(self, document: Hashable, resolution: Resolution) -> StyledDocument:
        """At once. `document` is anything that stays the same while the document is edited."""
        try:
            plan = self._plan(resolution)
        except StyleError as error:
            return StyledDocument(None, None, str(error))
        with self._lock:
            outcome = self._outcomes.get(document)
            if outcome is None or outcome.job != plan.job:
                self._start(document, plan.job)
        if outcome and (outcome.job.style, outcome.job.language) != (plan.job.style, plan.job.language):
            outcome = None
        return StyledDocument(plan, outcome)

    def _plan(self, resolution: Resolution) -> DocumentPlan:
        # The style's file may have been edited since.
        style, plan = style_of(resolution), self._plans.get(resolution.parsed)
        if plan is None or plan.job.style != style:
            plan = self._plans[resolution.parsed] = plan_document(resolution, style)
        return plan

    def _start(self, document: Hashable, job: StyleJob) -> None:
        self._waiting[document] = job
        if not self._is_working:
            self._is_working = True
            threading.Thread(target=self._work, name="pandoc", daemon=True).start()

    def _work(self) -> None:
        while True:
            with self._lock:
                self._is_working = bool(self._waiting)
                if not self._waiting:
                    return
                document, job = next(iter(self._waiting.items()))
            outcome = _formatted(job)
            with self._lock:
                if self._waiting[document] == job:
                    del self._waiting[document]
                self._outcomes.pop(document, None)
                self._outcomes[document] = outcome
                if len(self._outcomes) > _MOST_DOCUMENTS:
                    del self._outcomes[next(iter(self._outcomes))]
            self.on_ready()


def _formatted(job: StyleJob) -> _FinishedJob:
    try:
        return _FinishedJob(job, format_job(job))
    # Whatever goes wrong, the thread must go on to the next job, and the writer be told.
    except Exception as error:
        return _FinishedJob(job, [], str(error) or repr(error))
