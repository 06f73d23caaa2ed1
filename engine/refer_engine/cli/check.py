"""refer-ls check: the editor's findings, in batch."""

import json
import os
import sys
from difflib import unified_diff

from refer_engine.checks.files import check_files, files_under
from refer_engine.checks.fixing import Change, fix_files
from refer_engine.checks.safety import SortedFixes, sort_fixes
from refer_engine.cli.arguments import add_encoding_option, parser_for, shown
from refer_engine.cli.running import complain, write
from refer_engine.project.workspace import Workspace
from refer_engine.rules.rule import ERROR, WARNING
from refer_engine.text.decoding import decode, encoding_for_additions
from refer_engine.text.files import STANDARD_INPUT, read_bytes
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError, Source
from refer_engine.text.wording import counted
from refer_engine.text.writing import save_edits

_STANDARD_INPUT_NAME = "<stdin>"


def command(arguments: list[str]) -> int:
    parser = parser_for("check", "Check the citations of troff documents, and refer databases.")
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a document, database or folder; - for standard input"
    )
    parser.add_argument("--format", choices=["text", "json"], default="text")
    parser.add_argument("--strict", action="store_true", help="exit 1 on warnings too")
    parser.add_argument("--hints", action="store_true", help="report hints too, as about unused records")
    parser.add_argument("--groff", action="store_true", help="run groff, and report its messages too")
    parser.add_argument(
        "--fix", action="store_true", help="apply the fixes that mend an error or change no output"
    )
    parser.add_argument(
        "--unsafe-fixes", action="store_true", help="with --fix or --diff, also those that change the page"
    )
    parser.add_argument("--diff", action="store_true", help="show those fixes, and change nothing")
    add_encoding_option(parser)
    options = parser.parse_intermixed_args(arguments)
    workspace = Workspace([os.getcwd()], encoding=options.encoding)
    try:
        paths = [path for name in options.files for path in _paths(name, workspace)]
    except InputError as error:
        complain("refer-ls check", str(error))
        return 2
    if options.diff:
        changes = fix_files(paths, workspace, unsafe=options.unsafe_fixes, hints=options.hints)
        write(_diff(changes).encode("utf-8", "surrogateescape"))
        return 1 if changes else 0
    if options.fix:
        if workspace.buffers:
            parser.error("--fix needs ordinary files; use --diff for standard input or a pipe")
        _save(fix_files(paths, workspace, unsafe=options.unsafe_fixes, hints=options.hints), workspace)
        workspace = Workspace(workspace.roots, encoding=options.encoding)
    is_incomplete = False
    if options.groff:
        from refer_engine.cli.groff_check import GroffCheck

        groff = GroffCheck(workspace)
        paths += groff.documents_under(list(filter(os.path.isdir, options.files)))
        found = check_files(paths, workspace, hints=options.hints, book_check=groff.findings)
        is_incomplete = groff.is_incomplete
    else:
        found = check_files(paths, workspace, hints=options.hints)
    findings = [each.finding for each in found]
    _print(findings, options.format)
    can_fix = not workspace.buffers
    if can_fix and options.format == "text" and (advice := _advice(sort_fixes(found, workspace))):
        sys.stdout.flush()
        complain("refer-ls check", advice)
    if is_incomplete:
        return 2
    failing = (ERROR, WARNING) if options.strict else (ERROR,)
    return 1 if any(each.severity in failing for each in findings) else 0


def _advice(fixes: SortedFixes) -> str:
    parts = []
    if fixes.safe:
        parts.append(f"{counted(len(fixes.safe), 'safe fix')} with --fix")
    if fixes.unsafe:
        parts.append(f"{counted(len(fixes.unsafe), 'unsafe fix')} with --fix --unsafe-fixes")
    return "; ".join(parts)


def _paths(name: str, workspace: Workspace) -> list[str]:
    """What comes through a pipe is checked as if it were a file in the current folder."""
    path = os.path.abspath(name)
    if os.path.isdir(name):
        return files_under(path, workspace)
    if name == STANDARD_INPUT or not os.path.isfile(name):
        path = os.path.abspath(
            _STANDARD_INPUT_NAME if name == STANDARD_INPUT else f"<{os.path.basename(name)}>"
        )
        source = decode(name, read_bytes(name, streams=True), workspace.files.stated)
        workspace.open(Source(path, source.text, source.encoding, source.doubt))
    return [path]


def _diff(changes: list[Change]) -> str:
    before = {shown(change.source.path): change.source.text for change in reversed(changes)}
    after = {shown(change.source.path): change.text for change in changes}
    return "".join(_file_diff(path, before[path], text) for path, text in after.items())


def _file_diff(path: str, before: str, after: str) -> str:
    lines = unified_diff(_lines(before), _lines(after), path, path)
    return "".join(
        line if line.endswith("\n") else line + "\n\\ No newline at end of file\n" for line in lines
    )


def _lines(text: str) -> list[str]:
    *whole, last = text.split("\n")
    lines = [line + "\n" for line in whole]
    return [*lines, last] if last else lines


def _save(changes: list[Change], workspace: Workspace) -> None:
    """All the rounds of fixes to a file are written at once."""
    for path in dict.fromkeys(os.path.abspath(change.source.path) for change in changes):
        own = [change for change in changes if os.path.abspath(change.source.path) == path]
        source = own[0].source
        source.encoding = encoding_for_additions(source, workspace.files.stated)
        save_edits(source, *(change.edits for change in own))
        complain("refer-ls check", f"fixed {shown(path)}")


def _print(findings: list[Finding], form: str) -> None:
    if form == "text" and sys.stdout.isatty():
        from refer_engine.cli.excerpts import print_excerpts

        print_excerpts(findings)
        return
    rows = []
    for finding in findings:
        line, column = finding.span.source.position(finding.span.start)
        place = {"path": shown(finding.span.source.path), "line": line + 1, "column": column + 1}
        rows.append(place | {"severity": finding.severity, "code": finding.code, "message": finding.message})
    lines = ("{path}:{line}:{column}: {severity}: {message} [{code}]\n".format_map(row) for row in rows)
    write(
        (json.dumps(rows, indent=1) + "\n" if form == "json" else "".join(lines)).encode(
            "utf-8", "surrogateescape"
        )
    )
