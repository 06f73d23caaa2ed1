"""File names, where systems differ: drives, backslashes, and names that ignore case."""

import os
from functools import lru_cache

IS_WINDOWS = os.name == "nt"


def relative_path(path: str, folder: str = os.curdir) -> str:
    """The way from a folder to a file. There is none from one drive to another, so that stays whole."""
    try:
        return os.path.relpath(path, folder)
    except ValueError:
        return path


def with_slashes(path: str) -> str:
    """For troff and TOML, where a backslash is an escape. Windows takes either."""
    return path.replace("\\", "/") if IS_WINDOWS else path


def name_from(folder: str, path: str) -> str:
    """A file's name as it is to be written in a document that is built in `folder`."""
    return with_slashes(relative_path(path, folder))


def identity(path: str) -> str:
    """The one name of a file, however it was reached or capitalised. It is not fit to show."""
    try:
        real = os.path.realpath(path)
    except ValueError:
        return path
    return real.lower() if IS_WINDOWS or _ignores_case(os.path.dirname(real)) else real


@lru_cache(maxsize=1024)
def _ignores_case(folder: str) -> bool:
    try:
        return folder != folder.swapcase() and os.path.samefile(folder, folder.swapcase())
    except OSError:
        return False


def is_home_or_top(folder: str) -> bool:
    """Whether it is the user's home or the top of a drive, neither of which is a project."""
    is_home = os.path.normcase(folder) == os.path.normcase(os.path.expanduser("~"))
    return is_home or os.path.dirname(folder) == folder


def split_words(text: str) -> list[str]:
    """As a shell would, except that on Windows a backslash is part of a name. Raises ValueError."""
    import shlex

    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if IS_WINDOWS:
        lexer.escape = ""
    return list(lexer)
