"""The settings that a run of refer starts with: from the editor, refer.toml and the build together."""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from refer_engine.dialects.dialect import Dialect, Invocation, UsageError, read_arguments
from refer_engine.document.commands import parse_commands
from refer_engine.document.interpreter import interpret
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.parser import Block, parse
from refer_engine.document.settings import DatabaseName, Settings
from refer_engine.project.config import Config
from refer_engine.project.runs import ReferRun, is_program
from refer_engine.rules.builds import BAD_SETTING
from refer_engine.text.findings import Finding
from refer_engine.text.source import Source


class Options(NamedTuple):
    words: tuple[str, ...]
    origin: Origin


def combined_settings(
    dialect: Dialect, run: ReferRun | None, configs: Sequence[Config], findings: list[Finding]
) -> tuple[Settings, tuple[Options, ...]]:
    """Later options override earlier ones, and their databases are searched first. The run's come last."""
    invocation = Invocation()
    databases: list[DatabaseName] = []
    options = []
    for each in configs:
        try:
            invocation = each.applied(dialect, invocation.setting(databases=()))
        except UsageError as error:
            if span := each.span_of("options"):
                findings.append(Finding(BAD_SETTING, span, f"options: {error}"))
            continue
        databases[:0] = invocation.settings.databases
        options.append(Options(each.options, each.origin))
    if run:
        with suppress(UsageError):  # Another reading of the build may be for another dialect.
            invocation = read_arguments(dialect, run.options, invocation, lambda _: False)
        databases[:0] = run.databases
        options.append(Options(run.words, run.origin))
    settings = invocation.settings._replace(databases=tuple(databases))
    if run and run.commands:
        settings = _after_commands(run, dialect, settings)
    return settings, tuple(each for each in options if each.words)


def _after_commands(run: ReferRun, dialect: Dialect, settings: Settings) -> Settings:
    """The text is in no file, so its databases are put down to the run's line."""
    written = Source("", run.commands)
    for node in parse(written, dialect.rules.syntax._replace(blocks=settings.blocks)):
        for command in parse_commands(node.body) if isinstance(node, Block) else ():
            settings = interpret(command, settings)[0] or settings
    databases = (
        DatabaseName(each.name, run.origin) if each.span and each.span.source is written else each
        for each in settings.databases
    )
    return settings._replace(databases=tuple(databases))


def default_database(run: ReferRun | None, folder: str) -> DatabaseName | None:
    """The database in REFER."""
    if run and not run.inherits_default:
        return run.default_database
    value = os.environ.get("REFER", "")
    if not value or is_program(value, folder):
        return None
    return DatabaseName(value, Origin(OriginKind.REFER_VARIABLE))
