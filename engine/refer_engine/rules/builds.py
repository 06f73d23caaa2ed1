"""The rules for faults in how a document is built."""

from refer_engine.rules.rule import ERROR, INFORMATION, WARNING, FixKind, Rule, Safety

USE_NEARBY_DATABASE = FixKind("Use a nearby database")
CREATE_DATABASE = FixKind("Create it")
NO_DATABASE = Rule(
    code="no-database",
    severity=ERROR,
    reason="A database cannot be read, or there is none. It is said once, not for each citation.",
    example={"paper.ms": ".R1\ndatabase absent\n.R2\n"},
    fixes=(USE_NEARBY_DATABASE, CREATE_DATABASE),
)

NAME_DATABASE = FixKind("Name it")
UNNAMED_DATABASE = Rule(
    code="unnamed-database",
    severity=INFORMATION,
    reason="Nothing that we can see names a database, so one that lies nearby was used.",
    example={"paper.ms": "Text\n.[\nwirth71\n.]\n", "refer.toml": ""},
    fixes=(NAME_DATABASE,),
)

UNKNOWN_BUILD = Rule(
    code="unknown-build",
    severity=INFORMATION,
    reason=(
        "A line of the build could not be followed, so only what is wrong in any case is reported. "
        "[`learn`](learn.md) or `refer.toml` settles it."
    ),
    example={
        "paper.ms": "Text\n.[\nwirth71\n.]\n",
        "Makefile": "all:\n\trefer $(shell ./options) paper.ms\n",
        "refer.toml": "",
    },
)

CHANGED_BUILD = Rule(
    code="changed-build",
    severity=INFORMATION,
    reason="A makefile or script has changed since `refer-ls learn` saw the build.",
    example={
        "paper.ms": "Text\n.[\nwirth71\n.]\n",
        "refer-learned.json": (
            '{"version": 1, "runs": [{"documents": ["paper.ms"], "build_files": {"Makefile": "0"}}]}\n'
        ),
    },
)

MISSING_INCLUDE = Rule(
    code="missing-include",
    severity=ERROR,
    reason="The file of a `.so` line or `include` command cannot be read, and nothing generates it.",
    example={"paper.ms": ".so absent\n"},
)

INCLUDE_CYCLE = Rule(
    code="include-cycle",
    severity=ERROR,
    reason="A file includes itself, or includes go past the limits.",
    example={"paper.ms": ".so paper.ms\n"},
)

UNREAD_INCLUDE = Rule(
    code="unread-include",
    severity=WARNING,
    reason=(
        "refer never sees the citations in an included file, because the build does not run soelim first "
        "or the line is mom's `.INCLUDE`."
    ),
    example={
        "paper.ms": ".so one.ms\n",
        "one.ms": "Text\n.[\nwirth71\n.]\n",
        "Makefile": "all:\n\trefer paper.ms\n",
    },
)

REWRITE_INCLUDE = FixKind("Write the name bare, with any comment on the line above", Safety.UNSAFE)
REFUSED_INCLUDE = Rule(
    code="refused-include",
    severity=WARNING,
    reason="The installed soelim does not take this form of `.so` line. groff 1.24 changed which it takes.",
    example={"paper.ms": '.so "one.ms"\n', "one.ms": "Text\n.[\nwirth71\n.]\n"},
    fixes=(REWRITE_INCLUDE,),
)

BAD_SETTING = Rule(
    code="bad-setting",
    severity=ERROR,
    reason=(
        "`refer.toml` is not TOML, or has a key or value that means nothing; or `refer-learned.json` is "
        "damaged or of a later version."
    ),
    example={"refer.toml": 'dialect = "bsd"\n'},
)
