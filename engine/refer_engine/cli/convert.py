"""refer-ls convert: bibliographies from one format to another."""

import gc
import os
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from refer_engine.checks.conversion import losses, may_lose
from refer_engine.checks.foreign import pasted_entries
from refer_engine.checks.imported_keys import ambiguous_keys
from refer_engine.cli.arguments import add_encoding_option, parser_for
from refer_engine.cli.encodings import stated_encodings
from refer_engine.cli.progress import progress
from refer_engine.cli.running import write
from refer_engine.database.records import Database, Record
from refer_engine.formats.bibtex.writer import BibtexOptions
from refer_engine.formats.collector import ConversionProblem, Remarks
from refer_engine.formats.detect import FORMAT_NAMES, detect_format
from refer_engine.formats.export import FORMATS, export_records
from refer_engine.formats.refer.values import FieldValues, record_values
from refer_engine.formats.translation import Translation, translate
from refer_engine.text.decoding import StatedEncodings
from refer_engine.text.encoding_names import tagged_as_utf8
from refer_engine.text.files import STANDARD_INPUT, read_source
from refer_engine.text.source import InputError, Source
from refer_engine.text.writing import write_atomically

_NO_RECORD = "holds no refer, BibTeX, RIS, CSL-JSON, EndNote, MEDLINE or Web of Science record"


def command(arguments: list[str]) -> int:
    parser = parser_for(
        "convert",
        "Convert bibliographies. The input may be refer, BibTeX, BibLaTeX, RIS, CSL-JSON, or the "
        "tagged text of EndNote, PubMed or the Web of Science, and is told apart by its content.",
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="standard input if there is none, or for -")
    parser.add_argument("--to", required=True, choices=FORMATS, help="the format to write")
    parser.add_argument("-o", "--output", metavar="FILE", help="write this file, not standard output")
    parser.add_argument(
        "--utf8", action="store_true", help="with --to refer, write letters as they are, not as troff escapes"
    )
    add_encoding_option(parser)
    options = parser.parse_intermixed_args(arguments)
    paths = options.files or [STANDARD_INPUT]
    refuse_overwriting(options.output, paths)

    is_passing = options.to != "refer"
    stated = stated_encodings(options.encoding)
    translations = [read_translation(path, stated, passing=is_passing, utf8=options.utf8) for path in paths]
    if is_passing:
        text = _exported(translations, options.to)
    else:
        _warn_of_keys(translations)
        texts = (database.text.strip("\n") for database, _ in translations if database.text.strip())
        text = "\n".join(tagged_as_utf8(each) + "\n" for each in texts)
    for database, problems in translations:
        sys.stderr.writelines(problem_lines(database.source, problems))
    write_output(text, options.output, paths)
    return exit_status(translations)


def _exported(translations: list[Translation], format: str) -> str:
    remarks = {database: Remarks() for database, _ in translations}

    def note_losses(record: Record, values: FieldValues) -> None:
        if may_lose(record.text, values):
            for note in losses(record):
                remarks[record.database].add(note.span.start, note.message)

    text = written(translations, format, inspect=note_losses)
    for database, problems in translations:
        problems += remarks[database].problems()
    return text


def _warn_of_keys(translations: list[Translation]) -> None:
    problems_of = {id(database.source): problems for database, problems in translations}
    for note in ambiguous_keys([database for database, _ in translations]):
        problems_of[id(note.span.source)].append(ConversionProblem(note.span.start, note.message))


def read_translation(path: str, stated: StatedEncodings, *, passing: bool, utf8: bool = False) -> Translation:
    """A file named on the command line. Raises InputError if it has text but no record."""
    return source_translation(read_source(path, stated, streams=True), passing=passing, utf8=utf8)


def source_translation(source: Source, *, passing: bool, utf8: bool = False) -> Translation:
    # Nothing made from here on is cyclic, and looking for cycles slows a large file by a fifth.
    gc.disable()
    path, format = source.path, detect_format(source.text)
    with progress(f"Reading {path}", len(source.text)) as advance:
        database, problems = translate(source, format, passing=passing, utf8=utf8, progress=advance)
    if format == "refer" and next(iter(database), None) is None:
        for number, line in enumerate(source.text.split("\n"), 1):
            if line.strip()[:1] not in ("", "#"):
                raise InputError(path, _NO_RECORD, number)
    if format in ("refer", "endnote"):
        advice = "; `refer-ls check` offers to make it a record"
        pasted = pasted_entries(Database(source))
        problems += (
            ConversionProblem(each.span.start, each.message.partition(";")[0] + advice, passing)
            for each in pasted
        )
    if source.doubt:
        offset, message = source.doubt
        problems.append(ConversionProblem(offset, f"{message} [uncertain-encoding]"))
    return Translation(database, problems)


def problem_lines(source: Source, problems: list[ConversionProblem]) -> Iterator[str]:
    for offset, message, is_broken in sorted(problems):
        yield f"{source.path}:{source.line(offset) + 1}: {'error' if is_broken else 'warning'}: {message}\n"


def exit_status(translations: list[Translation]) -> int:
    return int(any(problem.is_broken for _, problems in translations for problem in problems))


def written(
    translations: list[Translation],
    format: str,
    options: BibtexOptions | None = None,
    inspect: Callable[[Record, FieldValues], None] | None = None,
) -> str:
    """All the records. What the format cannot hold is added to the problems of the file that had it.

    `inspect` is given each record with its values, which saves parsing them again.
    """
    records = [record for database, _ in translations for record in database]
    remarks = {database: Remarks() for database, _ in translations}

    def left_out(position: int, name: str) -> None:
        record = records[position]
        message = f"{name} has no place in {FORMAT_NAMES[format]} and was left out"
        remarks[record.database].add(record.span.start, message)

    def values_of(record: Record) -> FieldValues:
        values = record_values(record)
        if inspect:
            inspect(record, values)
        return values

    with progress(f"Writing {format}", 2 * len(records)) as advance:
        text = export_records(map(values_of, records), format, options, advance, left_out)
    for database, problems in translations:
        problems += remarks[database].problems()
    return text


def refuse_overwriting(output: str | None, inputs: Sequence[str]) -> None:
    """Raise InputError if `output` is an input under any name: a link to it, or a redirection from it."""
    if output is None or output == STANDARD_INPUT:
        return
    for path in inputs:
        with suppress(OSError, ValueError):
            status = os.stat(0 if path == STANDARD_INPUT else path)
            if stat.S_ISREG(status.st_mode) and os.path.samestat(status, os.stat(output)):
                raise InputError(output, "is also an input, and will not be overwritten; name another file")


def write_output(text: str, output: str | None, inputs: Sequence[str]) -> None:
    """Write UTF-8 to standard output, or replace the file `output` in one step."""
    refuse_overwriting(output, inputs)
    data = text.encode("utf-8", "surrogateescape")
    if output is None or output == STANDARD_INPUT:
        write(data)
    else:
        write_atomically(output, data)
