"""The rules for faults in citations."""

from refer_engine.rules.rule import ERROR, INFORMATION, WARNING, FixKind, Reporter, Rule, Safety

CITE_NEAREST = FixKind("Cite one of the nearest records")
CONVERT_CITED_ENTRY = FixKind("Convert the pasted entry that has the words")
ADD_RECORD = FixKind("Add a record")
SPLIT_CITATION = FixKind("Split a citation that holds several keys", Safety.SAFE, needs_databases=True)
MISSING_REFERENCE = Rule(
    code="missing-reference",
    severity=ERROR,
    reason="No record has all the keywords, so the reference will be empty or absent.",
    example={"paper.ms": "Text\n.[\nwirth1971\n.]\n"},
    fixes=(CITE_NEAREST, CONVERT_CITED_ENTRY, ADD_RECORD, SPLIT_CITATION),
)

CITE_CANDIDATE = FixKind("Cite one of them")
AMBIGUOUS_REFERENCE = Rule(
    code="ambiguous-reference",
    severity=ERROR,
    reason="Several records match, and refer takes the first.",
    example={"paper.ms": "Text\n.[\nwirth\n.]\n"},
    fixes=(CITE_CANDIDATE,),
)

SPREAD_CITATION = FixKind("Put it on three lines", Safety.SAFE)
CLOSE_CITATION = FixKind("Close it")
UNTERMINATED_CITATION = Rule(
    code="unterminated-citation",
    severity=ERROR,
    reason="With no `.]` line, refer takes the text that follows as keywords.",
    example={"paper.ms": "Text\n.[ wirth71 .]\n"},
    fixes=(SPREAD_CITATION, CLOSE_CITATION),
)

REMOVE_CITATION = FixKind("Remove it")
EMPTY_CITATION = Rule(
    code="empty-citation",
    severity=ERROR,
    reason="It has no keywords or fields, so the reference will be empty.",
    example={"paper.ms": "Text\n.[\n.]\n"},
    fixes=(REMOVE_CITATION,),
)

ADD_ACCUMULATE = FixKind("Add the command")
LIST_WITHOUT_ACCUMULATE = Rule(
    code="list-without-accumulate",
    severity=ERROR,
    reason="Without `accumulate` or `-e`, `$LIST$` writes nothing.",
    example={"paper.ms": "Text\n.[\nwirth71\n.]\n.[\n$LIST$\n.]\n"},
    fixes=(ADD_ACCUMULATE,),
)

USE_PORTABLE_WORDS = FixKind("Use words that any refer finds", Safety.SAFE, needs_databases=True)
CONVERT_DATABASE = FixKind("Convert the database")
NOT_PORTABLE = Rule(
    code="not-portable",
    severity=WARNING,
    reason=(
        "Only our refer gets this right: the other misses the record, takes a comment in the database for "
        "it, or cannot read the database's format."
    ),
    example={"paper.ms": "Text\n.[\ngodel\n.]\n"},
    fixes=(USE_PORTABLE_WORDS, CONVERT_DATABASE),
)

IGNORED_FIELDS = Rule(
    code="ignored-fields",
    severity=WARNING,
    reason="An accumulated reference keeps the fields of its first citation.",
    example={"paper.ms": ".R1\naccumulate\n.R2\nText\n.[\nwirth71\n.]\n.[\nwirth71\n%P 3\n.]\n"},
)

MOVE_TO_DATABASE = FixKind("Move it to the database")
REPEATED_REFERENCE = Rule(
    code="repeated-reference",
    severity=WARNING,
    reason="A reference is written out twice. GNU refer 1.24 lists it once, and earlier versions twice.",
    example={"paper.ms": ".R1\naccumulate\n.R2\nText\n.[\n%T Tides\n.]\nMore\n.[\n%T Tides\n.]\n"},
    fixes=(MOVE_TO_DATABASE,),
)

IGNORED_TEXT = Rule(
    code="ignored-text",
    severity=WARNING,
    reason="In the AT&T dialects, only the first of adjacent citations can have opening text.",
    example={
        "paper.ms": "Text\n.[\nmodula\n.]\n.[see\nkurt\n.]\n",
        "refer.toml": 'dialect = "heirloom"\ndatabases = ["refs"]\n',
    },
)

REMOVE_SPACES = FixKind("Remove it", Safety.UNSAFE)
INVISIBLE_TEXT = Rule(
    code="invisible-text",
    severity=WARNING,
    reason=(
        "A space after `.[` or `.]` takes the place of the label's brackets. That is taken to be meant "
        "with the `#` flag, and after `.[` if the label is no number."
    ),
    example={"paper.ms": "Text\n.[\nwirth71\n.] \n"},
    fixes=(REMOVE_SPACES,),
)

UNATTACHED_LABEL = Rule(
    code="unattached-label",
    severity=WARNING,
    reason="With no text before it, the label stands on a line of its own.",
    example={"paper.ms": ".[\nwirth71\n.]\n"},
    reporter=Reporter.REFER,
)

CITATION_IN_MACRO = Rule(
    code="citation-in-macro",
    severity=INFORMATION,
    reason="refer runs before troff, so a macro cannot hand it keywords. It is said once.",
    example={"paper.ms": ".de CI\n.[\n\\\\$1\n.]\n..\nText\n.CI wirth71\n"},
)

MOVE_COMMENT = FixKind("Move it up a line", Safety.UNSAFE)
HIDDEN_LABEL = Rule(
    code="hidden-label",
    severity=WARNING,
    reason="refer adds the label to the line before `.[`, so a silencing comment there hides it.",
    example={"paper.ms": 'Text\n.\\" refer-ls: ignore not-portable\n.[\ngodel\n.]\n'},
    fixes=(MOVE_COMMENT,),
)

KEEP_BRACKETS = FixKind("Add the flags `[]`, which keep the brackets", Safety.UNSAFE)
PAGE_WITHOUT_BRACKETS = Rule(
    code="page-without-brackets",
    severity=WARNING,
    reason="A page number after `.]` takes the place of the label's brackets, and prints as `Text1, p. 42`.",
    example={"paper.ms": "Text\n.[\nwirth71\n.], p. 42\n"},
    fixes=(KEEP_BRACKETS,),
)

NUMBER_LIST = FixKind("Add `.BIBLIOGRAPHY_TYPE LIST`", Safety.UNSAFE)
UNNUMBERED_LIST = Rule(
    code="unnumbered-list",
    severity=WARNING,
    reason="The labels are numbers, but by default mom prints the references without theirs.",
    example={"paper.mom": ".R1\naccumulate\n.R2\n.START\nText\n.[\nwirth71\n.]\n"},
    fixes=(NUMBER_LIST,),
)

KEEP_TITLES = FixKind("Add lines that keep the titles", Safety.UNSAFE)
DROPPED_TITLES = Rule(
    code="dropped-titles",
    severity=WARNING,
    reason="The mom macros of groff 1.24 leave out a reference's title, unless it ends in `.`, `?` or `!`.",
    example={"paper.mom": ".START\nText\n.[\nwirth71\n.]\n"},
    fixes=(KEEP_TITLES,),
)

CLEAR_FIELDS = FixKind("Clear the fields after each reference", Safety.UNSAFE)
CARRIED_FIELDS = Rule(
    code="carried-fields",
    severity=WARNING,
    reason="In a list, the mm macros of groff 1.22 fill a reference's gaps with fields of earlier ones.",
    example={"paper.mm": ".R1\naccumulate\n.R2\n.P\nText\n.[\nwirth71\n%P 7\n.]\n.[\nwirth77\n.]\n"},
    fixes=(CLEAR_FIELDS,),
)
