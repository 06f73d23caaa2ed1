"""The databases of one call of refer, and what those that the build makes are made from."""

import os
import re
import shutil
from collections import Counter

from refer_engine.learning.calls import ReferCall, copied, database_copy
from refer_engine.learning.lines import Lines
from refer_engine.learning.sources import SourceTree
from refer_engine.learning.tracing import Clues, trace


class DatabasesOfCall:
    """`given` are those of -p, and those that the build names in commands of its own.

    `text` is what refer read, and `added` are the lines of it that no document has.
    """

    def __init__(self, call: ReferCall, tree: SourceTree, text: Lines, added: Counter[bytes]) -> None:
        self._call, self._tree = call, tree
        self.generated: dict[str, tuple[str, ...]] = {}
        self.doubts: list[str] = []
        self.given = [path for name in call.arguments.databases for path in self._lasting(name)]
        for line, names in text.database_commands:
            for name in names:
                if line in added:
                    self.given += self._lasting(name)
                else:
                    self._note_if_made(name)
        if (text.commands & added).keys() - dict(text.database_commands).keys():
            self.doubts.append("commands that the build adds to the documents")
        self.default: str | None = None
        if self._is_database(call.default_database):
            paths = self._lasting(call.default_database)
            if len(paths) == 1:
                self.default = paths[0]
            else:
                self.given += paths

    def _path(self, name: str) -> str:
        return os.path.normpath(os.path.join(self._call.folder, name))

    def _is_database(self, value: str) -> bool:
        """Many makefiles use REFER for the program, and make exports it if the environment has it too."""
        if re.fullmatch(r"(\S*/)?g?refer(-ls)?(\s.*)?", value):
            return os.path.isfile(self._path(value)) and not shutil.which(self._path(value))
        return bool(value)

    def _lasting(self, name: str) -> list[str]:
        """The database itself; or, for a temporary one, the files that it was made from."""
        path = self._path(name)
        if re.match("/dev/(fd/|std)|/proc/", path):
            self.doubts.append("a database that refer read from a pipe")
            return []
        self._note_if_made(name)
        if path not in self.generated or self._tree.is_lasting(path):
            return [] if path == os.devnull else [path]
        made_from = self.generated.pop(path)
        if not made_from:
            self.doubts.append("a temporary database, made from files that could not be told")
        return list(made_from)

    def _note_if_made(self, name: str) -> None:
        path = self._path(name)
        if (content := copied(database_copy(self._call.notes, name))) is not None:
            self.generated[path] = self._made_from(Lines(content), path)
        elif (lines := self._tree.lines(path)) and not self._tree.is_source(path):
            # An earlier build may have made it.
            made_from = self._made_from(lines, path)
            self.generated |= {path: made_from} if made_from else {}

    def _made_from(self, text: Lines, path: str) -> tuple[str, ...]:
        """None at all unless they account for nearly every line, as then they can stand in for it."""
        origins = trace(text, self._tree, Clues(self._call.folder), itself=path)
        is_whole = origins.unexplained.total() <= text.counts.total() // 10
        return tuple(each.path for each in origins.files) if is_whole else ()
