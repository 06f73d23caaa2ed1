"""roffbib: a database as a typeset bibliography."""

import sys
from typing import NoReturn

from refer_engine.classic.typesetting import TERMINALS, find_groff, troff_input, typeset
from refer_engine.cli.running import run, write
from refer_engine.cli.tool_options import DIALECT_HELP, ENCODING_LINE, CommandLine, Tool, as_typed, layout_of
from refer_engine.text.files import STANDARD_INPUT

_HELP = """\
usage: roffbib [-x] [-H heading] [-m macros] [-Q | -Tdevice] [-nN] [-oLIST] [-rXN] [file ...]

Typeset the records of the files, or of standard input, as a bibliography. Needs groff.

  -H heading   the heading (BIBLIOGRAPHY)
  -m macros    another macro package than ours
  -nN, -oLIST  the number of the first page; the pages to print
  -Q           PostScript, not text for a terminal
  -rN1         number the entries
  -rV1, -rV2   double-space the references; the annotations too
  -rLN, -rON   the line length and the page offset, as in -rL5i
  -Tdevice     groff's device: -Tpdf for PDF
  -x           leave out the annotations (%X)
"""
_TOOL = Tool("roffbib", "", _HELP + DIALECT_HELP + ENCODING_LINE)
_VALUED = ("-H", "-m", "-T", "-n", "-o", "-r", "--dialect", "--encoding")
# -e, -q and -s are for nroff's old terminals. To groff, -e, -h and -s mean other things.
_PLAIN = ("-x", "-Q", "-e", "-h", "-q")


def command(arguments: list[str]) -> int:
    line = _parse(arguments)
    device = line.value("-T") or ("ps" if line.has("-Q") else "utf8")
    for flag in line.all("?"):
        # Standard output is the old place for this, but there it would spoil a PDF.
        print(f"roffbib: unknown flag: {flag}", file=sys.stdout if device in TERMINALS else sys.stderr)
    groff, heading = find_groff(), line.value("-H")
    paths, layout = line.operands or [STANDARD_INPUT], layout_of(line.dialect())
    heading = "BIBLIOGRAPHY" if heading is None else as_typed(heading)
    text = troff_input(paths, layout, heading, not line.has("-x"), line.reader())
    flags = [flag + value for flag, value in line.flags if flag in ("-n", "-o", "-r")]
    if line.has("-h") and device in TERMINALS:
        flags.append("-P-h")
    pages, status = typeset(groff, text, device, line.value("-m") or "bib", flags)
    sys.stdout.flush()
    write(pages)
    return 1 if status else 0


def _parse(arguments: list[str]) -> CommandLine:
    """An unknown flag is no error here, and is kept under "?"."""
    line, rest = CommandLine(_TOOL, [], []), iter(arguments)
    for argument in rest:
        _TOOL.answer(argument)
        if argument.startswith("--"):
            flag, _, value = argument.partition("=")
        else:
            flag, value = argument[:2], argument[2:]
        if argument == "--":
            line.operands.extend(rest)
        elif argument == STANDARD_INPUT or not argument.startswith("-"):
            line.operands.append(argument)
        elif flag in _VALUED:
            if (given := value or next(rest, None)) is None:
                _TOOL.refuse(f"option {flag} requires argument")
            line.flags.append((flag, given))
        elif argument in _PLAIN or flag == "-s":
            line.flags.append((flag, value))
        else:
            line.flags.append(("?", argument))
    return line


def main() -> NoReturn:
    run("roffbib", command)
