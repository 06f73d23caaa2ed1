"""How a document is built: its dialect, options, databases and sibling files, and who says so."""

import os
import re
from typing import NamedTuple

from refer_engine.citing.parsed_input import BuildEnvironment
from refer_engine.dialects.dialect import (
    NAMES,
    Dialect,
    Invocation,
    UsageError,
    dialect_named,
    read_arguments,
)
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName, Settings
from refer_engine.project.config import Config, ancestors, find_config
from refer_engine.project.make import expand_pattern
from refer_engine.project.project_files import ProjectFiles
from refer_engine.project.runs import ReferRun, recipe_dialect, run_for
from refer_engine.rules.builds import BAD_SETTING
from refer_engine.text.findings import Finding


class Options(NamedTuple):
    words: tuple[str, ...]
    origin: Origin


class Build(NamedTuple):
    """`inputs` are the files that refer is given, in order, and `folder` is where it runs.

    `lacks_soelim` is the place of the script's line, if that does not run soelim before refer.
    `is_known` says that we have seen all of refer's options. `has_preconv` says whether preconv
    runs before refer, or is None if we cannot tell.
    """

    dialect: Dialect
    dialect_origin: Origin
    settings: Settings
    options: tuple[Options, ...]
    inputs: tuple[str, ...]
    inputs_origin: Origin
    folder: str
    environment: BuildEnvironment
    config: Config
    portable: bool
    ignore: tuple[str, ...]
    findings: tuple[Finding, ...]
    lacks_soelim: Origin | None
    is_known: bool
    has_preconv: bool | None


def discover(path: str, project: ProjectFiles, editor: Config) -> Build:
    """What a real build would read wins over the editor's settings, which no build sees."""
    home = os.path.dirname(path)
    root = project.root_of(home)
    editor = editor._replace(
        folder=next((each for each in ancestors(home) if each in project.roots), root or home)
    )
    config = find_config(home, project.files)
    chain = project.includers(path)
    run = run_for(chain, project, _dialect(None, config, editor)[0])
    if run and "--no-config" in run.options.switches:
        config = config._replace(databases=(), options=(), dialect=None)
    name, dialect_origin = _dialect(run, config, editor)
    dialect = dialect_named(name)
    findings = list(config.findings)
    settings, options = _settings(dialect, run, config, editor, findings)
    inputs, inputs_origin = _inputs(chain, run, [config, editor], project, findings)
    if run:
        folder = run.recipe.folder
    elif inputs_origin.kind is OriginKind.CONFIGURATION:
        folder = config.folder
    else:
        folder = os.path.dirname(chain[-1])
    environment = BuildEnvironment(
        tuple(dict.fromkeys([folder, None, root or folder])), _default(run, folder), follows_includes=True
    )
    portable = next((each.portable for each in (config, editor) if each.portable is not None), True)
    lacks_soelim = run.origin if run and run.is_specific and not run.recipe.may_include else None
    return Build(
        dialect=dialect,
        dialect_origin=dialect_origin,
        settings=settings,
        options=options,
        inputs=inputs,
        inputs_origin=inputs_origin,
        folder=folder,
        environment=environment,
        config=config,
        portable=portable,
        ignore=config.ignore + editor.ignore,
        findings=tuple(findings),
        lacks_soelim=lacks_soelim,
        is_known=run is not None or bool(config.databases or config.options),
        has_preconv=run.recipe.has_preconv if run else None,
    )


def _dialect(run: ReferRun | None, config: Config, editor: Config) -> tuple[str, Origin]:
    if run and (name := recipe_dialect(run.recipe, run.options)):
        return name, run.origin
    if (name := os.environ.get("REFER_DIALECT", "")) in NAMES:
        return name, Origin(OriginKind.DIALECT_VARIABLE)
    for each in (config, editor):
        if each.named_dialect:
            return each.named_dialect, each.origin
    return "gnu", Origin(OriginKind.DEFAULT)


def _settings(
    dialect: Dialect, run: ReferRun | None, config: Config, editor: Config, findings: list[Finding]
) -> tuple[Settings, tuple[Options, ...]]:
    """Later options override earlier ones, and their databases are searched first."""
    invocation = Invocation()
    databases: list[DatabaseName] = []
    options = []
    for each in (editor, config):
        try:
            invocation = each.applied(dialect, invocation.setting(databases=()))
        except UsageError as error:
            if span := each.span_of("options"):
                findings.append(Finding(BAD_SETTING, span, f"options: {error}"))
            continue
        databases[:0] = invocation.settings.databases
        options.append(Options(each.options, each.origin))
    if run:
        invocation = read_arguments(dialect, run.options, invocation.setting(databases=()), lambda _: False)
        databases[:0] = (
            named
            for each in invocation.settings.databases
            for named in run.database(each.name, OriginKind.DATABASE_OPTION)
        )
        options.append(Options((*run.options.rest, *sorted(run.options.switches)), run.origin))
    return invocation.settings._replace(databases=tuple(databases)), tuple(
        each for each in options if each.words
    )


def _inputs(
    chain: list[str],
    run: ReferRun | None,
    configs: list[Config],
    project: ProjectFiles,
    findings: list[Finding],
) -> tuple[tuple[str, ...], Origin]:
    real = project.files.real
    for config in configs:
        paths = []
        for name in config.documents:
            path = os.path.normpath(config.path(name))
            found = [path] if project.files.exists(path) else expand_pattern(path, "", project.files)
            if not found and (span := config.span_of("documents", name)):
                findings.append(Finding(BAD_SETTING, span, f"documents: there is no file '{name}'"))
            paths += found
        if not set(map(real, paths)).isdisjoint(map(real, chain)):
            return tuple(dict.fromkeys(paths)), config.origin
    if run:
        return run.inputs, run.origin
    if len(chain) > 1:
        return (chain[-1],), Origin(OriginKind.INCLUSION, chain[1])
    return (chain[0],), Origin(OriginKind.DOCUMENT_ALONE)


def _default(run: ReferRun | None, folder: str) -> DatabaseName | None:
    """The database in REFER. Some makefiles use that variable for the program instead."""
    in_recipe = run.recipe.environment.get("REFER", "") if run else ""
    for value in (in_recipe, os.environ.get("REFER", "")):
        is_program = re.match(r"(\S*bin/)?g?refer( |$)", value) and not (
            "/" not in value and os.path.isfile(os.path.join(folder, value))
        )
        if value and not is_program:
            named = (
                run.database(value, OriginKind.REFER_VARIABLE)
                if run and value is in_recipe
                else [DatabaseName(value, Origin(OriginKind.REFER_VARIABLE))]
            )
            return named[0] if named else None
    return None
