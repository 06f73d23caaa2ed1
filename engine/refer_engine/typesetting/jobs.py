"""Everything that typesetting a book needs, as one value that no later edit changes.

A job is made where the workspace may be used, and can then be run on any thread.
"""

import os
import re
from typing import NamedTuple

from refer_engine.citing.environment import writes_file
from refer_engine.database.records import Record
from refer_engine.document.macros import definitions, is_macro_file
from refer_engine.project.book import Book
from refer_engine.project.workspace import Workspace
from refer_engine.rules.builds import INCLUDE_CYCLE, MISSING_INCLUDE
from refer_engine.text.source import Source, Span
from refer_engine.typesetting.assembly import Assembly, assemble
from refer_engine.typesetting.plan import DEVICES, SECONDS_TO_BUILD, SECONDS_TO_CHECK, Plan, plan_for
from refer_engine.typesetting.programs import Programs

_NAMING_LINE = re.compile(r"(?:[.'][ \t]*(?:m?so|INCLUDE|PSPIC|PDFPIC|PDF_IMAGE|PS(?= *<))|\s*copy)\s(.*)")


class PrintedRecord(NamedTuple):
    """`where` is the citation or command that has it printed."""

    record: Record
    where: Span


class TypesettingJob(NamedTuple):
    """`sources` are the book's files by their real paths. `bad_includes` are the lines whose file the
    checker has reported already. `yet_to_be_made` are the names of missing files that the build writes."""

    assembly: Assembly
    plan: Plan
    programs: Programs
    sources: dict[str, Source]
    records: list[PrintedRecord]
    bad_includes: list[Span]
    yet_to_be_made: set[str]
    ignore: tuple[str, ...]


def is_for_groff(book: Book) -> bool:
    """groff would misjudge a book for Heirloom, Plan 9 or Neatroff, and a file of macros by itself."""
    sources = book.parsed.sources
    if book.unreadable or all(map(_only_defines, sources)):
        return False
    if not any(source.text.startswith(".") or "\n." in source.text for source in sources):
        return False
    return book.build.dialect.name in ("gnu", "gnu-1.24") and book.build.labels is None


def _only_defines(source: Source) -> bool:
    if re.fullmatch(r"tmac\..+|.+\.tmac", os.path.basename(source.path)):
        return True
    spans = definitions(source)
    after = source.text[spans[-1].end :] if spans else source.text
    return (
        bool(spans)
        and not re.search(r"^(?![.']?[ \t]*(?:\\|$|ds |nr |als ))", after, re.M)
        and is_macro_file(source)
    )


def is_check_wanted(book: Book, workspace: Workspace) -> bool:
    """Either can turn it off, so that a project cannot overrule its reader."""
    configs = (book.build.config, workspace.editor_settings(book.build.inputs[0]))
    return is_for_groff(book) and all(config.typeset.check is not False for config in configs)


def job_to_check(book: Book, workspace: Workspace) -> TypesettingJob:
    """Raises InputError."""
    return _job(book, workspace, "pdf", SECONDS_TO_CHECK)


def job_to_build(book: Book, workspace: Workspace, device: str) -> TypesettingJob:
    """Raises InputError."""
    return _job(book, workspace, device, SECONDS_TO_BUILD)


def default_output(book: Book, device: str) -> str:
    return os.path.splitext(book.build.inputs[0])[0] + DEVICES[device].suffix


def _job(book: Book, workspace: Workspace, device: str, seconds: float) -> TypesettingJob:
    assembly = assemble(book)
    plan = plan_for(book, assembly, workspace, device, seconds)
    home = os.path.dirname(book.build.inputs[0])
    project_folders = [home, workspace.project.root_of(home) or home, *workspace.roots]
    return TypesettingJob(
        assembly=assembly,
        plan=plan,
        programs=Programs(workspace.editor_settings(book.build.inputs[0]).typeset.groff, project_folders),
        sources={workspace.files.real(source.path): source for source in book.parsed.sources},
        records=[
            PrintedRecord(cited.matches.records[0], cited.citation.keywords)
            for cited in book.cited
            if cited.matches.records
        ],
        bad_includes=[
            each.span.source.line_span(each.span.start)
            for each in book.parsed.findings
            if each.rule in (MISSING_INCLUDE, INCLUDE_CYCLE)
        ],
        yet_to_be_made={name for name in file_names(assembly) if _is_yet_to_be_made(name, book, plan)},
        ignore=book.build.ignore,
    )


def file_names(assembly: Assembly) -> list[str]:
    """The words that may name a picture or another file that groff reads for itself."""
    lines = filter(None, map(_NAMING_LINE.match, assembly.lines))
    words = (word.strip('"<') for line in lines for word in line[1].split()[:2])
    return [word for word in dict.fromkeys(words) if re.fullmatch(r"[^-\\\0][^\\\0]*", word)]


def _is_yet_to_be_made(name: str, book: Book, plan: Plan) -> bool:
    path = os.path.join(plan.folder, name)
    if os.path.exists(path):
        return False
    is_written = any(writes_file(source, name) for source in book.parsed.sources)
    return is_written or book.build.environment.first_generated([path]) is not None
