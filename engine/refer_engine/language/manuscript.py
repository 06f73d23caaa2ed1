"""The troff files of one book, read as one text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from refer_engine.language.calls import Call, content_end
from refer_engine.language.definitions import Definition, definitions_in
from refer_engine.language.packages import has_manual_title, likeliest_package, package_of_file
from refer_engine.language.script import Script, script_of
from refer_engine.language.vocabulary import NameKind, terms
from refer_engine.text import limits
from refer_engine.text.source import Source, Span

INCLUDERS = ("so", "soquiet", "mso", "msoquiet", "INCLUDE")

# Given a name and the file that it is written in.
FileFinder = Callable[[str, Source], Source | None]


class Manuscript:
    """`inputs` are the files that the build names, and `named_package` is the package, if it names one.

    `scripts` has each file once. `has_unseen_files` says that one which is included could not be found.
    """

    def __init__(self, inputs: Sequence[Source], find: FileFinder, named_package: str | None = None) -> None:
        self._named_package, self._find = named_package, find
        self._inputs = list(map(script_of, inputs))
        self._included: dict[Script, dict[Call, Script]] = {}
        self._loaded_packages: list[str] = []
        self.has_unseen_files = False
        for script in self._inputs:
            self._follow(script, depth=0)
        self.scripts = list(self._included)

    def _follow(self, script: Script, depth: int) -> None:
        if script in self._included:
            return
        included = self._included[script] = {}
        for call in script.calls(INCLUDERS):
            name = included_name(script.source, call).text
            if not name or script.is_ignored(call.start):
                continue
            if package := package_of_file(name):
                self._loaded_packages.append(package)
            elif depth < limits.INCLUDE_DEPTH and (source := self._find(name, script.source)):
                included[call] = script_of(source)
                self._follow(included[call], depth + 1)
            else:
                self.has_unseen_files = True

    def script(self, source: Source) -> Script | None:
        return next((script for script in self.scripts if script.source is source), None)

    def included_by(self, script: Script, call: Call) -> Script | None:
        return self._included[script].get(call)

    @cached_property
    def package(self) -> str | None:
        if named := self._named_package or next(iter(self._loaded_packages), None):
            return named
        for script in self.scripts:
            lines = (script.source.line_span(call.start).text for call in script.calls(["TH"]))
            if any(map(has_manual_title, lines)):
                return "man"
        called = set().union(*(script.names for script in self.scripts))
        return likeliest_package(called - self.macros.keys(), self._inputs[-1].source.path)

    def definitions(self, kind: NameKind) -> dict[str, list[Definition]]:
        found: dict[str, list[Definition]] = {}
        for script in self.scripts:
            for definition in definitions_in(script, kind):
                found.setdefault(definition.name, []).append(definition)
        return found

    def definitions_of(self, name: str, kind: NameKind) -> list[Definition]:
        """A string can be called, and a macro can be used as a string."""
        if kind is NameKind.REGISTER:
            return self.definitions(kind).get(name, [])
        return [*self.macros.get(name, ()), *self.definitions(NameKind.STRING).get(name, ())]

    @cached_property
    def macros(self) -> dict[str, list[Definition]]:
        return self.definitions(NameKind.MACRO)

    @cached_property
    def unknown_names(self) -> set[str]:
        """Those that are called, but that neither troff, the package nor the book has."""
        called = set().union(*(script.names for script in self.scripts))
        known = terms(self.package, NameKind.MACRO)
        unknown = {name for name in called if name not in known and name not in self.macros}
        unknown -= {"", ".", "[", "]", "R1", "R2"}
        return {name for name in unknown if not name.startswith(("\\", "[", "]"))}

    def callers_of(self, names: Iterable[str]) -> set[str]:
        """The book's macros that call one of these, themselves or through others, or that stand for one."""
        found: set[str] = set()
        waiting = list(names)
        while waiting:
            callers = self._callers.get(waiting.pop(), set()) - found
            found |= callers
            waiting += callers
        return found

    @cached_property
    def _callers(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for script in self.scripts:
            for definition in definitions_in(script, NameKind.MACRO):
                called = script.names_called_in(definition.body) if definition.body else [definition.original]
                for name in filter(None, called):
                    found.setdefault(name, set()).add(definition.name)
        return found

    def in_order(self, names: Iterable[str]) -> Iterator[tuple[Script, Call]]:
        """The calls outside definitions, with those of an included file at its first inclusion."""
        wanted = set(names)
        seen: set[Script] = set()
        for script in (*self._inputs, *self.scripts):
            if script not in seen:
                yield from self._calls_from(script, wanted, seen)

    def _calls_from(
        self, script: Script, wanted: set[str], seen: set[Script]
    ) -> Iterator[tuple[Script, Call]]:
        seen.add(script)
        for call in script.running(wanted.union(INCLUDERS)):
            included = self.included_by(script, call)
            if included and included not in seen:
                yield from self._calls_from(included, wanted, seen)
            elif call.name in wanted:
                yield script, call


def included_name(source: Source, call: Call) -> Span:
    name = Span(source, call.end, content_end(source.text, call.end)).stripped()
    if name.text.startswith('"'):
        name = name._replace(start=name.start + 1)
    return name._replace(end=name.end - 1) if name.text.endswith('"') else name
