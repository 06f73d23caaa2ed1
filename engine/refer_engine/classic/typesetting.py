"""A database as a printed bibliography: our refer, then groff with our bib macros."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from unicodedata import normalize

from refer_engine.classic.items import FileReader
from refer_engine.database.records import Layout, Record
from refer_engine.search.translated import open_database
from refer_engine.text.source import InputError
from refer_engine.troff.escapes import literal, to_ascii

MACRO_FOLDER = os.path.dirname(os.path.abspath(__file__))
TERMINALS = ("utf8", "ascii", "latin1", "cp1047")
_ACCENTS = {
    "\u0300": "ga", "\u0301": "aa", "\u0302": "a^", "\u0303": "a~", "\u0304": "a-", "\u0306": "ab",
    "\u0307": "a.", "\u0308": "ad", "\u030a": "ao", "\u030b": 'a"', "\u030c": "ah", "\u0327": "ac",
    "\u0328": "ho",
}  # fmt: skip


def find_groff() -> str:
    if groff := shutil.which("groff"):
        return groff
    raise InputError("groff", "not found on PATH; roffbib typesets with it, so install the groff package")


def troff_input(
    paths: Sequence[str], layout: Layout, heading: str, annotated: bool, reader: FileReader
) -> bytes:
    """The heading and each record's strings, in ASCII so that no preconv is needed."""
    databases = (open_database(reader.read(path, streams=True), layout, saved=False) for path in paths)
    records = "".join(f"{_for_refer(record)}\n\n" for database in databases for record in database)
    # -P keeps a module in the user's folder from standing in for one of ours.
    refer = [sys.executable, "-P", "-c", "from refer_engine.cli.refer import main; main()"]
    flags = ["--dialect", "heirloom", "--no-config", "-a1", "-B" if annotated else "-BX.ig ]-"]
    done = subprocess.run([*refer, *flags], input=records.encode(), stdout=subprocess.PIPE, check=False)
    if done.returncode:
        raise InputError(", ".join(paths), "refer could not format the records")
    title = _guarded(literal(heading))
    # An ignored annotation lasts until the next record starts, so the last needs an end.
    ending = "" if annotated else ".]-\n"
    text = normalize("NFC", f".ds TL {title}\n{done.stdout.decode(errors='replace')}{ending}")
    return to_ascii("".join(map(_stand_in, sorted(set(text)))) + text).encode()


def _stand_in(letter: str) -> str:
    """A request that builds an accented letter if the font lacks it, where groff would leave it out."""
    parts = normalize("NFD", letter)
    base, marks = parts[0], parts[1:]
    if not marks or not base.isascii() or not base.isalpha():
        return ""
    if not (name := _ACCENTS.get(marks[0])):
        return f".fchar {letter} {base}\n"
    lift = "-.22m" if base not in "aceginorsuvwxyz" and name not in ("ac", "ho") else "0"
    accent = rf"\Z'\h'(\w'{base}'u-\w'\[{name}]'u)/2u'\v'{lift}'\[{name}]'"
    return f".ie t .fchar {letter} {accent}{base}\n.el .fchar {letter} {base}\n"


def _for_refer(record: Record) -> str:
    """The record with tidy fields. Heirloom's refer copies each as it is, and keeps only the last editor."""
    fields, lines = record.fields, []
    if editors := fields.all("E"):
        *others, last = editors
        joined = f"{', '.join(others)}, and {last}" if len(editors) > 2 else " and ".join(editors)
        lines.append(_line("E", joined))
    for field in fields:
        if field.name == "E" or not (field.name.isascii() and field.name.isalpha() and field.text.strip()):
            continue
        if field.is_macro:
            lines.append(record.text[field.start : field.end])
        elif field.name == "X":
            # A request must start with troff's other control character, or it would start a field.
            lines.append(_line("X", field.text.replace("\n.", "\n'")))
        else:
            lines.append(_line(field.name, field.value))
    return "\n".join(lines)


def _line(name: str, text: str) -> str:
    return f"%{name} {_guarded(text.strip())}"


def _guarded(text: str) -> str:
    """A string definition drops a first quote or space, and a first dot or apostrophe makes a request."""
    return "\\&" + text if text.startswith(('"', " ", ".", "'")) else text


def typeset(groff: str, text: bytes, device: str, macros: str, flags: Sequence[str]) -> tuple[bytes, int]:
    """The pages for standard output, and groff's exit status."""
    command = [groff, f"-T{device}", "-M", MACRO_FOLDER, f"-m{macros}", *flags]
    if device in TERMINALS:
        # Bold and italics suit a screen; in a file or a pipe they would be noise.
        command += ["-mtty-char"] if sys.stdout.isatty() else ["-mtty-char", "-P-cbou"]
    # The pages pass through here, because groff complains aloud of a pipe that its reader has closed.
    done = subprocess.run(command, input=text, stdout=subprocess.PIPE, check=False)
    return done.stdout, done.returncode
