"""The rules for what groff and its preprocessors say of a document."""

from refer_engine.rules.rule import ERROR, HINT, INFORMATION, WARNING, FixKind, Reporter, Rule

USE_NEAREST_NAME = FixKind("Use the nearest name")

UNDEFINED_NAME = Rule(
    code="undefined-name",
    severity=WARNING,
    reason="A macro or string is not defined, so the line or word is left out of the page.",
    example={"paper.ms": '.PP\n.HEADING 1 "Results"\n'},
    fixes=(USE_NEAREST_NAME,),
    reporter=Reporter.GROFF,
)

UNKNOWN_FONT = Rule(
    code="unknown-font",
    severity=WARNING,
    reason="groff has no such font, and stays in the one before.",
    example={"paper.ms": ".PP\nSome \\f[TBB]bold\\fP text.\n"},
    fixes=(USE_NEAREST_NAME,),
    reporter=Reporter.GROFF,
)

MISSING_GLYPH = Rule(
    code="missing-glyph",
    severity=WARNING,
    reason="There is no such special character, or the font lacks a letter of the text or of a reference.",
    example={"paper.ms": ".PP\nA dash \\[emm] here.\n"},
    fixes=(USE_NEAREST_NAME,),
    reporter=Reporter.GROFF,
)

GROFF_ERROR = Rule(
    code="groff-error",
    severity=ERROR,
    reason="troff, a preprocessor or the macro package reports an error.",
    example={"paper.ms": ".PP\n.nr half 1/0\n"},
    reporter=Reporter.GROFF,
)

GROFF_WARNING = Rule(
    code="groff-warning",
    severity=WARNING,
    reason="troff, a preprocessor or the macro package gives a warning.",
    example={"paper.ms": ".PP\n.sp much\n"},
    reporter=Reporter.GROFF,
)

LOOSE_LINE = Rule(
    code="loose-line",
    severity=HINT,
    reason="A line has no space to stretch, so it stops short of the margin.",
    example={"paper.ms": ".nr LL 1i\n.LP\n\\%unbroken \\%unhyphenated words\n"},
    reporter=Reporter.GROFF,
)

UNSAFE_REQUEST = Rule(
    code="unsafe-request",
    severity=INFORMATION,
    reason="It would run a command or write a file, which groff's safer mode refuses.",
    example={"paper.ms": ".PP\n.sy date\n"},
    reporter=Reporter.GROFF,
)

ENDLESS_LOOP = Rule(
    code="endless-loop",
    severity=ERROR,
    reason="A macro calls itself for ever, or groff was stopped at the limit on time, memory or output.",
    example={"paper.ms": ".de AGAIN\n.AGAIN\n..\n.PP\n.AGAIN\n"},
    reporter=Reporter.GROFF,
)

MISSING_PREPROCESSOR = Rule(
    code="missing-preprocessor",
    severity=WARNING,
    reason="A table, equation or picture needs a preprocessor that the build does not run.",
    example={"paper.ms": ".PP\n.TS\nl.\ncell\n.TE\n", "Makefile": "paper.ps:\n\tgroff -ms paper.ms >$@\n"},
    reporter=Reporter.GROFF,
)
