"""The makefiles and scripts of each folder, read once and kept while their grounds stay the same."""

import os
import re
from collections.abc import Iterable, Sequence

from refer_engine.builds.build_files import (
    MAKEFILE_NAMES,
    MKFILE_NAME,
    BuildFile,
    MakeBuild,
    ScriptBuild,
    is_makefile,
)
from refer_engine.builds.disk import Disk
from refer_engine.builds.flow import MakeCall, Stream
from refer_engine.citing.environment import GeneratedFile
from refer_engine.project.listing import list_files
from refer_engine.project.scanning import FileKind, Scanner
from refer_engine.text.files import Files
from refer_engine.text.source import Source, Span

_SCRIPT_FOLDERS = ("scripts", "script", "bin", "tools")
_MOST_SCRIPTS = 30
_MOST_CALLED_MAKES = 10
# A script without any of these can neither run refer nor call something that does.
_MAY_TYPESET = re.compile(r"refer\b|roff\b|pdfmom|make\b|\bmk\b|\.sh\b|^\s*(\.|source)\s", re.I | re.M)


class NearbyBuilds:
    def __init__(self, files: Files, scanner: Scanner) -> None:
        self._files, self._scanner = files, scanner
        self._disks: dict[str, Disk] = {}
        self._typesetting: dict[str, list[BuildFile]] = {}
        self._others: dict[str, list[BuildFile]] = {}

    def rests_on(self, paths: Iterable[str]) -> bool:
        """Whether any of these files or folders was looked at."""
        return any(path in disk.consulted for path in paths for disk in self._disks.values())

    def _disk(self, root: str) -> Disk:
        if root not in self._disks:
            self._disks[root] = Disk(self._files, root)
        return self._disks[root]

    def typesetting(self, folder: str, root: str) -> list[BuildFile]:
        """Those that may run refer, with the makefiles that they run in a way of their own."""
        if folder not in self._typesetting:
            disk = self._disk(root)
            found: list[BuildFile] = [
                MakeBuild(source, MakeCall(folder, None, (), ()), disk) for source in _makefiles(folder, disk)
            ]
            found += self._scripts(folder, disk, may_typeset=True)
            self._typesetting[folder] = found + _called_makes(found, disk)
        return self._typesetting[folder]

    def generating(self, folder: str, root: str) -> list[BuildFile]:
        """Those, and the scripts that can only make files."""
        if folder not in self._others:
            self._others[folder] = self._scripts(folder, self._disk(root), may_typeset=False)
        return self.typesetting(folder, root) + self._others[folder]

    def _scripts(self, folder: str, disk: Disk, *, may_typeset: bool) -> list[BuildFile]:
        """One in a folder of scripts is taken to be run from the folder above."""
        sources = []
        for each in (folder, *(os.path.join(folder, name) for name in _SCRIPT_FOLDERS)):
            disk.watch(each)
            for path in list_files(each, 0, self._files):
                is_for_make = is_makefile(os.path.basename(path))
                if not is_for_make and self._scanner.kind(path) is FileKind.BUILD_SCRIPT:
                    sources.append(disk.read(path))
        wanted = [each for each in sources if each and bool(_MAY_TYPESET.search(each.text)) == may_typeset]
        wanted.sort(key=lambda source: "refer" not in source.text)
        return [ScriptBuild(source, folder, disk) for source in wanted[:_MOST_SCRIPTS]]


def _makefiles(folder: str, disk: Disk) -> list[Source]:
    """The one that make would pick, and mk's."""
    present = disk.listing(folder)
    names = [name for name in MAKEFILE_NAMES if name in present][:1]
    if MKFILE_NAME in present:
        names.append(MKFILE_NAME)
    return [source for name in names if (source := disk.read(os.path.join(folder, name)))]


def _called_makes(callers: list[BuildFile], disk: Disk) -> list[BuildFile]:
    called: dict[MakeCall, BuildFile] = {}
    pending = list(callers)
    while pending and len(called) < _MOST_CALLED_MAKES:
        caller = pending.pop(0)
        for call in caller.whole.makes:
            is_plain = not (call.file or call.assignments or call.environment)
            if (
                is_plain
                or call in called
                or len(called) >= _MOST_CALLED_MAKES
                or not disk.is_in_project(call.folder)
            ):
                continue
            sources = [disk.read(call.file)] if call.file else _makefiles(call.folder, disk)[:1]
            for source in sources:
                if source and source is not caller.source:
                    called[call] = MakeBuild(source, call, disk)
                    pending.append(called[call])
    return list(called.values())


def superseded(files: Sequence[BuildFile]) -> set[BuildFile]:
    """Those that are read on their own here, but that another runs with variables or from elsewhere."""
    scripts = {path for file in files for path in file.whole.scripts if path != file.source.path}
    folders = {call.folder for file in files for call in file.whole.makes if call.folder != file.folder}
    return {
        file
        for file in files
        if file.source.path in scripts
        or (isinstance(file, MakeBuild) and file.is_plain and file.folder in folders)
    }


def generated_from(content: Stream, span: Span) -> GeneratedFile:
    passages = content.passages
    sources = tuple(dict.fromkeys(each.path.start for each in passages if each.path and each.path.known))
    is_plain = all(each.path and each.path.known and not each.filter for each in passages)
    return GeneratedFile(sources, bool(sources) and is_plain and not content.doubts, span)


def generated_by(files: Iterable[BuildFile], path: str, *, exists: bool) -> GeneratedFile | None:
    """A file that is there counts only as a rule's target: a script may be one to restore or replace it."""
    for file in files:
        if not exists:
            generation = file.generation(path)
        else:
            generation = file.rule_for(path) if isinstance(file, MakeBuild) else None
        if generation:
            return generated_from(generation.content, generation.span)
    return None
