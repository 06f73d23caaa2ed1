"""The rules for faults in command blocks."""

from refer_engine.rules.rule import ERROR, WARNING, FixKind, Rule, Safety

CLOSE_BLOCK = FixKind("Close the block")
UNTERMINATED_COMMANDS = Rule(
    code="unterminated-commands",
    severity=ERROR,
    reason="With no `.R2`, refer takes the text that follows as commands.",
    example={"paper.ms": ".R1\nsort\n.PP\n"},
    fixes=(CLOSE_BLOCK,),
)

RESPELL_COMMAND = FixKind("Use the one name that is near", Safety.SAFE)
CHOOSE_COMMAND = FixKind("Choose among several")
UNKNOWN_COMMAND = Rule(
    code="unknown-command",
    severity=ERROR,
    reason="refer has no such command.",
    example={"paper.ms": ".R1\nacumulate\n.R2\n"},
    fixes=(RESPELL_COMMAND, CHOOSE_COMMAND),
)

MALFORMED_COMMAND = Rule(
    code="malformed-command",
    severity=ERROR,
    reason="refer refuses these arguments, and passes over the command.",
    example={"paper.ms": ".R1\nlabel A.n D.y\n.R2\n"},
)

BAD_LABEL_EXPRESSION = Rule(
    code="bad-label-expression",
    severity=ERROR,
    reason="refer cannot parse the expression.",
    example={"paper.ms": '.R1\nlabel "(A.n"\n.R2\n'},
)

ACCUMULATE_AGAIN = FixKind("Accumulate again", Safety.UNSAFE)
ACCUMULATION_LOST = Rule(
    code="accumulation-lost",
    severity=WARNING,
    reason="GNU refer stops accumulating at a block that comes before the first citation, even after `-e`.",
    example={"paper.ms": ".R1\nsort\n.R2\n.R1\nreverse A\n.R2\nText\n.[\nwirth71\n.]\n"},
    fixes=(ACCUMULATE_AGAIN,),
)
