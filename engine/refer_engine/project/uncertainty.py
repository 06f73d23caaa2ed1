"""What we could not find out about a build, and what it may therefore be."""

from enum import Enum, auto
from typing import NamedTuple

from refer_engine.builds.values import Text, Unknown
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName, Settings
from refer_engine.text.source import Span


class Reach(Enum):
    """How much of a run a doubt leaves open."""

    CHOICE = auto()  # which of the few readings it is
    TEXT = auto()  # what else is in the text that refer reads; most likely nothing that matters
    FLAG = auto()  # what one option means
    DATABASE = auto()  # the name of one database
    STAND_IN = auto()  # how like a generated database its source is
    ANYTHING = auto()  # any option, database or command


class Doubt(NamedTuple):
    """`what` completes "cannot follow". For a database, `name` has the known parts of its path."""

    span: Span
    what: str
    reach: Reach
    name: Text | None = None
    kind: OriginKind = OriginKind.SCRIPT

    @property
    def line(self) -> Span:
        return self.span.source.line_span(self.span.start)

    @property
    def origin(self) -> Origin:
        if self.kind is OriginKind.LEARNED:
            return Origin(self.kind, self.span.source.path)
        return Origin(self.kind).at(self.span)


def doubt_about(unknown: Unknown, reach: Reach, name: Text | None = None) -> Doubt:
    return Doubt(unknown.span, unknown.what, reach, name)


class PossibleRun(NamedTuple):
    """One thing that the build may be: its settings, and the databases that not every reading has."""

    settings: Settings
    databases: tuple[DatabaseName, ...]


class Uncertainty(NamedTuple):
    """`readings` are given where there are several. `changed` are build files newer than what was learned.

    `is_settled` says that the user has given databases or options, and so needs no notice.
    """

    doubts: tuple[Doubt, ...] = ()
    readings: tuple[PossibleRun, ...] = ()
    changed: tuple[str, ...] = ()
    is_settled: bool = False

    def of_reach(self, *reaches: Reach) -> list[Doubt]:
        return [doubt for doubt in self.doubts if doubt.reach in reaches]

    @property
    def hides_options(self) -> bool:
        """Whether refer may get an option or a command that we have not seen."""
        return bool(self.of_reach(Reach.TEXT, Reach.FLAG, Reach.ANYTHING))

    @property
    def hides_databases(self) -> bool:
        return bool(self.of_reach(Reach.DATABASE, Reach.ANYTHING))

    @property
    def by_reach(self) -> list[Doubt]:
        """The one that leaves most open comes first."""
        order = (Reach.ANYTHING, Reach.DATABASE, Reach.STAND_IN, Reach.CHOICE, Reach.FLAG, Reach.TEXT)
        return sorted(self.doubts, key=lambda doubt: order.index(doubt.reach))
