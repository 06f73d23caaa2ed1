"""Findings where the build is not wholly known: an error must hold under every reading of it."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from refer_engine.checks.documents import cannot_open
from refer_engine.checks.searches import quoted
from refer_engine.citing.resolver import Cited
from refer_engine.document.origins import OriginKind, worded
from refer_engine.document.settings import DatabaseName
from refer_engine.learning.learned import FILE_NAME
from refer_engine.project.book import Book
from refer_engine.project.uncertainty import Doubt, Reach, Uncertainty
from refer_engine.rules.builds import CHANGED_BUILD, NO_DATABASE, UNKNOWN_BUILD, UNNAMED_DATABASE
from refer_engine.rules.citations import AMBIGUOUS_REFERENCE, LIST_WITHOUT_ACCUMULATE, MISSING_REFERENCE
from refer_engine.text.findings import Finding, Note
from refer_engine.text.paths import relative_path
from refer_engine.text.source import Source, Span

_MOST_NAMED = 5
# configure, or sed in a makefile, puts other words in the place of @NAME@.
_SUBSTITUTED = re.compile(r"@[A-Z][A-Z_]+@")


class PossibleBuilds:
    """Says which of a book's findings hold whatever its build turns out to be."""

    def __init__(self, book: Book) -> None:
        self._book, self._uncertainty = book, book.build.uncertainty
        # A guess from a line of the build has a place. One that only lies nearby has none.
        self.nearby = [each for each in book.build.environment.fallback if each.origin.path is None]

    def _sources(self, names: Iterable[DatabaseName]) -> set[Source]:
        opened = (self._book.parsed.opened.get(name) for name in names)
        return {indexed.database.source for each in opened if each for indexed in each.databases}

    @cached_property
    def _named(self) -> set[Source]:
        return self._sources([name for name in self._book.parsed.opened if name not in self.nearby])

    @cached_property
    def _database_sets(self) -> list[set[Source]]:
        """The smallest sets of databases that the build may search."""
        own = [self._sources(reading.databases) for reading in self._uncertainty.readings]
        certain = self._named.difference(*own)
        sets = [certain | each for each in own] or [certain]
        return sets + [each | self._sources([name]) for each in sets for name in self.nearby]

    def is_ambiguous(self, cited: Cited) -> bool:
        """Whether no reading gives the citation just one record."""
        found = [record.database.source for record in cited.matches.records]
        return all(sum(source in each for source in found) != 1 for each in self._database_sets)

    @cached_property
    def _has_seen_the_databases(self) -> bool:
        """Where the build may search a database that we cannot name, those nearby are taken for all
        that are possible, once they fit what is known of the name or answer a citation."""
        uncertainty = self._uncertainty
        if uncertainty.of_reach(Reach.STAND_IN):
            return False
        unnamed = uncertainty.of_reach(Reach.DATABASE)
        if uncertainty.is_settled or not (unnamed or (uncertainty.hides_databases and not self._named)):
            return True
        if unnamed and all(map(self._fits_one_nearby, unnamed)):
            return True
        nearby = self._sources(self.nearby)
        return any(
            record.database.source in nearby for each in self._book.cited for record in each.matches.records
        )

    def _fits_one_nearby(self, doubt: Doubt) -> bool:
        if not doubt.name or not doubt.name.end:
            return False
        return any(doubt.name.may_be(each.name) for each in self.nearby)

    def _may_accumulate(self) -> bool:
        uncertainty, build = self._uncertainty, self._book.build
        # If nothing that we see names a database, refer is run in a way that we do not see.
        is_unseen = bool(self.nearby) and not (build.is_known or uncertainty.doubts)
        readings = uncertainty.readings
        return uncertainty.hides_options or is_unseen or any(each.settings.accumulate for each in readings)

    def _lacks_a_database(self, finding: Finding) -> bool:
        opened = self._book.parsed.opened
        failed = {name: cannot_open(each) for name, each in opened.items() if each.error}
        about = next((name for name, message in failed.items() if message == finding.message), None)
        if about is None:
            is_generated = any(each.stands_for for each in opened.values())
            is_listed = any(each.error for each in self._book.parsed.listed)
            return is_listed or not (is_generated or self._uncertainty.doubts)
        readings = self._uncertainty.readings
        if not any(about in each.databases for each in readings):
            return True
        each_lacks_one = all(any(name in failed for name in each.databases) for each in readings)
        return each_lacks_one and about in readings[0].databases

    def holds(self, finding: Finding) -> bool:
        if finding.rule is MISSING_REFERENCE:
            return self._has_seen_the_databases
        if finding.rule is AMBIGUOUS_REFERENCE:
            cited = self._book.cited_at(finding.span.source, finding.span.start)
            return cited is None or self.is_ambiguous(cited)
        if finding.rule is LIST_WITHOUT_ACCUMULATE:
            return not self._may_accumulate()
        if finding.rule is NO_DATABASE:
            return self._lacks_a_database(finding)
        return True


def under_every_reading(findings: list[Finding], book: Book, first_search: Span | None) -> list[Finding]:
    """Those that hold, and at most one notice of what is not known."""
    possible = PossibleBuilds(book)
    kept, withheld = [], []
    for finding in findings:
        if finding.rule in (MISSING_REFERENCE, AMBIGUOUS_REFERENCE) and _SUBSTITUTED.search(
            finding.span.text
        ):
            continue
        if possible.holds(finding):
            kept.append(finding)
        else:
            withheld.append(finding)
    place = first_search or next((each.span for each in withheld), None)
    return [*kept, *_notice(book, place, possible.nearby, has_withheld=bool(withheld))] if place else kept


def _is_worth_telling(doubt: Doubt, uncertainty: Uncertainty, *, has_withheld: bool) -> bool:
    """An unknown filter seldom matters, and nothing does once the user has said how the build goes."""
    return not uncertainty.is_settled and (has_withheld or doubt.reach is not Reach.TEXT)


def _notice(book: Book, place: Span, nearby: list[DatabaseName], *, has_withheld: bool) -> Iterator[Finding]:
    uncertainty, folder = book.build.uncertainty, book.build.folder
    doubt = next(iter(uncertainty.by_reach), None)
    names = ", ".join(quoted(relative_path(each.name, folder)) for each in nearby[:_MOST_NAMED])
    if uncertainty.changed:
        changed = ", ".join(relative_path(path, folder) for path in uncertainty.changed[:_MOST_NAMED])
        message = f"{changed} changed after {FILE_NAME} was written; run 'refer-ls learn' again"
        yield Finding(CHANGED_BUILD, place, message)
    elif doubt and (nearby or _is_worth_telling(doubt, uncertainty, has_withheld=has_withheld)):
        effect = "only what is wrong in any case is reported"
        if nearby:
            effect = f"the nearby {names} {'was' if len(nearby) == 1 else 'were'} searched"
        keys = "the dialect" if doubt.reach is Reach.FLAG else "databases and options"
        advice = f"set {keys} in refer.toml"
        if doubt.kind is not OriginKind.LEARNED:
            advice = f"run 'refer-ls learn -- COMMAND' with your build command, or {advice}"
        message = f"cannot follow {doubt.what} at {worded(doubt.origin)}, so {effect}; {advice}"
        yield Finding(UNKNOWN_BUILD, place, message, (Note(doubt.line, "this could not be followed"),))
    elif nearby:
        message = f"nothing names a database, so {names} was used here; a build will not find it by itself"
        yield Finding(UNNAMED_DATABASE, place, message)
