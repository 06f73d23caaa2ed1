"""What the arguments of refer, soelim and preconv say."""

import getopt
import os
from collections.abc import Mapping
from typing import NamedTuple

from refer_engine.dialects.dialect import NAMES, Invocation, UsageError, dialect_named, split_own_options
from refer_engine.learning.programs import NEAT, OURS, ReferProgram


class ReferArguments(NamedTuple):
    """`options` are the words that remain without the files, -p and --dialect."""

    dialect: str | None
    options: list[str]
    databases: list[str]
    files: list[str]


def refer_arguments(
    words: list[str], program: ReferProgram, environment: Mapping[str, str]
) -> ReferArguments | None:
    """None if refer will read no document: it prints its version or usage, or lists databases."""
    dialect = program.dialect
    switches: list[str] = []
    try:
        if program.name == OURS:
            own = split_own_options(words)
            dialect = own.dialect or environment.get("REFER_DIALECT") or None
            words, switches = own.rest, sorted(own.switches)
            values = {"--encoding": own.encoding, "--style": own.style, "--language": own.language}
            switches += (f"{option}={value}" for option, value in values.items() if value)
            if own.switches & {"--help", "--version"} or dialect not in (None, *NAMES):
                return None
    except UsageError:
        return None
    # neatrefer reads only its standard input.
    files = [] if program.name == NEAT else _files(words, dialect)
    if files is None:
        return None
    options, databases = _without_databases(words[: len(words) - len(files)])
    return ReferArguments(dialect, options + switches, databases, files or ["-"])


def _files(words: list[str], dialect: str | None) -> list[str] | None:
    """A refer whose dialect is not known is taken for GNU's, unless its options show that it is not."""
    try:
        invocation = dialect_named(dialect or "gnu").read_options(words, Invocation(), os.path.exists)
    except UsageError:
        return None if dialect or {"--version", "--help"} & set(words) else _files_at_end(words)
    return None if invocation.wants_version or invocation.lists_databases else list(invocation.files)


def _files_at_end(words: list[str]) -> list[str]:
    """The operands of a refer whose options we do not know: the last words that name files."""
    start = len(words)
    while start and (words[start - 1] == "-" or os.path.exists(words[start - 1])):
        if start > 1 and _flags_before_p(words[start - 2]) == words[start - 2][:-1]:
            break
        start -= 1
    return words[start:]


def _flags_before_p(word: str) -> str | None:
    """The start of a word that holds -p, as `-e` in `-eprefs`. Those letters take no value."""
    before, p, _ = word.partition("p")
    return before if p and before.startswith("-") and not before[1:].strip("benCPRS") else None


def _without_databases(words: list[str]) -> tuple[list[str], list[str]]:
    options, databases = [], []
    remaining = iter(words)
    for word in remaining:
        flags = _flags_before_p(word)
        if flags is not None:
            databases.append(word[len(flags) + 1 :] or next(remaining, ""))
        kept = word if flags is None else flags
        if kept not in ("-", "--"):
            options.append(kept)
    return options, [name for name in databases if name]


class FilterArguments(NamedTuple):
    """`is_raw` says that it was told to write no `.lf` lines."""

    include_paths: list[str]
    encoding: str | None
    default_encoding: str | None
    is_raw: bool
    files: list[str]


def filter_arguments(words: list[str]) -> FilterArguments | None:
    """Those of soelim or preconv, whose letters do not clash. None if it will read no document."""
    try:
        pairs, files = getopt.gnu_getopt(words, "CI:rtdD:e:")
    except getopt.GetoptError:
        return None
    values = dict(pairs)
    return FilterArguments(
        include_paths=[value for flag, value in pairs if flag == "-I"],
        encoding=values.get("-e"),
        default_encoding=values.get("-D"),
        is_raw="-r" in values or "-t" in values,
        files=files or ["-"],
    )
