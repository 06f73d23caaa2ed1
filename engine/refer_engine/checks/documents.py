"""What is wrong in the documents of a build. refer prints these, and `check` and the editor show them."""

import re
from collections.abc import Iterator

from refer_engine.citing.reading import Opened, Reading, Start
from refer_engine.citing.resolver import Cited, Resolution
from refer_engine.document.parser import Block, Citation, LineMark
from refer_engine.text.findings import Edit, Finding, Fix, insertion
from refer_engine.text.source import Source, Span


def document_findings(resolution: Resolution) -> list[Finding]:
    """Each finding once, even if its file is read twice."""
    reading = resolution.reading
    cited = _real_citations(resolution)
    findings = [
        *reading.findings,
        *_database_findings(reading, cited),
        *_structure_findings(resolution, {each.citation for each in cited}),
        *(finding for each in cited for finding in _citation_findings(each, reading)),
    ]
    return list({finding[:2]: finding for finding in reversed(findings)}.values())[::-1]


def _real_citations(resolution: Resolution) -> list[Cited]:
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


def encoding_findings(source: Source) -> list[Finding]:
    if source.doubt is None:
        return []
    offset, message = source.doubt
    return [Finding("uncertain-encoding", Span(source, offset, offset + 1), message)]


def _database_findings(reading: Reading, cited: list[Cited]) -> Iterator[Finding]:
    searching = [each for each in cited if each.catalog]
    first = searching[0].citation.keywords if searching else None
    for opened in (*reading.opened.values(), *reading.listed):
        name = opened.name
        is_written_here = name.span is not None and name.span.source in reading.sources
        if opened.error and (first or is_written_here or opened in reading.listed):
            yield Finding("no-database", place_of(opened, reading, first), _cannot_open(opened))
        for shelf in opened.shelves:
            yield from encoding_findings(shelf.database.source)
            if shelf.database.format != "refer":
                from refer_engine.search.translated import translation_findings

                yield from translation_findings(shelf.database)
    bare = [each for each in searching if each.catalog and not each.catalog.shelves]
    if bare and not any(opened.error for opened in reading.opened.values()):
        message = "no database to search: name one with a database command, -p, refer.toml or REFER"
        if any(step.settings.databases for step in reading.steps) or reading.settings.databases:
            message = "no database to search yet: the database command comes after this citation"
        yield Finding("no-database", bare[0].citation.keywords, message)


def place_of(opened: Opened, reading: Reading, first_citation: Span | None) -> Span:
    """Where to speak of a database: at its name in a document, else where it is first needed."""
    span = opened.name.span
    if span and span.source in reading.sources:
        return span
    return first_citation or span or Span(Source(opened.path, ""), 0, 0)


def _cannot_open(opened: Opened) -> str:
    assert opened.error
    name, span, error = opened.name, opened.name.span, opened.error
    is_command = name.origin.endswith(" command")
    named = "" if is_command else f" (named by {name.origin}{f':{span.line}' if span else ''})"
    where = f"{error.path}:{error.line}: " if error.line else f"{error.path}: " * (error.path != opened.path)
    return f"cannot read the database '{name.name}'{named}: {where}{error.cause}"


def _structure_findings(resolution: Resolution, real: set[Citation]) -> Iterator[Finding]:
    reading = resolution.reading
    for source in reading.sources:
        yield from encoding_findings(source)
    # Where a citation would have no line to attach to, and where it would continue a group.
    bare: tuple[Source, int] | None = None
    joined: tuple[Source, int] | None = None
    lost = reading.accumulation_lost
    for node, settings, _ in reading.steps:
        if isinstance(node, Start):
            bare = node.source, 0
        elif isinstance(node, LineMark) and (node.source, node.start) == bare:
            bare = node.source, node.end
        elif isinstance(node, Block):
            bare = node.source, node.end
            if not node.is_closed:
                fix = Fix("Close the block with .R2", (_new_line(node.source, node.end, ".R2"),))
                yield Finding(
                    "unterminated-commands",
                    node.source.line_span(node.start),
                    "this .R1 has no .R2",
                    (),
                    (fix,),
                )
        elif isinstance(node, Citation) and node.is_list:
            bare = node.source, node.end
            if node.closing is None:
                yield _unterminated(node)
            if not settings.accumulate:
                message = (
                    "$LIST$ writes nothing, because references are not being accumulated: use accumulate "
                    "or -e"
                )
                yield Finding(
                    "list-without-accumulate",
                    Span(node.source, node.body_start, node.body_end).stripped(),
                    message,
                )
                lost = None
        elif isinstance(node, Citation) and node in real:
            place = node.source, node.start
            if place == bare and settings.label_in_text:
                message = (
                    "no line of text comes before this citation, so its label stands on a line of its own"
                )
                yield Finding("unattached-label", node.source.line_span(node.start), message)
            if place == joined and node.opening and not reading.rules.syntax.extensions:
                message = (
                    "this text is not printed: only the first of adjacent citations can have opening text"
                )
                yield Finding("ignored-text", Span(node.source, node.start + 2, node.body_start - 1), message)
            joined = node.source, node.end
    if lost and real and not reading.settings.accumulate:
        message = "GNU refer stops accumulating here, because no reference has been cited yet"
        fixes = (
            (Fix("Accumulate again", (insertion(lost.source, lost.body.start, "accumulate\n"),), True),)
            if isinstance(lost, Block)
            else ()
        )
        yield Finding("accumulation-lost", lost.source.line_span(lost.start), message, (), fixes)


def _new_line(source: Source, offset: int, line: str) -> Edit:
    """Insert a line at the start of another, or at the end of a file that may lack its last line feed."""
    return insertion(source, offset, "\n" * (source.text[offset - 1] != "\n") + line + "\n")


def _unterminated(citation: Citation) -> Finding:
    source = citation.source
    line = source.line_span(citation.start)
    if one_line := re.fullmatch(r"\s*(\S.*?)\s*\.\](.*)", citation.opening):
        fix = Fix(
            "Put the citation on three lines", (Edit(line, f".[\n{one_line[1]}\n.]{one_line[2]}"),), True
        )
        message = "a citation takes three lines: .[, the keywords, and .]"
    else:
        fix = Fix("Close the citation with .]", (_new_line(source, citation.end, ".]"),))
        message = "this .[ has no .], so refer takes the text after it as keywords"
    is_mended = one_line or citation.query or citation.fields.text or citation.is_list
    return Finding("unterminated-citation", line, message, (), (fix,) * bool(is_mended))


def _invisible_text(citation: Citation) -> Finding:
    source = citation.source
    ends = (Span(source, at + 2, source.line_end(at)) for at in (citation.start, citation.body_end))
    spaces = [span for span in ends if span.text]
    fix = Fix("Remove the spaces", tuple(Edit(span, "") for span in spaces), bool(citation.closing))
    message = "refer prints this space in place of the label's brackets"
    return Finding("invisible-text", spaces[0], message, (), (fix,))


def _citation_findings(cited: Cited, reading: Reading) -> Iterator[Finding]:
    citation, matches = cited.citation, cited.matches
    source = citation.source
    if citation.closing is None or "\n.[" in source.text[citation.body_start - 1 : citation.body_end]:
        yield _unterminated(citation)
    elif not citation.query and citation.fields_start == citation.body_end:
        removal = Fix("Remove the empty citation", (Edit(Span(source, citation.start, citation.end), ""),))
        hint = "; keywords go on the line after .[" * any(map(str.isalnum, citation.opening))
        yield Finding(
            "empty-citation", citation.span, "this citation has no keywords or fields" + hint, (), (removal,)
        )
    elif cited.catalog and cited.catalog.shelves and citation.query and len(matches.records) != 1:
        from refer_engine.checks.searches import ambiguous, missing

        yield ambiguous(cited) if matches.records else missing(cited)
    if citation.closing is not None and (citation.opening + citation.closing).isspace():
        yield _invisible_text(citation)
    if cited.drops_fields:
        message = (
            "these fields are ignored, because the reference was cited before; give them at its first "
            "citation"
        )
        yield Finding("ignored-fields", citation.fields.stripped(), message)
