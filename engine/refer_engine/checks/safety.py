"""Which fixes `check` may apply. None is taken on trust: each is tried on the books that it affects."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from refer_engine.checks.files import Found
from refer_engine.checks.fixes import automatic_fixes
from refer_engine.checks.trial import Trials
from refer_engine.citing.gnu_labeller import GnuLabeller
from refer_engine.database.fields import Fields
from refer_engine.database.records import Database
from refer_engine.document.origins import OriginKind
from refer_engine.document.settings import Settings
from refer_engine.project.book import Book
from refer_engine.project.workspace import Workspace
from refer_engine.rules.rule import ERROR, Safety
from refer_engine.text.findings import Edit, Fix, edited
from refer_engine.text.source import Source, Span


class SortedFixes(NamedTuple):
    """No two of these overlap.

    A safe fix mends an error or leaves refer's output the same. An unsafe one may change the page,
    or rests on a guess. Neither kind gives a citation another record, or adds an error.
    """

    safe: list[Fix]
    unsafe: list[Fix]


class _ProposedFix(NamedTuple):
    fix: Fix
    is_for_error: bool
    may_be_safe: bool


def sort_fixes(found: Sequence[Found], workspace: Workspace) -> SortedFixes:
    candidates = _candidates(found, workspace)
    if not candidates:
        return SortedFixes([], [])
    trials = Trials(_books_around(found, candidates, workspace))

    def keep_output(batch: list[_ProposedFix]) -> bool:
        effect = trials.effect(_edits(batch))
        # In a batch, a fix that changes the page could hide behind one that mends an error.
        mends = len(batch) == 1 and effect.errors_mended > 0
        return not effect.does_harm and (mends or not effect.changes_output)

    def mend_errors(batch: list[_ProposedFix]) -> bool:
        effect = trials.effect(_edits(batch))
        return not effect.does_harm and effect.errors_mended >= len(batch)

    def do_no_harm(batch: list[_ProposedFix]) -> bool:
        return not trials.effect(_edits(batch)).does_harm

    hopeful = [each for each in candidates if each.may_be_safe]
    groups = _passing([each for each in hopeful if each.is_for_error], mend_errors)
    groups += _passing([each for each in hopeful if not each.is_for_error], keep_output)
    safe = _together([], groups, do_no_harm)
    passed = {each.fix for group in groups for each in group}
    groups = _passing([each for each in candidates if each.fix not in passed], do_no_harm)
    unsafe = _together(safe, groups, do_no_harm)
    return SortedFixes([each.fix for each in safe], [each.fix for each in unsafe])


_Test = Callable[[list[_ProposedFix]], bool]


def _passing(batch: list[_ProposedFix], test: _Test) -> list[list[_ProposedFix]]:
    """The groups that pass. Most batches pass whole, and the others are halved."""
    if not batch:
        return []
    if test(batch):
        return [batch]
    half = len(batch) // 2
    return _passing(batch[:half], test) + _passing(batch[half:], test) if half else []


def _together(
    chosen: list[_ProposedFix], groups: list[list[_ProposedFix]], test: _Test
) -> list[_ProposedFix]:
    """Fixes that pass apart may not together. Then one group goes first, and the others are tried later."""
    joined = [each for group in groups for each in group]
    if not joined or (len(groups) == 1 and not chosen) or test(chosen + joined):
        return joined
    return [] if chosen else groups[0]


def _edits(batch: Iterable[_ProposedFix]) -> list[Edit]:
    return [edit for each in batch for edit in each.fix.edits]


def _candidates(found: Sequence[Found], workspace: Workspace) -> list[_ProposedFix]:
    """For each finding with just one fix that needs no person, that fix."""
    candidates = []
    for finding, book in found:
        fixes = automatic_fixes(finding, book, workspace)
        if len(fixes) == 1:
            may_be_safe = _may_be_safe(fixes[0], book, workspace)
            candidates.append(_ProposedFix(fixes[0], finding.severity == ERROR, may_be_safe))
    candidates.sort(key=lambda each: not each.may_be_safe)
    return _without_overlaps(candidates)


def _may_be_safe(fix: Fix, book: Book | None, workspace: Workspace) -> bool:
    assert fix.kind
    if fix.kind.safety is not Safety.SAFE:
        return False
    if book is None:
        return all(_keeps_references(edit, workspace) for edit in fix.edits)
    is_guessed = any(name.origin.kind is OriginKind.GUESS for name in book.parsed.opened)
    uncertainty = book.build.uncertainty
    is_in_doubt = is_guessed or bool(uncertainty.doubts or uncertainty.readings or uncertainty.changed)
    return not (fix.kind.needs_databases and is_in_doubt)


def _keeps_references(edit: Edit, workspace: Workspace) -> bool:
    """Whether the records that an edit touches would print as before. Documents that we cannot see may
    cite any of them."""
    source = edit.span.source
    database = workspace.loader.indexed(source).database
    if database.origins is not None:
        database = Database(source)
    touched = list(database.paragraphs(edit.span.start, edit.span.end))
    start = min([edit.span.start, *(each.span.start for each in touched)])
    end = max([edit.span.end, *(each.span.end for each in touched)])
    excerpt = Source(source.path, source.text[start:end])
    moved = Edit(Span(excerpt, edit.span.start - start, edit.span.end - start), edit.text)
    labeller, settings = GnuLabeller(), Settings()
    after = Database(Source(source.path, edited(excerpt, [moved])))
    printed = [labeller.reference(record, Fields(), settings).values for record in after]
    for record in touched:
        if record.is_comment or labeller.reference(record, Fields(), settings).values in printed:
            continue
        has_earlier_copy = f"\n\n{record.text}\n\n" in "\n\n" + database.text[: record.span.start]
        if not has_earlier_copy:
            return False
    return True


def _without_overlaps(candidates: list[_ProposedFix]) -> list[_ProposedFix]:
    taken: defaultdict[Source, list[tuple[int, int]]] = defaultdict(list)
    kept = []
    for candidate in candidates:
        spans = [edit.span for edit in candidate.fix.edits]
        if not any(_touches(span, taken[span.source]) for span in spans):
            kept.append(candidate)
            for span in spans:
                insort(taken[span.source], (span.start, span.end))
    return kept


def _touches(span: Span, taken: list[tuple[int, int]]) -> bool:
    at = bisect_left(taken, (span.start, span.end))
    return any(start <= span.end and span.start <= end for start, end in taken[max(at - 1, 0) : at + 1])


def _books_around(found: Sequence[Found], candidates: list[_ProposedFix], workspace: Workspace) -> list[Book]:
    """A chapter or a database may be part of books that were not asked about."""
    books = [each.book for each in found if each.book]
    for source in {edit.span.source for edit in _edits(candidates)}:
        books += workspace.books_near(source.path)
    return list(dict.fromkeys(books))
