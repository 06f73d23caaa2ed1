"""What lkbib and lookbib find: the search of a citation, with every match."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress

from refer_engine.classic.items import FileReader, Warn, vetted
from refer_engine.database.records import GNU_LAYOUT, Layout
from refer_engine.search.loader import DatabaseLoader
from refer_engine.search.matching import AttRule, GnuRule, exact_terms
from refer_engine.search.scope import SearchScope
from refer_engine.text.files import Files
from refer_engine.text.source import InputError


class GnuLookup:
    """Databases searched in order. One that cannot be read is reported and left out.

    `ignored` and `truncation`, where not given, are those that a database's index was made with.
    """

    def __init__(
        self, paths: Sequence[str], ignored: str | None, truncation: int | None, reader: FileReader
    ) -> None:
        loader, warn = DatabaseLoader(Files(reader.stated)), reader.warn
        self._scopes: list[SearchScope] = []
        for path in paths:
            rule = _rule_of_index(path, warn)
            rule = GnuRule(rule.ignored if ignored is None else ignored, truncation or rule.truncation)
            try:
                databases = loader.open(path, GNU_LAYOUT, streams=True)
            except InputError as error:
                warn(str(error))
                continue
            for indexed in databases:
                vetted(indexed.database.source, warn)
            self._scopes.append(SearchScope([databases], rule))

    @property
    def is_empty(self) -> bool:
        return not self._scopes

    def answer(self, query: str) -> str:
        """The matches, each with an empty line after it. As in GNU's programs, a comment can be one."""
        found = [record for scope in self._scopes for record in scope.exact(query)]
        if all(record.is_comment for record in found):
            found = [record for scope in self._scopes for record in scope.folded(query)] or found
        return "".join(f"{record.text}\n\n" for record in found)


def _rule_of_index(path: str, warn: Warn) -> GnuRule:
    if os.path.exists(path + ".i"):
        from refer_engine.index_files.gnu import read_description

        try:
            made = read_description(path + ".i")
            return GnuRule(made.ignored, made.truncation)
        except InputError as error:
            if os.path.exists(path):
                warn(f"{error}; searching {path} alone")
    return GnuRule()


class AttLookup:
    """hunt's search of each base, for a query that is cleaned as a citation is. Raises InputError."""

    def __init__(self, bases: Sequence[str], layout: Layout, reader: FileReader) -> None:
        from refer_engine.classic.hunting import Hunter, HuntOptions, Separator, open_hunter

        self._layout, self._separator = layout, Separator()
        self._loader = DatabaseLoader(Files(reader.stated))
        self._hunters = []
        for base in bases:
            try:
                self._hunters.append(open_hunter(base, layout, reader, HuntOptions()))
            except InputError as error:
                if not os.path.isfile(base):
                    raise
                reader.warn(f"{error}; searching {base} alone")
                self._hunters.append(Hunter(base, layout, reader, HuntOptions(), direct=True))

    def answer(self, query: str) -> str:
        keys = [term.word for term in exact_terms(AttRule(), query) or ()]
        texts = [hit.text for hunter in self._hunters for hit in hunter.search(keys)]
        return "".join(map(self._separator.item, texts or self._folded(query)))

    def _folded(self, query: str) -> Iterator[str]:
        """The second step of a search, which no index of exact keys can serve."""
        loader = self._loader
        loader.files.refresh()
        for path in (path for hunter in self._hunters for path in hunter.paths):
            # Had the file held a candidate, the first step would have reported it as unreadable.
            with suppress(InputError):
                indexed = loader.indexed(loader.files.read(path), self._layout)
                yield from (f"{r.text}\n\n" for r in loader.scope([indexed], AttRule()).folded(query))
