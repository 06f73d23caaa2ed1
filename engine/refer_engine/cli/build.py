"""refer-ls build: typeset the book that a document belongs to."""

import os
import sys
import time
from argparse import Namespace
from threading import Event

from refer_engine.checks.books import book_findings
from refer_engine.cli.arguments import add_encoding_option, parser_for, shown
from refer_engine.cli.running import complain, write
from refer_engine.project.book import Book
from refer_engine.project.file_kinds import Document, classify
from refer_engine.project.workspace import Workspace
from refer_engine.rules.rule import HINT
from refer_engine.rules.typesetting import MISSING_PREPROCESSOR
from refer_engine.text.files import stamp
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError
from refer_engine.text.writing import write_atomically
from refer_engine.typesetting.jobs import TypesettingJob, default_output, file_names, job_to_build
from refer_engine.typesetting.plan import DEVICES
from refer_engine.typesetting.programs import MissingProgramError
from refer_engine.typesetting.running import build_with_groff, refuse_to_overwrite

_NAME = "refer-ls build"
_POLLING_INTERVAL = 0.25


def command(arguments: list[str]) -> int:
    parser = parser_for("build", "Typeset the book that a document belongs to, with groff.")
    parser.add_argument("document", metavar="DOCUMENT")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="- for standard output; by default beside the book's first file",
    )
    parser.add_argument(
        "-T", "--device", choices=DEVICES, default="pdf", metavar="DEVICE", help=", ".join(DEVICES)
    )
    parser.add_argument("--watch", action="store_true", help="build again whenever a file changes")
    parser.add_argument("-v", "--verbose", action="store_true", help="show what was chosen, and each step")
    add_encoding_option(parser)
    options = parser.parse_args(arguments)
    if options.watch and options.output == "-":
        parser.error("--watch needs a file to write")
    workspace = Workspace(encoding=options.encoding)
    try:
        book = _book(options, workspace)
        job = job_to_build(book, workspace, options.device)
        if options.watch:
            _watch(options, workspace)
        return 0 if _build(book, job, options) else 1
    except (InputError, MissingProgramError) as error:
        complain(_NAME, str(error))
        return 2


def _book(options: Namespace, workspace: Workspace) -> Book:
    file = classify(workspace.files.read(os.path.abspath(options.document)), workspace)
    if not isinstance(file, Document):
        raise InputError(options.document, "is no troff document")
    return file.book


def _build(book: Book, job: TypesettingJob, options: Namespace) -> bool:
    path = options.output or default_output(book, options.device)
    refuse_to_overwrite(path, book)

    def report(words: str) -> None:
        if options.verbose:
            complain(_NAME, words)

    report(f"in {shown(job.plan.folder)}, with the macros: {' '.join(job.plan.options.macros) or 'none'}")
    built = build_with_groff(job, Event(), lambda name: report(f"running {name}"))
    for line in built.remarks:
        print(line, file=sys.stderr)
    for finding in (*book_findings(book), *built.findings):
        if finding.severity != HINT or finding.rule is MISSING_PREPROCESSOR:
            print(_line(finding), file=sys.stderr)
    if built.failure:
        kept = f"; {shown(path)} is as it was" if os.path.isfile(path) else ""
        complain(_NAME, built.failure + kept)
    elif path == "-":
        write(built.output)
    else:
        write_atomically(path, built.output)
        complain(_NAME, f"wrote {shown(path)}")
    return not built.failure


def _line(finding: Finding) -> str:
    line, column = finding.span.source.position(finding.span.start)
    place = f"{shown(finding.span.source.path)}:{line + 1}:{column + 1}"
    return f"{place}: {finding.severity}: {finding.message} [{finding.code}]"


def _watch(options: Namespace, workspace: Workspace) -> None:
    """Until it is interrupted. Writing the result changes the folder too, so inputs are compared."""
    last: object = None
    while True:
        seen = workspace.disk_changes
        try:
            book = _book(options, workspace)
            job = job_to_build(book, workspace, options.device)
            named = _files_named(job)
            for path in named:
                workspace.files.watch(path)
            inputs = job.assembly.lines, job.plan._replace(findings=()), list(map(stamp, named))
            if inputs != last:
                last = inputs
                _build(book, job, options)
        except InputError as error:
            if str(error) != last:
                complain(_NAME, str(error))
            last = str(error)
        while workspace.disk_changes == seen:
            time.sleep(_POLLING_INTERVAL)
            workspace.refresh()


def _files_named(job: TypesettingJob) -> list[str]:
    """Pictures and macro files, as far as they can be told without running groff."""
    options = job.plan.options
    names = file_names(job.assembly)
    names += (name for package in options.macros for name in (f"{package}.tmac", f"tmac.{package}"))
    folders = (job.plan.folder, *options.macro_folders, *options.include_folders)
    paths = (os.path.join(folder, name) for name in names for folder in folders)
    return [path for path in paths if os.path.isfile(path)]
