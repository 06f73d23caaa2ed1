"""Which files a database's name stands for."""

import os
from collections.abc import Sequence

from refer_engine.database.records import GNU_LAYOUT, Layout, looks_like_database
from refer_engine.text.files import Files
from refer_engine.text.source import InputError


def database_files(path: str, layout: Layout, files: Files) -> list[str]:
    """The files that the index beside `path` covers, or `path` alone if it has no sound index.

    The other family's index counts only if there is nothing else. Raises InputError if the index
    is damaged and `path` itself does not exist.
    """
    own, other = (".i", ".ia") if layout.name == GNU_LAYOUT.name else (".ia", ".i")
    if files.exists(path + own):
        suffix = own
    elif not files.exists(path) and files.exists(path + other):
        suffix = other
    else:
        return [path]
    try:
        found = _gnu_files(path, files) if suffix == ".i" else _lesk_files(path, files)
    except InputError:
        if _is_file(path, files):
            return [path]
        raise
    covered = {files.real(each): each for each in found}
    if files.real(path) in covered:
        covered[files.real(path)] = path
    elif _is_file(path, files) and is_database(path, files):
        # It was empty when it was indexed, or the index was made for other files.
        return [path, *filter(files.exists, covered.values())]
    return list(covered.values())


def _is_file(path: str, files: Files) -> bool:
    return files.exists(path) and not os.path.isdir(path)


def is_database(path: str, files: Files) -> bool:
    try:
        return looks_like_database(files.read(path).text)
    except InputError:
        return False


def _lesk_files(base: str, files: Files) -> list[str]:
    from refer_engine.index_files.lesk import LeskIndex

    files.watch(base + ".ib")
    files.watch(base + ".ic")
    index = LeskIndex(base)
    names = dict.fromkeys(run.name for run in index.runs)
    if "" in names:
        raise InputError(base + ".ic", "was made from standard input, so it names no file")
    if not names and _is_file(base, files):
        return [base]
    return [index.path_of(name) for name in names]


def _gnu_files(base: str, files: Files) -> list[str]:
    from refer_engine.index_files.gnu import read_description

    description = read_description(base + ".i")
    folder = _present_folder(base, description.folder, description.names, files)
    return [_shortened(os.path.join(folder, name), base) for name in description.names]


def _present_folder(base: str, stored: str, names: Sequence[str], files: Files) -> str:
    """The index names the folder it was made in, which is wrong once the project is copied or moved."""
    first = os.path.join(stored, names[0])
    if files.real(first) == files.real(base):
        return stored
    whole, tail = os.path.abspath(base), os.sep + os.path.normpath(names[0])
    if whole.endswith(tail) and files.exists(base):
        return whole.removesuffix(tail) or os.sep
    beside = os.path.dirname(base)
    return beside if not files.exists(first) and files.exists(os.path.join(beside, names[0])) else stored


def _shortened(path: str, base: str) -> str:
    """`path` as the user would write it in a message: relative if the name of the index is."""
    return path if os.path.isabs(base) else path.removeprefix(os.path.join(os.getcwd(), ""))
