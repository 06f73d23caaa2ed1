"""The groff that is installed. Its programs are read and never run, so it does not matter whose they are."""

import os
import shutil
from functools import lru_cache
from typing import NamedTuple

from refer_engine.learning.programs import groff_version, is_at_least


class InstalledProgram(NamedTuple):
    path: str
    version: str

    def is_at_least(self, version: str) -> bool:
        return is_at_least(self.version, version)


def installed_program(name: str) -> InstalledProgram | None:
    """The first of that name that is groff's, where groff looks for it. Our own `refer` is not."""
    return _find(name, os.pathsep.join(os.environ.get(each, "") for each in ("GROFF_BIN_PATH", "PATH")))


@lru_cache(maxsize=8)
def _find(name: str, search_path: str) -> InstalledProgram | None:
    # A relative folder would mean another one in every build.
    for folder in filter(os.path.isabs, search_path.split(os.pathsep)):
        # Where another troff has the plain names, groff's begin with a g.
        for file_name in (name, f"g{name}"):
            path = shutil.which(file_name, path=folder)
            if path and (version := groff_version(path, search_path)):
                return InstalledProgram(path, version)
    return None
