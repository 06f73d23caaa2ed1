"""Writing a new project's files, all or none."""

import os
from collections.abc import Mapping

from refer_engine.text.source import InputError

# make would read one of these, and never the new Makefile.
_RIVAL_MAKEFILES = ("GNUmakefile", "makefile")


def create_files(folder: str, files: Mapping[str, str]) -> list[str]:
    """Returns their paths. Raises InputError, with nothing written, if one is there already."""
    taken = [name for name in (*files, *_RIVAL_MAKEFILES) if os.path.lexists(os.path.join(folder, name))]
    if taken:
        raise InputError(
            os.path.join(folder, taken[0]), "is there already, so nothing was written; name a new folder"
        )
    created: list[str] = []
    try:
        os.makedirs(folder or ".", exist_ok=True)
        for name, text in files.items():
            with open(os.path.join(folder, name), "xb") as file:
                created.append(file.name)
                file.write(text.encode())
    except OSError as error:
        for path in created:
            os.unlink(path)
        raise InputError(error.filename or folder, f"cannot be written: {error.strerror}") from None
    return created
