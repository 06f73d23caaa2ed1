"""Displays, tables, definitions, braces and the like that lack one half."""

import re
from collections.abc import Iterator

from refer_engine.language.calls import (
    CLOSE_BRACE,
    CONDITIONALS,
    DEFERRED_BRACES,
    OPEN_BRACE,
    Call,
    calls_in_line,
    words,
)
from refer_engine.language.manuscript import Manuscript
from refer_engine.language.numbering import NUMBERERS
from refer_engine.language.pairs import Matched, match_pairs
from refer_engine.language.script import Region, RegionKind, Script
from refer_engine.rules.structure import ADD_CLOSER, REMOVE_CLOSER, UNCLOSED_PAIR, UNOPENED_PAIR
from refer_engine.text.findings import Edit, Finding, Fix, Note, insertion
from refer_engine.text.source import Source, Span

_PARAGRAPHS = ("PP", "LP", "IP", "QP", "XP", "P", "TP", "pp", "lp", "ip", "np", "Pp")
_HEADINGS = tuple(name for numberer in NUMBERERS.values() for name in numberer.MACROS)
# These hold paragraphs of their own.
_LONG = ("abstract", "keep", "list", "box")
_BLANK_LINE = re.compile(r"\n(?=\.?[ \t]*\n)")


def pairing_findings(manuscript: Manuscript) -> Iterator[Finding]:
    halves = [
        (script, matched)
        for script in manuscript.scripts
        for matched in match_pairs(script, manuscript)
        if matched.pair.is_strict and not (matched.opener and matched.closer)
    ]
    # One file may end what another began.
    left_open = {(each.pair, script) for script, each in halves if each.limit == len(script.source.text)}
    unopened = {(each.pair, script) for script, each in halves if each.closer}
    for script, matched in halves:
        if _is_redefined(matched, manuscript):
            continue
        others = {(matched.pair, other) for other in manuscript.scripts if other is not script}
        if others and manuscript.callers_of(matched.pair.names):
            # It may be included between two macros of the book's own, and end and begin again what they do.
            others.add((matched.pair, script))
        if matched.opener and others.isdisjoint(unopened):
            yield _unclosed(script, matched, matched.opener)
        elif matched.closer and others.isdisjoint(left_open):
            yield _unopened(script, matched, matched.closer)
    for script in manuscript.scripts:
        yield from (_unended(script, region) for region in script.regions if region.missing)
        if not any(region.missing for region in script.regions):
            yield from _brace_findings(script)


def _is_redefined(matched: Matched, manuscript: Manuscript) -> bool:
    """The book's own macro of that name may mean anything, but a preprocessor goes by the name alone."""
    own = matched.pair.names & manuscript.macros.keys()
    if matched.pair.is_preprocessed:
        return bool(own) and not own >= {*matched.pair.openers, matched.pair.closer}
    return bool(own)


def _unclosed(script: Script, matched: Matched, opener: Call) -> Finding:
    pair, source = matched.pair, script.source
    stops = _HEADINGS if pair.what in _LONG else (*_HEADINGS, *_PARAGRAPHS)
    if pair.what == "abstract":
        stops = (*stops, "MT")
    place = _first_line_of(script, stops, opener.start, matched.limit)
    message = f"this {pair.what} has no .{pair.closer}"
    related = []
    if matched.limit < len(source.text):
        message += " before the next one begins"
        related.append(Note(source.line_span(matched.limit), f"the next {pair.what}"))
    fixes = _closing_fixes(source, f".{pair.closer}", opener.start, place)
    return Finding(UNCLOSED_PAIR, _with_dot(script, opener), message, tuple(related), fixes)


def _unopened(script: Script, matched: Matched, closer: Call) -> Finding:
    pair, source = matched.pair, script.source
    line = source.line_span(closer.start)
    whole = line._replace(end=min(line.end + 1, len(source.text)))
    fix = Fix(f"Remove this .{pair.closer}", (Edit(whole, ""),), REMOVE_CLOSER)
    message = f"there is no {pair.what} for this .{pair.closer} to end: one begins with .{pair.openers[0]}"
    return Finding(UNOPENED_PAIR, _with_dot(script, closer), message, fixes=(fix,))


def _unended(script: Script, region: Region) -> Finding:
    source, opener, closer = script.source, region.opener, f".{region.missing}"
    if region.kind is RegionKind.DEFINITION:
        name = words(source, opener)[0]
        message = f"the definition of {name} has no {closer} to end it, and takes in the lines after it"
    else:
        message = f"this .ig has no {closer} to end it, so the rest of the file is ignored"
    place = _first_line_of(script, (*_HEADINGS, "de", "MAC", "TL"), opener.start, len(source.text))
    fixes = _closing_fixes(source, closer, opener.start, place)
    return Finding(UNCLOSED_PAIR, _with_dot(script, opener), message, fixes=fixes)


def _brace_findings(script: Script) -> Iterator[Finding]:
    """Each definition is counted apart from the text around it."""
    stacks: dict[Region | None, list[Call]] = {}
    for brace in script.calls((OPEN_BRACE, CLOSE_BRACE, *DEFERRED_BRACES)):
        region = script.region_at(brace.start)
        is_read = region.kind is RegionKind.DEFINITION if region else brace.name not in DEFERRED_BRACES
        if not is_read:
            continue
        opened = stacks.setdefault(region, [])
        if brace.name.endswith("{"):
            opened.append(brace)
        elif opened:
            opened.pop()
        elif _is_alone(script.source, brace) and not region:
            line = script.source.line_span(brace.start)
            whole = line._replace(end=min(line.end + 1, len(script.source.text)))
            fix = Fix("Remove this \\}", (Edit(whole, ""),), REMOVE_CLOSER)
            message = "there is no \\{ for this \\} to end"
            yield Finding(UNOPENED_PAIR, script.name_span(brace), message, fixes=(fix,))
    for region, opened in stacks.items():
        for brace in opened:
            if any(call.name in CONDITIONALS for call in calls_in_line(script.source, brace.start)):
                yield _unclosed_brace(script, brace, region)


def _is_alone(source: Source, brace: Call) -> bool:
    return re.fullmatch(r"[.']?[ \t]*\\\}[ \t]*", source.line_span(brace.start).text) is not None


def _unclosed_brace(script: Script, brace: Call, region: Region | None) -> Finding:
    source = script.source
    limit = source.line_start(region.end) if region else len(source.text)
    place = _first_line_of(script, (*_HEADINGS, *_PARAGRAPHS, "el"), brace.start, limit)
    message = "this \\{ has no \\}, so the condition governs all that follows"
    fixes = _closing_fixes(source, ".\\}", brace.start, place)
    return Finding(UNCLOSED_PAIR, script.name_span(brace), message, fixes=fixes)


def _first_line_of(script: Script, names: tuple[str, ...], after: int, limit: int) -> int:
    """The start of the first line that calls one of the names, or else of the line at the limit.

    The line right after the opener is passed over, since nothing is meant to be empty.
    """
    source = script.source
    second = source.line_end(source.line_end(after) + 1)
    starts = (call.start for call in script.calls(names) if second < call.start < limit)
    found = next(starts, limit)
    return source.line_start(found) if found < len(source.text) else found


def _closing_fixes(source: Source, closer: str, opener: int, place: int) -> tuple[Fix, ...]:
    """Where it belongs is a guess, so a blank line before that place is offered as well."""
    blank = _BLANK_LINE.search(source.text, source.line_end(opener) + 1, place)
    places = [place, blank.end()] if blank else [place]
    return tuple(_closing_fix(source, closer, each) for each in places)


def _closing_fix(source: Source, closer: str, place: int) -> Fix:
    if place < len(source.text):
        title = f"Add {closer} before line {source.line(place) + 1}"
    else:
        title = f"Add {closer} at the end of the file"
    line_end = "" if source.text.endswith("\n", 0, place) else "\n"
    return Fix(title, (insertion(source, place, f"{line_end}{closer}\n"),), ADD_CLOSER)


def _with_dot(script: Script, call: Call) -> Span:
    start = call.start - 1 if script.source.text[call.start - 1] in ".'" else call.start
    return Span(script.source, start, call.end)
