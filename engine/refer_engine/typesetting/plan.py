"""Which macro packages, preprocessors and options a book gets."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from refer_engine.builds.groff_options import GroffOptions
from refer_engine.document.origins import worded
from refer_engine.language.packages import declared_package, guess_package
from refer_engine.project.book import Book
from refer_engine.project.config import Config
from refer_engine.project.formatter_runs import FormatterRun, configured_options, formatter_run, named_macros
from refer_engine.project.typeset_settings import PREPROCESSORS
from refer_engine.project.workspace import Workspace
from refer_engine.rules.typesetting import MISSING_PREPROCESSOR
from refer_engine.text.findings import Finding
from refer_engine.text.source import Span
from refer_engine.typesetting.assembly import Assembly

SECONDS_TO_CHECK, SECONDS_TO_BUILD = 15, 120


class Device(NamedTuple):
    driver: str
    suffix: str


# There is no html, for which groff has a shell and Ghostscript run on what the document says.
DEVICES = {
    "pdf": Device("gropdf", ".pdf"),
    "ps": Device("grops", ".ps"),
    "dvi": Device("grodvi", ".dvi"),
    "utf8": Device("grotty", ".txt"),
    "latin1": Device("grotty", ".txt"),
    "ascii": Device("grotty", ".txt"),
}

# The requests that begin and end the text of each. mm and mom have macros with some of these names.
_REGIONS = {
    "chem": (r"\.cstart", r"\.cend"),
    "grap": (r"\.G1", r"\.G2"),
    "grn": (r"\.GS", r"\.G[EF]"),
    "pic": (r"\.PS", r"\.P[EFY]"),
    "tbl": (r"\.TS", r"\.TE"),
    "eqn": (r"\.EQ", r"\.EN"),
}


class Plan(NamedTuple):
    """The programs run in `folder`. `findings` are about the preprocessors that are left out.

    `is_exact` is false if the build has a program of its own change the text, which we never run.
    """

    options: GroffOptions
    device: str
    folder: str
    seconds: float
    findings: tuple[Finding, ...]
    is_exact: bool


def plan_for(book: Book, assembly: Assembly, workspace: Workspace, device: str, seconds: float) -> Plan:
    """refer.toml wins over the editor's settings, those over the build, and that over the content."""
    build = book.build
    configs = (build.config, workspace.editor_settings(build.inputs[0]))
    run = formatter_run(build, workspace)
    configured = [configured_options(config, build.folder) for config in configs]
    # troff takes the last value that it is given, and the first folder that has a file.
    given = [*configured, *([run.options] if run else [])]
    macros = named_macros(build, workspace)
    if macros is None:
        macros = _macros_by_content(assembly, build.inputs[0])
    needed = _needed_preprocessors(assembly)
    chosen, chooser = _chosen_preprocessors(configs, run)
    wanted = {*(needed if chosen is None else chosen), *(n for each in given for n in each.preprocessors)}
    if "chem" in wanted:
        wanted.add("pic")
    options = GroffOptions(
        macros=tuple(dict.fromkeys([*macros, *_added_macros(configs)])),
        preprocessors=tuple(name for name in PREPROCESSORS if name in wanted),
        for_troff=tuple(word for each in reversed(given) for word in each.for_troff),
        for_pages=tuple(word for each in reversed(given) for word in each.for_pages),
        macro_folders=tuple(folder for each in given for folder in each.macro_folders),
        font_folders=tuple(folder for each in given for folder in each.font_folders),
        include_folders=tuple(folder for each in given for folder in each.include_folders),
    )
    findings = [
        _left_out(name, span, chooser) for name, span in needed.items() if name not in options.preprocessors
    ]
    is_exact = not (run and run.has_other_programs)
    if run and not is_exact:
        message = (
            f"the build at {worded(run.origin)} passes the text through a program that refer-ls does not run"
        )
        findings.append(Finding(MISSING_PREPROCESSOR, assembly.place(1).line, message, is_harmless=True))
    folder = run.folder if run and os.path.isdir(run.folder) else build.folder
    return Plan(
        options=options,
        device=device,
        folder=folder if os.path.isdir(folder) else os.path.dirname(build.inputs[0]),
        seconds=next((each.typeset.seconds for each in configs if each.typeset.seconds), seconds),
        findings=tuple(findings),
        is_exact=is_exact,
    )


def _added_macros(configs: Sequence[Config]) -> list[str]:
    """Those that `options` names with -m come after the main package, whoever chose that."""
    bare = (config._replace(typeset=config.typeset._replace(macros=None)) for config in configs)
    return [name for config in bare for name in configured_options(config, "").macros]


def _chosen_preprocessors(
    configs: Sequence[Config], run: FormatterRun | None
) -> tuple[tuple[str, ...] | None, str]:
    """All of them, if anyone has said; and who that is."""
    for config in configs:
        if config.typeset.preprocessors is not None:
            return config.typeset.preprocessors, f"typeset.preprocessors in {worded(config.origin)}"
    if run and run.is_complete:
        return run.options.preprocessors, f"the build at {worded(run.origin)}"
    return None, ""


def _needed_preprocessors(assembly: Assembly) -> dict[str, Span]:
    """Each with the first line that calls for it."""
    text = "\n".join(assembly.lines)
    needed = {}
    for name, (opening, closing) in _REGIONS.items():
        found = re.search(rf"^{opening}(?!\S)(?P<file> *<)?", text, re.M)
        if found and (found["file"] or re.compile(rf"^{closing}(?!\S)", re.M).search(text, found.end())):
            needed[name] = assembly.place(text.count("\n", 0, found.start()) + 1).line
    return needed


def _left_out(name: str, span: Span, chooser: str) -> Finding:
    if name == "grap":
        message = "graphs are left out: grap can run commands, so refer-ls does not run it"
        return Finding(MISSING_PREPROCESSOR, span, message, is_harmless=True)
    return Finding(MISSING_PREPROCESSOR, span, f"this needs {name}, which {chooser} leaves out")


def _macros_by_content(assembly: Assembly, path: str) -> tuple[str, ...]:
    """A text that loads its package, or has its own macros for all it does, is given none."""
    text = "\n".join(assembly.lines)
    loading = re.findall(r"^\.[ \t]*(?:do[ \t]+)?m?so[ \t].*", text, re.M)
    if declared_package("\n".join(["", *loading, ""])):
        return ()
    if package := guess_package(text, path):
        return (package,)
    return () if re.search(r"^[.'][ \t]*(?:de1?|wh|mso)[ \t]", text, re.M) else ("ms",)
