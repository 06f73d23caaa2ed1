"""The programs that a book goes through, one after another, and what came of them."""

import os
import re
import time
from collections.abc import Callable
from threading import Event
from typing import NamedTuple

from refer_engine.builds.groff_options import macro_option
from refer_engine.typesetting.assembly import Assembly
from refer_engine.typesetting.messages import GroffMessage, read_messages
from refer_engine.typesetting.plan import DEVICES, Plan
from refer_engine.typesetting.processes import Conditions, Finished, Limit, run_limited
from refer_engine.typesetting.programs import MissingProgramError, Programs

_PROGRESS_MARK = "refer-ls-reached"
_SECONDS_TO_FIND_A_LOOP = 3


class Failure(NamedTuple):
    """`line` is the last that troff reached, if it was stopped at a limit and that could be found."""

    program: str
    limit: Limit | None
    last_words: str
    line: int | None = None


class GroffResult(NamedTuple):
    """`remarks` are the lines that the document printed itself."""

    output: bytes
    messages: list[GroffMessage]
    remarks: list[str]
    failure: Failure | None


class GroffPipeline:
    """Raises MissingProgramError and TypesettingCancelledError. `report` is told each program's name."""

    def __init__(self, plan: Plan, programs: Programs, cancel: Event, report: Callable[[str], None]) -> None:
        self._plan, self._programs, self._cancel, self._report = plan, programs, cancel, report
        self._deadline = time.monotonic() + plan.seconds
        self._messages: list[GroffMessage] = []
        self._remarks: list[str] = []
        self._failure: Failure | None = None

    def check(self, assembly: Assembly) -> GroffResult:
        """Format the text for the messages alone."""
        text = self._preprocess(assembly)
        self._format(text, ["-z"], assembly)
        return GroffResult(b"", self._messages, self._remarks, self._failure)

    def typeset(self, assembly: Assembly) -> GroffResult:
        text = self._preprocess(assembly)
        output = self._format(self._link_targets(text) + text, [], assembly)
        if not self._failure and re.search(rb"^p\d", output, re.M):
            driver = DEVICES[self._plan.device].driver
            output = self._step(driver, [self._programs.path(driver), *self._driver_options()], output)
        elif not self._failure:
            self._failure = Failure("troff", None, "the document has nothing to print")
        return GroffResult(output, self._messages, self._remarks, self._failure)

    def _preprocess(self, assembly: Assembly) -> bytes:
        """One that reports an error still writes the rest, so the later ones have their say too."""
        text, options = assembly.encoded(), self._plan.options
        device = [f"-T{self._plan.device}", *(f"-M{folder}" for folder in options.macro_folders)]
        compatible = [word for word in options.for_troff if word == "-C"]
        own = {"pic": ["-S", *compatible], "tbl": compatible, "eqn": device + compatible, "grn": device}
        for name in options.preprocessors:
            text = self._step(name, [self._programs.path(name), *own.get(name, [])], text)
        return text

    def _troff(self) -> list[str]:
        options = self._plan.options
        return [
            *self._programs.formatter(),
            *(f"-T{self._plan.device}", "-wmac", "-wcolor", *options.for_troff),
            *(f"-M{folder}" for folder in options.macro_folders),
            *(f"-F{folder}" for folder in options.font_folders),
            *(f"-I{folder}" for folder in options.include_folders),
            *map(macro_option, options.macros),
        ]

    def _driver_options(self) -> list[str]:
        options = self._plan.options
        words = [f"-F{folder}" for folder in options.font_folders]
        if self._plan.device == "pdf":
            return [*words, *options.for_pages]
        if self._plan.device == "ps":
            words += (word for word in options.for_pages if word != "-e")
            return [*words, *(f"-I{folder}" for folder in options.include_folders)]
        # Plain text, with no overstriking and no terminal's escapes.
        return [*words, "-cbou"] if DEVICES[self._plan.device].driver == "grotty" else words

    def _format(self, text: bytes, more: list[str], assembly: Assembly) -> bytes:
        if self._failure and self._failure.limit:
            return b""
        output = self._step("troff", [*self._troff(), "-b", *more], text)
        if self._failure and self._failure.limit:
            self._failure = self._failure._replace(line=self._last_line_reached(assembly))
        return output

    def _link_targets(self, text: bytes) -> bytes:
        """mom learns what its links lead to in two earlier passes, as under pdfmom."""
        if self._plan.device != "pdf" or "mom" not in self._plan.options.macros or b"PDF_LINK" not in text:
            return b""
        strings = b""
        for more in ([], ["-dPDF.EXPORT=1"]):
            finished = self._run([*self._troff(), "-z", "-Ww", "-dLABEL.REFS=1", *more], strings + text)
            strings = "".join(re.findall(r"^\. *ds.*\n", finished.messages, re.M)).encode()
        return strings

    def _last_line_reached(self, assembly: Assembly) -> int | None:
        """troff cannot be asked where it is, so it is run again on a text that says so at each line."""
        lines = _with_progress_marks(assembly.lines)
        plan = self._plan._replace(seconds=min(self._plan.seconds, _SECONDS_TO_FIND_A_LOOP))
        again = GroffPipeline(plan, self._programs, self._cancel, lambda name: None)
        text = again._preprocess(assembly._replace(lines=lines))
        printed = again._run([*self._troff(), "-z", "-Ww"], text).messages
        reached = re.findall(rf"^{_PROGRESS_MARK} (\d+)", printed, re.M)
        return int(reached[-1]) if reached else None

    def _run(self, words: list[str], given: bytes) -> Finished:
        conditions = Conditions(self._plan.folder, self._programs.environment, self._deadline, self._cancel)
        try:
            return run_limited(words, given, conditions)
        except OSError as error:
            raise MissingProgramError(f"cannot run {words[0]}: {error.strerror}") from None

    def _step(self, name: str, words: list[str], given: bytes) -> bytes:
        if self._failure and self._failure.limit:
            return b""
        self._report(name)
        finished = self._run(words, given)
        # A program names itself by its whole path. A runaway one says the same again and again.
        printed = finished.messages[: 2**20].rpartition("\n")[0] if finished.limit else finished.messages
        printed = printed.replace(words[0], name).replace(os.path.basename(words[0]), name)
        messages, remarks = read_messages(printed)
        self._messages += messages
        self._remarks += [] if finished.limit else remarks
        if finished.limit or (finished.status and not self._failure):
            self._failure = Failure(name, finished.limit, remarks[-1] if remarks else "")
        return finished.output


def _with_progress_marks(lines: list[str]) -> list[str]:
    """Only between lines that troff reads once: not in a definition, a block or a preprocessor's text."""
    marked = []
    depth, ending, is_continued = 0, "", False
    for number, line in enumerate(lines, start=1):
        if not (depth or ending or is_continued):
            marked.append(f".tm {_PROGRESS_MARK} {number}")
        marked.append(line)
        if ending:
            ending = "" if re.match(ending, line) else ending
        elif re.match(r"[.'][ \t]*(?:de|am|ig)1?\b", line):
            ending = r"[.'][ \t]*\."
        elif re.match(r"\.(?:TS|EQ|PS|GS|cstart)\b", line):
            ending = r"\.(?:TE|EN|P[EFY]|G[EF]|cend)\b"
        else:
            depth = max(depth + line.count("\\{") - line.count("\\}"), 0)
        is_continued = line.endswith("\\")
    return marked
