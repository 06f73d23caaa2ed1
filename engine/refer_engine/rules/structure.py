"""The rules for faults in the structure of troff text, which are found without groff."""

from refer_engine.rules.rule import WARNING, FixKind, Rule

ADD_CLOSER = FixKind("Close it")
UNCLOSED_PAIR = Rule(
    code="unclosed-pair",
    severity=WARNING,
    reason="A display, table, footnote, definition, `\\{` or the like is never ended, and takes in the text "
    "after it.",
    example={"paper.ms": ".PP\nText\n.DS\nA line\n.PP\nMore\n"},
    fixes=(ADD_CLOSER,),
)

REMOVE_CLOSER = FixKind("Remove it")
UNOPENED_PAIR = Rule(
    code="unopened-pair",
    severity=WARNING,
    reason="This ends something that was not begun.",
    example={"paper.ms": ".PP\nText\n.FE\n"},
    fixes=(REMOVE_CLOSER,),
)

PROTECT_LINE = FixKind("Begin the line with `\\&`")
VANISHING_TEXT = Rule(
    code="vanishing-text",
    severity=WARNING,
    reason="troff takes a line that starts with `.` or `'` as a call of a macro, and prints none of it.",
    example={"paper.ms": ".PP\nShe said that\n'tis the season for it.\n"},
    fixes=(PROTECT_LINE,),
)
