"""Applying the fixes that need no person, round after round."""

import os
from collections import defaultdict
from typing import NamedTuple

from refer_engine.checks.files import check_files
from refer_engine.checks.safety import sort_fixes
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Edit, edited
from refer_engine.text.source import Source

# One fix can bring a finding to light, as when a citation on one line is first read.
_ROUNDS = 5


class Change(NamedTuple):
    """The edits of one round to one file."""

    source: Source
    edits: list[Edit]

    @property
    def text(self) -> str:
        return edited(self.source, self.edits)


def fix_files(
    paths: list[str], workspace: Workspace, *, unsafe: bool = False, hints: bool = False
) -> list[Change]:
    """Fix the files in the workspace's buffers, and return the changes in order. Nothing is written."""
    changes: list[Change] = []
    for _ in range(_ROUNDS):
        fixes = sort_fixes(check_files(paths, workspace, hints=hints), workspace)
        chosen: defaultdict[Source, list[Edit]] = defaultdict(list)
        for fix in (fixes.safe + fixes.unsafe) if unsafe else fixes.safe:
            for edit in fix.edits:
                chosen[edit.span.source].append(edit)
        if not chosen:
            break
        for source, edits in chosen.items():
            change = Change(source, edits)
            workspace.open(Source(os.path.abspath(source.path), change.text, source.encoding))
            changes.append(change)
    return changes
