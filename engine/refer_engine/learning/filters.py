"""Which runs of soelim and preconv a text went through on its way to refer."""

from collections import Counter, defaultdict
from typing import NamedTuple

from refer_engine.learning.calls import FilterCall, ReferCall
from refer_engine.learning.lines import LineIndex, Lines, fit, has_reached, is_marked, mark_name, share


class FiltersSeen(NamedTuple):
    """`has_other_marks` says that a filter wrote `.lf` lines unseen: tbl, say, or one of an earlier build."""

    before: list[FilterCall]
    has_other_marks: bool


class _Filtering(NamedTuple):
    call: FilterCall
    read: Lines


class FilterCalls:
    """All of a build's, each with the text that it read."""

    def __init__(self, calls: list[FilterCall], refers: list[ReferCall]) -> None:
        self._all = [
            _Filtering(call, Lines(b"".join(each.content or b"" for each in call.inputs))) for call in calls
        ]
        readers: list[FilterCall | ReferCall] = [*calls, *refers]
        pipes = {each.identity for call in readers for each in call.inputs if _is_pipe(each.identity)}
        self._by_pipe: defaultdict[str, list[_Filtering]] = defaultdict(list)
        # Those that wrote to a file, or to a program that is not watched.
        self._loose = []
        for each in self._all:
            if each.call.output in pipes:
                self._by_pipe[each.call.output].append(each)
            elif not each.read.is_refer_output:
                self._loose.append(each)
        self._index = LineIndex([each.read.own_counts for each in self._loose])
        self._later = [
            each for each in self._all if each.call.kind == "preconv" and each.read.is_refer_output
        ]

    def before(self, refer: ReferCall, text: Lines) -> FiltersSeen:
        """A pipe between two programs is proof. Across other programs and files, the proof is that
        refer got the filter's text, and `.lf` lines that no nearer filter accounts for."""
        marks = Counter(text.marks)
        if not marks and all(each.path and not each.is_written for each in refer.inputs):
            return FiltersSeen([], has_other_marks=False)
        found: list[FilterCall] = []
        sought = {each.identity for each in refer.inputs}
        # A line is taken to pass through each kind of filter once.
        unclaimed = {"soelim": text.counts.copy(), "preconv": text.counts.copy()}
        loose = [self._loose[number] for number in self._index.within(text.counts)]
        loose += (each for each in self._loose if not each.read.own_counts)

        def rank(each: _Filtering) -> tuple[int, bool, bool]:
            how_well = fit(each.read.own_counts, unclaimed[each.call.kind])
            return how_well, each.call.output in sought, each.call.folder == refer.folder

        while True:
            piped = [each for pipe in sorted(sought) for each in self._by_pipe.get(pipe, ())]
            fitting = [each for each in piped if each.call not in found]
            fitting = fitting or [
                each
                for each in loose
                if each.call not in found and _fits(each, unclaimed[each.call.kind], marks)
            ]
            if not fitting:
                return FiltersSeen(found, has_other_marks=bool(marks))
            call, read = max(fitting, key=rank)
            found.append(call)
            sought.update(each.identity for each in call.inputs)
            marks -= _marks_of(call)
            unclaimed[call.kind] -= read.own_counts

    def after(self, refer: ReferCall, text: Lines) -> list[FilterCall]:
        """The runs of preconv on what refer wrote, as in `refer paper.ms | groff -Klatin2`."""
        if _is_pipe(refer.output):
            for call, _ in self._all:
                if call.kind == "preconv" and any(each.identity == refer.output for each in call.inputs):
                    return [call]
        prose = text.counts - text.keywords - text.commands
        del prose[b".["], prose[b".]"]
        names = {mark_name(each.name) for each in refer.inputs if each.path}
        named = [call for call, read in self._later if not names.isdisjoint(read.marks)]
        return named or [call for call, read in self._later if share(prose, read.counts) >= 0.5]

    def content_of(self, call: FilterCall) -> bytes:
        return next(each.read.content for each in self._all if each.call is call)


def _is_pipe(identity: str) -> bool:
    """Unlike a file's, a pipe's identity is not used again during a build."""
    return identity.startswith("pipe ")


def _marks_of(call: FilterCall) -> Counter[str]:
    names = (mark_name(each.name) for each in call.inputs if each.content is not None)
    return Counter(names if call.writes_marks else ())


def _fits(filtering: _Filtering, lines: Counter[bytes], marks: Counter[str]) -> bool:
    call, read = filtering
    if not _marks_of(call) <= marks:
        return False
    if call.kind == "soelim" and read.inclusions:
        replaced = [name for key, name in read.inclusions if key not in lines]
        if not replaced or (call.writes_marks and not all(is_marked(name, marks) for name in replaced)):
            return False
    return bool(read.own_counts or call.writes_marks) and has_reached(read.own_counts, read.keywords, lines)
