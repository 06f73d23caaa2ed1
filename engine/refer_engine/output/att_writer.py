"""A Resolution as the output of Heirloom's, utroff's or Plan 9's refer."""

import re
from typing import NamedTuple

from refer_engine.citing.parsed_input import Start
from refer_engine.citing.reference import Reference
from refer_engine.citing.resolver import Cited, Listing, Resolution
from refer_engine.database.fields import Field
from refer_engine.database.names import split_att_name
from refer_engine.document.parser import Citation
from refer_engine.document.settings import ALL, Settings, counted_fields
from refer_engine.output.troff_text import Copier, around_signal, ranges, reference_type
from refer_engine.troff.escapes import escape_pattern
from refer_engine.troff.tokens import ACCENT, LOWER, UPPER, token


class Names(NamedTuple):
    """Which fields hold people, and the word that joins the last two, plain and in small capitals."""

    fields: str
    conjunction: str
    capitalized: str


def _small_capitals(text: str) -> str:
    """Each run of letters in capitals, and smaller after its first letter."""
    pieces, run = [], 0
    for match in re.finditer(f"{escape_pattern().pattern}|.|\n", text):
        each = token(match[0])
        if each.kind in (UPPER, LOWER):
            run += 1
            if run == 2:
                pieces.append("\\s-2")
        elif each.kind != ACCENT:
            if run > 1:
                pieces.append("\\s+2")
            run = 0
        pieces.append(each.upper)
    if run > 1:
        pieces.append("\\s+2")
    return "".join(pieces)


def _marked(text: str, mark: str) -> str:
    """Between the two strings that utroff's -d puts round a part of a name."""
    return f"\\*(+{mark}{text}\\*(-{mark}" if text else ""


def _arranged(name: str, *, reverse: bool, capitalize: bool = False, marked: bool = False) -> str:
    given, surname, suffix = split_att_name(name)
    if capitalize:
        given, surname, suffix = _small_capitals(given), _small_capitals(surname), _small_capitals(suffix)
    if marked:
        given, surname, suffix = _marked(given, "F"), _marked(surname, "L"), _marked(suffix, "J")
    if reverse and given:
        return f"{surname}, {given} {suffix}".rstrip(" ")
    comma = "," if suffix and name.split()[-2].endswith(",") else ""
    return f"{given} {surname}{comma} {suffix}".strip(" ")


def _macro(field: Field, call: str, end: str) -> str:
    text = field.text.lstrip(" ").removeprefix("\n")
    return f".{call}\n{text}\n{end}" if text else f".{call}\n{end}"


def _joiner(field: Field, company: list[Field], settings: Settings, names: Names) -> str:
    """What comes before a name that is not the first of its `company`."""
    comma = "," if len(company) > 2 else ""
    if field is not company[-1]:
        return comma
    word = names.capitalized if field.name in settings.capitalize else names.conjunction
    if field.name in settings.name_parts:
        word = _marked(word, "J")
    return f"{comma} {word}"


def reference_block(reference: Reference, settings: Settings, names: Names) -> str:
    annotation, macro = settings.annotation
    fields = [field for field in reference.fields if field.name not in "XYZ" and field.name != annotation]
    reversed_count = dict(counted_fields(settings.reverse, ALL)).get("A", 0)
    people = {name: [f for f in fields if f.name == name and not f.is_macro] for name in names.fields}
    lines = [f".ds [F {reference.label.text}\n"] if settings.label_in_reference else []
    lines.append(".]-\n")
    endings: dict[str, str] = {}
    for field in fields:
        name, text = field.name, field.text
        if field.is_macro:
            lines.append(_macro(field, f"de [{name}", "..\n"))
            continue
        company = people.get(name, [field])
        position = next(n for n, each in enumerate(company) if each is field)
        reverse = name in people and position < reversed_count
        capitalize, marked = name in settings.capitalize, name in settings.name_parts
        endings[name] = _arranged(field.value, reverse=True) if reverse else text
        if reverse or marked:
            text = " " + _arranged(field.value, reverse=reverse, capitalize=capitalize, marked=marked)
        elif capitalize:
            text = _small_capitals(text)
        first, *more = text.split("\n")
        if position:
            lines.append(f'.as [{name} "{_joiner(field, company, settings, names)} {first.lstrip(" ")}\n')
        else:
            lines.append(f".ds [{name}{first}\n")
        lines += [f'.as [{name} " {line}\n' for line in more]
        if name == "P":
            lines.append(f".nr [P {'-' in text:d}\n")
    punctuated = {name: endings.get(name, "").endswith(tuple(".;,?")) for name in "TO"}
    lines += f".nr [T {punctuated['T']:d}\n", f".nr [A {endings.get('A', '').endswith('.'):d}\n"
    if "E" in people:
        lines.append(f".nr [E {len(people['E']) > 1:d}\n")
    lines.append(f".nr [O {punctuated['O']:d}\n")
    lines.append(f".][ {reference_type({field.name for field in fields})}\n")
    lines += [
        _macro(field, macro, "") for field in reference.fields if annotation and field.name == annotation
    ]
    return "".join(lines)


def _labels(group: list[Cited], settings: Settings) -> list[str]:
    labelled = [(cited.reference.number, cited.label.text) for cited in group if cited.reference]
    if not (settings.sort or settings.iso_order):
        return [label for _, label in labelled]
    flags = settings.att_label
    is_numeric = not (flags.field or flags.lengths or flags.is_social)
    if is_numeric:
        return ranges(sorted(set(labelled)), "-")
    return [label for _, label in dict.fromkeys(labelled)]


def _attach(line: str, group: list[Cited], settings: Settings) -> str:
    opening, closing = group[0].citation.opening, group[-1].citation.closing or ""
    if settings.att_label.is_social:
        opening, closing = " (", ")"
    elif not (opening or closing):
        opening, closing, _between = settings.brackets
    line, moved = around_signal(
        line, move_punctuation=settings.move_punctuation, with_strings=settings.punctuation_strings
    )
    return line + opening + ",\\|".join(_labels(group, settings)) + closing + moved


def write_att(resolution: Resolution, names: Names) -> bytes:
    writer = _AttWriter(resolution.parsed.settings, names)
    for step, outcome in zip(resolution.parsed.steps, resolution.outcomes, strict=False):
        node = step.node
        if isinstance(node, Start):
            writer.finish()
            writer.source = node.source
        elif isinstance(node, Citation):
            writer.copy(node.start, node.end)
        if isinstance(outcome, Listing):
            writer.write_listing(outcome)
        elif isinstance(outcome, Cited) and outcome.reference:
            writer.citations.append(outcome)
    writer.finish()
    if isinstance(last := resolution.outcomes[-1], Listing) and (last.references or not writer.has_listed):
        writer.write_listing(last)
    return b"".join(writer.output)


class _AttWriter(Copier):
    def __init__(self, settings: Settings, names: Names) -> None:
        super().__init__()
        self.settings, self.names = settings, names
        self.has_listed = False

    def flush(self, offset: int | None) -> None:
        settings = self.settings
        if self.citations and settings.label_in_text:
            self.line = _attach(self.line[:-1], self.citations, settings) + "\n"
        self.write(self.line)
        if not settings.accumulate:
            for cited in self.citations:
                assert cited.reference
                self.write(reference_block(cited.reference, settings, self.names))
        self.line, self.citations = "", []

    def write_listing(self, listing: Listing) -> None:
        self.flush(None)
        self.has_listed = True
        settings = listing.settings
        if settings.accumulate:
            self.write(".]<\n")
        for position, reference in enumerate(listing.references, 1):
            block = reference_block(reference, settings, self.names)
            if settings.sort or settings.iso_order:
                block = f'.\\"{reference.sort_key}{position}\n{block}'
            self.write(block, reference.encoding)
        if settings.accumulate:
            self.write(".]>\n")
