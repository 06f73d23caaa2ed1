"""The command lines of the classic commands around refer."""

import os
import sys
from getopt import GetoptError, gnu_getopt
from typing import NamedTuple, NoReturn

from refer_engine.classic.items import FileReader
from refer_engine.cli.encodings import ENCODING_HELP, option_codec, stated_encodings
from refer_engine.cli.running import complain, version
from refer_engine.database.records import ATT_LAYOUT, GNU_LAYOUT, Layout
from refer_engine.text.decoding import mend
from refer_engine.text.files import read_source

DIALECT_HELP = (
    "  --dialect D  gnu, gnu-1.24, heirloom, utroff or plan9; else as REFER_DIALECT or refer.toml says\n"
)
ENCODING_LINE = f"  --encoding E {ENCODING_HELP}\n"


class Tool(NamedTuple):
    """`letters` lists the flags as getopt does. `help` starts with the usage, up to an empty line."""

    name: str
    letters: str
    help: str
    errors_to_stdout: bool = False

    @property
    def usage(self) -> str:
        return self.help.partition("\n\n")[0]

    def warn(self, message: str) -> None:
        complain(self.name, message)

    def refuse(self, reason: str) -> NoReturn:
        if self.errors_to_stdout:
            print(f"{self.name}: {reason}\n{self.usage}")
        else:
            complain(self.name, f"{reason}\n{self.usage}")
        sys.exit(1)

    def answer(self, flag: str) -> None:
        """Deal with --help or --version, and leave."""
        if flag == "--help":
            print(f"{self.help}  --help, --version\n\nThe manual page has more: man {self.name}")
            sys.exit(0)
        if flag == "--version":
            print(version(self.name))
            sys.exit(0)

    def parse(self, arguments: list[str]) -> "CommandLine":
        try:
            flags, operands = gnu_getopt(
                arguments, self.letters, ["help", "version", "dialect=", "encoding="]
            )
        except GetoptError as error:
            self.refuse(error.msg)
        for flag, _ in flags:
            self.answer(flag)
        return CommandLine(self, flags, operands)


class CommandLine(NamedTuple):
    tool: Tool
    flags: list[tuple[str, str]]
    operands: list[str]

    def all(self, flag: str) -> list[str]:
        return [value for each, value in self.flags if each == flag]

    def has(self, flag: str) -> bool:
        return bool(self.all(flag))

    def value(self, flag: str) -> str | None:
        """The last one given."""
        return self.all(flag)[-1] if self.has(flag) else None

    def number(self, flag: str, default: int, least: int = 0, most: int = 2**31 - 1) -> int:
        if (text := self.value(flag)) is None:
            return default
        if not (text.isascii() and text.isdigit() and len(text) < 20 and least <= int(text) <= most):
            self.tool.refuse(f"{flag} needs a number from {least} to {most}, not {text!r}")
        return int(text)

    def reader(self) -> FileReader:
        return FileReader(stated_encodings(option_codec(self.value("--encoding"))), self.tool.warn)

    def dialect(self) -> str:
        from refer_engine.project.config import dialect_name

        name = dialect_name(self.value("--dialect"))
        # Only refer itself changed in groff 1.24.
        return "gnu" if name == "gnu-1.24" else name


def as_typed(argument: str) -> str:
    """An argument as text, even if the locale cannot explain its letters."""
    return mend(os.fsencode(argument).decode("utf-8", "surrogateescape"))


def layout_of(dialect: str) -> Layout:
    return GNU_LAYOUT if dialect == "gnu" else ATT_LAYOUT


def listed_names(path: str) -> list[str]:
    """The file names in a file that has one on each line."""
    return [line for line in read_source(path, streams=True).text.split("\n") if line.strip()]
