"""What pandoc made of a list and its citations, as runs of text."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

from refer_engine.formats.markup.troff import runs_of
from refer_engine.styles.pandoc_input import Element, prefix_precedes_author, processor_names_author
from refer_engine.styles.plan import CitationGroup, ListPlan, StyleJob
from refer_engine.styles.wording import names_in_sentence
from refer_engine.troff.escapes import Run, merged

_ENTRY_LINK = "#ref-"
_ENTRY_NAME = "ref-"
_LINE_BREAK = "\n"
_OWN_LINES = frozenset({"csl-block", "csl-indent"})


class LinkedRun(NamedTuple):
    """It may lead to the entry of a `work`, or to an `address`. `is_troff` marks the author's own escape."""

    run: Run
    work: str = ""
    address: str = ""
    is_troff: bool = False


StyledText = list[LinkedRun]


class StyledCitation(NamedTuple):
    """`author` is a prefix or a name that we put into the sentence, before the style's `text`."""

    author: StyledText
    text: StyledText
    note: StyledText

    @property
    def is_raised(self) -> bool:
        return bool(self.text) and all(each.run.shift > 0 for each in self.text)


class StyledEntry(NamedTuple):
    """A line feed in `text` starts a new line."""

    label: StyledText
    text: StyledText


class StyledList(NamedTuple):
    """`citations` has one for each group of its plan. `entries` are in order, by their works' identifiers."""

    citations: list[StyledCitation]
    entries: dict[str, StyledEntry]
    is_hanging: bool


NOT_FOUND = StyledCitation([], [LinkedRun(Run("[?]", bold=True))], [])


def plain_text(text: StyledText) -> str:
    return "".join(each.run.text for each in text)


def read_list(blocks: list[Element], plan: ListPlan, job: StyleJob) -> StyledList:
    entries: dict[str, StyledEntry] = {}
    is_hanging = False
    for block in blocks:
        if block["t"] == "Div":
            (_name, classes, _attributes), divisions = block["c"]
            is_hanging = "hanging-indent" in classes
            entries = dict(map(_entry, divisions))
    cites = _cites([block for block in blocks if block["t"] == "Para"])
    citations = [_citation(next(cites), group, job) if group.works else NOT_FOUND for group in plan.groups]
    return StyledList(citations, entries, is_hanging)


def _cites(elements: list[Element]) -> Iterator[list[Element]]:
    for each in elements:
        if each["t"] == "Cite":
            _citations, inlines = each["c"]
            yield inlines
        elif each["t"] in ("Para", "Note"):
            yield from _cites(each["c"])


def _citation(inlines: list[Element], group: CitationGroup, job: StyleJob) -> StyledCitation:
    text = _text([each for each in inlines if each["t"] != "Note"])
    note = _text([each for each in inlines if each["t"] == "Note"])
    if group.starts_footnote:
        text = _as_sentence(text)
    if job.style.has_notes:
        text, note = _linked(text, group, job), _linked(note, group, job)
    first, author = group.works[0], []
    if prefix_precedes_author(group, job):
        author = runs_of(first.prefix)
    if group.names_author and not processor_names_author(group, job) and not group.starts_footnote:
        names = names_in_sentence(list(first.work.surnames), job.language)
        author.append(Run(f" {names}" if author else names))
    return StyledCitation([LinkedRun(run) for run in author], text, note)


def _as_sentence(text: StyledText) -> StyledText:
    """pandoc gives a capital only to the notes that it makes itself."""
    if not text or text[0].address or not text[0].run.text.partition(" ")[0].islower():
        return text
    first, *rest = text
    return [_with_text(first, first.run.text[0].upper() + first.run.text[1:]), *rest]


def _linked(note: StyledText, group: CitationGroup, job: StyleJob) -> StyledText:
    """Each part leads to its own work if the separators show the parts, and otherwise all to the first."""
    separator = job.style.note_separator
    works = [each.work.identifier for each in group.works]
    if not separator.strip() or sum(each.run.text.count(separator) for each in note) != len(works) - 1:
        return [each._replace(work=works[0]) for each in note]
    linked = []
    for each in note:
        *ended, rest = each.run.text.split(separator)
        for part in ended:
            linked.append(each._replace(run=each.run.with_text(part + separator), work=works.pop(0)))
        if rest:
            linked.append(each._replace(run=each.run.with_text(rest), work=works[0]))
    return linked


def _entry(division: Element) -> tuple[str, StyledEntry]:
    (name, _classes, _attributes), paragraphs = division["c"]
    inlines = [inline for paragraph in paragraphs for inline in paragraph["c"]]
    label = []
    if inlines and "csl-left-margin" in _classes_of(inlines[0]):
        label = _text([inlines.pop(0)])
    return name.removeprefix(_ENTRY_NAME), StyledEntry(label, _text(inlines))


def _classes_of(inline: Element) -> list[str]:
    if inline["t"] != "Span":
        return []
    (_name, classes, _attributes), _inlines = inline["c"]
    return list(classes)


def _text(inlines: list[Element]) -> StyledText:
    """With neighbours that are alike as one, and no space at either end."""
    text: StyledText = []
    pieces = _runs(inlines, LinkedRun(Run("")))
    for (work, address, is_troff), alike in groupby(pieces, lambda x: (x.work, x.address, x.is_troff)):
        text += (LinkedRun(run, work, address, is_troff) for run in merged(each.run for each in alike))
    if text:
        text[0] = _with_text(text[0], text[0].run.text.lstrip())
        text[-1] = _with_text(text[-1], text[-1].run.text.rstrip())
    return [each for each in text if each.run.text]


def _with_text(look: LinkedRun, text: str) -> LinkedRun:
    return LinkedRun(look.run.with_text(text), look.work, look.address, look.is_troff)


def _runs(elements: Iterable[Element], look: LinkedRun) -> Iterator[LinkedRun]:
    # Most elements are words and spaces, which are gathered first to save time.
    words: list[str] = []
    for each in elements:
        if each["t"] == "Str":
            words.append(each["c"].replace(_LINE_BREAK, " "))
        elif each["t"] in ("Space", "SoftBreak"):
            words.append(" ")
        else:
            if words:
                yield _with_text(look, "".join(words))
                words = []
            yield from _marked_runs(each["t"], each.get("c"), look)
    if words:
        yield _with_text(look, "".join(words))


def _marked_runs(kind: str, content: Any, look: LinkedRun) -> Iterator[LinkedRun]:
    match kind:
        case "LineBreak":
            yield _with_text(look, _LINE_BREAK)
        case "RawInline":
            _format, troff = content
            yield _with_text(look, troff)._replace(is_troff=True)
        case "Code" | "Math":
            _details, text = content
            yield _with_text(look, text)
        case "Quoted":
            quote_type, inlines = content
            opening, closing = "“”" if quote_type["t"] == "DoubleQuote" else "‘’"
            yield from (_with_text(look, opening), *_runs(inlines, look), _with_text(look, closing))
        case "Link":
            _attributes, inlines, (target, _title) = content
            if target.startswith(_ENTRY_LINK):
                yield from _runs(inlines, look._replace(work=target.removeprefix(_ENTRY_LINK)))
            else:
                yield from _runs(inlines, look._replace(address=target))
        case "Span":
            (_name, classes, _attributes), inlines = content
            yield from _span_runs(classes, inlines, look)
        case "Cite":
            _citations, inlines = content
            yield from _runs(inlines, look)
        case _:
            yield from _runs(content, look._replace(run=_set_as(kind, look.run)))


def _span_runs(classes: list[str], inlines: list[Element], look: LinkedRun) -> Iterator[LinkedRun]:
    undone = {"csl-no-emph": "italic", "csl-no-strong": "bold", "csl-no-smallcaps": "small_caps"}
    changes: dict[str, Any] = {undone[name]: False for name in classes if name in undone}
    has_own_line = not _OWN_LINES.isdisjoint(classes)
    if has_own_line:
        yield _with_text(look, _LINE_BREAK)
    yield from _runs(inlines, look._replace(run=look.run._replace(**changes)))
    if has_own_line:
        yield _with_text(look, _LINE_BREAK)


def _set_as(kind: str, run: Run) -> Run:
    match kind:
        case "Emph":
            return run._replace(italic=not run.italic)
        # Underlining is the typewriter's italic, and a terminal shows italics so.
        case "Underline":
            return run._replace(italic=True)
        case "Strong":
            return run._replace(bold=True)
        case "SmallCaps":
            return run._replace(small_caps=True)
        case "Superscript":
            return run._replace(shift=1)
        case "Subscript":
            return run._replace(shift=-1)
    return run
