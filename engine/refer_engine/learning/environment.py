"""The environment that programs started from here get."""

import os
import shutil
import sys

# What Python sets LC_CTYPE to when it starts in the C locale.
_COERCED = ("C.UTF-8", "C.utf8", "UTF-8")


def inherited_environment() -> dict[str, str]:
    """As this process was given it. Python's change to LC_CTYPE would alter preconv's default encoding."""
    environment = dict(os.environ)
    if environment.get("LC_CTYPE") not in _COERCED:
        return environment
    try:
        with open("/proc/self/environ", "rb") as file:
            entries = [os.fsdecode(entry) for entry in file.read().split(b"\0")]
        given = next((entry.partition("=")[2] for entry in entries if entry.startswith("LC_CTYPE=")), None)
    except OSError:
        # The C locale also turns UTF-8 mode on.
        given = None if sys.flags.utf8_mode else environment["LC_CTYPE"]
    if given is None:
        del environment["LC_CTYPE"]
    else:
        environment["LC_CTYPE"] = given
    return environment


def path_without(folder: str, search_path: str) -> str:
    return os.pathsep.join(each for each in search_path.split(os.pathsep) if each != folder)


def groff_folder(search_path: str) -> str | None:
    """The folder that the first groff on a path takes its programs from. A script may stand before it."""
    for folder in search_path.split(os.pathsep):
        if groff := shutil.which("groff", path=folder or os.curdir):
            home = os.path.dirname(os.path.realpath(groff))
            if shutil.which("troff", path=home) or shutil.which("gtroff", path=home):
                return home
    return None
