"""groff's messages as findings, each at its place in the writer's own files."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from unicodedata import normalize

from refer_engine.checks.searches import location
from refer_engine.checks.silencing import is_silenced_on_line
from refer_engine.language.vocabulary import NameKind
from refer_engine.rules import typesetting as rules
from refer_engine.text.files import read_source
from refer_engine.text.findings import Edit, Finding, Fix, Note
from refer_engine.text.paths import identity
from refer_engine.text.source import InputError, Span
from refer_engine.troff.escapes import to_unicode
from refer_engine.typesetting import advice, subjects
from refer_engine.typesetting.assembly import LineOrigin
from refer_engine.typesetting.jobs import TypesettingJob
from refer_engine.typesetting.messages import GroffMessage, Position, Topic
from refer_engine.typesetting.pipeline import Failure, GroffResult
from refer_engine.typesetting.processes import MEMORY_BYTES, Limit

_MOST_MESSAGES = 1000
# The preprocessors leave these lines in, for a macro package to use if it cares to. Index entries
# are there for other programs, and a line of dots or quotes is an old form of comment.
_HARMLESS_MACROS = re.compile(r"T[SE&]|EQ|EN|P[SEFY]|G[SEF12]|R[12]|cstart|cend|[iI]X|[.']+")
_CONDITION = re.compile(r"[.'][ \t]*(?:if|ie|while)\b")


def groff_findings(job: TypesettingJob, outcome: GroffResult) -> list[Finding]:
    """Each once, without those that refer.toml or a comment silences."""
    reader = _Reader(job, outcome)
    messages = [each for each in dict.fromkeys(outcome.messages) if each.topic is not Topic.NOISE]
    found = list(filter(None, map(reader.finding, messages[:_MOST_MESSAGES])))
    if not job.plan.is_exact:
        found = [each._replace(is_harmless=True) for each in found]
    found += job.plan.findings
    if outcome.failure and (outcome.failure.limit or not any(each.is_error for each in messages)):
        found.append(reader.failure(outcome.failure))
    unique = {(each.span, each.message): each for each in found}
    return [each for each in unique.values() if each.code not in job.ignore and not is_silenced_on_line(each)]


def failure_words(failure: Failure, seconds: float) -> str:
    match failure.limit:
        case Limit.TIME:
            return f"{failure.program} was stopped after {seconds:g} s"
        case Limit.MEMORY:
            return f"{failure.program} was stopped at {MEMORY_BYTES // 2**20} MiB of memory"
        case Limit.OUTPUT:
            return f"{failure.program} was stopped for writing too much"
    return f"{failure.program} failed: {failure.last_words}".removesuffix(": ")


class _Reader:
    def __init__(self, job: TypesettingJob, outcome: GroffResult) -> None:
        self._job = job
        self._sources = dict(job.sources)
        # What a file that was not read or written would have defined is not known.
        self._knows_all_names = not any(
            each.topic is Topic.MISSING_FILE and set(each.calls) <= {each.position}
            for each in outcome.messages
        )

    @cached_property
    def _text(self) -> str:
        return "\n".join(self._job.assembly.lines)

    def failure(self, failure: Failure) -> Finding:
        span = self._job.assembly.place(failure.line or 1).line
        words = failure_words(failure, self._job.plan.seconds)
        if failure.limit is None:
            return Finding(rules.GROFF_ERROR, span, words)
        if failure.line:
            words += ", and had not got past this line"
        return Finding(rules.ENDLESS_LOOP, span, f"{words}; is there an endless loop?")

    def finding(self, message: GroffMessage) -> Finding | None:
        match message.topic:
            case Topic.NAME:
                return self._undefined_name(message)
            case Topic.FONT:
                return self._unknown_font(message)
            case Topic.GLYPH:
                return self._missing_glyph(message)
        place = self._place_of(message)
        if message.topic is Topic.MISSING_FILE and place.line in self._job.bad_includes:
            return None
        if message.topic is Topic.MISSING_FILE and message.subject in self._job.yet_to_be_made:
            words = f"'{message.subject}' is left out until the project's own build has made it"
            return Finding(rules.GROFF_WARNING, place.line, words, is_harmless=True)
        span = self._search(message, lambda line: subjects.quoted_word(line, message.text), in_calls=False)
        if message.topic is Topic.UNSAFE:
            span = place.line  # Only 1.23 quotes the request's name.
        rule = rules.GROFF_ERROR if message.is_error else rules.GROFF_WARNING
        by_topic = {
            Topic.LOOSE_LINE: rules.LOOSE_LINE,
            Topic.UNSAFE: rules.UNSAFE_REQUEST,
            Topic.RECURSION: rules.ENDLESS_LOOP,
        }
        text = message.text if message.program in ("", "troff") else f"{message.program}: {message.text}"
        if place.is_reference:
            text += ", in a reference"
        elif message.position and message.position.line == 0:
            text += ", at the end of the document"
        notes = [Note(each.line, "in this line of a macro") for each in self._calls(message)][:1]
        return Finding(by_topic.get(message.topic, rule), span or place.line, text, tuple(notes))

    def _undefined_name(self, message: GroffMessage) -> Finding | None:
        """A package may use a string that nobody has set, so only the writer's own use of one counts."""
        name = message.subject
        if not self._knows_all_names or _HARMLESS_MACROS.fullmatch(name):
            return None
        call = self._search(message, lambda line: subjects.macro_call(line, name))
        span = call or self._search(message, lambda line: subjects.string_use(line, name))
        if span is None:
            return self._undefined_in_reference(message)
        if not call and _CONDITION.match(span.source.line_span(span.start).text):
            return None  # It is being tested for being empty.
        kind = NameKind.MACRO if call else NameKind.STRING
        said = advice.for_name(name, kind, self._text, self._job.plan.options.macros)
        words = f"{kind} '{name}' is not defined{said.words}"
        return Finding(rules.UNDEFINED_NAME, span, words, fixes=_respelling(span, said))

    def _undefined_in_reference(self, message: GroffMessage) -> Finding | None:
        place = self._place_of(message)
        if not place.is_reference or message.calls:
            return None
        if message.subject == "][":
            words = "the references are not printed: no macro package here defines refer's macro ']['"
            return Finding(rules.UNDEFINED_NAME, place.line, words)
        for record, where in self._job.records:
            if span := subjects.string_use(record.span, message.subject):
                words = (
                    f"string '{message.subject}' is not defined; it is in the record at {location(record)}"
                )
                return Finding(rules.UNDEFINED_NAME, where, words, (Note(span, "the string"),))
        return None

    def _unknown_font(self, message: GroffMessage) -> Finding:
        span = self._search(message, lambda line: subjects.font_use(line, message.subject))
        words = f"groff has no font '{message.subject}'"
        if span is None:
            return Finding(rules.UNKNOWN_FONT, self._place_of(message).line, words)
        plan = self._job.plan
        folders = advice.font_folders(self._job.programs.groff(), plan.options.font_folders, plan.device)
        said = advice.for_font(span.text, folders)
        return Finding(rules.UNKNOWN_FONT, span, words + said.words, fixes=_respelling(span, said))

    def _missing_glyph(self, message: GroffMessage) -> Finding:
        name, letter = message.subject, subjects.letter_of(message.subject)
        place = self._place_of(message)
        span = self._search(message, lambda line: subjects.glyph_use(line, name))
        if letter:
            words = f"the font has no '{letter}' (U+{ord(letter[0]):04X}), so it is left out"
        else:
            words = f"special character '{name}' is not defined"
        if span:
            said = advice.Advice() if letter else advice.for_glyph(name)
            return Finding(rules.MISSING_GLYPH, span, words + said.words, fixes=_respelling(span, said))
        # A footnote or a label is set some lines after the citation that it comes from.
        for record, where in self._job.records:
            if subjects.glyph_use(record.span, name) or (letter and letter in _as_read(record.span.text)):
                note = Note(subjects.glyph_use(record.span, name) or record.head, "the record")
                words += f"; it is in the record at {location(record)}"
                return Finding(rules.MISSING_GLYPH, where, words, (note,))
        return Finding(rules.MISSING_GLYPH, self._anywhere(name) or place.line, words)

    def _anywhere(self, glyph: str) -> Span | None:
        """A title or a string is set far from the line that gives it."""
        wholes = (Span(source, 0, len(source.text)) for source in self._sources.values())
        return next(filter(None, (subjects.glyph_use(whole, glyph) for whole in wholes)), None)

    def _search(
        self, message: GroffMessage, find: Callable[[Span], Span | None], *, in_calls: bool = True
    ) -> Span | None:
        places = [*(self._calls(message) if in_calls else ()), self._place_of(message)]
        return next(filter(None, (find(line) for place in places for line in _whole_line(place))), None)

    def _calls(self, message: GroffMessage) -> list[LineOrigin]:
        positions = (each for each in message.calls[:20] if each != message.position)
        return [place for place in map(self._place, positions) if place and not place.is_reference]

    def _place_of(self, message: GroffMessage) -> LineOrigin:
        positions = [message.position, *reversed(message.calls)] if message.position else []
        return next(filter(None, map(self._place, positions)), self._job.assembly.place(1))

    def _place(self, position: Position) -> LineOrigin | None:
        """None in a file of groff's own."""
        assembly, plan = self._job.assembly, self._job.plan
        if position.file in (assembly.name, "", "-", "<standard input>"):
            return assembly.place(position.line)
        path = os.path.normpath(os.path.join(plan.folder, position.file))
        real = identity(path)
        own = (plan.folder, *plan.options.macro_folders, *plan.options.include_folders)
        if real not in self._sources and path.startswith(tuple(os.path.join(each, "") for each in own)):
            with suppress(InputError):
                self._sources[real] = read_source(path)
        source = self._sources.get(real)
        return LineOrigin(source, source.offset_of_line(position.line - 1)) if source else None


def _as_read(troff: str) -> str:
    return normalize("NFC", to_unicode(troff))


def _whole_line(place: LineOrigin) -> Iterator[Span]:
    """A line, then those before it that a backslash joins to it."""
    line = place.line
    yield line
    while line.source.text.endswith("\\\n", 0, line.start):
        line = line.source.line_span(line.start - 1)
        yield line


def _respelling(span: Span, said: advice.Advice) -> tuple[Fix, ...]:
    if said.nearest is None:
        return ()
    before = span.source.text[max(span.start - 1, 0) : span.start]
    is_short_escape = before in ("(", "f", "F", "*") and len(span.text) <= 2
    edit = Edit(span, said.nearest)
    if is_short_escape and len(said.nearest) != len(span.text):
        start = span.start - 1 if before == "(" else span.start
        edit = Edit(Span(span.source, start, span.end), f"[{said.nearest}]")
    return (Fix(f"Change to '{said.nearest}'", (edit,), rules.USE_NEAREST_NAME),)
