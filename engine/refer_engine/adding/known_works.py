"""The works that some databases hold already."""

from collections import defaultdict

from refer_engine.adding.works import Work
from refer_engine.search.matching import GnuRule
from refer_engine.search.scope import SearchScope
from refer_engine.search.words import folded_words

_SEARCHED_WORDS = 3


class KnownWorks:
    """The index proposes, so a large database is not read through. `note` adds a work that is on its way."""

    def __init__(self, scope: SearchScope) -> None:
        self._scope = SearchScope([scope.databases], GnuRule("", 6))
        self._noted: defaultdict[object, list[Work]] = defaultdict(list)

    def with_doi(self, doi: str) -> Work | None:
        doi = doi.lower()
        # The end of a DOI tells the most.
        found = self._having(folded_words(doi).split()[-_SEARCHED_WORDS:])
        return next((work for work in (*found, *self._noted[doi]) if work.doi == doi), None)

    def same_as(self, work: Work) -> Work | None:
        if work.doi and (known := self.with_doi(work.doi)):
            return known
        words = work.title_words or work.all_words
        found = self._having(sorted(words, key=len)[-_SEARCHED_WORDS:])
        return next(filter(work.is_same, (*found, *self._noted[work.description])), None)

    def note(self, work: Work) -> None:
        self._noted[work.doi].append(work)
        self._noted[work.description].append(work)

    def _having(self, words: list[str]) -> list[Work]:
        return [Work(record) for record in self._scope.folded(" ".join(words)) if not record.is_comment]
