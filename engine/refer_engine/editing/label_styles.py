"""Switching a document between the ready-made kinds of label."""

from collections.abc import Iterator

from refer_engine.checks.setup_fixes import with_commands
from refer_engine.citing.parsed_input import Step
from refer_engine.document.commands import Command, parse_commands
from refer_engine.document.parser import Block, Citation, node_at
from refer_engine.document.settings import Settings
from refer_engine.editing.csl_styles import csl_style_changes
from refer_engine.editing.manual import LABEL_STYLES, LabelStyle
from refer_engine.project.book import Book
from refer_engine.text.findings import Edit, Fix, edited
from refer_engine.text.source import Source, Span

# These make up a label, so a style replaces them however the writer set them.
_LABEL_COMMANDS = (
    "label",
    "short-label",
    "date-as-label",
    "bracket-label",
    "label-in-reference",
    "label-in-text",
    "abbreviate-label-ranges",
    "separate-label-second-parts",
)
_READY_MADE = {command for style in LABEL_STYLES for command in style.commands}


def style_changes(book: Book, source: Source, offset: int) -> Iterator[Fix]:
    """On a block or a citation, a change to each style that is not in force."""
    node = node_at(source, book.syntax, offset)
    if node is None:
        return
    if book.syntax.extensions and book.syntax.blocks and not book.build.settings.style:
        yield from _label_changes(book, node)
    yield from csl_style_changes(book)


def _label_changes(book: Book, node: Citation | Block) -> Iterator[Fix]:
    step = _governing_block(book, node)
    for style in LABEL_STYLES:
        if step is None:
            edit = with_commands(book, _commands_of(style, book.build.settings, set()))
        else:
            edit = _restyled(step, style)
        if edit:
            yield Fix(f"Change citation style to {style.name}, like {style.example}", (edit,))


def _governing_block(book: Book, node: Citation | Block) -> Step | None:
    """The block itself, or the last before a citation."""
    last = None
    for step in book.parsed.steps:
        if isinstance(step.node, Block) and step.node.is_closed:
            last = step
        if (
            isinstance(step.node, type(node))
            and step.node.source is node.source
            and step.node.start == node.start
        ):
            break
    return last


def _commands_of(style: LabelStyle, before: Settings, own: set[str]) -> list[str]:
    """Those that the writer's `own` commands leave to it, after any that undo options or earlier blocks."""
    default = Settings()
    resets = {
        "label %1": before.label != default.label,
        "no-short-label": before.short_label is not None,
        "no-date-as-label": before.date_as_label is not None,
        "no-abbreviate-label-ranges": before.label_ranges is not None,
        "label-in-reference": not before.label_in_reference,
    }
    set_here = set(map(_setting, style.commands))
    undoing = [
        command for command, is_needed in resets.items() if is_needed and _setting(command) not in set_here
    ]
    return undoing + [command for command in style.commands if _setting(command) not in own]


def _setting(command: str) -> str:
    """`label-in-text` for `no-label-in-text`, and `sort` for `sort A+D`."""
    return command.strip().partition(" ")[0].removeprefix("no-")


def _restyled(step: Step, style: LabelStyle) -> Edit | None:
    """None if the block has the style already."""
    assert isinstance(step.node, Block)
    body = step.node.body
    commands = parse_commands(body)
    replaced = [each for each in commands if _belongs_to_style(each)]
    own = {_setting(each.name.text) for each in commands if each not in replaced}
    wanted = _commands_of(style, step.settings, own)
    if set(wanted) <= {each.span.text for each in replaced}:
        return None
    # A bibliography command acts at once, so the style must come before it.
    listing = next((each for each in commands if each.name.text == "bibliography"), None)
    at = body.source.line_start(listing.span.start) if listing else body.end
    edits = [Edit(_with_separator(each), "") for each in replaced]
    edits.append(Edit(Span(body.source, at, at), "".join(f"{command}\n" for command in wanted)))
    text = edited(body.source, edits)
    after_body = len(body.source.text) - body.end
    return Edit(body, text[body.start : len(text) - after_body])


def _belongs_to_style(command: Command) -> bool:
    return _setting(command.name.text or "?") in _LABEL_COMMANDS or command.span.text in _READY_MADE


def _with_separator(command: Command) -> Span:
    """Its whole line, if it is alone there. A comment or another command beside it stays."""
    source, start, end = command.span
    line_start, line_end = source.line_start(start), source.line_end(end)
    rest = source.text[end:line_end]
    if not rest.strip() and not source.text[line_start:start].strip():
        return Span(source, line_start, line_end + 1)
    return Span(source, start, line_end - len(rest.lstrip(" \t;")))
