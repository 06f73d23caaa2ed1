"""Paths as the file stores them: so that they hold in another clone, and say nothing of this machine."""

import os
from collections.abc import Mapping

from refer_engine.learning.learned import LearnedRun

# Variables that hold a folder, but not one that the user chose for the build.
_INCIDENTAL = ("HOME", "PWD", "OLDPWD", "TMPDIR", "TMP", "TEMP", "_")


def portable_run(run: LearnedRun, root: str, environment: Mapping[str, str], build_text: str) -> LearnedRun:
    """`build_text` is that of the build files. A path that they spell out is no secret."""
    lost = []

    def stored(path: str) -> str | None:
        name = _portable(path, root, environment, build_text)
        if name is None:
            lost.append(path)
        return name

    portable = run.with_paths(stored)
    if run.folder in lost:
        portable = portable._replace(folder=".")
    if lost:
        portable = portable._replace(
            doubts=(*run.doubts, "a file outside the project, whose path is not kept")
        )
    return portable


def _portable(path: str, root: str, environment: Mapping[str, str], build_text: str) -> str | None:
    # The build may have reached the project through a link, as $PWD does.
    real = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
    for each in (path, real, os.path.realpath(path)):
        if _is_under(each, root):
            name = os.path.relpath(each, root)
            return "./" + name if name.startswith(("~", "$")) else name
    for variable, value in sorted(environment.items(), key=lambda pair: -len(pair[1])):
        is_used = variable == "REFER" or (variable not in _INCIDENTAL and _is_mentioned(variable, build_text))
        folder = os.path.normpath(value)
        if is_used and folder != os.sep and _is_under(path, folder):
            return f"${variable}{path.removeprefix(folder)}"
    relative = os.path.relpath(real, root)
    beside = next((step for step in relative.split(os.sep) if step != os.pardir), "")
    if os.path.join(os.pardir, beside) in build_text:
        return relative
    home = os.path.expanduser("~")
    if home != os.sep and _is_under(path, home):
        return os.path.join("~", os.path.relpath(path, home))
    return path if os.path.dirname(path).rstrip(os.sep) + os.sep in build_text else None


def _is_under(path: str, folder: str) -> bool:
    return path == folder or path.startswith(os.path.join(folder, ""))


def _is_mentioned(variable: str, text: str) -> bool:
    return variable.isidentifier() and any(start + variable in text for start in ("$", "$(", "${"))
