"""addbib's dialogue, and adding its record to a database."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from refer_engine.classic.locking import turn_at
from refer_engine.text.decoding import StatedEncodings, encoding_for_additions, mend
from refer_engine.text.files import read_source
from refer_engine.text.findings import Edit
from refer_engine.text.source import InputError, Source, Span
from refer_engine.text.writing import save_edits

# Shows a prompt, and gives the line typed or None at the end of input.
Ask = Callable[[str], str | None]


class Prompt(NamedTuple):
    text: str
    field: str


USUAL_PROMPTS = [
    Prompt("   Author:", "%A"),
    Prompt("    Title:", "%T"),
    Prompt("  Journal:", "%J"),
    Prompt("   Volume:", "%V"),
    Prompt("    Pages:", "%P"),
    Prompt("Publisher:", "%I"),
    Prompt("     City:", "%C"),
    Prompt("     Date:", "%D"),
    Prompt("    Other:", "%O"),
    Prompt(" Keywords:", "%K"),
]


def read_prompts(path: str) -> list[Prompt]:
    prompts = []
    for number, line in enumerate(mend(read_source(path, streams=True).text).split("\n"), 1):
        if found := re.fullmatch(r"([^\t]*)\t\s*(%.*?)\s*", line):
            prompts.append(Prompt(found[1], found[2]))
        elif line.strip():
            raise InputError(path, "expected a prompt, a tab and a field such as %A", number)
    if not prompts:
        raise InputError(path, "holds no prompts")
    return prompts


def ask_fields(prompts: Sequence[Prompt], ask: Ask) -> Iterator[str]:
    """The lines of a record, up to the last prompt or the end of input."""
    at, notice = 0, ""
    while at < len(prompts) and (answer := ask(f"{notice}{prompts[at].text}\t")) is not None:
        answer, notice = answer.rstrip(" \t"), ""
        if answer == "-":
            if at:
                at -= 1
            else:
                notice = "Too far back.\n"
            continue
        if text := answer.removesuffix("\\").rstrip(" \t"):
            yield f"{prompts[at].field} {text}"
        while answer.endswith("\\"):
            if (answer := ask("> ")) is None:
                return
            # A blank line would end the record.
            if answer.removesuffix("\\").strip():
                yield answer.removesuffix("\\")
        at += 1


def ask_abstract(ask: Ask) -> Iterator[str]:
    prompt, mark = " Abstract: (ctrl-d to end)\n", "%X "
    while (line := ask(prompt)) is not None:
        prompt = ""
        if line.startswith("%"):
            yield line
        elif line.strip():
            yield mark + line
            mark = ""


def check_writable(path: str) -> None:
    """Create the database if need be, and raise InputError now rather than after a record is typed."""
    if os.path.exists(path):
        read_source(path)
    try:
        open(path, "ab").close()
    except OSError as error:
        raise InputError(path, f"cannot be written: {error.strerror}") from None
    if not os.access(os.path.dirname(os.path.realpath(path)), os.W_OK):
        raise InputError(path, "cannot be replaced, because its folder is read-only")


def append_record(path: str, lines: Sequence[str], stated: StatedEncodings) -> None:
    """Add a whole record or nothing, in the file's own encoding and line ends."""
    with turn_at(path):
        source = read_source(path, stated) if os.path.exists(path) else Source(path, "")
        source.encoding = encoding_for_additions(source, stated)
        old, record = source.text, "".join(f"{line}\n" for line in lines)
        is_enclosed = old[-200:].rstrip().endswith("\n.]")
        added = f".[\n{record}.]\n" if is_enclosed else f"\n{record}"
        if old and not old.endswith("\n"):
            added = "\n" + added
        save_edits(source, [Edit(Span(source, len(old), len(old)), added)])
