"""What is wrong with the shape and the placing of citations and blocks."""

import re
from collections.abc import Iterator

from refer_engine.citing.parsed_input import ParsedInput, Start
from refer_engine.citing.resolver import Cited, Resolution
from refer_engine.document.parser import Block, Citation, LineMark
from refer_engine.rules.citations import (
    CLOSE_CITATION,
    EMPTY_CITATION,
    IGNORED_TEXT,
    INVISIBLE_TEXT,
    LIST_WITHOUT_ACCUMULATE,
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


def real_citations(resolution: Resolution) -> list[Cited]:
    """Leave out files whose every `.[` is a macro call, such as `.[ARG]` in a manual page."""
    cited = resolution.cited
    sources = {each.citation.source for each in cited if not _is_macro_call(each.citation)}
    return [each for each in cited if each.citation.source in sources]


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
    hint = "; keywords go on the line after .[" * any(map(str.isalnum, citation.opening))
    message = f"this citation has no keywords or fields{hint}"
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


def signal_findings(parsed: ParsedInput, citations: list[Citation]) -> Iterator[Finding]:
    """About the text around labels."""
    ends = {(citation.source, citation.end) for citation in citations}
    for citation in citations:
        source, opening = citation.source, citation.opening
        if citation.closing is not None and (opening + citation.closing).isspace():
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
    return insertion(source, offset, "\n" * (source.text[offset - 1] != "\n") + line + "\n")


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
    return Finding(UNTERMINATED_CITATION, line, message, (), (fix,) * bool(is_mended))


def _invisible_text(citation: Citation) -> Finding:
    source = citation.source
    ends = (Span(source, at + 2, source.line_end(at)) for at in (citation.start, citation.body_end))
    spaces = [span for span in ends if span.text]
    fix = Fix("Remove the spaces", tuple(Edit(span, "") for span in spaces), REMOVE_SPACES)
    message = "refer prints this space in place of the label's brackets"
    return Finding(INVISIBLE_TEXT, spaces[0], message, (), (fix,))
