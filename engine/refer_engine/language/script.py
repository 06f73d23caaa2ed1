"""One troff file: its calls, its definitions, and which of its lines troff runs as it meets them."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import NamedTuple

from refer_engine.language.calls import CLOSE_BRACE, OPEN_BRACE, Call, read_calls, words
from refer_engine.language.pieces import ScannedLines, cut
from refer_engine.text.source import Source, Span

# MAC is mom's name for .de.
DEFINERS = frozenset(("de", "de1", "am", "am1", "dei", "dei1", "ami", "ami1", "MAC"))
_REGION_STARTS = DEFINERS | {"ig", "cc", "c2", "ec", "ex", "COMMENT", "SILENT"}
_SILENCERS = ("COMMENT", "SILENT")
# What ends a definition that is made by another, as in `\\..`
_DEFERRED_END = re.compile(r"^(?:\.[ \t]*)?\\+\.", re.M)
_MOST_KEPT = 1000
_START = attrgetter("start")


class RegionKind(Enum):
    DEFINITION = auto()
    IGNORED = auto()
    UNREADABLE = auto()  # the control or escape character is another


class Region(NamedTuple):
    """Lines that troff does not run as it meets them, or that we cannot read.

    They are those after the line of `opener`, from `start`. `end` is the end of the line that closes
    them. If none does, `missing` is the name that it would call, and the region is empty.
    """

    kind: RegionKind
    opener: Call
    start: int
    end: int
    missing: str | None = None


class Script:
    """What is costly is worked out when first asked for."""

    def __init__(self, source: Source, earlier: Sequence[ScannedLines] = ()) -> None:
        self.source, self.pieces = source, cut(source.text, earlier)

    @cached_property
    def _pieces_calling(self) -> dict[str, list[tuple[int, ScannedLines]]]:
        """By name, the pieces that call it, each with its offset."""
        found: defaultdict[str, list[tuple[int, ScannedLines]]] = defaultdict(list)
        offset = 0
        for piece in self.pieces:
            placed = offset, piece
            for name in piece.calls:
                found[name].append(placed)
            offset += len(piece.text)
        return found

    @cached_property
    def names(self) -> set[str]:
        """All that are called anywhere in it."""
        return set(self._pieces_calling)

    def calls(self, names: Iterable[str]) -> list[Call]:
        """In order, wherever they are."""
        return sorted(
            Call(offset + call.start, name, call.is_nested)
            for name in self.names.intersection(names)
            for offset, piece in self._pieces_calling[name]
            for call in piece.calls[name]
        )

    def running(self, names: Iterable[str]) -> list[Call]:
        """Those outside all regions."""
        calls = self.calls(names)
        return [call for call in calls if self.region_at(call.start) is None] if self.regions else calls

    def names_called_in(self, region: Region) -> frozenset[str]:
        return _names_called_in(self.source.text[region.start : region.end])

    def name_span(self, call: Call) -> Span:
        return Span(self.source, call.start, call.end)

    def lines_span(self, first: int, last: int) -> Span:
        """The whole lines from the one with an offset to the one with another."""
        return Span(self.source, self.source.line_start(first), self.source.line_end(last))

    def region_at(self, offset: int) -> Region | None:
        at = bisect_right(self._region_starts, offset) - 1
        return self.regions[at] if at >= 0 and offset < self.regions[at].end else None

    def is_ignored(self, offset: int) -> bool:
        region = self.region_at(offset)
        return region is not None and region.kind is RegionKind.IGNORED and not region.opener.is_nested

    def is_conditional(self, call: Call) -> bool:
        """Whether a call that is outside all regions runs only under some condition."""
        return call.is_nested or bisect_right(self._block_edges, call.start) % 2 == 1

    @cached_property
    def _block_edges(self) -> list[int]:
        """Where each outermost pair of braces opens and closes."""
        edges: list[int] = []
        opened: list[int] = []
        for brace in self.running((OPEN_BRACE, CLOSE_BRACE)):
            if brace.name == OPEN_BRACE:
                opened.append(brace.start)
            elif opened:
                start = opened.pop()
                del edges[bisect_right(edges, start) :]
                edges += start, brace.start
        return edges

    @cached_property
    def _region_starts(self) -> list[int]:
        return [region.start for region in self.regions]

    @cached_property
    def regions(self) -> list[Region]:
        """In order. None is inside another."""
        regions: list[Region] = []
        for call in self.calls(_REGION_STARTS):
            if (not regions or call.start >= regions[-1].end) and (region := self._region_from(call)):
                regions.append(region)
        return regions

    def _region_from(self, call: Call) -> Region | None:
        text, given = self.source.text, words(self.source, call)
        start = min(self.source.line_end(call.start) + 1, len(text))
        if call.name in DEFINERS:
            return self._definition(call, start, given) if given else None
        if call.name == "ig":
            return self._up_to_call(RegionKind.IGNORED, call, start, given[0] if given else ".")
        if call.name in _SILENCERS and not given:
            closer = self._next(call.name, start)
            return closer and Region(RegionKind.IGNORED, call, start, self.source.line_end(closer.start))
        if (
            call.name == "ex"
            and not call.is_nested
            and text.rfind("\\{", 0, start) <= text.rfind("\\}", 0, start)
        ):
            return Region(RegionKind.IGNORED, call, start, len(text))
        if (
            call.name in ("cc", "c2", "ec")
            and given
            and given[0] != {"cc": ".", "c2": "'", "ec": "\\"}[call.name]
        ):
            restoring = re.compile(rf"^\S[ \t]*{call.name}[ \t]*(?:[.'\\][ \t]*)?(?:\\\".*)?$", re.M)
            found = restoring.search(text, start)
            return Region(RegionKind.UNREADABLE, call, start, found.end() if found else len(text))
        return None

    def _definition(self, call: Call, start: int, given: list[str]) -> Region:
        end_name = given[1] if len(given) > 1 else "."
        if end_name != "." and (call.name.startswith(("dei", "ami")) or "\\" in end_name):
            return Region(RegionKind.UNREADABLE, call, start, len(self.source.text))
        region = self._up_to_call(RegionKind.DEFINITION, call, start, end_name)
        if (early_end := self._end_for_neatroff(region)) is not None:
            return region._replace(end=early_end, missing=None)
        if not region.missing and self._runs_into_definition(region, end_name):
            return region._replace(end=start, missing=end_name)
        return region

    def _end_for_neatroff(self, region: Region) -> int | None:
        """Macro files written for it end a definition with `\\\\..` in a block that groff passes over."""
        text, inner = self.source.text, self._next("de", region.start)
        limit = len(text) if region.missing else region.end
        found = _DEFERRED_END.search(text, region.start, min(inner.start, limit) if inner else limit)
        return self.source.line_end(found.start()) if found and self._is_in_braces(region) else None

    def _runs_into_definition(self, region: Region, end_name: str) -> bool:
        """Whether the line that seems to end it is that of a later definition."""
        inner = self._next("de", region.start) or self._next("MAC", region.start)
        if inner is None or inner.start >= region.end or inner.is_nested or region.opener.is_nested:
            return False
        name, *rest = words(self.source, inner) or ["\\"]
        if "\\" in name or (rest[0] if rest else ".") != end_name:
            return False
        last_line = self.source.line_start(region.end)
        # `.ie` and `.el` may each begin the same definition.
        has_braces = "\\}" in self.source.text[region.start : inner.start] and self._is_in_braces(region)
        return not has_braces and not _DEFERRED_END.search(self.source.text, inner.start, last_line - 1)

    def _is_in_braces(self, region: Region) -> bool:
        before = self.source.text[: region.start]
        return before.count(OPEN_BRACE) > before.count(CLOSE_BRACE)

    def _up_to_call(self, kind: RegionKind, opener: Call, start: int, name: str) -> Region:
        closer = self._next(name, start)
        while closer and not self._is_first_in_line(closer):
            closer = self._next(name, closer.end)
        if closer is None:
            return Region(kind, opener, start, start, missing=name)
        return Region(kind, opener, start, self.source.line_end(closer.start))

    def _is_first_in_line(self, call: Call) -> bool:
        return self.source.text[self.source.line_start(call.start) : call.start].rstrip(" \t") == "."

    @cached_property
    def _calls_by_name(self) -> dict[str, list[Call]]:
        return {}

    def _next(self, name: str, offset: int) -> Call | None:
        if name not in self._calls_by_name:
            self._calls_by_name[name] = self.calls([name])
        calls = self._calls_by_name[name]
        at = bisect_right(calls, offset, key=_START)
        return calls[at] if at < len(calls) else None


_latest: dict[str, Script] = {}


def script_of(source: Source) -> Script:
    """The same for as long as the file is, and after an edit made from the one before."""
    script = _latest.pop(source.path, None)
    if script is None or script.source is not source:
        script = Script(source, script.pieces if script else ())
    _latest[source.path] = script
    if len(_latest) > _MOST_KEPT:
        del _latest[next(iter(_latest))]
    return script


@lru_cache(maxsize=4096)
def _names_called_in(text: str) -> frozenset[str]:
    return frozenset(call.name for call in read_calls(text))
