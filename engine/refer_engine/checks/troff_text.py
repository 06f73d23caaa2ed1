"""What is wrong with a book as troff text, as far as can be told without groff. refer prints none of it."""

from collections.abc import Callable, Iterable

from refer_engine.checks.pairing import pairing_findings
from refer_engine.checks.silencing import is_silenced_on_line
from refer_engine.checks.vanishing import vanishing_findings
from refer_engine.language.calls import words
from refer_engine.language.manuscript import Manuscript
from refer_engine.language.script import RegionKind
from refer_engine.project.discovery import Build
from refer_engine.project.manuscripts import manuscript_built
from refer_engine.project.workspace import Workspace
from refer_engine.rules.structure import VANISHING_TEXT
from refer_engine.rules.typesetting import UNDEFINED_NAME
from refer_engine.text.findings import Finding


def troff_findings(build: Build, workspace: Workspace) -> list[Finding]:
    manuscript = manuscript_built(build, workspace)
    findings = manuscript_findings(manuscript) if manuscript else []
    return [each for each in findings if each.code not in build.ignore]


def manuscript_findings(manuscript: Manuscript) -> list[Finding]:
    if _changes_syntax(manuscript):
        return []
    findings = [*pairing_findings(manuscript), *vanishing_findings(manuscript)]
    return [each for each in findings if not is_silenced_on_line(each)]


def repeats_among(findings: Iterable[Finding]) -> Callable[[Finding], bool]:
    """A test for groff's report of an undefined macro in a line that we have shown to be prose."""
    lost = {(each.span.source, each.span.line) for each in findings if each.rule is VANISHING_TEXT}
    return lambda finding: finding.rule is UNDEFINED_NAME and (finding.span.source, finding.span.line) in lost


def _changes_syntax(manuscript: Manuscript) -> bool:
    """Whether the book runs a macro of its own after which lines are not what they seem to be."""
    changing = set()
    for name in manuscript.callers_of(("cc", "c2", "ig")):
        for definition in manuscript.macros[name]:
            script, body = manuscript.script(definition.place.source), definition.body
            if script is None or body is None or body.kind is not RegionKind.DEFINITION:
                changing.add(name)
                continue
            called = script.names_called_in(body)
            for call in script.calls(called & {"cc", "c2", "ig"}):
                if body.start <= call.start < body.end:
                    given = words(script.source, call)
                    if call.name != "ig" or not given or given[0] not in called:
                        changing.add(name)
    changing |= manuscript.callers_of(changing)
    return any(script.running(changing) for script in manuscript.scripts)
