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
            pieces.append("\\s-2" * (run == 2))
        elif each.kind != ACCENT:
            pieces.append("\\s+2" * (run > 1))
            run = 0
        pieces.append(each.upper)
    return "".join(pieces) + "\\s+2" * (run > 1)


def _arranged(name: str, reverse: bool, capitalize: bool, marked: bool) -> str:
    given, surname, suffix = (
        f"\\*(+{mark}{part}\\*(-{mark}" if part and marked else part
        for mark, plain in zip("FLJ", split_att_name(name), strict=True)
        for part in [_small_capitals(plain) if capitalize else plain]
    )
    if reverse and given:
        return f"{surname}, {given} {suffix}".rstrip(" ")
    comma = "," * (bool(suffix) and name.split()[-2].endswith(","))
    return f"{given} {surname}{comma} {suffix}".strip(" ")


def _macro(field: Field, call: str, end: str) -> str:
    text = field.text.lstrip(" ").removeprefix("\n")
    return f".{call}\n" + (text and text + "\n") + end


def reference_block(reference: Reference, settings: Settings, names: Names) -> str:
    annotation, macro = settings.annotation
    fields = [field for field in reference.fields if field.name not in "XYZ" and field.name != annotation]
    reversed_count = dict(counted_fields(settings.reverse, ALL)).get("A", 0)
    people = {name: [f for f in fields if f.name == name and not f.is_macro] for name in names.fields}
    lines = [f".ds [F {reference.label.text}\n" * settings.label_in_reference, ".]-\n"]
    endings: dict[str, str] = {}
    for field in fields:
        name, text = field.name, field.text
        if field.is_macro:
            lines.append(_macro(field, f"de [{name}", "..\n"))
            continue
        company = people.get(name, [field])
        position = next(n for n, each in enumerate(company) if each is field)
        reverse, capitalize = name in people and position < reversed_count, name in settings.capitalize
        endings[name] = _arranged(field.value, True, False, False) if reverse else text
        if reverse or name in settings.name_parts:
            text = " " + _arranged(field.value, reverse, capitalize, name in settings.name_parts)
        elif capitalize:
            text = _small_capitals(text)
        first, *more = text.split("\n")
        if position:
            word = names.capitalized if capitalize else names.conjunction
            word = f"\\*(+J{word}\\*(-J" if name in settings.name_parts else word
            joiner = "," * (len(company) > 2) + f" {word}" * (field is company[-1])
            lines.append(f'.as [{name} "{joiner} {first.lstrip(" ")}\n')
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


def _attach(line: str, group: list[Cited], settings: Settings) -> str:
    labelled = [(cited.reference.number, cited.label.text) for cited in group if cited.reference]
    field, lengths, is_social, _ = settings.att_label
    labels = [label for _, label in labelled]
    if settings.sort or settings.iso_order:
        is_numeric = not (field or lengths or is_social)
        labels = (
            ranges(sorted(set(labelled)), "-")
            if is_numeric
            else [label for _, label in dict.fromkeys(labelled)]
        )
    opening, closing = group[0].citation.opening, group[-1].citation.closing or ""
    if is_social:
        opening, closing = " (", ")"
    elif not (opening or closing):
        opening, closing = settings.brackets[:2]
    line, moved = around_signal(line, ".,:;?!" * settings.move_punctuation, settings.punctuation_strings)
    return line + opening + ",\\|".join(labels) + closing + moved


def write_att(resolution: Resolution, names: Names) -> bytes:
    writer = _AttWriter(resolution.parsed.settings, names)
    for (node, _, _), outcome in zip(resolution.parsed.steps, resolution.outcomes, strict=False):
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
        for cited in () if settings.accumulate else self.citations:
            assert cited.reference
            self.write(reference_block(cited.reference, settings, self.names))
        self.line, self.citations = "", []

    def write_listing(self, listing: Listing) -> None:
        self.flush(None)
        self.has_listed = True
        settings = listing.settings
        self.write(".]<\n" * settings.accumulate)
        for position, reference in enumerate(listing.references, 1):
            comment = f'.\\"{reference.sort_key}{position}\n' * bool(settings.sort or settings.iso_order)
            self.write(comment + reference_block(reference, settings, self.names), reference.encoding)
        self.write(".]>\n" * settings.accumulate)
