"""refer: replace the citations in troff documents."""

import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from refer_engine.checks.documents import document_findings
from refer_engine.checks.silencing import is_silenced_in_document
from refer_engine.checks.structure import unattached_labels
from refer_engine.citing.environment import BuildEnvironment
from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.citing.resolver import Resolution, resolve
from refer_engine.cli.encodings import stated_encodings
from refer_engine.cli.running import complain, run, version, write
from refer_engine.dialects.dialect import (
    Dialect,
    Invocation,
    OwnOptions,
    UsageError,
    dialect_named,
    read_arguments,
    split_own_options,
)
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName
from refer_engine.project.config import Config, dialect_name, find_config
from refer_engine.rules.rule import ERROR
from refer_engine.search.loader import DatabaseLoader
from refer_engine.text.decoding import StatedEncodings, decode, encoding_for_additions, is_wide, sniff
from refer_engine.text.files import STANDARD_INPUT, Files, read_bytes
from refer_engine.text.source import InputError, Source

USAGE = (
    "usage: refer [-benvCPRS] [-aN] [-cFIELDS] [-fN] [-iFIELDS] [-kX] [-lM,N] [-p FILE] [-sKEYS] [-tN] "
    "[-BX.MACRO] [FILE...]"
)
HELP = f"""{USAGE}

Copy troff documents to standard output, replacing each citation with a label and a reference.

  -p FILE     search this database        -n          not the default database ($REFER)
  -e          gather references in a list -sKEYS      sort the list (default AD)
  -fN         number from N               -kX         label by field X (default L)
  -lM,N       label by surname and year   -S          label as (Surname, year)
  -b          no labels                   -P          put punctuation after the label
  -aN         reverse N authors' names    -cFIELDS    set fields in small capitals
  -iFIELDS    do not search these fields  -tN         N letters of a keyword suffice
  -BX.MACRO   write out whole databases   -R, -C      ignore .R1 blocks; accept .R1x

  --style NAME|FILE.csl   format citations and the list in a CSL style, such as apa
  --language TAG          the style's language, such as de or en-GB
  --dialect NAME          gnu, gnu-1.24, heirloom, utroff or plan9 (or $REFER_DIALECT)
  --strict                exit 1 on any error, such as a missing or ambiguous citation
  --encoding NAME         the encoding of files that are not UTF-8, such as latin2
  --utf8                  write a database's letters as they are, not as \\[uXXXX]
  --punctuation-strings   write a final period as the strings <. and >.
  --no-config             do not read refer.toml
  -v, --version; --help

In the other dialects some options differ: see refer(1)."""

# What troff cannot take as input, and GNU refer removes.
_CONTROLS = bytes([0, 11, *range(14, 32)])


def command(arguments: list[str]) -> int:
    dialect = None
    try:
        own = split_own_options(arguments)
        if own.switches & {"--help", "--version"}:
            print(HELP if "--help" in own.switches else version("refer"))
            return 0
        config = Config() if "--no-config" in own.switches else _config_for(own.rest, Files())
        dialect = dialect_named(dialect_name(own.dialect, config))
        configured = config.applied(dialect, Invocation())
        invocation = read_arguments(dialect, own, configured.setting(databases=()), os.path.exists)
    except UsageError as error:
        complain("refer", f"{error}\n{USAGE}")
        return dialect.usage_status if dialect else 1
    if invocation.wants_version:
        print(version("refer"))
        return 0
    given = (name._replace(is_argument=True) for name in invocation.settings.databases)
    databases = (*given, *configured.settings.databases)
    invocation = invocation.setting(databases=databases, keeps_unknown_bytes=True)
    loader = DatabaseLoader(Files(_stated_encodings(own, invocation.files)))
    complaints = list(invocation.complaints)
    resolution = _resolve(dialect, invocation, loader, config, complaints)
    for complaint in complaints:
        complain("refer", complaint)
    has_errors = _report(resolution, dialect, config)
    parsed = resolution.parsed
    has_searched = any(step.scope for step in parsed.steps)
    if dialect.stops and any(
        each.error for each in [*parsed.listed, *(parsed.opened.values() if has_searched else ())]
    ):
        return 1
    write(dialect.write(resolution))
    is_strict = "--strict" in own.switches or "--strict" in config.options
    return int(is_strict and (has_errors or bool(complaints)))


def _config_for(arguments: list[str], files: Files) -> Config:
    """That of the last document, which is the last argument in every dialect; or of this folder."""
    is_database = len(arguments) > 1 and arguments[-2] == "-p"
    is_document = bool(arguments) and not is_database and os.path.isfile(arguments[-1])
    config = find_config(os.path.dirname(arguments[-1]), files) if is_document else Config()
    return config if config.folder else find_config(".", files)


def _stated_encodings(own: OwnOptions, paths: Sequence[str]) -> StatedEncodings:
    if "--no-config" in own.switches:
        return StatedEncodings(own.encoding)
    # What was learned is a record of refer's runs, and must not steer the next.
    return stated_encodings(own.encoding, paths, reads_learned=False)


def _resolve(
    dialect: Dialect, invocation: Invocation, loader: DatabaseLoader, config: Config, complaints: list[str]
) -> Resolution:
    default = os.environ.get("REFER")
    environment = BuildEnvironment(
        default_database=DatabaseName(default, Origin(OriginKind.REFER_VARIABLE), is_argument=True)
        if default
        else None
    )
    parsed = ParsedInput(dialect.rules, invocation.settings, loader, environment)
    paths = invocation.files or (STANDARD_INPUT,)
    if invocation.lists_databases:
        parsed.read_databases(
            DatabaseName(path, Origin(OriginKind.BIBLIOGRAPHY_OPTION), is_argument=True) for path in paths
        )
        return resolve(parsed, dialect.labeller())
    documents = []
    for path in paths:
        try:
            document = _document(path, loader.files.stated, complaints)
        except InputError as error:
            if dialect.stops:
                raise
            complaints.append(str(error))
            continue
        if document.text.isascii():
            # Its own bytes do not settle the encoding in which the references are written.
            document.encoding = (
                "utf-8" if invocation.settings.utf8 else _output_encoding(document, loader, config)
            )
        documents.append(document)
    return resolve(parsed.read(documents), dialect.labeller())


def _output_encoding(document: Source, loader: DatabaseLoader, config: Config) -> str:
    """Of the project, only refer.toml is asked: that is read already."""
    stated = StatedEncodings(loader.files.stated.option, lambda path: config.named_encoding)
    return encoding_for_additions(document, stated)


def _document(path: str, stated: StatedEncodings, complaints: list[str]) -> Source:
    data = read_bytes(path, streams=True)
    _mark, encoding = sniff(data[:4096])
    if not is_wide(encoding) and not (b"\0" in data and is_wide(stated.option or "")):
        clean = data.translate(None, _CONTROLS)
        if len(clean) < len(data):
            line = data.count(b"\n", 0, min(at for code in _CONTROLS if (at := data.find(code)) >= 0)) + 1
            complaints.append(
                f"{path}:{line}: removed control characters, which troff refuses; is it binary?"
            )
        data = clean.replace(b"\r", b"") if b"\n" in clean else clean
    return decode(path, data, stated)


def _report(resolution: Resolution, dialect: Dialect, config: Config) -> bool:
    """Print the findings, and say whether one is an error."""
    silenced = (*config.ignore, *(rule.code for rule in dialect.unspoken))
    found = [*config.findings, *document_findings(resolution)]
    if not resolution.parsed.settings.style:
        found += unattached_labels(resolution.parsed)
    findings = [each for each in found if each.code not in silenced and not is_silenced_in_document(each)]
    if findings:
        from refer_engine.cli.messages import build_messages

        print(*build_messages(findings, resolution.parsed, dialect), sep="\n", file=sys.stderr)
    return any(finding.severity == ERROR for finding in findings)


def main() -> NoReturn:
    run("refer", command)


if __name__ == "__main__":
    main()
