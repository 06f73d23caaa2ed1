"""The notes that the wrappers leave: a folder for each call, with copies of what the program read."""

import json
import os
import stat
import zlib
from typing import NamedTuple

from refer_engine.learning.arguments import FilterArguments, ReferArguments
from refer_engine.learning.programs import ReferProgram
from refer_engine.text.files import read_bytes
from refer_engine.text.source import InputError

NOTE = "call.json"


class CallInput(NamedTuple):
    """One operand. `path` is empty for a stream. `identity` tells a pipe or file from all others.

    `copy` is where its content is. Nothing is there if it could not be read to its end.
    `is_written` says that it is a file that the build had written.
    """

    name: str
    path: str
    identity: str
    copy: str
    is_written: bool = False

    @property
    def content(self) -> bytes | None:
        return copied(self.copy)


class FilterCall(NamedTuple):
    """A run of soelim or preconv. `output` is the identity of its standard output."""

    kind: str
    folder: str
    arguments: FilterArguments
    inputs: list[CallInput]
    output: str
    writes_marks: bool


class ReferCall(NamedTuple):
    """`default_database` is the value of REFER. `notes` is the call's own folder.

    `caller` is the command line of the process that started it, where the system shows that.
    """

    program: ReferProgram
    folder: str
    arguments: ReferArguments
    inputs: list[CallInput]
    output: str
    default_database: str
    notes: str
    caller: str


def copied(path: str) -> bytes | None:
    try:
        return read_bytes(path)
    except InputError:
        return None


def database_copy(notes: str, name: str) -> str:
    """Where the copy of a database is, if it was one that the build had written."""
    return os.path.join(notes, f"database-{zlib.crc32(os.fsencode(name))}")


def identity_of(file: str | int) -> str:
    try:
        status = os.stat(file)
    except OSError:
        return ""
    return f"{'pipe' if stat.S_ISFIFO(status.st_mode) else 'file'} {status.st_dev} {status.st_ino}"


def save_call(folder: str, call: FilterCall | ReferCall) -> None:
    with open(os.path.join(folder, NOTE), "w", encoding="ascii") as file:
        json.dump(call._asdict(), file)


def load_calls(notes: str) -> tuple[list[ReferCall], list[FilterCall]]:
    """In the order in which they started. One that was killed before its note was whole is left out."""
    refers, filters = [], []
    for name in sorted(os.listdir(notes)):
        try:
            values = json.loads(read_bytes(os.path.join(notes, name, NOTE)))
        except (InputError, ValueError):
            continue
        values["inputs"] = [CallInput(*each) for each in values["inputs"]]
        if "kind" in values:
            values["arguments"] = FilterArguments(*values["arguments"])
            filters.append(FilterCall(**values))
        else:
            values["arguments"] = ReferArguments(*values["arguments"])
            values["program"] = ReferProgram(*values["program"])
            refers.append(ReferCall(**values))
    return refers, filters


def is_written_since(path: str, start_ns: int) -> bool:
    """The time of change is used, since `cp -p` and `touch` can give a file any other."""
    try:
        return os.stat(path).st_ctime_ns >= start_ns
    except (OSError, ValueError):
        return False
