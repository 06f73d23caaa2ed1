"""The first pass over a build's documents: follow commands and includes, and open the databases.

It searches nothing, so it is quick enough to repeat at every keystroke.
"""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

from refer_engine.citing.environment import BuildEnvironment, GeneratedFile, writes_file
from refer_engine.database.records import Layout
from refer_engine.document.commands import Command, Word, parse_commands
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.parser import Block, Citation, Inclusion, LineMark, Syntax, parse
from refer_engine.document.settings import DatabaseName, Settings
from refer_engine.rules.builds import INCLUDE_CYCLE, MISSING_INCLUDE
from refer_engine.search.indexed_database import IndexedDatabase
from refer_engine.search.loader import DEFAULT_DATABASE, DatabaseLoader
from refer_engine.search.matching import KeyRule
from refer_engine.search.scope import SearchScope
from refer_engine.text import limits
from refer_engine.text.findings import Finding
from refer_engine.text.source import InputError, Source, Span


class ParsingRules(NamedTuple):
    """The part of a dialect that the first pass needs.

    `drops_accumulation` is GNU's habit of turning `accumulate` off when a list is due before any
    reference has been stored. `always_default` makes REFER count even under -n.
    """

    syntax: Syntax
    layout: Layout
    key_rule: Callable[[Settings], KeyRule]
    drops_accumulation: bool = False
    always_default: bool = False


class Start(NamedTuple):
    """A file on the command line begins."""

    source: Source


class Bibliography(NamedTuple):
    """Whole databases are written out: by a command, or by -B if there is none."""

    command: Command | None
    databases: tuple[IndexedDatabase, ...]


class Step(NamedTuple):
    """A node with the settings in force as it is reached, and for a citation the databases."""

    node: Start | Citation | Block | LineMark | Bibliography
    settings: Settings
    scope: SearchScope | None = None


class Opened(NamedTuple):
    """What came of a database's name. With `stands_for`, the databases are a generated one's sources."""

    name: DatabaseName
    path: str
    databases: tuple[IndexedDatabase, ...]
    error: InputError | None = None
    stands_for: GeneratedFile | None = None


class ParsedInput:
    """`steps` are in the order of the build. `links` lead from a file name to its path.

    `inclusions` are the `.so` lines of the build's own files that bring in a citation or block,
    and any `.INCLUDE` line that does.
    """

    def __init__(
        self, rules: ParsingRules, settings: Settings, loader: DatabaseLoader, environment: BuildEnvironment
    ) -> None:
        self.rules, self.settings, self.loader, self.environment = rules, settings, loader, environment
        self.steps: list[Step] = []
        self.findings: list[Finding] = []
        self.sources: dict[Source, None] = {}
        self.opened: dict[DatabaseName, Opened] = {}
        self.listed: list[Opened] = []
        self.links: list[tuple[Span, str]] = []
        self.inclusions: list[Inclusion] = []
        self.accumulation_lost: Citation | Block | None = None
        self._scope: tuple[Settings, SearchScope] | None = None
        self._default: tuple[DatabaseName, ...] | None = None
        self._has_stored = False
        self._including: list[Source] = []
        self._includes = 0

    def read(self, documents: Iterable[Source]) -> "ParsedInput":
        for source in documents:
            self.steps.append(Step(Start(source), self.settings))
            self._within(source, self._read_document)
        self._open_all(self.settings.databases)
        return self

    def read_databases(self, names: Iterable[DatabaseName]) -> "ParsedInput":
        self._list(None, names)
        return self

    def locate(self, name: str, named_in: Source | None) -> str:
        """The path of a named file: the first that exists, or else the first tried."""
        paths = self.environment.paths_for(name, named_in)
        return next((path for path in paths if self.loader.exists(path)), paths[0])

    def scope(self, settings: Settings) -> SearchScope:
        """The databases that a citation under these settings would search."""
        if self._scope is None or self._scope[0] is not settings:
            default = self._default_under(settings) if self._default is None else self._default
            groups = self._open_all((*settings.databases, *default, *self.environment.fallback))
            self._scope = settings, self.loader.grouped_scope(groups, self.rules.key_rule(settings))
        return self._scope[1]

    def _default_under(self, settings: Settings) -> tuple[DatabaseName, ...]:
        if named := self.environment.default_database:
            return (named,) if settings.default_database or self.rules.always_default else ()
        if settings.default_database and self.loader.exists(DEFAULT_DATABASE):
            return (DatabaseName(DEFAULT_DATABASE, Origin(OriginKind.SYSTEM_DEFAULT)),)
        return ()

    def _open_all(self, names: Iterable[DatabaseName]) -> list[tuple[IndexedDatabase, ...]]:
        groups = []
        for name in names:
            if name not in self.opened:
                self.opened[name] = self._open(name)
            groups.append(self.opened[name].databases)
        return groups

    def _open(self, name: DatabaseName) -> Opened:
        path = self.locate(name.name, name.span and name.span.source)
        if stand_in := self._open_sources(name, path):
            return stand_in
        try:
            databases = self.loader.open(path, self.rules.layout, streams=name.is_argument)
        except InputError as error:
            return Opened(name, path, (), error.copy())
        if name.span:
            self.links.append((name.span, path))
        return Opened(name, path, tuple(databases))

    def _open_sources(self, name: DatabaseName, path: str) -> Opened | None:
        """The sources of a generated database are never out of date, and are what the writer edits."""
        is_there = self.loader.exists(path)
        tried = [path] if is_there else self.environment.paths_for(name.name, name.span and name.span.source)
        suffixes = ("",) if is_there else ("", ".i", ".ia")
        made = self.environment.first_generated(each + suffix for each in tried for suffix in suffixes)
        if made is None or (is_there and (not made.is_plain or os.path.normpath(path) in made.sources)):
            return None
        databases: list[IndexedDatabase] = []
        for source in made.sources:
            with suppress(InputError):
                opened = self.loader.open(source, self.rules.layout)
                databases += (each for each in opened if next(iter(each.database), None))
        if not databases:
            return None if is_there else Opened(name, path, (), stands_for=made._replace(is_plain=False))
        if name.span:
            self.links.append((name.span, databases[0].database.source.path))
        return Opened(name, databases[0].database.source.path, tuple(databases), stands_for=made)

    def _within(self, source: Source, read: Callable[[Source], None]) -> None:
        self.sources[source] = None
        self._including.append(source)
        read(source)
        self._including.pop()

    def _read_document(self, source: Source) -> None:
        resume: int | None = 0
        while resume is not None:
            compatible = self.settings.compatible
            syntax = self.rules.syntax._replace(blocks=self.settings.blocks, compatible=compatible)
            nodes, resume = parse(source, syntax, resume), None
            for node in nodes:
                if isinstance(node, Citation):
                    self._read_citation(node)
                elif isinstance(node, Inclusion):
                    self._read_inclusion(node)
                else:
                    self.steps.append(Step(node, self.settings))
                    if isinstance(node, Block):
                        self._list_is_due(node)
                        self._read_commands(node.body)
                if self.settings.compatible != compatible:
                    resume = node.end
                    break

    def _read_citation(self, citation: Citation) -> None:
        settings = self.settings
        if citation.is_list:
            self.steps.append(Step(citation, settings))
            self._list_is_due(citation)
            return
        searches = citation.keywords_start < citation.fields_start
        if searches and self._default is None:
            self._default, self._scope = self._default_under(settings), None
        self._has_stored = self._has_stored or settings.accumulate
        self.steps.append(Step(citation, settings, self.scope(settings) if searches else None))

    def _list_is_due(self, node: Citation | Block | None) -> None:
        if self.rules.drops_accumulation and self.settings.accumulate and not self._has_stored:
            self.settings = self.settings._replace(accumulate=False)
            self.accumulation_lost = node

    def _read_inclusion(self, inclusion: Inclusion) -> None:
        name = inclusion.name.text.replace("\\ ", " ")
        # A name with an escape is troff's to work out.
        if self.environment.follows_includes and name and "\\" not in name:
            first = len(self.steps)
            for path in self._included_paths(name, inclusion.source):
                self._include(Word(name, inclusion.name), path, self._read_document)
            added = self.steps[first:] if len(self._including) == 1 or inclusion.is_by_macro else ()
            if any(isinstance(step.node, Citation | Block) for step in added):
                self.inclusions.append(inclusion)

    def _included_paths(self, name: str, named_in: Source) -> list[str]:
        """A file that is yet to be generated is not missing. If it is a plain copy, its sources are read."""
        environment, exists = self.environment, self.loader.files.exists
        usual = environment.paths_for(name, named_in)
        tried = [*(os.path.join(folder, name) for folder in environment.first_include_folders), *usual]
        if not any(map(exists, tried)):
            tried += (os.path.join(folder, name) for folder in environment.last_include_folders())
        if found := next(filter(exists, tried), None):
            return [found]
        if made := environment.first_generated(tried):
            return list(filter(exists, made.sources)) if made.is_plain else []
        if environment.generated and any(writes_file(source, name) for source in self.sources):
            return []
        return usual[:1]

    def _include(self, name: Word, path: str, read: Callable[[Source], None]) -> None:
        self._includes += 1
        if len(self._including) > limits.INCLUDE_DEPTH or self._includes > limits.INCLUDES:
            message = (
                f"includes go past the limit of {limits.INCLUDE_DEPTH} deep or {limits.INCLUDES:,} in all"
            )
            self.findings.append(Finding(INCLUDE_CYCLE, name.span, message))
            return
        try:
            source = self.loader.files.read(path)
        except InputError as error:
            self.findings.append(
                Finding(MISSING_INCLUDE, name.span, f"cannot include '{name.text}': {error.cause}")
            )
            return
        self.links.append((name.span, path))
        real = self.loader.files.real
        if any(real(each.path) == real(path) for each in self._including):
            message = f"'{name.text}' is already being read, so it would include itself for ever"
            self.findings.append(Finding(INCLUDE_CYCLE, name.span, message))
        else:
            self._within(source, read)

    def _read_commands(self, body: Span) -> None:
        from refer_engine.document.interpreter import interpret

        for command in parse_commands(body):
            settings, findings = interpret(command, self.settings)
            self.findings += findings
            if settings is None:
                continue
            if settings.accumulate and command.name.text in ("accumulate", "sort", "discard"):
                self.accumulation_lost = None
            self.settings = settings
            if command.name.text == "include":
                name = command.arguments[0]
                for path in self._included_paths(name.text, name.span.source):
                    self._include(name, path, lambda file: self._read_commands(Span(file, 0, len(file.text))))
            elif command.name.text == "bibliography":
                self._list(
                    command,
                    (
                        DatabaseName(w.text, Origin(OriginKind.BIBLIOGRAPHY_COMMAND), w.span)
                        for w in command.arguments
                    ),
                )

    def _list(self, command: Command | None, names: Iterable[DatabaseName]) -> None:
        opened = [self._open(name) for name in names]
        self.listed += opened
        databases = tuple(indexed for each in opened for indexed in each.databases)
        self.steps.append(Step(Bibliography(command, databases), self.settings._replace(label_in_text=False)))
        if self.settings.accumulate and any(next(iter(indexed.database), None) for indexed in databases):
            self._has_stored = True
        self._list_is_due(None)
