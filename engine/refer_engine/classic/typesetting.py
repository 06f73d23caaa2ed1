"""A database as a printed bibliography: our refer, then groff with our bib macros."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence

from refer_engine.database.records import Layout, Record
from refer_engine.search.translated import open_database
from refer_engine.text.files import read_source
from refer_engine.text.source import InputError
from refer_engine.troff.escapes import literal, to_ascii

MACRO_FOLDER = os.path.dirname(os.path.abspath(__file__))
TERMINALS = ("utf8", "ascii", "latin1", "cp1047")


def find_groff() -> str:
    if groff := shutil.which("groff"):
        return groff
    raise InputError("groff", "not found on PATH; roffbib typesets with it, so install the groff package")


def troff_input(paths: Sequence[str], layout: Layout, heading: str, annotated: bool) -> bytes:
    """The heading and each record's strings, in ASCII so that no preconv is needed."""
    databases = (open_database(read_source(path, streams=True), layout, False) for path in paths)
    records = "".join(f"{_for_refer(record)}\n\n" for database in databases for record in database)
    # -P keeps a module in the user's folder from standing in for one of ours.
    refer = [sys.executable, "-P", "-c", "from refer_engine.cli.refer import main; main()"]
    flags = ["--dialect", "heirloom", "--no-config", "-a1", "-B" if annotated else "-BX.ig ]-"]
    done = subprocess.run([*refer, *flags], input=records.encode(), stdout=subprocess.PIPE, check=False)
    if done.returncode:
        raise InputError(", ".join(paths), "refer could not format the records")
    title = literal(heading)
    guard = "\\&" if title.startswith(('"', " ")) else ""
    # An ignored annotation lasts until the next record starts, so the last needs an end.
    ending = "" if annotated else ".]-\n"
    return to_ascii(f".ds TL {guard}{title}\n{done.stdout.decode(errors='replace')}{ending}").encode()


def _for_refer(record: Record) -> str:
    """From its first field on, with its editors in one field: of several, Heirloom's refer keeps the last."""
    fields = record.fields
    editors = fields.all("E")
    if len(editors) < 2:
        return record.text[fields[0].start :] if fields else record.text
    names = " and ".join(editors) if len(editors) == 2 else f"{', '.join(editors[:-1])}, and {editors[-1]}"
    others = (record.text[field.start : field.end] for field in fields if field.name != "E")
    return "\n".join([f"%E {names}", *others])


def typeset(groff: str, text: bytes, device: str, macros: str, flags: Sequence[str]) -> int:
    """Write the pages to standard output, and give groff's exit status."""
    command = [groff, f"-T{device}", "-M", MACRO_FOLDER, f"-m{macros}", *flags]
    if device in TERMINALS:
        # Bold and italics suit a screen; in a file or a pipe they would be noise.
        command += ["-mtty-char"] if sys.stdout.isatty() else ["-mtty-char", "-P-cbou"]
    sys.stdout.flush()
    return subprocess.run(command, input=text, check=False).returncode
