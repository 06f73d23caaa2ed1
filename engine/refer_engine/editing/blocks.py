"""Help inside a command block: which command and argument the cursor is on."""

from typing import NamedTuple

from refer_engine.citing.reference import Reference
from refer_engine.citing.resolver import Cited, Listing
from refer_engine.document.commands import Command, parse_commands
from refer_engine.document.interpreter import COMMANDS, kind_of, parameters, usage
from refer_engine.document.label_syntax import LabelError, parse_label
from refer_engine.document.parser import Block
from refer_engine.document.settings import Settings
from refer_engine.editing.label_help import explain_label
from refer_engine.editing.manual import command_help
from refer_engine.editing.preview import Code, Hover, paragraph
from refer_engine.project.book import Book
from refer_engine.text.source import Span


class Typing(NamedTuple):
    """The word being typed, up to the cursor. `position` is -1 for a command's name."""

    command: str
    position: int
    typed: Span


class Signature(NamedTuple):
    usage: str
    parameters: list[str]
    active: int
    help: str


def typing_at(block: Block, offset: int) -> Typing | None:
    """None outside the body, and in a comment."""
    source, start, end = block.source, block.body.start, block.body.end
    if not start <= offset <= end or (offset == end and block.is_closed):
        return None
    # With a letter at the cursor there is a word there, whether or not one has been begun.
    probe = type(source)(source.path, source.text[start:offset] + "x")
    commands = parse_commands(Span(probe, 0, len(probe.text)))
    if not commands or commands[-1].span.end != len(probe.text):
        return None
    command = commands[-1]
    word = command.arguments[-1] if command.arguments else command.name
    word_start = start + word.span.start
    if word.is_quoted:
        word_start += len('"')
    return Typing(command.name.text, len(command.arguments) - 1, Span(source, word_start, offset))


def signature_at(block: Block, offset: int) -> Signature | None:
    typing = typing_at(block, offset)
    if typing is None or typing.position < 0 or typing.command not in COMMANDS:
        return None
    taken = parameters(typing.command)
    active = min(typing.position, len(taken) - 1) if kind_of(typing.command, typing.position) else len(taken)
    return Signature(usage(typing.command), taken, active, command_help(typing.command))


def command_at(block: Block, offset: int) -> Command | None:
    return next((command for command in parse_commands(block.body) if command.span.holds(offset)), None)


def command_hover(book: Book, block: Block, command: Command, offset: int) -> Hover | None:
    name = command.name.text
    if name not in COMMANDS:
        return None
    preview = [paragraph(Code(usage(name))), paragraph(command_help(name))]
    if kind_of(name, 0) != "expression" or not command.arguments:
        return Hover(command.span, preview)
    word = command.arguments[0]
    try:
        explanation = explain_label(parse_label(word.text), *_governed(book, block))
    except LabelError as error:
        explanation = [paragraph(f"This expression is not valid: {error.message}.")]
    if word.span.holds(offset):
        return Hover(word.span, explanation)
    return Hover(command.span, preview + explanation)


def _governed(book: Book, block: Block) -> tuple[list[Reference], Settings]:
    """The first references after a block, and the settings that they were labelled under."""
    references: dict[Reference, None] = {}
    settings, has_begun = book.parsed.settings, False
    for step, outcome in zip(book.parsed.steps, book.resolution.outcomes, strict=False):
        if isinstance(step.node, Block):
            if references:
                break
            has_begun = has_begun or step.node.span == block.span
        elif has_begun and isinstance(outcome, Cited | Listing):
            found = outcome.references if isinstance(outcome, Listing) else [outcome.reference]
            references |= dict.fromkeys(each for each in found if each and each.values)
            settings = outcome.settings
    return list(references), settings
