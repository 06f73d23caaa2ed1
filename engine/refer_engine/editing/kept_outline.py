"""The outline of a troff file. Editors ask for it after every edit, and most edits only move its parts."""

import re

from refer_engine.document.changes import changed_lines
from refer_engine.editing.outline import Symbol, document_symbols
from refer_engine.editing.troff_outline import in_order, troff_symbols
from refer_engine.language.headings import title_may_go_on
from refer_engine.project.file_kinds import Document, TroffFile
from refer_engine.project.manuscripts import manuscript_of
from refer_engine.project.workspace import Workspace
from refer_engine.text.source import Source, Span

# A control line or a field; a brace; a continuation; and what may end a definition, .cc or .ec.
_NOT_PROSE = re.compile(r"^[.'%]|\\[{}]|\\$|^\\+\.|^\S[ \t]*(?:cc|c2|ec)\b", re.M)


def read_outline(file: TroffFile, workspace: Workspace) -> list[Symbol]:
    symbols = troff_symbols(manuscript_of(file.source, workspace), file.source)
    if isinstance(file, Document) and workspace.scanner.scan(file.source.path).cites:
        symbols += document_symbols(file.book, file.source)
    return in_order(symbols)


class KeptOutline:
    """The last outline, with the text and the rest of the workspace that it was made from."""

    def __init__(self) -> None:
        self._source = Source("", "")
        self._surroundings: object = None
        self._symbols: list[Symbol] = []

    def of(self, file: TroffFile, workspace: Workspace) -> list[Symbol]:
        source = file.source
        others = [each for each in workspace.buffers.values() if each is not source]
        # The workspace makes a new `project` whenever a file or a setting changes, except by typing.
        surroundings = source.path, workspace.project, others
        symbols = self._moved_to(source) if surroundings == self._surroundings else None
        self._symbols = read_outline(file, workspace) if symbols is None else symbols
        self._source, self._surroundings = source, surroundings
        return self._symbols

    def _moved_to(self, source: Source) -> list[Symbol] | None:
        """None unless the edit was to prose that no symbol was read from."""
        if source is self._source:
            return self._symbols
        old, new = changed_lines(self._source, source)
        if not (_is_prose(old) and _is_prose(new)) or _was_read(old, self._symbols):
            return None
        growth = new.end - old.end

        def moved(span: Span) -> Span:
            start = span.start + growth if span.start > old.end else span.start
            return Span(source, start, span.end + growth if span.end >= old.end else span.end)

        return [
            Symbol(kind, name, detail, moved(span), moved(head))
            for kind, name, detail, span, head in self._symbols
        ]


def _is_prose(lines: Span) -> bool:
    text = lines.source.text
    # The last section ends before a final line feed, so what follows that is no line of it.
    is_past_the_end = lines.end == len(text) and text.endswith("\n")
    is_continuation = text.endswith("\\\n", 0, lines.start)
    return not (is_past_the_end or is_continuation or _NOT_PROSE.search(lines.text))


def _was_read(lines: Span, symbols: list[Symbol]) -> bool:
    """Whether they may be a heading's title, or part of a citation, a block or a macro."""
    earlier = [each for each in symbols if each.span.start <= lines.start]
    if any(each.kind != "heading" and lines.start <= each.span.end + 1 for each in earlier):
        return True
    heading = next((each for each in reversed(earlier) if each.kind == "heading"), None)
    return heading is not None and title_may_go_on(Span(lines.source, heading.span.start, lines.start))
