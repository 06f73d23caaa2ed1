"""ref2bib: a refer database as BibTeX, with a report on what deserves a look."""

import argparse
import os
import sys
from typing import NoReturn

from refer_engine.checks.bibtex_report import BibtexReport
from refer_engine.cli.arguments import add_encoding_option
from refer_engine.cli.convert import (
    exit_status,
    problem_lines,
    read_translation,
    refuse_overwriting,
    write_output,
    written,
)
from refer_engine.cli.encodings import stated_encodings
from refer_engine.cli.running import run, version
from refer_engine.formats.bibtex.capitals import listed_names
from refer_engine.formats.bibtex.writer import BibtexOptions
from refer_engine.formats.collector import ConversionProblem
from refer_engine.text.files import STANDARD_INPUT, read_source
from refer_engine.text.source import InputError


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 6 and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 1 to 99999")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ref2bib", description="Convert refer databases to BibTeX.")
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="standard input if there is none, or for -")
    add("-o", "--output", metavar="FILE", help="write this file, not standard output")
    add("--report", metavar="FILE", help="write the report to this file, not standard error")
    add("-a", "--key-authors", type=_count, default=3, metavar="N", help="authors in a key (default 3)")
    add("-l", "--key-letters", type=_count, default=3, metavar="N", help="letters of each (default 3)")
    add("-k", "--keep-keys", action="store_true", help="use a record's one-word %%K or %%L as its key")
    add("--names", action="append", default=[], metavar="FILE", help="more proper names to protect in titles")
    add("--no-journal-macros", action="store_true", help="write journals' names, not cacm and the like")
    add_encoding_option(parser)
    add("--version", action="version", version=version("ref2bib"))
    return parser


def command(arguments: list[str]) -> int:
    options = _parser().parse_intermixed_args(arguments)
    paths = options.files or [STANDARD_INPUT]
    stated = stated_encodings(options.encoding)
    inputs = paths + options.names
    refuse_overwriting(options.output, inputs)
    refuse_overwriting(options.report, inputs)
    if (
        options.report
        and options.output
        and os.path.realpath(options.report) == os.path.realpath(options.output)
    ):
        raise InputError(options.report, "cannot hold both the report and the output")
    bibtex_options = BibtexOptions(
        keep_keys=options.keep_keys,
        authors=options.key_authors,
        letters=options.key_letters,
        journal_macros=not options.no_journal_macros,
        proper_names=tuple(
            name
            for path in options.names
            for name in listed_names(read_source(path, stated, streams=True).text)
        ),
    )
    translations = [read_translation(path, stated, passing=True) for path in paths]
    findings = BibtexReport()
    write_output(written(translations, "bibtex", bibtex_options, findings.add), options.output, inputs)

    lines: list[str] = []
    for database, problems in translations:
        noted = [ConversionProblem(span.start, message) for span, message in findings.notes[database]]
        lines += problem_lines(database.source, problems + noted)
    report = "".join(lines) + findings.counts()
    if options.report:
        write_output(report, options.report, inputs)
    else:
        sys.stdout.flush()
        sys.stderr.write(report)
    return exit_status(translations)


def main() -> NoReturn:
    run("ref2bib", command)
