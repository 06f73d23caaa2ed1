"""What is wrong with the shape and the placing of citations and blocks."""

import re
from collections.abc import Iterator
from functools import lru_cache

from refer_engine.checks.silencing import DIRECTIVE
from refer_engine.citing.parsed_input import ParsedInput, Start
from refer_engine.citing.resolver import Cited, Resolution
from refer_engine.document.macros import definitions
from refer_engine.document.parser import Block, Citation, LineMark
from refer_engine.rules.citations import (
    CITATION_IN_MACRO,
    CLOSE_CITATION,
    EMPTY_CITATION,
    HIDDEN_LABEL,
    IGNORED_TEXT,
    INVISIBLE_TEXT,
    KEEP_BRACKETS,
    LIST_WITHOUT_ACCUMULATE,
    MOVE_COMMENT,
    PAGE_WITHOUT_BRACKETS,
    REMOVE_CITATION,
    REMOVE_SPACES,
    SPREAD_CITATION,
    UNATTACHED_LABEL,
    UNTERMINATED_CITATION,
)
from refer_engine.rules.commands import (
    ACCUMULATE_AGAIN,
    ACCUMULATION_LOST,
    CLOSE_BLOCK,
    UNTERMINATED_COMMANDS,
)
from refer_engine.text.findings import Edit, Finding, Fix, insertion
from refer_engine.text.source import Source, Span

# Such as ", p. 42", ": 7-9" and ", chap.\~2"
_PAGE = r"[,:]?(?:\s|\\[ ~])*(?:[^\W\d]{1,8}\.?|§)?(?:\s|\\[ ~])*\d[^()\[\]]*"


def real_citations(resolution: Resolution) -> list[Cited]:
    """Leave out those that a macro fills in, and files whose every `.[` is a macro call, such as
    `.[ARG]` in a manual page."""
    cited = [each for each in resolution.cited if not _is_filled_in_by_macro(each.citation)]
    sources = {each.citation.source for each in cited if not _is_macro_call(each.citation)}
    return [each for each in cited if each.citation.source in sources]


def citation_in_macro(resolution: Resolution) -> Iterator[Finding]:
    """Once for a book. A `.[` line that calls a macro, as in a package's own definitions, is no citation."""
    for citation in (each.citation for each in resolution.cited):
        if _is_filled_in_by_macro(citation) and "\\$" not in citation.opening:
            message = (
                "refer runs before troff, so it searches for these words as they are, not for an argument"
            )
            yield Finding(CITATION_IN_MACRO, citation.keywords, message)
            return


_definitions = lru_cache(maxsize=8)(definitions)


def _is_filled_in_by_macro(citation: Citation) -> bool:
    has_argument = "\\$" in citation.source.text[citation.body_start : citation.fields_start]
    if not has_argument and "\\$" not in citation.opening:
        return False
    around = next((span for span in _definitions(citation.source) if span.holds(citation.start)), None)
    if around is None:
        return False
    return has_argument or citation.closing is None or citation.body_end > around.end


def _is_macro_call(citation: Citation) -> bool:
    opening = citation.opening
    if not opening.strip() or ".]" in opening:
        return False
    if citation.closing is None:
        return "]" in opening or opening[0].isalnum() or opening[0] == "-"
    return "]" in opening and "\n." in citation.source.text[citation.body_start - 1 : citation.body_end]


def shape_findings(citation: Citation) -> list[Finding]:
    """A citation that is unterminated or empty is not worth searching for."""
    source = citation.source
    if citation.closing is None or "\n.[" in source.text[citation.body_start - 1 : citation.body_end]:
        return [_unterminated(citation)]
    if citation.fields_start < citation.body_end or citation.query:
        return []
    removal = Fix(
        "Remove the empty citation", (Edit(Span(source, citation.start, citation.end), ""),), REMOVE_CITATION
    )
    message = "this citation has no keywords or fields"
    if any(map(str.isalnum, citation.opening)):
        message += "; keywords go on the line after .["
    return [Finding(EMPTY_CITATION, citation.span, message, (), (removal,))]


def block_and_list_findings(parsed: ParsedInput, has_citations: bool) -> Iterator[Finding]:
    lost = parsed.accumulation_lost
    for node, settings, _ in parsed.steps:
        if isinstance(node, Block) and not node.is_closed:
            fix = Fix("Close the block with .R2", (_new_line(node.source, node.end, ".R2"),), CLOSE_BLOCK)
            line = node.source.line_span(node.start)
            yield Finding(UNTERMINATED_COMMANDS, line, "this .R1 has no .R2", (), (fix,))
        elif isinstance(node, Citation) and node.is_list:
            yield from shape_findings(node)
            if not settings.accumulate:
                body = Span(node.source, node.body_start, node.body_end).stripped()
                message = "$LIST$ writes nothing, because references are not being accumulated"
                yield Finding(LIST_WITHOUT_ACCUMULATE, body, f"{message}: use accumulate or -e")
                lost = None
    if lost and has_citations and not parsed.settings.accumulate:
        fixes = []
        if isinstance(lost, Block):
            edit = insertion(lost.source, lost.body.start, "accumulate\n")
            fixes.append(Fix("Accumulate again", (edit,), ACCUMULATE_AGAIN))
        message = "GNU refer stops accumulating here, because no reference has been cited yet"
        yield Finding(ACCUMULATION_LOST, lost.source.line_span(lost.start), message, (), tuple(fixes))


def signal_findings(parsed: ParsedInput, citations: list[Cited]) -> Iterator[Finding]:
    """About the text around labels."""
    ends = {(cited.citation.source, cited.citation.end) for cited in citations}
    for cited in citations:
        citation = cited.citation
        source, opening = citation.source, citation.opening
        yield from _hidden_label(citation)
        if parsed.rules.syntax.extensions:
            yield from _page_without_brackets(cited)
        if _has_stray_space(cited):
            yield _invisible_text(citation)
        elif opening and not parsed.rules.syntax.extensions and (source, citation.start) in ends:
            message = "this text is not printed: only the first of adjacent citations can have opening text"
            yield Finding(IGNORED_TEXT, Span(source, citation.start + 2, citation.body_start - 1), message)


def unattached_labels(parsed: ParsedInput) -> Iterator[Finding]:
    """The page looks the same, so only refer mentions these, as GNU's does."""
    bare: tuple[Source, int] | None = None
    for node, settings, _ in parsed.steps:
        if isinstance(node, Start):
            bare = node.source, 0
        elif isinstance(node, LineMark):
            bare = (node.source, node.end) if (node.source, node.start) == bare else bare
        elif isinstance(node, Block) or (isinstance(node, Citation) and node.is_list):
            bare = node.source, node.end
        elif isinstance(node, Citation) and (node.source, node.start) == bare and settings.label_in_text:
            message = "no line of text comes before this citation, so its label stands on a line of its own"
            yield Finding(UNATTACHED_LABEL, node.source.line_span(node.start), message)


def _new_line(source: Source, offset: int, line: str) -> Edit:
    """Insert a line at the start of another, or at the end of a file that may lack its last line feed."""
    gap = "" if source.text[offset - 1] == "\n" else "\n"
    return insertion(source, offset, f"{gap}{line}\n")


def _unterminated(citation: Citation) -> Finding:
    source = citation.source
    line = source.line_span(citation.start)
    if one_line := re.fullmatch(r"\s*(\S.*?)\s*\.\](.*)", citation.opening):
        fix = Fix(
            "Put the citation on three lines",
            (Edit(line, f".[\n{one_line[1]}\n.]{one_line[2]}"),),
            SPREAD_CITATION,
        )
        message = "a citation takes three lines: .[, the keywords, and .]"
    else:
        fix = Fix("Close the citation with .]", (_new_line(source, citation.end, ".]"),), CLOSE_CITATION)
        message = "this .[ has no .], so refer takes the text after it as keywords"
    is_mended = one_line or citation.query or citation.fields.text or citation.is_list
    return Finding(UNTERMINATED_CITATION, line, message, fixes=(fix,) if is_mended else ())


def _hidden_label(citation: Citation) -> Iterator[Finding]:
    source = citation.source
    comment = source.line_span(max(citation.start - 1, 0))
    if '\\"' in comment.text and re.search(DIRECTIVE, comment.text):
        fixes = []
        above = source.line_span(max(comment.start - 1, 0))
        if comment.text.startswith('.\\"') and above.text and not above.text.startswith((".", "'")):
            swap = Edit(Span(source, above.start, comment.end), f"{comment.text}\n{above.text}")
            fixes.append(Fix("Move the comment up a line", (swap,), MOVE_COMMENT))
        message = "refer adds the label to the line before .[, so this comment would hide it"
        yield Finding(HIDDEN_LABEL, comment, message, fixes=tuple(fixes))


def bracket_flags(citation: Citation) -> list[Edit]:
    """What makes a citation keep the label's brackets around its own opening and closing text."""
    lacking = "".join(flag for flag in "[]" if flag not in citation.flags)
    if not lacking:
        return []
    gap = " " if citation.query else "\n"
    return [insertion(citation.source, citation.body_start, lacking + gap)]


def _page_without_brackets(cited: Cited) -> Iterator[Finding]:
    citation = cited.citation
    is_bare = not citation.opening and "[" not in citation.flags and "]" not in citation.flags
    if (
        is_bare
        and cited.settings.label_in_text
        and not cited.is_short
        and (citation.closing and re.fullmatch(_PAGE, citation.closing))
    ):
        closing = Span(citation.source, citation.body_end + 2, citation.span.end)
        fix = Fix(
            "Keep the brackets, with the page inside them", tuple(bracket_flags(citation)), KEEP_BRACKETS
        )
        message = (
            "text after .] takes the place of the label's brackets, so the label runs into the word before"
        )
        yield Finding(PAGE_WITHOUT_BRACKETS, closing, message, fixes=(fix,))


def _has_stray_space(cited: Cited) -> bool:
    """A space after `.[` is the way to drop the brackets from a label that is part of the sentence."""
    citation = cited.citation
    if citation.closing is None or not (citation.opening + citation.closing).isspace():
        return False
    keeps_brackets = "[" in citation.flags and "]" in citation.flags
    if keeps_brackets or cited.is_short or not cited.settings.label_in_text:
        return False
    is_in_sentence = bool(citation.opening) and not cited.label.text.isdigit()
    return not is_in_sentence


def _invisible_text(citation: Citation) -> Finding:
    source = citation.source
    ends = (Span(source, at + 2, source.line_end(at)) for at in (citation.start, citation.body_end))
    spaces = [span for span in ends if span.text]
    fix = Fix("Remove the spaces", tuple(Edit(span, "") for span in spaces), REMOVE_SPACES)
    message = "refer prints this space in place of the label's brackets"
    return Finding(INVISIBLE_TEXT, spaces[0], message, (), (fix,))
