"""What passes through pipes and files on the way to refer, and what a build is found to do."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from refer_engine.builds.values import Answer, Text, Unknown, one_of
from refer_engine.text.source import Span

_MOST_STEPS = 50


class Passage(NamedTuple):
    """A stretch of a stream: a file, or else `text` that the build writes itself.

    `soelim` and `preconv` say whether it has been through those programs, and `encoding` is the one
    named to preconv. `preconv_on_includes` is for the files that soelim brought in, which miss a
    preconv that ran first. `soelim_folders` are where soelim looks, in order. `through` lists the
    files that held it on the way, and `filter` is the first program whose work on it is not known.
    """

    path: Text | None = None
    text: Text | None = None
    soelim: Answer = Answer.NO
    preconv: Answer = Answer.NO
    preconv_on_includes: Answer = Answer.NO
    encoding: str | None = None
    soelim_folders: tuple[str, ...] = ()
    through: tuple[str, ...] = ()
    filter: Unknown | None = None


class TypesettingStep(NamedTuple):
    """A program on the way to the page. It reads the text of `sources`, which was `held` in other files.

    `is_known` is false if we cannot tell what program it is, or what all its options are.
    """

    name: str
    span: Span
    sources: tuple[str, ...] = ()
    held: tuple[str, ...] = ()
    arguments: tuple[Text, ...] = ()
    folder: Text = Text()
    is_known: bool = True

    @property
    def paths(self) -> tuple[str, ...]:
        return (*self.sources, *self.held)


class Stream(NamedTuple):
    """`doubts` are the reasons why it may hold other passages than these. `steps` are what it has been
    through, also before refer."""

    passages: tuple[Passage, ...] = ()
    doubts: tuple[Unknown, ...] = ()
    steps: tuple[TypesettingStep, ...] = ()

    def changed(self, change: Callable[[Passage], Passage]) -> "Stream":
        return self._replace(passages=tuple(map(change, self.passages)))

    def steps_with(self, step: TypesettingStep) -> tuple[TypesettingStep, ...]:
        """Its steps and one more, which is given the paths of its files."""
        named = (each.path.start for each in self.passages if each.path and each.path.known)
        held = (path for each in self.passages for path in each.through)
        return (*self.steps[-_MOST_STEPS:], step._replace(sources=tuple(named), held=tuple(held)))

    def as_text(self, cause: Unknown) -> Text:
        """Its characters, which are known only if the build wrote them all and no program changed them."""
        texts = [each.text for each in self.passages if each.text is not None and not each.filter]
        return Text(cause) if self.doubts or len(texts) < len(self.passages) else Text(*texts)


def literal(text: Text) -> Stream:
    return Stream((Passage(text=text),))


def concatenated(streams: Iterable[Stream]) -> Stream:
    passages: list[Passage] = []
    doubts: dict[Unknown, None] = {}
    steps: list[TypesettingStep] = []
    for stream in streams:
        steps += stream.steps
        passages += stream.passages
        doubts |= dict.fromkeys(stream.doubts)
    return Stream(tuple(passages), tuple(doubts), tuple(steps[-_MOST_STEPS:]))


def either(cause: Unknown, streams: Sequence[Stream]) -> Stream:
    """One of several streams. If they hold different things, all of those are kept, with a doubt."""
    if len(set(streams)) == 1:
        return streams[0]
    whole = concatenated(streams)
    if not whole.doubts and all(each.path is None and not each.filter for each in whole.passages):
        return literal(one_of(cause, [stream.as_text(cause) for stream in streams]))
    alike: dict[tuple[Text | None, Text | None], list[Passage]] = {}
    for passage in whole.passages:
        alike.setdefault((passage.path, passage.text), []).append(passage)
    contents = {tuple((each.path, each.text) for each in stream.passages) for stream in streams}
    doubts = whole.doubts if len(contents) == 1 else (*whole.doubts, cause)
    return Stream(tuple(map(_common, alike.values())), doubts, whole.steps)


def _common(passages: list[Passage]) -> Passage:
    encodings = {each.encoding for each in passages}
    return passages[0]._replace(
        soelim=Answer.agreed(each.soelim for each in passages),
        preconv=Answer.agreed(each.preconv for each in passages),
        preconv_on_includes=Answer.agreed(each.preconv_on_includes for each in passages),
        encoding=encodings.pop() if len(encodings) == 1 else None,
        soelim_folders=tuple(dict.fromkeys(folder for each in passages for folder in each.soelim_folders)),
        filter=next((each.filter for each in passages if each.filter), None),
    )


class ReferOption(NamedTuple):
    """A word of flags, and the value that its last flag takes from the next word. -p always has one."""

    flags: str
    value: Text | None = None

    @property
    def names_database(self) -> bool:
        return self.value is not None and self.flags.endswith("p")


class ReferCommand(NamedTuple):
    """One run of refer under one reading of the build.

    `environment` has REFER and REFER_DIALECT where the build sets them. `assumes` are the unknowns
    that were given one of their values to reach it, so other calls may stand in its place. `doubts`
    are those that may add any option. `made` holds the content of those of its databases that the
    build writes, by path.
    """

    program: Text
    span: Span
    folder: Text
    options: tuple[ReferOption, ...]
    input: Stream
    environment: Mapping[str, Text]
    assumes: tuple[Unknown, ...]
    doubts: tuple[Unknown, ...]
    made: Mapping[str, Stream]


class Generation(NamedTuple):
    """A file that the build writes: at which line, and from what."""

    span: Span
    content: Stream


class MakeCall(NamedTuple):
    """A run of make from a script or a recipe. `file` is the makefile, if one is named."""

    folder: str
    file: str | None
    assignments: tuple[tuple[str, Text], ...]
    environment: tuple[tuple[str, Text], ...]


class Trace:
    """What one script or recipe does.

    `unfollowed` are lines that run refer in a way that was not followed, and `gaps` are lines that may.
    `include_folders` are those given to soelim or groff with -I, before refer or after it.
    `later_encodings` pairs the place of a run of refer with an encoding named to a preconv after it.
    `pipelines` are the steps that lead to each run of groff, which is the last of them.
    `made_elsewhere` gives the content of a file that another part of the build makes.
    """

    def __init__(self, made_elsewhere: Callable[[str], Stream | None] = lambda path: None) -> None:
        self.calls: list[ReferCommand] = []
        self.generated: dict[str, Generation] = {}
        self.makes: list[MakeCall] = []
        self.scripts: list[str] = []
        self.include_folders: list[str] = []
        self.later_encodings: set[tuple[Span, str]] = set()
        self.pipelines: list[tuple[TypesettingStep, ...]] = []
        self.unfollowed: list[Unknown] = []
        self.gaps: list[Unknown] = []
        self._made_elsewhere = made_elsewhere

    def made(self, path: str) -> Stream | None:
        """What the build has put in a file so far, if anything."""
        content = self.generated[path].content if path in self.generated else self._made_elsewhere(path)
        if content is None:
            return None
        return content.changed(lambda each: each._replace(through=(*each.through[-8:], path)))

    def read(self, path: Text) -> Stream:
        if path.known == "/dev/null":
            return Stream()
        made = None if path.known is None else self.made(path.start)
        return Stream((Passage(path),)) if made is None else made
