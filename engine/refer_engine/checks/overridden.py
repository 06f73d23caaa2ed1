"""What a CSL style takes out of the hands of refer's commands, and of the macro packages."""

from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.document.commands import parse_commands
from refer_engine.document.parser import Block
from refer_engine.rules import citations, commands
from refer_engine.rules.styles import OVERRIDDEN_COMMANDS
from refer_engine.text.findings import Finding

_OVERRIDDEN = frozenset(
    """abbreviate abbreviate-label-ranges articles bracket-label capitalize date-as-label discard et-al
    join-authors label no-accumulate no-label-in-reference no-label-in-text reverse
    separate-label-second-parts short-label sort sort-adjacent-labels""".split()  # noqa: SIM905
)
# A style always writes a list, with macros of its own, and keeps a citation out of a comment.
_IMPOSSIBLE = (
    citations.LIST_WITHOUT_ACCUMULATE,
    citations.UNATTACHED_LABEL,
    citations.HIDDEN_LABEL,
    citations.IGNORED_TEXT,
    citations.UNNUMBERED_LIST,
    citations.CARRIED_FIELDS,
    commands.ACCUMULATION_LOST,
)


def possible_under_style(findings: list[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.rule not in _IMPOSSIBLE]


def overridden_commands(parsed: ParsedInput) -> list[Finding]:
    bodies = (step.node.body for step in parsed.steps if isinstance(step.node, Block))
    names = [each.name for body in bodies for each in parse_commands(body) if each.name.text in _OVERRIDDEN]
    if not names:
        return []
    listed = ", ".join(dict.fromkeys(name.text for name in names))
    message = f"the style '{parsed.settings.style}' overrides these commands: {listed}"
    return [Finding(OVERRIDDEN_COMMANDS, names[0].span, message)]
