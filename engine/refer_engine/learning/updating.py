"""From a watched build to the new content of refer-learned.json."""

import os
from typing import NamedTuple

from refer_engine.learning.build_files import BuildFiles
from refer_engine.learning.filters import FilterCalls
from refer_engine.learning.learned import FILE_NAME, LearnedBuild, LearnedRun, digest
from refer_engine.learning.merging import completed, distinct, in_order, still_needed
from refer_engine.learning.portable_paths import portable_run
from refer_engine.learning.recording import Recording
from refer_engine.learning.sources import SourceTree
from refer_engine.learning.storing import learned_text, read_learned
from refer_engine.learning.watching import WatchedBuild
from refer_engine.text.files import read_bytes, read_source
from refer_engine.text.writing import write_atomically


class LearnedNow(NamedTuple):
    """`untraced` counts the calls of refer whose text came from no file of the project."""

    runs: list[LearnedRun]
    kept: list[LearnedRun]
    untraced: int


def earlier_build(root: str) -> LearnedBuild:
    """Raises InputError if the file is there but cannot be used."""
    path = os.path.join(root, FILE_NAME)
    return read_learned(read_source(path)) if os.path.exists(path) else LearnedBuild(root, ())


def learn(
    build: WatchedBuild, tree: SourceTree, build_files: BuildFiles, earlier: LearnedBuild
) -> LearnedNow:
    filters = FilterCalls(build.filters, build.refers)
    runs, untraced = [], 0
    for call in build.refers:
        recording = Recording(call, filters, tree)
        paths = build_files.behind(recording.run.folder)
        run = recording.run._replace(
            build_files={path: digest(build_files.files.read(path)) for path in paths}
        )
        if any(map(tree.holds, run.documents)):
            run = portable_run(run, tree.root, os.environ, "\n".join(map(build_files.text, paths)))
            runs.append(completed(run, earlier, recording.missed_filters))
        else:
            untraced += 1
    runs = in_order(distinct(runs))
    return LearnedNow(runs, still_needed(earlier, runs), untraced)


def save(root: str, learned: LearnedNow) -> None:
    """A file that would not change is not touched."""
    path = os.path.join(root, FILE_NAME)
    content = learned_text(in_order([*learned.runs, *learned.kept])).encode()
    if not os.path.isfile(path) or read_bytes(path) != content:
        write_atomically(path, content)
