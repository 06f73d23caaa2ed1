"""What is wrong in the documents of a build. refer prints these, and `check` and the editor show them."""

from collections.abc import Iterator

from refer_engine.checks.structure import (
    block_and_list_findings,
    citation_in_macro,
    real_citations,
    shape_findings,
    signal_findings,
)
from refer_engine.citing.parsed_input import Opened, ParsedInput
from refer_engine.citing.resolver import Cited, Resolution
from refer_engine.document.origins import COMMANDS, worded
from refer_engine.rules.builds import NO_DATABASE
from refer_engine.rules.citations import IGNORED_FIELDS
from refer_engine.rules.files import UNCERTAIN_ENCODING
from refer_engine.text.findings import Finding
from refer_engine.text.source import Source, Span


def document_findings(resolution: Resolution) -> list[Finding]:
    """Each finding once, even if its file is read twice."""
    parsed = resolution.parsed
    cited = real_citations(resolution)
    findings = [
        *parsed.findings,
        *_database_findings(parsed, cited),
        *(finding for source in parsed.sources for finding in encoding_findings(source)),
        *block_and_list_findings(parsed, bool(cited)),
        *signal_findings(parsed, cited),
        *citation_in_macro(resolution),
        *(finding for each in cited for finding in _citation_findings(each)),
    ]
    if parsed.settings.style:
        from refer_engine.checks.overridden import overridden_commands, possible_under_style

        findings = [*possible_under_style(findings), *overridden_commands(parsed)]
    return list({(finding.rule, finding.span): finding for finding in reversed(findings)}.values())[::-1]


def encoding_findings(source: Source) -> list[Finding]:
    if source.doubt is None:
        return []
    offset, message = source.doubt
    return [Finding(UNCERTAIN_ENCODING, Span(source, offset, offset + 1), message)]


def _database_findings(parsed: ParsedInput, cited: list[Cited]) -> Iterator[Finding]:
    searching = [each for each in cited if each.scope]
    first = searching[0].citation.keywords if searching else None
    for opened in (*parsed.opened.values(), *parsed.listed):
        name = opened.name
        is_written_here = name.span is not None and name.span.source in parsed.sources
        if opened.error and (first or is_written_here or opened in parsed.listed):
            yield Finding(NO_DATABASE, place_of(opened, parsed, first), cannot_open(opened))
        for indexed in opened.databases:
            yield from encoding_findings(indexed.database.source)
            if indexed.database.format != "refer":
                from refer_engine.search.translated import translation_findings

                yield from translation_findings(indexed.database)
    bare = [each for each in searching if each.scope and not each.scope.databases]
    if bare and not any(opened.error for opened in parsed.opened.values()):
        message = "no database to search: name one with a database command, -p, refer.toml or REFER"
        if any(step.settings.databases for step in parsed.steps) or parsed.settings.databases:
            message = "no database to search yet: the database command comes after this citation"
        yield Finding(NO_DATABASE, bare[0].citation.keywords, message)


def place_of(opened: Opened, parsed: ParsedInput, first_citation: Span | None) -> Span:
    """Where to speak of a database: at its name in a document, else where it is first needed."""
    span = opened.name.span
    if span and span.source in parsed.sources:
        return span
    return first_citation or span or Span(Source(opened.path, ""), 0, 0)


def cannot_open(opened: Opened) -> str:
    assert opened.error
    name, error = opened.name, opened.error
    named = "" if name.origin.kind in COMMANDS else f" (named by {worded(name.placed_origin)})"
    cause = str(error) if error.line or error.path != opened.path else error.cause
    return f"cannot read the database '{name.name}'{named}: {cause}"


def _citation_findings(cited: Cited) -> Iterator[Finding]:
    citation, records = cited.citation, cited.matches.records
    if faults := shape_findings(citation):
        yield from faults
    elif len(records) != 1 and cited.scope and cited.scope.databases and citation.query:
        from refer_engine.checks.searches import ambiguous, missing

        yield ambiguous(cited) if records else missing(cited)
    if cited.drops_fields:
        message = "these fields are ignored, because the reference was cited before without them"
        yield Finding(IGNORED_FIELDS, citation.fields.stripped(), message)
