"""One database with its indexes, each made when it is first needed."""

from _thread import RLock
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from refer_engine.database.records import Database, Record
from refer_engine.search.index import Index, PatchedIndex, index_terms
from refer_engine.search.matching import Term, holds

if TYPE_CHECKING:
    from refer_engine.search.index_process import SharedIndexing

# A smaller database is indexed faster than a cache entry is found and checked.
CACHED_FROM = 200_000
# From this size a second process saves more time than it takes to start.
SHARED_FROM = 3_000_000


class IndexedDatabase:
    """`saved` says that the text is the file's own, so that indexes are worth keeping on disk.

    `earlier` is the same file before an edit, whose indexes are patched rather than made again.
    """

    def __init__(
        self, database: Database, *, saved: bool = False, earlier: "IndexedDatabase | None" = None
    ) -> None:
        self.database = database
        self.is_edited = earlier is not None and not saved
        self._is_cached = saved and len(database.text) >= CACHED_FROM
        self._indexes: dict[str, Index | PatchedIndex] = {}
        # The last version that has whole indexes of its own.
        self._base: IndexedDatabase | None = None
        if earlier and earlier._base:
            self._base = earlier._base
        elif earlier and earlier._indexes:
            self._base = earlier
        self._changes: tuple[list[int], list[int]] | None = None
        self._numbers: dict[int, int] | None = None
        self._keys: dict[str, list[tuple[int, str]]] | None = None
        self._digest = b""
        self._begun: dict[str, SharedIndexing] = {}
        self._index_locks: dict[str, RLock] = {}
        self._changes_lock = RLock()

    def index(self, fields: str = "") -> Index | PatchedIndex:
        """The index of all words, or of those in the named fields."""
        if fields not in self._indexes:
            with self._index_locks.setdefault(fields, RLock()):
                if fields not in self._indexes:
                    self._indexes[fields] = self._patched(fields) or self._whole(fields)
        return self._indexes[fields]

    def begin_index(self, fields: str = "") -> None:
        """Leave a large index wholly to a second process, so that this one is free for other work."""
        if self._base or len(self.database.text) < SHARED_FROM:
            return
        with self._index_locks.setdefault(fields, RLock()):
            if fields in self._indexes or fields in self._begun:
                return
            if cached := self._cached(fields):
                self._indexes[fields] = cached
            else:
                self._begun[fields] = self._begin(fields, is_awaited=False)

    def count(self, term: Term) -> int:
        """An upper bound on the records that hold a term."""
        if term.word.isascii():
            return self.index().count(term)
        return min(map(self.index().count, index_terms([term])), default=0)

    def find(self, terms: Sequence[Term], haystack: Callable[[str], str]) -> Iterator[Record]:
        """In order, the paragraphs whose haystack holds every term."""
        spelled = index_terms(terms)
        numbers = sorted(self.index().candidates(spelled)) if spelled else range(len(self.database))
        return self._matching(numbers, terms, haystack)

    def with_key(self, query: str) -> list[Record]:
        """The entries whose key is the whole query, if this is a translated file; the same case wins.

        In a refer database a key is only a word, since other refers must find the same records.
        """
        if self.database.origins is None or len(query.split()) != 1:
            return []
        from refer_engine.search.translated import entry_keys
        from refer_engine.troff.escapes import to_unicode

        if self._keys is None:
            keys: dict[str, list[tuple[int, str]]] = {}
            for number, key in enumerate(map(to_unicode, entry_keys(self.database))):
                keys.setdefault(key.lower(), []).append((number, key))
            self._keys = keys
        wanted = to_unicode(query.strip())
        alike = self._keys.get(wanted.lower(), []) if wanted else []
        numbers = [number for number, key in alike if key == wanted] or [number for number, _ in alike]
        return [Record(self.database, number) for number in numbers]

    def sample(self, terms: Sequence[Term], haystack: Callable[[str], str]) -> Iterator[Record]:
        """The same in any order, and perhaps repeated, which is quicker to begin for a common word."""
        spelled = index_terms(terms)
        if len(spelled) == 1:
            return self._matching(self.index().numbers(spelled[0]), terms, haystack)
        return self.find(terms, haystack)

    def _matching(
        self, numbers: Iterable[int], terms: Sequence[Term], haystack: Callable[[str], str]
    ) -> Iterator[Record]:
        if not terms:
            return
        needles = [term.needle for term in terms]
        for number in numbers:
            if holds(haystack(self.database.text_of(number)), needles):
                yield Record(self.database, number)

    def _whole(self, fields: str) -> Index:
        cached = None if fields in self._begun else self._cached(fields)
        return cached or self._stored(fields, self._built(fields))

    def _cached(self, fields: str) -> Index | None:
        if not self._is_cached:
            return None
        from refer_engine.search import cache

        self._digest = self._digest or cache.digest(self.database.text)
        if parts := cache.load(*self._cache_entry(fields)):
            words, bounds, starts, postings = parts
            self.database.bounds = bounds.cast("I")
            return Index.from_parts(words, starts, postings)
        return None

    def _stored(self, fields: str, index: Index) -> Index:
        if self._is_cached:
            from refer_engine.search import cache

            words, *numbers = index.parts()
            bounds = array("I", self.database.bounds).tobytes()
            cache.store(*self._cache_entry(fields), [words, bounds, *numbers])
        return index

    def _cache_entry(self, fields: str) -> tuple[str, str, bytes]:
        return self.database.source.path, f"{self.database.layout.name}{fields}.index", self._digest

    def _built(self, fields: str) -> Index:
        database = self.database
        if len(database.text) < SHARED_FROM:
            return Index.build(database.texts(), fields, database.layout.dots)
        indexing = self._begun.pop(fields, None) or self._begin(fields, is_awaited=True)
        return indexing.finish()

    def _begin(self, fields: str, *, is_awaited: bool) -> "SharedIndexing":
        from refer_engine.search.index_job import IndexJob
        from refer_engine.search.index_process import SharedIndexing

        return SharedIndexing(IndexJob(self.database, fields), is_awaited=is_awaited)

    def _patched(self, fields: str) -> PatchedIndex | None:
        with self._changes_lock:
            base = self._base
            if base is None:
                return None
            if self._changes is None:
                self._changes = self._compare(base)
            moved, added = self._changes
            if len(added) > 100 + len(moved) // 20:
                self._base = None
                return None
        old = base.index(fields)
        assert isinstance(old, Index)
        new = Index.build(map(self.database.text_of, added), fields, self.database.layout.dots)
        return PatchedIndex(old, moved, new, added)

    def _compare(self, base: "IndexedDatabase") -> tuple[list[int], list[int]]:
        """Where each record of `base` is now, or -1; and which records are new."""
        if base._numbers is None:
            base._numbers = {hash(text): n for n, text in enumerate(base.database.texts())}
        moved, added = [-1] * len(base.database), []
        for number, text in enumerate(self.database.texts()):
            old = base._numbers.get(hash(text), -1)
            if old >= 0 and moved[old] < 0:
                moved[old] = number
            else:
                added.append(number)
        return moved, added
