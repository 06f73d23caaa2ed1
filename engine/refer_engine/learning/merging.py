"""Putting the runs of one build together, and with those of earlier builds."""

import os
from collections.abc import Iterable

from refer_engine.learning.learned import LearnedBuild, LearnedRun


def distinct(runs: Iterable[LearnedRun]) -> list[LearnedRun]:
    """pdfmom and pdfroff run refer in each pass, and preconv only in the last. That one is kept."""
    kept: dict[str, LearnedRun] = {}
    for run in runs:
        key = repr(run._replace(preconv=False, encoding=None, default_encoding=None))
        if key not in kept or (run.preconv, bool(run.encoding)) > (
            kept[key].preconv,
            bool(kept[key].encoding),
        ):
            kept[key] = run
    return list(kept.values())


def completed(run: LearnedRun, earlier: LearnedBuild, missed_filters: bool) -> LearnedRun:
    """A run, with what an earlier build showed of the steps that this one had no need to repeat."""
    old = next((each for each in earlier.runs if each.documents == run.documents), None)
    if old is None:
        return run
    used = {*run.documents, *run.included, *run.databases, run.default_database}
    is_same_build = old.build_files == run.build_files
    generated = {path: made for path, made in old.generated.items() if is_same_build or path in used}
    run = run._replace(generated=generated | dict(run.generated))
    if missed_filters and is_same_build:
        if old.soelim and run.soelim is not False:
            run = run._replace(soelim=True, include_paths=old.include_paths)
        if old.preconv and not run.preconv:
            run = run._replace(preconv=True, encoding=old.encoding, default_encoding=old.default_encoding)
    return run


def still_needed(earlier: LearnedBuild, new: list[LearnedRun]) -> list[LearnedRun]:
    """The earlier runs that hold a document of which the new ones say nothing."""
    known = {name for run in new for name in (*run.documents, *run.included)}

    def is_needed(run: LearnedRun, name: str) -> bool:
        path = earlier.path(name)
        return name not in known and (path is None or os.path.exists(path) or name in run.generated)

    return [run for run in earlier.runs if any(is_needed(run, name) for name in run.documents)]


def in_order(runs: Iterable[LearnedRun]) -> list[LearnedRun]:
    """An order that does not depend on which job of a parallel build came first."""
    return sorted(runs, key=lambda run: (run.documents, len(run.doubts), repr(run)))
