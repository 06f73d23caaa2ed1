"""What each program of a build does to the text that passes through it."""

import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from refer_engine.builds.disk import Disk
from refer_engine.builds.flags import ParsedArguments, parse_arguments
from refer_engine.builds.flow import (
    Generation,
    MakeCall,
    Passage,
    ReferCommand,
    ReferOption,
    Stream,
    Trace,
    TypesettingStep,
    concatenated,
)
from refer_engine.builds.refer_arguments import split_arguments
from refer_engine.builds.values import Answer, Text, Unknown, path_in
from refer_engine.text.source import Span

# Programs that pass citations, commands and `.so` lines on, each with its flags that take a value.
_FILTERS = {
    **dict.fromkeys(["cat", "tbl", "pic", "chem", "col", "dos2unix", "uniq", "tr", "tee"], ""),
    **dict.fromkeys(["eqn", "neqn"], "dfmMprsT"),
    **dict.fromkeys(["head", "tail"], "nc"),
    "grap": "dM",
    "grn": "FMT",
    "expand": "t",
    "iconv": "fto",
    "m4": "DIU",
    "sortbib": "",
    "sed": "ef",
    "awk": "fFv",
    "grep": "ef",
}
# Their first operand is a program or a pattern, unless -e or -f gives one.
_SCRIPTED = ("sed", "awk", "grep")
_FORMATTERS = ("groff", "nroff", "pdfroff", "pdfmom")
FORMATTER_VALUES = "dDfFIKLmMnoPrTwW"
_REFER_OUTPUT = "the output of refer"
_MAKES = ("make", "bmake", "mk")
# These may be given the word "refer" without running it.
_NOT_RUNNING = ("rm", "mkdir", "touch", "ls", "man", "install", "git", "tar", "chmod", "apt", "apt-get", "cc")
_NAMED = {"refer", "soelim", "preconv", *_FILTERS, *_FORMATTERS, *_MAKES}
_OTHER_NAMES = {"neatrefer": "refer", "zsoelim": "soelim", "mawk": "awk", "nawk": "awk", "egrep": "grep"}


def program_name(word: Text) -> str | None:
    """The usual name of the program that a command's first word runs, if that is known."""
    if word.known is None and "/" not in word.end:
        return None
    name = word.end.rpartition("/")[2].removesuffix(".exe")
    if name not in _NAMED and name.startswith("g") and name[1:] in _NAMED:
        return name[1:]
    return _OTHER_NAMES.get(name, name)


def is_known_program(name: str) -> bool:
    return name in _NAMED


class ProgramRun(NamedTuple):
    """A command with its words expanded. `environment` is what the build exports to it."""

    words: list[Text]
    input: Stream
    folder: Text
    environment: Mapping[str, Text]
    span: Span
    assumes: tuple[Unknown, ...]
    trace: Trace
    disk: Disk

    @property
    def arguments(self) -> list[Text]:
        return self.words[1:]

    @property
    def has_files_piped(self) -> bool:
        return any(each.path for each in self.input.passages)

    def path(self, name: Text) -> Text:
        return path_in(self.folder, name)

    def is_file(self, name: str) -> bool:
        path = self.path(Text(name)).known
        return path is not None and (self.disk.is_file(path) or self.trace.made(path) is not None)

    def read(self, operands: list[Text]) -> Stream:
        """The files that it is given, or else its standard input."""
        streams = [self.input if name.known == "-" else self.trace.read(self.path(name)) for name in operands]
        if all(name.unknowns and not name.start and not name.end for name in operands):
            # Such words may be flags or nothing at all.
            streams.append(self.input)
        stream = concatenated(streams)
        self.disk.allowance.spend(len(stream.passages))
        return stream

    def write(self, name: Text, content: Stream) -> None:
        if path := self.path(name).known:
            self.trace.generated[path] = Generation(self.span, content)


def run_program(run: ProgramRun) -> Stream:
    """Note in the trace what a program does, and return its output."""
    name = program_name(run.words[0])
    if name == "refer":
        return _refer(run)
    if name in _FORMATTERS:
        return _formatter(run)
    if name == "soelim":
        parsed = parse_arguments(run.arguments, "I")
        return _soelim(run.read(parsed.operands), Answer.YES, _soelim_folders(run, parsed))
    if name == "preconv":
        parsed = parse_arguments(run.arguments, "eD")
        stream = run.read(parsed.operands)
        _note_later_encoding(run, stream, parsed.values("e"))
        return _preconv(stream, Answer.YES, parsed.values("e"))
    if name in _FILTERS:
        return _filter(name, run)
    if name in ("cp", "mv", "ln"):
        _copy(run)
        return Stream()
    if name in _MAKES:
        _make(name, run)
        return Stream()
    return _unknown_program(name, run)


def _after(earlier: Answer, now: Answer) -> Answer:
    """Whether a program has run, given two chances."""
    return Answer.YES if Answer.YES in (earlier, now) else Answer.agreed([earlier, now])


def _soelim_folders(run: ProgramRun, parsed: ParsedArguments) -> tuple[str, ...]:
    """Where `.so` files are looked for, in order. Those named with -I are noted in the trace."""
    named = [folder.start for folder in map(run.path, parsed.values("I")) if folder.known]
    run.trace.include_folders += named
    return (*named, run.folder.start) if run.folder.known else tuple(named)


def _soelim(stream: Stream, runs: Answer, folders: tuple[str, ...]) -> Stream:
    def change(passage: Passage) -> Passage:
        if passage.soelim is Answer.YES:
            return passage
        return passage._replace(
            soelim=_after(passage.soelim, runs), soelim_folders=folders, preconv_on_includes=Answer.NO
        )

    return stream if runs is Answer.NO else stream.changed(change)


def _preconv(stream: Stream, runs: Answer, encodings: list[Text]) -> Stream:
    def change(passage: Passage) -> Passage:
        named = encodings[-1].known if encodings else None
        return passage._replace(
            preconv=_after(passage.preconv, runs),
            preconv_on_includes=_after(passage.preconv_on_includes, runs),
            encoding=passage.encoding if passage.preconv is Answer.YES else named,
        )

    return stream.changed(change)


def _note_later_encoding(run: ProgramRun, stream: Stream, encodings: list[Text]) -> None:
    if encodings and (name := encodings[-1].known):
        places = (cause.span for cause in stream.doubts if cause.what == _REFER_OUTPUT)
        run.trace.later_encodings.update((place, name) for place in places)


def filtered(stream: Stream, cause: Unknown) -> Stream:
    """What comes of a stream in a program that we do not know."""

    def change(passage: Passage) -> Passage:
        return passage._replace(
            soelim=_after(passage.soelim, Answer.UNKNOWN),
            preconv=_after(passage.preconv, Answer.UNKNOWN),
            preconv_on_includes=_after(passage.preconv_on_includes, Answer.UNKNOWN),
            filter=passage.filter or cause,
        )

    output = stream.changed(change) if stream.passages else Stream((), (*stream.doubts, cause))
    return output._replace(steps=stream.steps_with(TypesettingStep("", cause.span, is_known=False)))


def _filter(name: str, run: ProgramRun) -> Stream:
    parsed = parse_arguments(run.arguments, _FILTERS[name])
    operands = parsed.operands
    if name in _SCRIPTED and parsed.has("ef") is not Answer.YES:
        operands = operands[1:]
    if name == "awk":
        operands = [each for each in operands if not re.match(r"\w+=", each.start)]
    output = run.read([] if name in ("tr", "tee") else operands)
    if name not in ("cat", "tee"):
        # A file keeps its citations through these, but text that the build wrote is no longer exact.
        cause = Unknown(run.span, f"the output of {name}")
        output = output.changed(lambda each: each if each.path else each._replace(filter=cause))
        output = output._replace(steps=output.steps_with(TypesettingStep(name, run.span)))
    for written in operands if name == "tee" else parsed.values("o"):
        run.write(written, output)
    return output


def _copy(run: ProgramRun) -> None:
    operands = parse_arguments(run.arguments, "").operands
    if len(operands) < 2 or not (destination := run.path(operands[-1]).known):
        return
    is_folder = len(operands) > 2 or operands[-1].end.endswith("/") or os.path.isdir(destination)
    for name in operands[:-1]:
        if name.known:
            copy = os.path.join(destination, os.path.basename(name.start)) if is_folder else destination
            run.write(Text(copy), run.read([name]))


def _make(name: str, run: ProgramRun) -> None:
    parsed = parse_arguments(run.arguments, "CfIoW")
    folder = run.folder
    for each in parsed.values("C"):
        folder = path_in(folder, each)
    named = parsed.values("f") or ([Text("mkfile")] if name == "mk" else [])
    file = path_in(folder, named[-1]) if named else None
    if folder.known is None or (file and file.known is None):
        return
    assignments = [
        (found[1], word.without_start(found.end()))
        for word in parsed.operands
        if (found := re.match(r"([\w.]+)=", word.start))
    ]
    call = MakeCall(
        folder.start, file.start if file else None, tuple(assignments), (*run.environment.items(),)
    )
    run.trace.makes.append(call)


def _note_call(
    run: ProgramRun, options: tuple[ReferOption, ...], stream: Stream, doubts: list[Unknown]
) -> None:
    environment = {
        name: run.environment[name] for name in ("REFER", "REFER_DIALECT") if name in run.environment
    }
    names = [option.value for option in options if option.names_database] + [environment.get("REFER")]
    paths = [run.path(name).known for name in names if name]
    made = {path: content for path in paths if path and (content := run.trace.made(path)) is not None}
    call = ReferCommand(
        program=run.words[0],
        span=run.span,
        folder=run.folder,
        options=options,
        input=stream,
        environment=environment,
        assumes=run.assumes,
        doubts=tuple(doubts),
        made=made,
    )
    run.trace.calls.append(call)


def _refer(run: ProgramRun) -> Stream:
    options, operands, doubts = split_arguments(run.arguments, run.is_file)
    last = run.arguments[-1] if run.arguments else Text()
    if not operands and not run.has_files_piped and doubts and last == Text(doubts[-1]):
        # With nothing else to read, the last unknown word is the document.
        operands, doubts = (last,), doubts[:-1]
    stream = run.read(list(operands))
    _note_call(run, options, stream, list(doubts))
    # Its citations have been replaced, so a later refer does not see them.
    return Stream(
        (), (Unknown(run.span, _REFER_OUTPUT),), stream.steps_with(TypesettingStep("refer", run.span))
    )


def _formatter(run: ProgramRun) -> Stream:
    """groff runs preconv, then soelim, then refer. It passes refer no option but -C."""
    parsed = parse_arguments(run.arguments, FORMATTER_VALUES)
    operands = parsed.operands
    named = [each for each in operands if each.start or each.end]
    if parsed.doubts and not named and not run.has_files_piped:
        # With nothing else to read, the last unknown word is the document.
        operands = operands[-1:]
        parsed = parsed._replace(doubts=[each for each in parsed.doubts if each not in operands[0].unknowns])
    elif parsed.doubts:
        operands = named
    stream, folders = run.read(operands), _soelim_folders(run, parsed)
    step = TypesettingStep(
        program_name(run.words[0]) or "",
        run.span,
        arguments=tuple(run.arguments),
        folder=run.folder,
        is_known=not parsed.doubts and all(value.known is not None for value in parsed.values("m")),
    )
    run.trace.pipelines.append(stream.steps_with(step))
    from_environment = run.environment.get("GROFF_ENCODING", Text(os.environ.get("GROFF_ENCODING", "")))
    encodings = parsed.values("K") or ([from_environment] if from_environment else [])
    _note_later_encoding(run, stream, encodings)
    if parsed.has("R") is not Answer.NO and (stream.passages or stream.doubts):
        stream = _preconv(stream, Answer.YES if encodings else parsed.has("kD"), encodings)
        stream = _soelim(stream, parsed.has("sI"), folders)
        options = (ReferOption("-C"),) if parsed.has("C") is Answer.YES else ()
        if parsed.has("R") is Answer.UNKNOWN:
            stream = stream._replace(doubts=(*stream.doubts, *parsed.doubts))
        _note_call(run, options, stream, [])
    return Stream((), (Unknown(run.span, "the output of groff"),))


def _unknown_program(name: str | None, run: ProgramRun) -> Stream:
    cause = run.words[0].unknowns[0] if name is None else Unknown(run.span, f"what {name} does")
    is_harmless = name in _NOT_RUNNING
    if not is_harmless and any(re.search(r"(^|[\s/])g?refer(\s|$)", str(word)) for word in run.arguments):
        run.trace.unfollowed.append(Unknown(run.span, f"how {name or 'this command'} runs refer"))
    parsed = parse_arguments(run.arguments, "o")
    files = [word for word in parsed.operands[:100] if word.known and run.is_file(word.start)]
    stream = Stream() if is_harmless else concatenated([run.input, run.read(files) if files else Stream()])
    if name is None and stream.passages:
        # It may be refer itself, and most likely is if it is given -p and two files.
        is_like_refer = Text("-p") in run.arguments and len(stream.passages) > 1
        (run.trace.unfollowed if is_like_refer else run.trace.gaps).append(cause)
    output = filtered(stream, cause)
    for written in parsed.values("o") + (parsed.operands if name == "touch" else []):
        if name != "touch" or not run.is_file(str(written)):
            run.write(written, output)
    return output
