"""refer-ls fmt: tidy refer databases."""

import os
from functools import partial

from refer_engine.checks.files import files_under
from refer_engine.classic.items import vetted
from refer_engine.cli.arguments import add_encoding_option, parser_for, shown
from refer_engine.cli.running import complain, write
from refer_engine.editing.formatting import format_database
from refer_engine.project.file_kinds import DatabaseFile, classify
from refer_engine.project.scanning import FileKind
from refer_engine.project.workspace import Workspace
from refer_engine.text.decoding import decode
from refer_engine.text.files import STANDARD_INPUT, read_bytes
from refer_engine.text.findings import Edit
from refer_engine.text.source import InputError, Source
from refer_engine.text.writing import edited_bytes, save_edits


def command(arguments: list[str]) -> int:
    parser = parser_for(
        "fmt", "Tidy the spacing of refer databases, in ways that never change what refer writes."
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a database or folder; - filters standard input"
    )
    parser.add_argument("--check", action="store_true", help="change nothing; exit 1 if a file is not tidy")
    add_encoding_option(parser)
    options = parser.parse_intermixed_args(arguments)
    workspace, status = Workspace([os.getcwd()], encoding=options.encoding), 0
    for name in options.files:
        found = files_under(os.path.abspath(name), workspace) if os.path.isdir(name) else None
        for each in (
            [name]
            if found is None
            else [shown(p) for p in found if workspace.scanner.kind(p) is FileKind.DATABASE]
        ):
            try:
                is_untidy = _format(each, workspace, options.check)
                status = max(status, int(is_untidy and options.check))
            except InputError as error:
                complain("refer-ls fmt", str(error))
                status = 2
    return status


def _format(name: str, workspace: Workspace, only_check: bool) -> bool:
    if name == STANDARD_INPUT:
        data = read_bytes(name, streams=True)
        source = decode(os.path.abspath(name), data, workspace.files.stated)
        workspace.open(source)
        edits = _edits(source, workspace)
        if not only_check:
            write(edited_bytes(source, data, edits))
        return bool(edits)
    source = workspace.files.read(os.path.abspath(name))
    if edits := _edits(source, workspace):
        if not only_check:
            save_edits(source, edits)
        print(f"{'would tidy' if only_check else 'tidied'} {name}")
    return bool(edits)


def _edits(source: Source, workspace: Workspace) -> list[Edit]:
    """Hooks pass files by extension, and .bib is as often BibTeX; so other files are no error."""
    vetted(source, partial(complain, "refer-ls fmt"))
    file = classify(source, workspace)
    if isinstance(file, DatabaseFile):
        return format_database(file)
    complain("refer-ls fmt", f"{shown(source.path)}: not a refer database, so left as it is")
    return []
