"""How a document is built: its dialect, options, databases and sibling files, and who says so."""

import os
from functools import partial
from typing import NamedTuple

from refer_engine.builds.disk import expand_pattern
from refer_engine.builds.values import Answer
from refer_engine.citing.environment import BuildEnvironment, GeneratedFile
from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.dialects.dialect import NAMES, Dialect, dialect_named
from refer_engine.document.labelled import LabelSyntax
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName, Settings
from refer_engine.learning.programs import gnu_dialect
from refer_engine.project.config import Config, ancestors, find_config
from refer_engine.project.formatter_inputs import formatted_together
from refer_engine.project.installed import installed_program
from refer_engine.project.options import Options, combined_settings, default_database
from refer_engine.project.project_files import ProjectFiles
from refer_engine.project.runs import Preprocessing, ReferRun
from refer_engine.project.script_runs import gaps_near, script_runs
from refer_engine.project.uncertainty import Doubt, PossibleRun, Reach, Uncertainty
from refer_engine.rules.builds import BAD_SETTING
from refer_engine.text.findings import Finding


class Build(NamedTuple):
    """`inputs` are the files that refer is given, in order, and `folder` is where it runs.

    `lacks_soelim` is the place of the script's line, if that does not run soelim before refer.
    `is_known` says that we have seen all of refer's options. `has_preconv` says whether preconv
    runs before refer, or is None if we cannot tell. `labels` is set if the refer is neatrefer.
    `encoding_option` is the codec that the build names to our refer with --encoding.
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
    preprocessing: Preprocessing
    uncertainty: Uncertainty
    labels: LabelSyntax | None
    encoding_option: str | None


def discover(path: str, project: ProjectFiles, editor: Config) -> Build:
    """What a real build would read wins over the editor's settings, which no build sees."""
    home = os.path.dirname(path)
    root = project.root_of(home)
    editor = editor._replace(
        folder=next((each for each in ancestors(home) if each in project.roots), root or home)
    )
    config = find_config(home, project.files)
    findings = list(config.findings)
    chain = project.includers(path)
    runs, changed = _runs(chain, project, _dialect(None, config, editor)[0], findings)
    run = runs[0] if runs else None
    if run and "--no-config" in run.options.switches:
        config = config._replace(databases=(), options=(), dialect=None, style=None, language=None)
    name, dialect_origin = _dialect(run, config, editor)
    dialect = dialect_named(name)
    settings, options = combined_settings(dialect, run, [editor, config], findings)
    inputs, inputs_origin = _inputs(chain, run, [config, editor], project, findings)
    if run:
        folder = run.folder
    elif inputs_origin.kind is OriginKind.CONFIGURATION:
        folder = config.folder
    else:
        folder = os.path.dirname(chain[-1])
    uncertainty = Uncertainty(
        doubts=run.doubts if run else tuple(gaps_near(path, project)),
        readings=_readings(runs, dialect, [editor, config]),
        changed=changed,
        is_settled=any(each.databases or each.options for each in (config, editor)),
    )
    if run:
        is_known = not changed and all(doubt.reach is Reach.TEXT for doubt in run.doubts)
    else:
        is_known = bool(config.databases or config.options)
    preprocessing = run.preprocessing if run and not changed else Preprocessing()
    # Only our refer has styles.
    stated = (each.portable for each in (config, editor) if each.portable is not None)
    portable = next(stated, not settings.style)
    labels = run.labels if run else None
    return Build(
        dialect=dialect,
        dialect_origin=dialect_origin,
        settings=settings,
        options=options,
        inputs=inputs,
        inputs_origin=inputs_origin,
        folder=folder,
        environment=_environment(chain, folder, runs, project),
        config=config,
        portable=portable,
        ignore=config.ignore + editor.ignore,
        findings=tuple(findings),
        lacks_soelim=run.origin if run and run.is_specific and preprocessing.soelim is Answer.NO else None,
        is_known=is_known,
        has_preconv={Answer.YES: True, Answer.NO: False}.get(preprocessing.preconv),
        preprocessing=preprocessing,
        uncertainty=uncertainty,
        labels=labels,
        encoding_option=run.options.encoding if run else None,
    )


def as_read(build: Build, parsed: ParsedInput) -> Build:
    """A build with what only its documents show: the databases that are generated, and the includes."""
    stand_ins = [(each.name, each.stands_for) for each in parsed.opened.values() if each.stands_for]
    doubts = [
        Doubt(made.span, f"how {os.path.basename(name.name)} is made", Reach.STAND_IN)
        for name, made in stand_ins
        if not made.is_plain
    ]
    if doubts:
        uncertainty = build.uncertainty._replace(doubts=(*build.uncertainty.doubts, *doubts))
        build = build._replace(uncertainty=uncertainty, is_known=False)
    # preconv may have been run on a generated database too, and may have missed the included files.
    misses_includes = (
        parsed.inclusions and build.preprocessing.preconv_on_includes is not build.preprocessing.preconv
    )
    return build._replace(has_preconv=None) if stand_ins or misses_includes else build


def _runs(
    chain: list[str], project: ProjectFiles, dialect: str, findings: list[Finding]
) -> tuple[list[ReferRun], tuple[str, ...]]:
    """The run to go by, then the other things that it may be; and the build files changed since `learn`."""
    learned = project.learned.run_for(chain, dialect)
    findings += learned.findings
    if learned.run is None:
        return script_runs(chain, project, dialect), ()
    if not learned.changed:
        return [learned.run], ()
    as_read = script_runs(chain, project, dialect)
    # What we can read of the changed files is another reading. What we cannot read may be anything.
    doubts = as_read[0].doubts if as_read else tuple(gaps_near(chain[0], project))
    return [learned.run._replace(doubts=(*learned.run.doubts, *doubts)), *as_read], learned.changed


def _dialect(run: ReferRun | None, config: Config, editor: Config) -> tuple[str, Origin]:
    if run and run.dialect:
        return run.dialect, run.origin
    if (name := os.environ.get("REFER_DIALECT", "")) in NAMES:
        return name, Origin(OriginKind.DIALECT_VARIABLE)
    for each in (config, editor):
        if each.named_dialect:
            return each.named_dialect, each.origin
    installed = installed_program("refer") if _may_be_gnu(run) else None
    if installed and (name := gnu_dialect(installed.version)) != "gnu":
        return name, Origin(OriginKind.INSTALLED, installed.path)
    return "gnu", Origin(OriginKind.DEFAULT)


def _may_be_gnu(run: ReferRun | None) -> bool:
    """Of a run that names no dialect. `learn` would have named GNU's, and long options are ours alone."""
    if run is None:
        return True
    has_own_options = bool(run.options.switches or run.options.encoding or run.options.style)
    return not (has_own_options or run.labels or run.origin.kind is OriginKind.LEARNED)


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
            found = [path] if project.files.exists(path) else expand_pattern(path, project.files)
            if not found and (span := config.span_of("documents", name)):
                findings.append(Finding(BAD_SETTING, span, f"documents: there is no file '{name}'"))
            paths += found
        if not set(map(real, paths)).isdisjoint(map(real, chain)):
            return tuple(dict.fromkeys(paths)), config.origin
    if run and run.inputs:
        return run.inputs, run.origin
    if together := formatted_together(chain[-1], project):
        return together
    if len(chain) > 1:
        return (chain[-1],), Origin(OriginKind.INCLUSION, chain[1])
    return (chain[0],), Origin(OriginKind.DOCUMENT_ALONE)


def _path_of(name: DatabaseName, run: ReferRun) -> str:
    return os.path.normpath(os.path.join(run.folder, os.path.expanduser(name.name)))


def _databases_of(run: ReferRun) -> list[DatabaseName]:
    return [*run.databases, *filter(None, [default_database(run, run.folder)])]


def _as_possible(name: DatabaseName, run: ReferRun) -> DatabaseName:
    return DatabaseName(_path_of(name, run), name.origin._replace(kind=OriginKind.GUESS))


def _readings(runs: list[ReferRun], dialect: Dialect, configs: list[Config]) -> tuple[PossibleRun, ...]:
    if len(runs) < 2:
        return ()
    names: dict[str, DatabaseName] = {}
    readings = []
    for run in runs:
        for name in _databases_of(run):
            names.setdefault(_path_of(name, run), name if run is runs[0] else _as_possible(name, run))
        settings, _ = combined_settings(dialect, run, configs, [])
        databases = tuple(names[_path_of(name, run)] for name in _databases_of(run))
        readings.append(PossibleRun(settings, databases))
    return tuple(readings)


def _environment(
    chain: list[str], folder: str, runs: list[ReferRun], project: ProjectFiles
) -> BuildEnvironment:
    run, home = runs[0] if runs else None, os.path.dirname(chain[-1])
    root = project.root_of(home)
    possible: dict[str, DatabaseName] = {}
    for each in runs:
        for name in _databases_of(each):
            possible.setdefault(_path_of(name, each), _as_possible(name, each))
    certain = {_path_of(name, run) for name in _databases_of(run)} if run else set()
    return BuildEnvironment(
        folders=tuple(dict.fromkeys([folder, None, root or folder])),
        default_database=default_database(run, folder),
        follows_includes=True,
        fallback=tuple(name for path, name in possible.items() if path not in certain),
        root=root,
        first_include_folders=run.preprocessing.include_folders if run else (),
        last_include_folders=partial(project.include_folders, home),
        generated=partial(_generated, runs, home, project),
    )


def _generated(runs: list[ReferRun], home: str, project: ProjectFiles, path: str) -> GeneratedFile | None:
    for run in runs:
        if path in run.generated:
            return run.generated[path]
    is_learned = bool(runs) and runs[0].origin.kind is OriginKind.LEARNED
    if is_learned and project.files.exists(path):
        return None
    return project.generated(path, home)
