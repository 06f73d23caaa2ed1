"""The files of a book that has no citations, and so no run of refer to list them."""

import os
from collections.abc import Sequence

from refer_engine.builds.flow import TypesettingStep
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.language.packages import declared_package
from refer_engine.project.project_files import ProjectFiles
from refer_engine.project.scanning import scan_text
from refer_engine.text.source import InputError


def formatted_together(document: str, project: ProjectFiles) -> tuple[tuple[str, ...], Origin] | None:
    """The files that a build gives to groff with this one, if there are others, and the line that does.

    A manual page stands alone, even if all of them are also printed as one volume.
    """
    try:
        source = project.files.read(document)
    except InputError:
        return None
    scan = scan_text(source)
    if scan.cites or not scan.is_troff or declared_package("\n" + source.text) == "man":
        return None
    for file in project.build_files(os.path.dirname(document)):
        if pipelines := file.pipelines_for(document):
            pipeline = max(pipelines, key=lambda each: len(each[-1].sources))
            paths = _files_of(pipeline, project)
            real = project.files.real
            if len(paths) > 1 and real(document) in map(real, paths):
                return paths, Origin(OriginKind.SCRIPT).at(pipeline[-1].span)
            return None
    return None


def _files_of(pipeline: Sequence[TypesettingStep], project: ProjectFiles) -> tuple[str, ...]:
    """What a program that we do not know reads may be anything but troff."""
    foreign = {path for step in pipeline if not step.name for path in step.sources}
    paths = (path for path in pipeline[-1].sources if project.files.exists(path) and not os.path.isdir(path))
    return tuple(path for path in dict.fromkeys(paths) if path not in foreign or _is_troff(path, project))


def _is_troff(path: str, project: ProjectFiles) -> bool:
    try:
        return scan_text(project.files.read(path)).is_troff
    except InputError:
        return False
