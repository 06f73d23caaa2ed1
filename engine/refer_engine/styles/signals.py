"""Styled citations joined to the line of text before them."""

from collections.abc import Sequence
from typing import NamedTuple

from refer_engine.citing.resolver import Cited
from refer_engine.styles.pandoc_output import StyledCitation, plain_text
from refer_engine.styles.plan import text_after, text_before
from refer_engine.styles.troff_runs import TroffRuns
from refer_engine.text.patterns import late_pattern
from refer_engine.troff.tokens import ends_with

_COMMENT = late_pattern(r'((?:[^\\]|\\[^"#])*?)[ \t]*\\["#].*')
_ABBREVIATION = late_pattern(r"(?:\b(?:al|etc|cf|vs|viz|vgl|[A-Za-z]\.[A-Za-z])|\.)\.$")
_NEEDS_NO_SPACE = late_pattern(r"(?:^|[ \t(\[]|\\[~ 0|]|\\\(em|\\\[em\])$")
_LEADING_PUNCTUATION = late_pattern(r"[.,;:?!]*")


class PlacedCitation(NamedTuple):
    """A group's citations in the document, what it prints, and the means of writing that."""

    members: list[Cited]
    styled: StyledCitation
    runs: TroffRuns


def attach_styled(line: str, citations: Sequence[PlacedCitation]) -> str:
    """Whole lines for `line`, which lacks its line feed, and the citations after it."""
    finished = ""
    if line.startswith((".", "'")):
        # A macro would take the citation for more arguments.
        finished, line = line + "\n", ""
    elif comment := _COMMENT.fullmatch(line):
        line = comment[1]
    line = line.removesuffix("\\c").rstrip(" \t") if not line.endswith("\\ ") else line
    moved = ""
    if line and _takes_punctuation(line, citations):
        line, moved = line[:-1], line[-1]
    for number, citation in enumerate(citations):
        before, after = text_before(citation.members[0]), text_after(citation.members[-1])
        if (
            number
            and citation.members[0].is_short
            and not before
            and not text_after(citations[number - 1].members[-1])
        ):
            before = ","
        line = _with_text(line + before, citation)
        styled = citation.styled
        if styled.note:
            # A note's mark follows the punctuation.
            rest = _LEADING_PUNCTUATION.sub("", after, count=1)
            line, after = line + after.removesuffix(rest), rest
            note = "\n".join(citation.runs.lines(styled.note))
            finished += f"{_as_text(line)}\\c\n.csl-note\n{note}\n.csl-note-end\n"
            line = "\\&"
        elif plain_text(styled.text).rstrip("”’").endswith("."):
            after = after.removeprefix(".")
        line += after
    return f"{finished}{_as_text(line + moved)}\n"


def _takes_punctuation(line: str, citations: Sequence[PlacedCitation]) -> bool:
    """Whether the sentence's last mark goes after the citations, as it does after brackets."""
    first, last = citations[0], citations[-1]
    if first.members[0].settings.keeps_punctuation or first.members[0].is_short:
        return False
    if first.styled.is_raised or any(each.styled.note for each in citations):
        return False
    if text_before(first.members[0]) or text_after(last.members[-1]).strip():
        return False
    if plain_text(last.styled.text).rstrip("”’").endswith("."):
        return False
    return ends_with(line, ".,;:?!") and not _ABBREVIATION.search(line)


def _with_text(line: str, citation: PlacedCitation) -> str:
    styled, runs = citation.styled, citation.runs
    if styled.author:
        line = _spaced(line) + runs.line(styled.author)
    if styled.is_raised:
        return f"{line}\\*[csl-mark]{runs.line(styled.text)}\\*[csl-mark-end]"
    if styled.text:
        return _spaced(line) + runs.line(styled.text)
    return line


def _spaced(line: str) -> str:
    return line if _NEEDS_NO_SPACE.search(line) else line + " "


def _as_text(line: str) -> str:
    """Only a line that we began can start so."""
    return "\\&" + line if not line or line.startswith((".", "'")) else line
