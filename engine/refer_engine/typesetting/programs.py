"""Finding groff's programs, never among a project's own files."""

import os
from collections.abc import Sequence


class MissingProgramError(Exception):
    """Its text says what to install or change."""


class Programs:
    """`groff` is a name or a path. Nothing in or below the `project_folders` is ever chosen."""

    def __init__(self, groff: str | None, project_folders: Sequence[str]) -> None:
        home = os.path.realpath(os.path.expanduser("~"))
        real = map(os.path.realpath, project_folders)
        # A document may lie in a home folder, or above it, and the user's own programs are no part of it.
        self._shunned = [folder for folder in real if not _is_within(home, folder)]
        self._name = os.path.expanduser(groff or "groff")
        listed = os.pathsep.join(os.environ.get(name, "") for name in ("GROFF_BIN_PATH", "PATH"))
        self._folders = [each for each in listed.split(os.pathsep) if self._is_allowed(each)]

    @property
    def environment(self) -> dict[str, str]:
        """With messages in English, and no setting that would add a program or lead into the project."""
        dropped = ("GROFF_BIN_PATH", "GROFF_ENCODING", "GROFF_TYPESETTER")
        kept = {name: value for name, value in os.environ.items() if name not in dropped}
        for name in kept.keys() & {"PERL5LIB", "PERLLIB"}:
            kept[name] = os.pathsep.join(filter(self._is_allowed, kept[name].split(os.pathsep)))
        return kept | {"PATH": os.pathsep.join(self._folders), "LC_ALL": "C"}

    def groff(self) -> str:
        folder, name = os.path.split(self._name)
        if found := self._first([name], [folder] if folder else self._folders):
            return found
        if folder and not self._is_allowed(self._name):
            raise MissingProgramError(
                f"{self._name} is not run: typeset.groff must be a full path outside the project"
            )
        raise MissingProgramError(f"cannot find {self._name}; typesetting needs GNU groff to be installed")

    def formatter(self) -> list[str]:
        """troff itself, since groff runs whatever program a font folder's DESC file names.

        A groff with no troff beside it is the user's own script, and -Z keeps that from doing so.
        """
        groff = self.groff()
        troff = self._first(["gtroff", "troff"], self._beside_groff())
        return [troff] if troff else [groff, "-S", "-Z"]

    def path(self, name: str) -> str:
        """Where another troff has the plain names, groff's begin with a g."""
        if found := self._first([f"g{name}", name], [*self._beside_groff(), *self._folders]):
            return found
        raise MissingProgramError(f"cannot find {name}; install the whole of groff, not just its base")

    def _beside_groff(self) -> list[str]:
        groff = self.groff()
        return [os.path.dirname(groff), os.path.dirname(os.path.realpath(groff))]

    def _first(self, names: list[str], folders: list[str]) -> str | None:
        suffixes = (".exe", "") if os.name == "nt" else ("",)
        paths = (os.path.join(folder, name + end) for folder in folders for name in names for end in suffixes)
        return next((path for path in paths if _is_program(path) and self._is_allowed(path)), None)

    def _is_allowed(self, path: str) -> bool:
        if not os.path.isabs(path):
            return False
        return not any(_is_within(os.path.realpath(path), folder) for folder in self._shunned)


def _is_program(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.X_OK)


def _is_within(path: str, folder: str) -> bool:
    return os.path.normcase(os.path.join(path, "")).startswith(os.path.normcase(os.path.join(folder, "")))
