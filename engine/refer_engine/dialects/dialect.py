"""A dialect, and a command line as any dialect reads it."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from refer_engine.citing.parsed_input import ParsingRules
from refer_engine.citing.reference import Labeller
from refer_engine.citing.resolver import Resolution
from refer_engine.document.settings import Settings
from refer_engine.rules.rule import Rule
from refer_engine.text.findings import Finding

_MODULES = {"gnu": "gnu", "heirloom": "att", "utroff": "att", "plan9": "att"}
NAMES = tuple(_MODULES)


class UsageError(Exception):
    pass


class Invocation(NamedTuple):
    """What refer's arguments ask for. `complaints` are about options that were passed over.

    `lists_databases` is -B: the files are databases, to be written out whole.
    """

    settings: Settings = Settings()
    files: tuple[str, ...] = ()
    lists_databases: bool = False
    wants_version: bool = False
    complaints: tuple[str, ...] = ()

    def setting(self, **changes: object) -> "Invocation":
        return self._replace(settings=self.settings._replace(**changes))  # type: ignore[arg-type]


# Reads arguments on top of an earlier invocation, given a test of whether a word names a file.
OptionReader = Callable[[list[str], Invocation, Callable[[str], bool]], Invocation]


class Dialect(NamedTuple):
    """`program` is how messages name the dialect's own refer. `stops` says that a missing file ends
    the run with status 1. `headline` is the line that the program's users know a finding by, and
    `unspoken` are the rules of findings that the program passes over in silence."""

    name: str
    program: str
    read_options: OptionReader
    rules: ParsingRules
    labeller: Callable[[], Labeller]
    write: Callable[[Resolution], bytes]
    stops: bool = False
    headline: Callable[[Finding], str] = lambda finding: ""
    unspoken: tuple[Rule, ...] = ()


def dialect_named(name: str) -> Dialect:
    """Only the one that is used is loaded."""
    dialect: Dialect = getattr(import_module(f"refer_engine.dialects.{_MODULES[name]}"), name.upper())
    return dialect


class OwnOptions(NamedTuple):
    """Our long options, which are the same in every dialect, and the other arguments."""

    dialect: str | None
    switches: frozenset[str]
    rest: list[str]
    encoding: str | None = None  # the name of Python's codec


_SWITCHES = ("--help", "--version", "--strict", "--no-config", "--utf8", "--punctuation-strings")


def split_own_options(arguments: list[str]) -> OwnOptions:
    """Raises UsageError."""
    dialect = encoding = None
    switches, rest = set(), []
    remaining = iter(arguments)
    for argument in remaining:
        if argument in _SWITCHES:
            switches.add(argument)
        elif argument.partition("=")[0] == "--dialect":
            dialect = argument.partition("=")[2] or next(remaining, "")
            if dialect not in NAMES:
                raise UsageError(f"--dialect takes one of {', '.join(NAMES)}, not '{dialect}'")
        elif argument.partition("=")[0] == "--encoding":
            encoding = _codec(argument.partition("=")[2] or next(remaining, ""))
        elif argument == "--":
            rest += [argument, *remaining]
        else:
            rest.append(argument)
    return OwnOptions(dialect, frozenset(switches), rest, encoding)


def _codec(name: str) -> str:
    from refer_engine.text.encoding_names import codec_named

    if codec := codec_named(name):
        return codec
    raise UsageError(f"--encoding takes the name of an encoding, such as latin2, not '{name}'")


def read_arguments(
    dialect: Dialect, options: OwnOptions, earlier: Invocation, is_file: Callable[[str], bool]
) -> Invocation:
    """Raises UsageError."""
    invocation = dialect.read_options(options.rest, earlier, is_file)
    for switch in options.switches & {"--utf8", "--punctuation-strings"}:
        invocation = invocation.setting(**{switch[2:].replace("-", "_"): True})
    return invocation
