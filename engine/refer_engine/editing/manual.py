"""Help on the commands of a block, and blocks that are ready to use."""

from typing import NamedTuple

_HELP = {
    "abbreviate": (
        "Shorten given names in these fields to initials, before sorting and labelling. The optional "
        "strings follow an initial, by what comes next."
    ),
    "abbreviate-label-ranges": "Show three or more consecutive labels as a range, such as 1-3.",
    "accumulate": "Gather references into one list, written at $LIST$, at the next block, or at the end.",
    "annotate": (
        "Print a field (X unless named) as a paragraph after its reference, begun by a macro (AP unless "
        "named)."
    ),
    "articles": "The words to pass over at the start of a title when sorting; at first the, a and an.",
    "bibliography": "Write out every record of these databases. Put it last in its block.",
    "bracket-label": "The strings before and after a label in the text, and the one between adjacent labels.",
    "capitalize": "Set these fields in capitals and small capitals.",
    "compatible": "Take .R1 and .R2 as such even with no space after them.",
    "database": "Search these files for citations, in this order.",
    "date-as-label": "Replace each reference's date with the value of a label expression, as in 1971a.",
    "default-database": "Search the default database, named by REFER, after the others.",
    "discard": (
        "Leave these fields out of the output; at first XYZ. In GNU refer it also turns accumulate on."
    ),
    "et-al": (
        "What stands for the authors that @ leaves out, the fewest worth leaving out, and the fewest that "
        "the work must have."
    ),
    "include": "Read more commands from a file.",
    "join-authors": (
        "The strings between two authors, between the earlier ones of several, and between the last two "
        "of several."
    ),
    "label": (
        "How each reference is labelled, as a label expression. Hover over the expression to see what it "
        "gives."
    ),
    "label-in-reference": "Give the macros each reference's label, as the string [F.",
    "label-in-text": "Put a label in the text at each citation.",
    "move-punctuation": "Move punctuation that ends the line before a citation to after its label.",
    "reverse": (
        "Put surnames first in these fields. A number after a letter limits how many: A1 is the first author."
    ),
    "search-ignore": "Do not search these fields; at first XYZ.",
    "search-truncate": (
        "How long a keyword must be to match the beginning of a word; at first 6. Shorter ones must be "
        "whole words."
    ),
    "separate-label-second-parts": (
        "The string between the second parts of merged labels, as in Knuth 1973, 1984."
    ),
    "short-label": "The label expression for citations that have the # flag, usually the year alone.",
    "sort": (
        "Accumulate and sort by these fields. A number or + after a letter says how many occurrences "
        "count, and a period stands for the label: A+D is all authors, then date."
    ),
    "sort-adjacent-labels": "Put adjacent labels in the order of the reference list.",
}


def command_help(name: str) -> str:
    return (
        _HELP.get(name)
        or f"Undo {name.removeprefix('no-')}. That command does this: {_HELP[name.removeprefix('no-')]}"
    )


class LabelStyle(NamedTuple):
    name: str
    example: str
    commands: tuple[str, ...]


LABEL_STYLES = (
    LabelStyle(
        "numeric",
        "[1-3]",
        (
            "accumulate",
            "sort A+D",
            "sort-adjacent-labels",
            "abbreviate-label-ranges",
            'bracket-label " [" ] ", "',
            "move-punctuation",
        ),
    ),
    LabelStyle(
        "author-date",
        "(Wirth 1971a)",
        (
            "accumulate",
            "sort A+D",
            "reverse A1",
            "label \"@<' '>D.y%a*\"",
            "short-label D.y%a*",
            "date-as-label D.+yD.y%a*D.-y",
            "no-label-in-reference",
            'bracket-label " (" ) "; "',
            "move-punctuation",
        ),
    ),
    LabelStyle(
        "alphabetic",
        "[Wir71a]",
        (
            "accumulate",
            "sort .",
            'label "(A.n|Q|T)+3D.y-2%a*"',
            'bracket-label " [" ] ", "',
            "move-punctuation",
        ),
    ),
)
