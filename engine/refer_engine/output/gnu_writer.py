"""A Resolution as GNU refer's output."""

from refer_engine.citing.authors import join_names
from refer_engine.citing.parsed_input import Bibliography, Start
from refer_engine.citing.reference import Reference
from refer_engine.citing.resolver import Cited, Listing, Resolution
from refer_engine.database.names import reverse_name
from refer_engine.document.parser import LineMark
from refer_engine.document.settings import ALL, Settings, counted_fields
from refer_engine.output.gnu_signals import attach
from refer_engine.output.troff_text import Copier, reference_type
from refer_engine.text.paths import with_slashes
from refer_engine.text.source import Source
from refer_engine.troff.tokens import HYPHEN, RANGE, ends_with, small_capitals, tokens


def _string(name: str, text: str) -> str:
    quote = '"' if text.startswith((" ", "\\", '"')) else ""
    return f".ds [{name} {quote}{text}\n"


def printed_values(reference: Reference, settings: Settings) -> dict[str, str]:
    """The text of each field's string, with names reversed and joined."""
    reversed_counts = dict(reversed(counted_fields(settings.reverse, ALL))) if settings.reverse else {}
    printed = {}
    for name, occurrences in sorted(reference.values.items()):
        if count := reversed_counts.get(name):
            occurrences = (*map(reverse_name, occurrences[:count]), *occurrences[count:])
        text = occurrences[0] if len(occurrences) == 1 else join_names(occurrences, settings)
        is_capitalized = name in settings.capitalize and name != settings.annotation_field
        printed[name] = small_capitals(text) if is_capitalized else text
    return printed


def _is_range(pages: str) -> bool:
    if pages.isascii() and "\\" not in pages:
        return "-" in pages
    return any(each.kind in (HYPHEN, RANGE) for each in tokens(pages))


def reference_block(reference: Reference, settings: Settings) -> str:
    annotation, macro = settings.annotation
    printed = printed_values(reference, settings)
    lines = [_string("F", reference.label.text) if settings.label_in_reference else "", ".]-\n"]
    for name, text in printed.items():
        if name == annotation:
            continue
        lines.append(f".de [{name}\n{text}..\n" if "\n" in text else _string(name, text))
        if name == "P":
            lines.append(f".nr [P {_is_range(text):d}\n")
        elif name == "E":
            lines.append(f".nr [E {len(reference.values[name]) > 1:d}\n")
    lines += [f".nr [{name} {ends_with(printed[name], '.!?'):d}\n" for name in "TAO" if name in printed]
    lines.append(f".][ {reference_type(printed)}\n")
    if macro and annotation in printed:
        lines.append(f".{macro}\n{printed[annotation]}")
    return "".join(lines)


def write_gnu(resolution: Resolution, *, quotes_names: bool = False) -> bytes:
    return GnuWriter(resolution.parsed.settings, quotes_names=quotes_names).write_all(resolution)


class GnuWriter(Copier):
    """Also holds back `.lf` lines, and writes its own where lines were added or removed.

    With `quotes_names`, a quote opens the file's name in those, as in groff 1.24.
    """

    def __init__(self, settings: Settings, *, quotes_names: bool = False) -> None:
        super().__init__()
        self.settings, self.quotes_names = settings, quotes_names
        self.name, self.own_name, self.shift = "", "", 0
        self.marks = ""
        self.is_out_of_step = False

    def write_all(self, resolution: Resolution) -> bytes:
        for step, outcome in zip(resolution.parsed.steps, resolution.outcomes, strict=False):
            node = step.node
            if isinstance(node, Start):
                self.begin(node.source)
            elif not isinstance(node, Bibliography):
                self.copy(node.start, node.end)
                if isinstance(node, LineMark):
                    self.take_mark(node)
                    continue
                if isinstance(outcome, Cited):
                    self.citations.append(outcome)
                    self.settings = step.settings
                else:
                    self.flush(node.end - 1)
                self.is_out_of_step = True
            if isinstance(outcome, Listing):
                self.write_listing(outcome)
        self.finish()
        if isinstance(last := resolution.outcomes[-1], Listing):
            self.write_listing(last)
        return b"".join(self.output)

    def begin(self, source: Source) -> None:
        self.finish()
        self.source, self.name, self.shift = source, with_slashes(source.path), 0
        self.own_name = self.name
        self.write(self.line_mark(1), "utf-8")

    def line_mark(self, number: int) -> str:
        quote = '"' if self.quotes_names and not self.name.startswith('"') else ""
        return f".lf {number} {quote}{self.name}\n"

    def take_mark(self, mark: LineMark) -> None:
        self.marks += self.source.text[mark.start : mark.end].removesuffix("\n") + "\n"
        if mark.number is not None:
            self.shift = mark.number - (self.source.line(mark.start) + 2)
            self.name = mark.name or self.name

    def write_held_line(self) -> None:
        """With the labels of the citations after it, and their references."""
        settings, citations = self.settings, self.citations
        if citations and settings.label_in_text:
            self.line = attach(self.line[:-1], citations, settings) + "\n"
        self.write(self.line + self.marks)
        if not settings.accumulate:
            for cited in citations:
                assert cited.reference
                self.write(reference_block(cited.reference, settings))

    def flush(self, offset: int | None) -> None:
        self.write_held_line()
        if self.is_out_of_step and offset is not None:
            line = self.line_mark(self.source.line(offset) + 1 + self.shift)
            self.write(line, "utf-8" if self.name is self.own_name else self.source.encoding)
        self.line = self.marks = ""
        self.citations = []
        self.is_out_of_step = False

    def write_listing(self, listing: Listing) -> None:
        step, settings, references = listing.step, listing.settings, listing.references
        is_command = (
            step is not None and isinstance(step.node, Bibliography) and step.node.command is not None
        )
        is_wrapped = bool(references) if settings.accumulate else is_command
        if is_wrapped:
            self.write(".]<\n")
        for reference in references:
            block = reference_block(reference, settings)
            if settings.sort and settings.accumulate:
                block = f'.\\"{_comment(reference.sort_key, settings)}\n{block}'
            self.write(block, reference.encoding)
        if is_wrapped:
            self.write(".]>\n")


def _comment(key: str, settings: Settings) -> str:
    if key.isascii() or settings.utf8:
        return key
    from refer_engine.troff.escapes import to_ascii

    return to_ascii(key)
