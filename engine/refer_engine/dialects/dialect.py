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

_MODULES = {"gnu": "gnu", "gnu-1.24": "gnu", "heirloom": "att", "utroff": "att", "plan9": "att"}
NAMES = tuple(_MODULES)
NO_STYLE = "none"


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

    def styled(self, style: str | None, language: str | None) -> "Invocation":
        """With those that are given. The style `none` undoes an earlier one."""
        invocation = self.setting(language=language) if language else self
        if style is None:
            return invocation
        return invocation.setting(style="" if style == NO_STYLE else style)


# Reads arguments on top of an earlier invocation, given a test of whether a word names a file.
OptionReader = Callable[[list[str], Invocation, Callable[[str], bool]], Invocation]


class Dialect(NamedTuple):
    """`program` is how messages name the dialect's own refer. `stops` says that a missing file ends
    the run with status 1. `headline` is the line that the program's users know a finding by, and
    `unspoken` are the rules of findings that the program passes over in silence. `usage_status` is
    the exit status after a wrong command line."""

    name: str
    program: str
    read_options: OptionReader
    rules: ParsingRules
    labeller: Callable[[], Labeller]
    write_unstyled: Callable[[Resolution], bytes]
    stops: bool = False
    headline: Callable[[Finding], str] = lambda finding: ""
    unspoken: tuple[Rule, ...] = ()
    usage_status: int = 1

    def write(self, resolution: Resolution) -> bytes:
        """refer's output. Raises InputError if a citation style cannot be applied."""
        if not resolution.parsed.settings.style:
            return self.write_unstyled(resolution)
        from refer_engine.styles.writer import write_styled

        return write_styled(resolution)


def dialect_named(name: str) -> Dialect:
    """Only the one that is used is loaded."""
    module = import_module(f"refer_engine.dialects.{_MODULES[name]}")
    dialect: Dialect = getattr(module, name.upper().replace("-", "_").replace(".", "_"))
    return dialect


class OwnOptions(NamedTuple):
    """Our long options, which are the same in every dialect, and the other arguments."""

    dialect: str | None
    switches: frozenset[str]
    rest: list[str]
    encoding: str | None = None  # the name of Python's codec
    style: str | None = None
    language: str | None = None


_SWITCHES = ("--help", "--version", "--strict", "--no-config", "--utf8", "--punctuation-strings")


def split_own_options(arguments: list[str]) -> OwnOptions:
    """Raises UsageError."""
    dialect = encoding = style = language = None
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
        elif argument.partition("=")[0] == "--style":
            style = argument.partition("=")[2] or next(remaining, "")
            if not style:
                raise UsageError("--style takes the name of a style, such as apa, or a .csl file")
        elif argument.partition("=")[0] == "--language":
            language = argument.partition("=")[2] or next(remaining, "")
            if not is_language(language):
                raise UsageError(f"--language takes a tag such as de or en-GB, not '{language}'")
        elif argument == "--":
            rest += [argument, *remaining]
        else:
            rest.append(argument)
    return OwnOptions(dialect, frozenset(switches), rest, encoding, style, language)


def is_language(tag: str) -> bool:
    language, *rest = tag.replace("_", "-").split("-")
    return tag.isascii() and language.isalpha() and len(language) in (2, 3) and all(map(str.isalnum, rest))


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
    return invocation.styled(options.style, options.language)
