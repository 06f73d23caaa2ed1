"""A book as one text for groff: the work of soelim, refer and preconv, with the place of every line.

groff sees a single file, so its messages need only a line number to be traced back. That holds in
every version, whatever a file's name is and whichever dialect wrote the references.
"""

import os
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.citing.resolver import resolve
from refer_engine.document.macros import definitions
from refer_engine.document.parser import Block, Citation, Inclusion, parse
from refer_engine.output.troff_text import to_bytes
from refer_engine.project.book import Book
from refer_engine.text import limits
from refer_engine.text.decoding import LEGACY, mend
from refer_engine.text.source import InputError, Source, Span
from refer_engine.troff.escapes import to_ascii

# refer copies this comment, and so shows where its own lines end.
_SEPARATOR = '.\\" refer-ls: the text goes on'
_LINE_MARK = re.compile(r"\.lf[ \t]")
_IGNORED = re.compile(r"^\.[ \t]*ig[ \t]*\n(?:.*\n)*?\.\.", re.M)


class LineOrigin(NamedTuple):
    """Where a line starts. One that refer wrote has the place of the citation or block before it."""

    source: Source
    offset: int
    is_reference: bool = False

    @property
    def line(self) -> Span:
        return self.source.line_span(self.offset)


class Assembly(NamedTuple):
    """`name` is what groff calls the text. Each of the `lines` has its place in `places`."""

    name: str
    lines: list[str]
    places: list[LineOrigin]
    keeps_latin1: bool

    def place(self, number: int) -> LineOrigin:
        """Of a line counted from 1. groff gives 0 at the end of its input."""
        return self.places[number - 1] if 0 < number <= len(self.places) else self.places[-1]

    def encoded(self) -> bytes:
        text = "".join(line + "\n" for line in [f".lf 1 {self.name}", *self.lines])
        if self.keeps_latin1:
            return to_bytes(mend(text), LEGACY)
        # As preconv does, since no font has a glyph for a no-break space or a soft hyphen.
        return to_ascii(text.replace("\xa0", "\\~").replace("\xad", "\\%")).encode()


@dataclass
class _Stretch:
    """Lines of text, and the citations and blocks that follow them directly."""

    lines: list[str] = field(default_factory=list)
    places: list[LineOrigin] = field(default_factory=list)
    nodes: list[Citation | Block] = field(default_factory=list)


def assemble(book: Book) -> Assembly:
    """Raises InputError if a file of the book cannot be read."""
    if book.unreadable:
        raise book.unreadable[0]
    joiner = _Joiner(book)
    inputs = [book.parsed.loader.files.read(path) for path in book.build.inputs]
    for source in inputs:
        joiner.add(source)
    name = re.sub(r"[^A-Za-z0-9_.]", "_", os.path.basename(inputs[0].path))
    first = joiner.stretches[0]
    if first.nodes:
        lines, places = _with_references(joiner.stretches, book, name)
    else:
        lines, places = first.lines, first.places
    if not lines:
        lines, places = ["."], [LineOrigin(inputs[0], 0)]
    return Assembly(name, _without_graphs(lines), places, _keeps_latin1(book))


def _without_graphs(lines: list[str]) -> list[str]:
    """grap is not run, and its language would only confuse the programs that are."""
    kept, start = list(lines), None
    for number, line in enumerate(lines):
        if line.split()[:1] == [".G1"]:
            start = number + 1
        elif line.split()[:1] == [".G2"] and start is not None:
            kept[start:number] = ["."] * (number - start)
            start = None
    return kept


def _keeps_latin1(book: Book) -> bool:
    """troff reads Latin-1 itself, and such a document may use its letters as names or delimiters."""
    encodings = {source.encoding for source in book.parsed.sources if not source.text.isascii()}
    return bool(encodings) and encodings <= {LEGACY, "latin-1", "iso8859-1"} and not book.build.has_preconv


class _Joiner:
    """Puts in the files that the book's reader found for each `.so`. troff follows any other itself."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._included: defaultdict[Span, dict[str, None]] = defaultdict(dict)
        for span, path in book.parsed.links:
            self._included[span][path] = None
        self._reading: list[str] = []
        self._count = 0
        self.stretches = [_Stretch()]

    def add(self, source: Source) -> None:
        self._count += 1
        if self._count > limits.INCLUDES:
            raise InputError(source.path, f"includes go past the limit of {limits.INCLUDES:,}")
        files = self._book.parsed.loader.files
        self._reading.append(files.real(source.path))
        unread = _not_read_at_once(source)
        done = 0
        for node in parse(source, self._book.syntax):
            if isinstance(node, Citation | Block):
                self._copy(source, done, node.start)
                self.stretches[-1].nodes.append(node)
                done = node.end
            elif isinstance(node, Inclusion) and self._is_followed(node, unread):
                self._copy(source, done, node.start)
                for path in self._included[node.name]:
                    self.add(files.read(path))
                done = node.end
        self._copy(source, done, len(source.text))
        self._reading.pop()

    def _is_followed(self, inclusion: Inclusion, unread: list[Span]) -> bool:
        paths = list(map(self._book.parsed.loader.files.real, self._included[inclusion.name]))
        if inclusion.is_by_macro or any(span.start <= inclusion.start < span.end for span in unread):
            return False
        return bool(paths) and not any(path in self._reading for path in paths)

    def _copy(self, source: Source, start: int, end: int) -> None:
        lines = source.text[start:end].removesuffix("\n").split("\n") if start < end else []
        for line in lines:
            if not _LINE_MARK.match(line):
                if self.stretches[-1].nodes:
                    self.stretches.append(_Stretch())
                self.stretches[-1].lines.append(line)
                self.stretches[-1].places.append(LineOrigin(source, start))
            start += len(line) + 1


def _not_read_at_once(source: Source) -> list[Span]:
    """A file's own `..` would end a definition or a comment that it was put into."""
    return [*definitions(source), *(Span(source, *found.span()) for found in _IGNORED.finditer(source.text))]


def _with_references(stretches: list[_Stretch], book: Book, name: str) -> tuple[list[str], list[LineOrigin]]:
    given: list[str] = []
    for stretch in stretches:
        given += _SEPARATOR, *stretch.lines, *(node.span.text for node in stretch.nodes)
    written = _refer(Source(name, "\n".join(given) + "\n"), book).removesuffix("\n").split("\n")
    first = stretches[0].nodes[0]
    reference = LineOrigin(first.source, first.start, is_reference=True)
    following = iter(stretches)
    copied = iter(list[LineOrigin]())
    lines, places = [], []
    for line in written:
        if line.startswith(_SEPARATOR) and (next_one := next(following, None)):
            copied = iter(next_one.places)
            for node in next_one.nodes[:1]:
                reference = LineOrigin(node.source, node.start, is_reference=True)
            # A citation with no text before it has its label put on the comment.
            if label := line.removeprefix(_SEPARATOR):
                lines.append(label)
                places.append(reference)
        elif not _LINE_MARK.match(line):
            lines.append(line)
            places.append(next(copied, reference))
    return lines, places


def _refer(text: Source, book: Book) -> str:
    """As the book's own run of refer. Names in commands are still taken from their files' folders."""
    build = book.build
    with_blocks = {step.node.source: None for step in book.parsed.steps if isinstance(step.node, Block)}
    folders = [folder for source in with_blocks for folder in build.environment.paths_for("", source)]
    environment = build.environment._replace(
        folders=tuple(dict.fromkeys([build.folder, *folders])), follows_includes=False
    )
    parsed = ParsedInput(book.parsed.rules, build.settings, book.parsed.loader, environment).read([text])
    written = build.dialect.write(resolve(parsed, build.dialect.labeller()))
    return written.decode("utf-8", "surrogateescape")
