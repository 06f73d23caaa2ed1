"""Applying the fixes that have just one safe answer."""

import os
from bisect import bisect_left, insort
from collections import defaultdict
from typing import NamedTuple

from refer_engine.checks.files import check_files
from refer_engine.checks.fixes import fixes_for
from refer_engine.project.workspace import Workspace
from refer_engine.rules.builds import NO_DATABASE
from refer_engine.rules.citations import AMBIGUOUS_REFERENCE, LIST_WITHOUT_ACCUMULATE, MISSING_REFERENCE
from refer_engine.rules.rule import Safety
from refer_engine.text.findings import Edit, Fix, edited
from refer_engine.text.source import Source

# One fix can bring a finding to light, as when a citation on one line is first read.
_ROUNDS = 5
# For these codes the fixes that take a search are never safe, so they are not worked out.
_JUDGEMENT = (MISSING_REFERENCE, AMBIGUOUS_REFERENCE, NO_DATABASE, LIST_WITHOUT_ACCUMULATE)


class Change(NamedTuple):
    """The edits of one round to one file."""

    source: Source
    edits: list[Edit]

    @property
    def text(self) -> str:
        return edited(self.source, self.edits)


def fix_files(paths: list[str], workspace: Workspace) -> list[Change]:
    """Fix the files in the workspace's buffers, and return the changes in order. Nothing is written."""
    changes: list[Change] = []
    for _ in range(_ROUNDS):
        chosen: defaultdict[Source, list[Edit]] = defaultdict(list)
        for finding, book in check_files(paths, workspace):
            fixes = finding.fixes if finding.rule in _JUDGEMENT else fixes_for(finding, book, workspace)
            safe = [fix for fix in fixes if fix.kind and fix.kind.safety is Safety.SAFE]
            if len(safe) == 1 and _fits(safe[0], chosen):
                for edit in safe[0].edits:
                    insort(chosen[edit.span.source], edit, key=_place)
        made = [Change(source, edits) for source, edits in chosen.items() if edits]
        if not made:
            break
        for change in made:
            workspace.open(Source(os.path.abspath(change.source.path), change.text, change.source.encoding))
        changes += made
    return changes


def _place(edit: Edit) -> tuple[int, int]:
    return edit.span.start, edit.span.end


def _fits(fix: Fix, chosen: dict[Source, list[Edit]]) -> bool:
    """Whether it touches none of the edits chosen so far, which are in order."""
    for edit in fix.edits:
        others = chosen.get(edit.span.source, [])
        at = bisect_left(others, _place(edit), key=_place)
        if any(
            o.span.start <= edit.span.end and edit.span.start <= o.span.end
            for o in others[max(at - 1, 0) : at + 1]
        ):
            return False
    return True
