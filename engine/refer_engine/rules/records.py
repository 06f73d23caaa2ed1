"""The rules for faults in one record."""

from refer_engine.rules.rule import WARNING, FixKind, Rule, Safety

PART_RECORDS = FixKind("Insert the line", Safety.UNSAFE)
MERGED_RECORDS = Rule(
    code="merged-records",
    severity=WARNING,
    reason="With no blank line between them, two records are one.",
    example={"refs": "%A Al Bo\n%T One\n%D 1990\n%A Cy Do\n%T Two\n%D 1991\n"},
    fixes=(PART_RECORDS,),
)

REMOVE_EQUAL_FIELD = FixKind("Remove an equal one", Safety.SAFE)
REMOVE_EARLIER_FIELD = FixKind("Remove one that differs")
REPEATED_FIELD = Rule(
    code="repeated-field",
    severity=WARNING,
    reason="Only the last of these fields is printed.",
    example={"refs": "%A Al Bo\n%T One\n%D 1990\n%V 1\n%V 1\n"},
    fixes=(REMOVE_EQUAL_FIELD, REMOVE_EARLIER_FIELD),
    needs_use=True,
)

MAKE_NOTE = FixKind("Make it a `%Z` field", Safety.SAFE)
COMMENT_IN_RECORD = Rule(
    code="comment-in-record",
    severity=WARNING,
    reason="refer has no comments, so the line joins the field above.",
    example={"refs": "%A Al Bo\n%T One\n%D 1990\n# note\n"},
    fixes=(MAKE_NOTE,),
)

RETYPE_FIELD = FixKind("Write `%`")
MISTYPED_FIELD = Rule(
    code="mistyped-field",
    severity=WARNING,
    reason="The line looks like a field but does not start with `%`, so it joins the field above.",
    example={"refs": "%A Al Bo\n%T One\n&B Papers\n%D 1990\n"},
    fixes=(RETYPE_FIELD,),
)

PART_FIELDS = FixKind("Start a new line", Safety.UNSAFE)
MERGED_FIELDS = Rule(
    code="merged-fields",
    severity=WARNING,
    reason="A second field on a line, in a database or a citation, is printed as part of the first.",
    example={"refs": "%A Al Bo\n%T One\n%J Comm. ACM%V 63\n%D 1990\n"},
    fixes=(PART_FIELDS,),
)

UNFINISHED_RECORD = Rule(
    code="unfinished-record",
    severity=WARNING,
    reason="A record that the editor added still has its placeholders. Its citations get the warning too.",
    example={"refs": "%A Author\n%T Title of tides\n%D Year\n%K tides\n"},
)

TURN_NAME = FixKind("Turn it round", Safety.UNSAFE)
TURN_ALL_NAMES = FixKind("Turn all of them round", Safety.UNSAFE)
INVERTED_NAME = Rule(
    code="inverted-name",
    severity=WARNING,
    reason=(
        "refer takes what follows a comma as a suffix like Jr. If most names are written so, it is said "
        "once, and only if a document's labels, order or names suffer, or no document is known."
    ),
    example={"refs": "%A Turing, Alan\n%T One\n%D 1990\n"},
    fixes=(TURN_NAME, TURN_ALL_NAMES),
)

DIVIDE_NAMES = FixKind("Give each a line", Safety.UNSAFE)
DIVIDE_UNCLEAR_NAMES = FixKind("The same, where they may be no people")
MAKE_ORGANISATION = FixKind("Use `%Q`")
SEVERAL_NAMES = Rule(
    code="several-names",
    severity=WARNING,
    reason="People in one field are sorted, labelled and abbreviated as one.",
    example={"refs": "%A Ada Byron and Alan Turing\n%T One\n%D 1990\n"},
    fixes=(DIVIDE_NAMES, DIVIDE_UNCLEAR_NAMES, MAKE_ORGANISATION),
)

NO_TITLE = Rule(
    code="no-title",
    severity=WARNING,
    reason="It has no `%T` or `%B`, and is no whole journal or series.",
    example={"refs": "%A Al Bo\n%D 1990\n"},
    needs_use=True,
)

NO_AUTHOR = Rule(
    code="no-author",
    severity=WARNING,
    reason="It has no `%A`, `%Q` or `%E`.",
    example={"refs": "%T One\n%D 1990\n"},
    needs_use=True,
)

NO_DATE = Rule(
    code="no-date",
    severity=WARNING,
    reason="It has no `%D`.",
    example={"refs": "%A Al Bo\n%T One\n"},
    needs_use=True,
)

NO_YEAR = Rule(
    code="no-year",
    severity=WARNING,
    reason="Its date has no year, so labels lack one and it sorts last. `in press` and the like are fine.",
    example={"refs": "%A Al Bo\n%T One\n%D Spring\n"},
    needs_use=True,
)
