"""The rules for documents that are built in a CSL style."""

from refer_engine.rules.rule import ERROR, INFORMATION, WARNING, Rule

_CITING = "Text\n.[\nwirth71\n.]\n"
_STYLED = 'databases = ["refs"]\nstyle = "own.csl"\n'
_OWN_STYLE = '<style><citation><layout><text variable="title"/></layout></citation></style>\n'

BAD_STYLE = Rule(
    code="bad-style",
    severity=ERROR,
    reason=(
        "The [style](styles.md) is unknown or its file is broken. It is a hint if all that is missing here "
        "is pandoc or the collection of styles."
    ),
    example={"paper.ms": _CITING, "refer.toml": _STYLED},
)

OVERRIDDEN_COMMANDS = Rule(
    code="overridden-commands",
    severity=INFORMATION,
    reason="A style settles labels, order and names, so the commands for those do nothing. It is said once.",
    example={"paper.ms": ".R1\nsort A+D\n.R2\n", "refer.toml": _STYLED, "own.csl": _OWN_STYLE},
)

INCOMPLETE_RECORD = Rule(
    code="incomplete-record",
    severity=WARNING,
    reason="A cited record lacks a field that styles print for its type, such as a book's publisher.",
    example={
        "paper.ms": _CITING,
        "refs": "%A Niklaus Wirth\n%T Refinement\n%B Papers\n%D 1971\n%K wirth71\n",
        "refer.toml": _STYLED,
        "own.csl": _OWN_STYLE,
    },
)
