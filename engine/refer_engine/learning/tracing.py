"""Which files a text was made from, whatever pipes, scripts and temporary files lay between.

No program but refer, soelim and preconv is watched, so the files are known by their lines.
"""

import os
from collections import Counter
from typing import NamedTuple

from refer_engine.learning.lines import Lines, fit, has_reached
from refer_engine.learning.sources import SourceTree
from refer_engine.text import limits


class Clues(NamedTuple):
    """What is known of a text's way, apart from its lines."""

    folder: str
    # Files that are certain to have gone into it, in order.
    named: tuple[str, ...] = ()
    # The folders in which the name on a `.so` line is tried.
    include_paths: tuple[str, ...] = ()
    # A command line that may name the files, which tells copies of one text apart.
    caller: str = ""


class Expansion(NamedTuple):
    """A file, with the lines of the files that it includes in place of those `.so` lines."""

    path: str
    lines: Counter[bytes]
    keywords: Counter[bytes]
    included: list[str]


class Origins(NamedTuple):
    """`unexplained` are the lines that none of the files has."""

    files: list[Expansion]
    unexplained: Counter[bytes]


def trace(text: Lines, tree: SourceTree, clues: Clues, itself: str = "") -> Origins:
    """Named files are taken first; then sources, the best fit first; then files that the build made."""
    found: list[Expansion] = []
    remaining = text.counts.copy()

    def is_new(path: str) -> bool:
        return path != itself and not any(path == each.path or path in each.included for each in found)

    def take(expansion: Expansion) -> None:
        nonlocal remaining
        found[:] = [*(each for each in found if each.path not in expansion.included), expansion]
        remaining -= expansion.lines

    for path in clues.named:
        if is_new(path) and tree.is_source(path):
            take(_expanded(path, text, tree, clues))
    candidates = [path for path in tree.sharing_lines(text) if is_new(path)] if remaining else []
    fitting = [_expanded(path, text, tree, clues) for path in candidates]
    fitting = [each for each in fitting if _is_possible(each, text, tree)]
    while fitting := [each for each in fitting if is_new(each.path) and _is_among(each, remaining)]:
        take(max(fitting, key=lambda each: _rank(each, remaining, text, tree, clues)))
    for path in clues.named:
        if is_new(path) and tree.holds(path) and (lines := tree.lines(path)) and not lines.marks:
            expansion = _expanded(path, text, tree, clues)
            if _is_among(expansion, remaining):
                take(expansion)
    return Origins(_in_order(found, text), remaining)


def find_included(name: str, include_paths: tuple[str, ...]) -> str | None:
    paths = (os.path.normpath(os.path.join(folder, name)) for folder in include_paths)
    return next(filter(os.path.isfile, paths), None)


def _expanded(path: str, text: Lines, tree: SourceTree, clues: Clues) -> Expansion:
    """A `.so` line that is not in the text has been replaced."""
    expansion = Expansion(path, Counter(), Counter(), [])

    def add(each: str, depth: int) -> None:
        lines = tree.lines(each)
        if lines is None:
            return
        expansion.lines.update(lines.counts)
        expansion.keywords.update(lines.keywords)
        for key, name in lines.inclusions:
            if key in text.counts:
                continue
            del expansion.lines[key]
            included = find_included(name, clues.include_paths)
            if included and depth < limits.INCLUDE_DEPTH and len(expansion.included) < limits.INCLUDES:
                expansion.included.append(included)
                add(included, depth + 1)

    add(path, 0)
    return expansion


def _is_possible(expansion: Expansion, text: Lines, tree: SourceTree) -> bool:
    """A book's main file does not count as read just because its chapters were."""
    own = tree.lines(expansion.path)
    if own is None or own.marks or own.is_refer_output:
        return False
    if not expansion.included:
        return True
    return bool(own.own_counts) and has_reached(own.own_counts, own.keywords, text.counts)


def _is_among(expansion: Expansion, remaining: Counter[bytes]) -> bool:
    shared = expansion.lines & remaining
    # Bare requests such as `.PP` are in every document.
    is_telling = any(len(line) > 3 for line in shared) or bool(expansion.keywords & remaining)
    return is_telling and has_reached(expansion.lines, expansion.keywords, remaining)


def _rank(
    expansion: Expansion, remaining: Counter[bytes], text: Lines, tree: SourceTree, clues: Clues
) -> tuple[int, ...]:
    """The greater the better. All but the first two only choose between copies."""
    path, own = expansion.path, tree.lines(expansion.path)
    relative = os.path.relpath(path, clues.folder)
    return (
        tree.is_source(path),
        fit(expansion.lines, remaining),
        len(expansion.included),
        own is not None and own.content in text.content,
        relative in clues.caller.replace("<", " ").replace("|", " ").split(),
        -relative.count(os.sep),
        -len(relative),
    )


def _in_order(found: list[Expansion], text: Lines) -> list[Expansion]:
    """Each is placed by its rarest line. One with no lines stays after the one that was named before it."""
    first_at: dict[bytes, int] = {}
    for number, key in enumerate(text.keys):
        first_at.setdefault(key, number)
    places, place = {}, -1
    for each in found:
        shared = [(text.counts[key], first_at[key]) for key in each.lines if key in first_at]
        if shared:
            _, place = min(shared)
        places[each.path] = place
    return sorted(found, key=lambda each: places[each.path])
