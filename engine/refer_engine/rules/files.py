"""The rules for faults in any file."""

from refer_engine.rules.rule import ERROR, WARNING, Rule

UNREADABLE_FILE = Rule(
    code="unreadable-file",
    severity=ERROR,
    reason="It is binary, damaged or past the limits.",
    example={"paper.ms": "Some text\x00\n"},
)

UNCERTAIN_ENCODING = Rule(
    code="uncertain-encoding",
    severity=WARNING,
    reason="It mixes encodings, or is in a code page that nothing names.",
    example={"refs": "%A Jos\udce9 Gödel\n%T One\n%D 1990\n"},
)
