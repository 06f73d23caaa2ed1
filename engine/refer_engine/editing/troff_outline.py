"""A document's outline: its headings, with its citations and macros under them. And what folds."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from refer_engine.editing.outline import Symbol
from refer_engine.editing.suggestion import MOST_SUGGESTIONS
from refer_engine.language.calls import CLOSE_BRACE, OPEN_BRACE
from refer_engine.language.definitions import definitions_in
from refer_engine.language.headings import Heading, headings
from refer_engine.language.manuscript import Manuscript
from refer_engine.language.pairs import match_pairs
from refer_engine.language.script import RegionKind, Script, script_of
from refer_engine.language.vocabulary import NameKind
from refer_engine.project.manuscripts import manuscript_of
from refer_engine.project.workspace import Workspace
from refer_engine.text.files import Stamp, read_source
from refer_engine.text.source import InputError, Source, Span

_NAMING_LINES = re.compile(
    r"^\.[ \t]*(?:[NS]H|S[Shs]|HU?|[su]h|\+c|APP|\w*HEAD\w*|\w*TITLE|de1?|MAC)\b.*(?:\n.*)?", re.M
)
_MOST_BOOKS = 100


class Branch(NamedTuple):
    symbol: Symbol
    children: list["Branch"]


def troff_symbols(manuscript: Manuscript, source: Source) -> list[Symbol]:
    """The headings and macro definitions of one file. A heading's span is its whole section."""
    own = [heading for heading in headings(manuscript) if heading.line.source is source]
    return [*_sections(own), *_macros(script_of(source))]


def _sections(found: list[Heading]) -> Iterator[Symbol]:
    ends: dict[int, int] = {}
    opened: list[Heading] = []
    for heading in found:
        while opened and opened[-1].level >= heading.level:
            ends[opened.pop().line.start] = heading.line.start - 1
        opened.append(heading)
    for heading in found:
        line = heading.line
        text = line.source.text
        end = ends.get(line.start, len(text) - 1 if text.endswith("\n") else len(text))
        yield Symbol("heading", heading.name, "", Span(line.source, line.start, max(end, line.end)), line)


def _macros(script: Script) -> Iterator[Symbol]:
    for definition in definitions_in(script, NameKind.MACRO):
        if definition.body:
            yield Symbol("macro", f".{definition.name}", "", definition.span, definition.place)


def nested(symbols: list[Symbol]) -> list[Branch]:
    """Each under the innermost heading whose section holds it."""
    top: list[Branch] = []
    opened: list[Branch] = []
    for symbol in in_order(symbols):
        while opened and opened[-1].symbol.span.end < symbol.span.end:
            opened.pop()
        branch = Branch(symbol, [])
        (opened[-1].children if opened else top).append(branch)
        if symbol.kind == "heading":
            opened.append(branch)
    return top


def in_order(symbols: list[Symbol]) -> list[Symbol]:
    return sorted(symbols, key=lambda symbol: symbol.span.start)


def folds(manuscript: Manuscript, source: Source) -> Iterator[Span]:
    """Besides the symbols: displays and other pairs, ignored lines and conditional blocks."""
    script = script_of(source)
    for matched in match_pairs(script, manuscript):
        if matched.opener and matched.closer:
            yield script.lines_span(matched.opener.start, matched.closer.start)
    for region in script.regions:
        if region.kind is RegionKind.IGNORED and not region.missing:
            yield script.lines_span(region.opener.start, region.end)
    opened = []
    for brace in script.calls((OPEN_BRACE, CLOSE_BRACE)):
        if brace.name == OPEN_BRACE:
            opened.append(brace.start)
        elif opened:
            yield script.lines_span(opened.pop(), brace.start)


def project_troff_symbols(workspace: Workspace, query: str) -> list[Symbol]:
    """The headings and macros that have all the words, those of the open books first."""
    wanted = query.casefold().split()
    found: list[Symbol] = []
    seen: set[Source] = set()
    for count, path in enumerate(_paths_to_search(workspace, wanted)):
        if len(found) >= MOST_SUGGESTIONS or count >= _MOST_BOOKS:
            break
        with suppress(InputError):
            source = workspace.files.read(path)
            if source not in seen:
                symbols = _book_symbols(manuscript_of(source, workspace), seen)
                found += (each for each in symbols if all(word in each.name.casefold() for word in wanted))
    return found[: 4 * MOST_SUGGESTIONS]


def _book_symbols(manuscript: Manuscript, seen: set[Source]) -> list[Symbol]:
    by_source: dict[Source, list[Heading]] = {script.source: [] for script in manuscript.scripts}
    for heading in headings(manuscript):
        by_source[heading.line.source].append(heading)
    symbols: list[Symbol] = []
    for source, own in by_source.items():
        if source not in seen:
            seen.add(source)
            symbols += (*_sections(own), *_macros(script_of(source)))
    return symbols


def _paths_to_search(workspace: Workspace, wanted: list[str]) -> Iterator[str]:
    opened = [path for path in workspace.buffers if path not in workspace.copies]
    yield from (path for path in opened if workspace.scanner.scan(path).is_troff)
    # A heading's number is in no file.
    words = [word for word in wanted if not re.fullmatch(r"[\d.]+", word)]
    for folder in workspace.roots or dict.fromkeys(map(os.path.dirname, opened)):
        for path in workspace.project.all_files(folder):
            if workspace.scanner.scan(path).is_troff:
                lines = _naming_lines(path, workspace.files.watch(path))
                if lines and all(word in lines for word in words):
                    yield path


@lru_cache(maxsize=20_000)
def _naming_lines(path: str, _: Stamp) -> str:
    """The workspace keeps and watches each file that it reads, so files are first sifted without it."""
    try:
        return "\n".join(_NAMING_LINES.findall(read_source(path).text)).casefold()
    except InputError:
        return ""
