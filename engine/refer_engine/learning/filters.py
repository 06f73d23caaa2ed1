"""Which runs of soelim and preconv a text went through on its way to refer."""

from collections import Counter
from typing import NamedTuple

from refer_engine.learning.calls import FilterCall, ReferCall
from refer_engine.learning.lines import Lines, has_reached, mark_name, share


class FiltersSeen(NamedTuple):
    """`has_other_marks` says that a filter wrote `.lf` lines unseen: tbl, say, or one of an earlier build."""

    before: list[FilterCall]
    has_other_marks: bool


class FilterCalls:
    """All of a build's, each with the text that it read."""

    def __init__(self, calls: list[FilterCall]) -> None:
        self._read = [(call, Lines(b"".join(each.content or b"" for each in call.inputs))) for call in calls]

    def before(self, refer: ReferCall, text: Lines) -> FiltersSeen:
        """A pipe between two programs is proof. Across other programs and files, the proof is that
        refer got the filter's text, and `.lf` lines that no nearer filter accounts for."""
        found: list[FilterCall] = []
        marks = Counter(text.marks)
        # Text that refer read straight from a document has been through nothing.
        is_direct = not marks and all(each.path and not each.is_written for each in refer.inputs)
        sought = {each.identity for each in refer.inputs}
        remaining = [] if is_direct else list(self._read)
        while remaining:
            fitting = [each for each in remaining if each[0].output in sought and _is_pipe(each[0].output)]
            fitting = fitting or [each for each in remaining if _fits(*each, text, marks)]
            if not fitting:
                break
            nearest = min(
                fitting, key=lambda each: (each[0].output not in sought, each[0].folder != refer.folder)
            )
            remaining.remove(nearest)
            call = nearest[0]
            found.append(call)
            sought.update(each.identity for each in call.inputs)
            marks -= _marks_of(call)
        return FiltersSeen(found, has_other_marks=bool(marks))

    def after(self, refer: ReferCall, text: Lines) -> list[FilterCall]:
        """The runs of preconv on what refer wrote, as in `refer paper.ms | groff -Klatin2`."""
        prose = text.counts - text.keywords - text.commands
        del prose[b".["], prose[b".]"]
        names = {mark_name(each.name) for each in refer.inputs if each.path}

        def has_read_it(call: FilterCall, read: Lines) -> bool:
            if _is_pipe(refer.output) and any(each.identity == refer.output for each in call.inputs):
                return True
            is_named = not names.isdisjoint(read.marks)
            return read.is_refer_output and (is_named or share(prose, read.counts) >= 0.5)

        return [call for call, read in self._read if call.kind == "preconv" and has_read_it(call, read)]

    def content_of(self, call: FilterCall) -> bytes:
        return next(read.content for each, read in self._read if each is call)


def _is_pipe(identity: str) -> bool:
    """Unlike a file's, a pipe's identity is not used again during a build."""
    return identity.startswith("pipe ")


def _marks_of(call: FilterCall) -> Counter[str]:
    names = (mark_name(each.name) for each in call.inputs if each.content is not None)
    return Counter(names if call.writes_marks else ())


def _fits(call: FilterCall, read: Lines, text: Lines, marks: Counter[str]) -> bool:
    if not _marks_of(call) <= marks or read.is_refer_output:
        return False
    inclusions = Counter(key for key, _ in read.inclusions)
    if call.kind == "soelim" and inclusions and inclusions <= text.counts:
        return False
    own = read.counts - inclusions
    return bool(own or call.writes_marks) and has_reached(own, read.keywords, text.counts)
