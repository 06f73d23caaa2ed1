"""The rules for faults in databases."""

from refer_engine.rules.rule import ERROR, HINT, WARNING, FixKind, Reporter, Rule, Safety

REMOVE_EXACT_COPY = FixKind("Remove an identical copy", Safety.SAFE)
REMOVE_COPY = FixKind("Remove one that differs")
DUPLICATE_RECORD = Rule(
    code="duplicate-record",
    severity=WARNING,
    reason=(
        "Two records have the same surnames, title, year, source, pages and key, so citing is ambiguous."
    ),
    example={"refs": "%A Al Bo\n%T One\n%D 1990\n\n%A Al Bo\n%T One\n%D 1990\n"},
    fixes=(REMOVE_EXACT_COPY, REMOVE_COPY),
)

DUPLICATE_KEY = Rule(
    code="duplicate-key",
    severity=WARNING,
    reason="Two records have one key. A plain word on three or more records is a subject, and no key.",
    example={"refs": "%A Al Bo\n%T One\n%D 1990\n%K bo90\n\n%A Al Bo\n%T Two\n%D 1990\n%K bo90\n"},
    needs_use=True,
)

KEY_PREFIX = Rule(
    code="key-prefix",
    severity=WARNING,
    reason="A key of six or more characters also finds the keys that it begins.",
    example={"refs": "%A Al Bo\n%T One\n%D 1990\n%K bo1990\n\n%A Al Bo\n%T Two\n%D 1990\n%K bo1990b\n"},
    needs_use=True,
)

UNCITABLE_RECORD = Rule(
    code="uncitable-record",
    severity=WARNING,
    reason="All its words are in another record too, so no query finds just this one.",
    example={"refs": "%A Al Bo\n%T One\n%D 1990\n\n%A Al Bo\n%T One More\n%D 1990\n"},
    needs_use=True,
)

AMBIGUOUS_RECORD = Rule(
    code="ambiguous-record",
    severity=WARNING,
    reason="An ambiguous citation matches this record.",
    example={"paper.ms": "Text\n.[\nwirth\n.]\n"},
    reporter=Reporter.EDITOR,
)

UNCITED_RECORD = Rule(
    code="uncited-record",
    severity=HINT,
    reason="No document in the project cites it. It is shown with the setting `dimUncited`.",
    example={"paper.ms": "Text\n.[\nwirth71\n.]\n"},
    reporter=Reporter.EDITOR,
)

CONVERT_ENTRY = FixKind("Make it a record", Safety.SAFE)
CONVERT_ENTRY_PARTLY = FixKind("The same, where something would be lost")
FOREIGN_ENTRY = Rule(
    code="foreign-entry",
    severity=WARNING,
    reason="refer does not read a BibTeX or RIS entry among its records.",
    example={"refs": "%A Al Bo\n%T One\n%D 1990\n\n@book{do91, author={Cy Do}, title={Two}, year=1991}\n"},
    fixes=(CONVERT_ENTRY, CONVERT_ENTRY_PARTLY),
)

BROKEN_ENTRY = Rule(
    code="broken-entry",
    severity=ERROR,
    reason="An entry in another format cannot be read, so it cannot be cited.",
    example={"refs.bib": "@book{a, author={Bo}, title={One}, year=1990}\n@book{b, title={Two}\n"},
)
