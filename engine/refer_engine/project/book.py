"""The files that one run of refer reads, and what it makes of them."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cached_property, lru_cache

from refer_engine.citing.parsed_input import ParsedInput
from refer_engine.citing.resolver import Cited, Resolution, resolve
from refer_engine.database.records import Database, Record
from refer_engine.document.labelled import labels_in, macro_labels
from refer_engine.document.parser import Citation, Syntax
from refer_engine.project.discovery import Build
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.text.source import InputError, Source, Span


class Book:
    """One document, though it may be many files. What is costly is worked out when first asked for."""

    def __init__(self, build: Build, parsed: ParsedInput, unreadable: list[InputError]) -> None:
        self.build, self.parsed, self.unreadable = build, parsed, unreadable
        self._resolution: Resolution | None = None

    @property
    def resolution(self) -> Resolution:
        return self.resolve()

    def resolve(self, pause: Callable[[], None] = lambda: None) -> Resolution:
        """If `pause` raises, the work is abandoned, and begun again when it is next needed."""
        if self._resolution is None:
            self._resolution = resolve(self.parsed, self.build.dialect.labeller(), pause)
        return self._resolution

    @cached_property
    def cited(self) -> list[Cited]:
        return self.resolution.cited

    @cached_property
    def databases(self) -> list[IndexedDatabase]:
        """Every database that it searches or lists."""
        opened = (*self.parsed.opened.values(), *self.parsed.listed)
        return list(dict.fromkeys(indexed for each in opened for indexed in each.databases))

    @cached_property
    def has_one_scope(self) -> bool:
        final = self.parsed.scope(self.parsed.settings)
        settings = {
            id(step.settings): step.settings for step in self.parsed.steps if isinstance(step.node, Citation)
        }
        return all(self.parsed.scope(each) is final for each in settings.values())

    @cached_property
    def records_cited(self) -> Counter[Record]:
        """How often each record is cited. Unlike `cited`, it needs no sorting or labelling."""
        return Counter(record for records in self.records_cited_at.values() for record in records)

    @cached_property
    def numbers_cited(self) -> dict[Database, frozenset[int]]:
        """The same records, by database."""
        numbers: defaultdict[Database, list[int]] = defaultdict(list)
        for record in self.records_cited:
            numbers[record.database].append(record.number)
        return {database: frozenset(each) for database, each in numbers.items()}

    @cached_property
    def records_cited_at(self) -> dict[tuple[str, int], list[Record]]:
        """By the path and offset of a citation, its record for each time that its file is read."""
        found: defaultdict[tuple[str, int], list[Record]] = defaultdict(list)
        for node, _, scope in self.parsed.steps:
            if scope and isinstance(node, Citation):
                found[node.source.path, node.start] += scope.search(node.query).records[:1]
        return dict(found)

    @cached_property
    def cited_labels(self) -> list[Span]:
        """Every label that it cites, if neatrefer builds it."""
        syntax = self.build.labels
        if syntax is None:
            return []
        labels = [label for source in self.parsed.sources for label in macro_labels(source, syntax)]
        for node, _, scope in self.parsed.steps:
            if scope and isinstance(node, Citation) and node.closing is not None:
                labels += labels_in(node.source.line_span(node.keywords.start), syntax)
        return labels

    @cached_property
    def records_by_label(self) -> dict[str, Record]:
        found: dict[str, Record] = {}
        for indexed in reversed(self.databases):
            found |= _records_by_label(indexed)
        return found

    @property
    def records_cited_by_label(self) -> list[Record]:
        labels = (label.text for label in self.cited_labels)
        return [self.records_by_label[label] for label in labels if label in self.records_by_label]

    def label_at(self, source: Source, offset: int) -> Span | None:
        return next(
            (each for each in self.cited_labels if each.source is source and each.holds(offset)), None
        )

    @property
    def syntax(self) -> Syntax:
        return self.parsed.rules.syntax._replace(
            blocks=self.build.settings.blocks, compatible=self.parsed.settings.compatible
        )

    @cached_property
    def _cited_in(self) -> dict[Source, list[Cited]]:
        found: defaultdict[Source, list[Cited]] = defaultdict(list)
        for cited in reversed(self.cited):
            found[cited.citation.source].append(cited)
        return {source: sorted(each, key=_start) for source, each in found.items()}

    def cited_at(self, source: Source, offset: int) -> Cited | None:
        """If the file is included twice, the citation as it is first read."""
        found = self._cited_in.get(source, [])
        at = bisect_right(found, offset, key=_start) - 1
        return found[at] if at >= 0 and found[at].citation.span.holds(offset) else None


@lru_cache(maxsize=4)
def _records_by_label(indexed: IndexedDatabase) -> dict[str, Record]:
    """Of records with one label, neatrefer takes the first."""
    found: dict[str, Record] = {}
    for record in indexed.database:
        for label in record.fields.all("L")[-1:]:
            found.setdefault(label, record)
    return found


def _start(cited: Cited) -> int:
    return cited.citation.start
