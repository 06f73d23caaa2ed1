"""Completion of troff's own names: macros, requests, strings, registers, fonts, characters and files."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from refer_engine.document.parser import Syntax, node_at
from refer_engine.editing.suggestion import Blank, Suggestion
from refer_engine.editing.troff_help import definition_preview, origin_of, plain, term_preview
from refer_engine.language.calls import calls_in_line, is_in_comment
from refer_engine.language.glyphs import glyphs_like
from refer_engine.language.manuscript import INCLUDERS, Manuscript
from refer_engine.language.mentions import NAMING
from refer_engine.language.pairs import Pair, match_pairs, pairs_of
from refer_engine.language.script import script_of
from refer_engine.language.vocabulary import NameKind, terms
from refer_engine.project.manuscripts import manuscript_of
from refer_engine.project.workspace import Workspace
from refer_engine.text.source import Source, Span

GLYPH, FILE = "glyph", "file"
_MOST = 400
# A longer list is for a glance, and is sent without each item's full help.
_MOST_WITH_HELP = 60
_ESCAPE = re.compile(
    r"(?P<backslashes>\\+)(?P<letter>[*fF]|n[+-]?|)(?:(?P<bracket>\[)(?P<long>[^\]\s\\]*)|\((?P<short>[^\s\\]?)|)\Z"
)
_ESCAPE_KINDS = {"*": NameKind.STRING, "n": NameKind.REGISTER, "f": NameKind.FONT, "F": NameKind.FAMILY}
_ARGUMENT_KINDS = {
    **dict.fromkeys(("ft", "FT"), NameKind.FONT),
    **dict.fromkeys(("fam", "FAMILY"), NameKind.FAMILY),
    **{name: NAMING[name][0] for name in ("nr", "rr", "af", "ds", "as", "am", "rm", "em")},
    **dict.fromkeys(("PSPIC", "PDFPIC", "PDF_IMAGE", *INCLUDERS), FILE),
}


class Slot(NamedTuple):
    """A place for a name. `kind` is a NameKind, GLYPH or FILE.

    `form` is `call`, `argument`, or what follows an escape's letter: `[`, `(` or nothing.
    """

    kind: str
    typed: Span
    form: str


def slot_at(source: Source, offset: int) -> Slot | None:
    """It needs no other file, so it can answer at once in prose."""
    slot = _escape_slot(source, offset) or _call_slot(source, offset)
    if slot is None or is_in_comment(source, offset):
        return None
    node = node_at(source, Syntax(compatible=True, recover=True), offset)
    return slot if node is None or node.start == source.line_start(offset) else None


def _escape_slot(source: Source, offset: int) -> Slot | None:
    found = _ESCAPE.search(source.text, max(source.line_start(offset), offset - 80), offset)
    if found is None:
        return None
    # A doubled backslash prints one, except in a definition.
    text = source.text
    if len(found["backslashes"]) % 2 == 0 and text.rfind("\n..", 0, offset) >= text.rfind(".de ", 0, offset):
        return None
    kind = _ESCAPE_KINDS.get(found["letter"][:1], GLYPH)
    if found["bracket"]:
        if re.compile(r"[^\]\s\\]+\]").match(source.text, offset):
            return None
        return Slot(kind, Span(source, found.start("long"), offset), "[")
    if found["short"] is not None:
        return Slot(kind, Span(source, found.start("short"), offset), "(")
    return None if kind == GLYPH else Slot(kind, Span(source, offset, offset), "")


def _call_slot(source: Source, offset: int) -> Slot | None:
    text = source.text
    # A line that begins with an apostrophe is more often prose.
    if not text.startswith(".", source.line_start(offset)) or text[offset : offset + 1].strip():
        return None
    calls = [call for call in calls_in_line(source, offset) if call.start <= offset]
    if not calls:
        return None
    call = calls[-1]
    if call.end == offset:
        # After a dot and a space, a sentence has begun or an indent is under way.
        is_indent = not call.name and text[offset - 1] in " \t"
        return None if is_indent else Slot(NameKind.MACRO, Span(source, call.start, offset), "call")
    argument = re.compile(r'[ \t]+"?([^\s"\\]*)').fullmatch(text, call.end, offset)
    if argument and call.name in _ARGUMENT_KINDS:
        return Slot(_ARGUMENT_KINDS[call.name], Span(source, *argument.span(1)), "argument")
    return None


def complete_troff(slot: Slot, workspace: Workspace, *, is_asked: bool) -> list[Suggestion]:
    """`is_asked` is false if the list opened by itself. The next key may then be meant as text, so the
    list closes once a name is whole, and after a lone dot its first item is the tab that Tab would type."""
    typed = slot.typed
    if slot.kind == FILE:
        suggestions = _files(typed, workspace)
    elif slot.kind == GLYPH:
        suggestions = list(_glyphs(slot))
    else:
        suggestions = _names(slot, manuscript_of(typed.source, workspace))
    same = [each for each in suggestions if each.text == typed.text]
    if same and not is_asked:
        return []
    if slot.form == "argument" and not typed.text and not is_asked and slot.kind != FILE:
        return []
    # Some editors ask as if the writer had. What is typed comes first, so that accepting it does no harm.
    return [*same, *(each for each in suggestions if each not in same)][:_MOST]


def indent_suggestion(slot: Slot) -> Suggestion:
    return Suggestion("value", "⇥", slot.typed, "\t", "a tab, to indent the line")


def _names(slot: Slot, manuscript: Manuscript) -> list[Suggestion]:
    kind, typed = NameKind(slot.kind), slot.typed
    known = terms(manuscript.package, kind)
    own = manuscript.definitions(kind)
    # The name being typed after `.ds` is not one to offer.
    own = {name: each for name, each in own.items() if each[0].place != typed or len(each) > 1}
    pairs = pairs_of(manuscript.package) if slot.form == "call" else ()
    may_be_closer = any(pair.closer.lower().startswith(typed.text.lower()) for pair in pairs)
    awaited = _awaited(manuscript, typed) if may_be_closer else []
    listed = (name for name, term in known.items() if term.meaning or typed.text)
    names = _matching([*(pair.closer for pair in awaited), *own, *listed], slot)
    has_help = len(names) <= _MOST_WITH_HELP
    shown_kind = "command" if kind is NameKind.MACRO else "value"
    opened_by = {name: pair for pair in pairs for name in pair.openers}
    suggestions: list[Suggestion] = []
    for name in names:
        term = known.get(name.split()[0])
        if name in own and (kind is NameKind.MACRO or term is None):
            definition = own[name][0]
            detail = next(iter(definition.comment), f"this document's {kind}")
            preview = definition_preview(definition) if has_help else None
        elif term:
            detail = plain(term.meaning) or origin_of(term, kind)
            preview = term_preview(term, kind) if has_help else None
        else:
            detail, preview = "", None
        suggestion = Suggestion(shown_kind, name, typed, _written(name, slot), detail, preview)
        if name in opened_by and name not in own and typed.end == typed.source.line_end(typed.end):
            suggestions.append(_with_closer(suggestion, opened_by[name]))
        suggestions.append(suggestion)
    return suggestions


def _matching(names: list[str], slot: Slot) -> list[str]:
    """Those that begin as typed, and then those that do in another case."""
    typed = slot.typed.text
    fitting = [name for name in dict.fromkeys(names) if slot.form != "(" or len(name) == 2]
    exact = [name for name in fitting if name.startswith(typed)]
    if exact or len(typed) < 2:
        return exact
    return [name for name in fitting if name.lower().startswith(typed.lower())]


def _awaited(manuscript: Manuscript, typed: Span) -> list[Pair]:
    """The pairs that are open at a place and are never closed, the innermost first."""
    matched = match_pairs(script_of(typed.source), manuscript, doubts_unknown=False)
    unclosed = {
        each.opener.start: each.pair
        for each in matched
        if each.opener and not each.closer and each.opener.end < typed.start <= each.limit
    }
    return [unclosed[start] for start in sorted(unclosed, reverse=True)]


def _with_closer(opener: Suggestion, pair: Pair) -> Suggestion:
    text = (f"{opener.label}\n", Blank(), f"\n.{pair.closer}")
    return opener._replace(kind="template", label=f"{opener.label} … .{pair.closer}", text=text)


def _written(name: str, slot: Slot) -> str:
    typed = slot.typed
    if slot.form == "[" and not typed.source.text.startswith("]", typed.end):
        return f"{name}]"
    if slot.form == "" and len(name) > 1:
        return f"({name}" if len(name) == 2 else f"[{name}]"
    return name


def _glyphs(slot: Slot) -> Iterator[Suggestion]:
    for glyph in glyphs_like(slot.typed.text):
        if slot.form == "[" or len(glyph.name) == 2:
            label = f"{glyph.name}  {glyph.text}"
            yield Suggestion(
                "value", label, slot.typed, _written(glyph.name, slot), f"{glyph.text} {glyph.description}"
            )


def _files(typed: Span, workspace: Workspace) -> list[Suggestion]:
    """From the folder where groff runs. Only the last part of the path is replaced."""
    parent, _, begun = typed.text.rpartition("/")
    if typed.text.startswith("/"):
        parent += "/"
    folder = os.path.join(workspace.build(typed.source.path).folder, parent)
    last = typed._replace(start=typed.end - len(begun))
    try:
        names = sorted(os.listdir(folder))
    except (OSError, ValueError):
        return []
    suggestions = []
    for name in names:
        path = os.path.join(folder, name)
        is_wanted = name.startswith(begun) and (begun or not name.startswith("."))
        if is_wanted and os.path.normpath(path) != typed.source.path and not re.search(r"[\s\\]", name):
            label = f"{name}/" if os.path.isdir(path) else name
            suggestions.append(Suggestion("file", label, last, label))
    return suggestions
