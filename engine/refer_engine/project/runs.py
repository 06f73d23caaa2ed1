"""A run of refer as it applies to one document, whether it was read from a script or learned."""

import os
import re
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from refer_engine.builds.flow import ReferOption
from refer_engine.builds.values import Answer, Text
from refer_engine.citing.environment import GeneratedFile
from refer_engine.dialects.dialect import (
    NAMES,
    Dialect,
    Invocation,
    OwnOptions,
    UsageError,
    split_own_options,
)
from refer_engine.document.labelled import LabelSyntax
from refer_engine.document.origins import Origin
from refer_engine.document.settings import DatabaseName
from refer_engine.project.uncertainty import Doubt


class Preprocessing(NamedTuple):
    """What came before refer. The files that soelim brings in miss a preconv that ran before it.

    `encoding` is the one named to preconv, and `include_folders` are where soelim looks.
    """

    soelim: Answer = Answer.UNKNOWN
    preconv: Answer = Answer.UNKNOWN
    preconv_on_includes: Answer = Answer.UNKNOWN
    encoding: str | None = None
    include_folders: tuple[str, ...] = ()


class ReferRun(NamedTuple):
    """`options` hold no file names, and `words` are the same with each -p, for showing.

    `inherits_default` says that the build leaves REFER as it finds it. `commands` is text that the
    build puts before the documents. `is_specific` says that it takes the document by name or pattern,
    and not just whatever it is given. `labels` is set for neatrefer.
    """

    origin: Origin
    folder: str
    inputs: tuple[str, ...]
    options: OwnOptions
    words: tuple[str, ...]
    dialect: str | None
    databases: tuple[DatabaseName, ...]
    default_database: DatabaseName | None
    inherits_default: bool
    preprocessing: Preprocessing
    labels: LabelSyntax | None = None
    commands: str = ""
    generated: Mapping[str, GeneratedFile] = MappingProxyType({})
    doubts: tuple[Doubt, ...] = ()
    is_specific: bool = True


class SortedOptions(NamedTuple):
    """`strange` are the options that the dialect does not have. `reads_nothing` is for -v and -B."""

    own: OwnOptions
    labels: LabelSyntax | None
    strange: list[str]
    reads_nothing: bool


def words_of(option: ReferOption) -> list[str]:
    return [option.flags] if option.value is None else [option.flags, str(option.value)]


def named_dialect(options: Sequence[ReferOption]) -> str | None:
    words = " ".join(word for option in options for word in words_of(option))
    found = re.search(r"(?:^| )--dialect[ =](\S+)", words)
    return found[1] if found and found[1] in NAMES else None


def sort_options(options: Sequence[ReferOption], dialect: Dialect, *, is_neat: bool) -> SortedOptions:
    """One option that we do not know leaves the others as they are."""
    labels = _label_syntax(options, is_neat=is_neat)
    kept: list[str] = []
    strange = []
    reads_nothing = False
    for option in _as_gnu_has_them(options) if labels else options:
        words = words_of(option)
        if option.names_database:
            words = [] if option.flags == "-p" else [option.flags.removesuffix("p")]
        try:
            own = split_own_options(words)
            read = dialect.read_options(own.rest, Invocation(), lambda _: False)
        except UsageError:
            strange.append(" ".join(words))
            continue
        reads_nothing |= (
            read.lists_databases or read.wants_version or bool(own.switches & {"--help", "--version"})
        )
        if read.files:
            strange.append(" ".join(words))
        else:
            kept += words
    return SortedOptions(split_own_options(kept), labels, strange, reads_nothing)


def _label_syntax(options: Sequence[ReferOption], *, is_neat: bool) -> LabelSyntax | None:
    """Only neatrefer has -m and -o, and -a with names of macros."""
    macros: list[str] = []
    for option in options:
        found = re.fullmatch(r"-[oa] ?([^\d\s]\S*)", " ".join(words_of(option)))
        macros += found[1].split(",") if found else []
    takes_several = any(option.flags == "-m" for option in options)
    if not (is_neat or macros or takes_several):
        return None
    return LabelSyntax(tuple(filter(None, macros)), takes_several)


def _as_gnu_has_them(options: Sequence[ReferOption]) -> list[ReferOption]:
    """Of neatrefer's options, those that bear on labels and lists."""
    kept = [option for option in options if option.flags in ("-e", "-p")]
    is_sorted = any("".join(words_of(option)) == "-sa" for option in options)
    return [*kept, ReferOption("-sA")] if is_sorted and ReferOption("-e") in kept else kept


def is_program(value: str, folder: str) -> bool:
    """Some makefiles use the variable REFER for the program, not for a database."""
    if "/" not in value and os.path.isfile(os.path.join(folder, value)):
        return False
    return re.match(r"(\S*bin/|\S*/neatrefer/)?g?refer( |$)", value) is not None


def options_in(words: Sequence[str]) -> list[ReferOption]:
    """From words of which none is a file."""
    options: list[ReferOption] = []
    for word in words:
        if options and options[-1].value is None and not word.startswith("-"):
            options[-1] = options[-1]._replace(value=Text(word))
        else:
            options.append(ReferOption(word))
    return options
