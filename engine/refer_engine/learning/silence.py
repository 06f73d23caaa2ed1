"""Why a build may have shown no run of refer."""

import os
import re
import shutil

from refer_engine.learning.build_files import BuildFiles

_PROGRAM_BY_PATH = re.compile(r"(?<![\w./-])[\w.$(){}-]*/(?:[\w.+-]+/)*(?:g?refer|groff)(?![\w./-])")
_SETS_PATH = re.compile(r"(?<!\w)(?:GROFF_BIN_)?PATH[ \t]*:?=[ \t]*(?![\"']?\$+[({]?PATH)|\benv[ \t]+-i\b")
_REBUILDING = {"make": "make -B", "gmake": "gmake -B", "mk": "mk -a"}


def reasons(command: list[str], status: int, folder: str, build_files: BuildFiles) -> list[str]:
    """Those that there is a sign of come first."""
    texts = {os.path.relpath(path): build_files.text(path) for path in build_files.behind(folder)}
    lines = [
        (f"{name}:{number}", line)
        for name, text in texts.items()
        for number, line in enumerate(text.split("\n"), 1)
        if not line.lstrip().startswith("#")
    ]
    lines.append(("the command", " ".join(command)))
    found = []
    if status:
        found.append("the build failed, perhaps before it came to refer")
    if not shutil.which("refer") and not shutil.which("grefer"):
        found.append("there is no refer on PATH")
    by_path = [(place, match[0]) for place, line in lines if (match := _PROGRAM_BY_PATH.search(line))]
    for place, named in by_path[:1]:
        found.append(
            f"{place} names {named} by its path, and a program with an absolute path cannot be watched; "
            f"call it as plain '{os.path.basename(named)}' for this one build"
        )
    for place in [place for place, line in lines if _SETS_PATH.search(line)][:1]:
        found.append(
            f"{place} sets the search path, so refer may be found before the wrapper that watches it"
        )
    rebuilding = _REBUILDING.get(os.path.basename(command[0]))
    advice = f"try '{rebuilding}'" if rebuilding else "remove what it made, and try again"
    found.append(f"there may have been nothing to rebuild; {advice}")
    if not by_path:
        found.append("the build may call refer or groff by an absolute path, or groff without -R")
    return found
