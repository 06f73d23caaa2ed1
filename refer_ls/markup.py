"""Previews as Markdown or plain text, and templates as snippets. A user's text stays text in each."""

import re
from collections.abc import Callable, Sequence
from itertools import count

from lsprotocol import types

from refer_engine.editing.preview import Code, Paragraph, Piece, Preview
from refer_engine.editing.suggestion import Blank

# Neovim shows the backslashes, so only what could be markup gets one.
_SPECIAL = re.compile(r"[\\`*<\[\]~|$]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])")
_BLOCK_START = re.compile(r"^(\d*)((?<=\d)[.)](?= |$)|(?<!\d)[#>+=-])")


def to_markup(preview: Preview, is_markdown: bool) -> types.MarkupContent:
    if is_markdown:
        return types.MarkupContent(types.MarkupKind.Markdown, _joined(preview, _markdown))
    return types.MarkupContent(types.MarkupKind.PlainText, _joined(preview, _plain))


def _joined(preview: Preview, render: Callable[[Paragraph], str]) -> str:
    parts: list[str] = []
    follows_item = False
    for paragraph in preview:
        if parts:
            parts.append("\n" if follows_item and paragraph.is_item else "\n\n")
        if paragraph.is_item:
            parts.append("- ")
        parts.append(render(paragraph))
        follows_item = paragraph.is_item
    return "".join(parts)


def _text(piece: Piece) -> str:
    return (piece if isinstance(piece, str) else piece.text).replace("\n", " ")


def _lines(listing: Paragraph) -> str:
    return "".join(piece if isinstance(piece, str) else piece.text for piece in listing.pieces)


def _plain(paragraph: Paragraph) -> str:
    if paragraph.is_listing:
        return _lines(paragraph)
    return "".join(map(_text, paragraph.pieces))


def _markdown(paragraph: Paragraph) -> str:
    if paragraph.is_listing:
        text = _lines(paragraph)
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
        return f"{fence}troff\n{text}\n{fence}"
    return _BLOCK_START.sub(r"\1\\\2", "".join(map(_markdown_piece, paragraph.pieces)).lstrip())


def _markdown_piece(piece: Piece) -> str:
    text = _text(piece)
    if isinstance(piece, Code):
        fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
        return f"{fence} {text} {fence}" if "`" in text else f"{fence}{text}{fence}"
    text = _SPECIAL.sub(r"\\\g<0>", text)
    core = text.strip()
    if isinstance(piece, str) or not core:
        return text
    # Emphasis cannot begin or end with a space.
    before, _, after = text.partition(core)
    if piece.italic:
        core = f"*{core}*"
    if piece.bold:
        core = f"**{core}**"
    return before + core + after


def to_snippet(template: Sequence[str | Blank], has_snippets: bool) -> str:
    """Without snippets, a blank is its hint."""
    if not has_snippets:
        return "".join(piece if isinstance(piece, str) else piece.hint for piece in template)
    pieces, stops = [], count(1)
    for piece in template:
        if isinstance(piece, str):
            pieces.append(re.sub(r"[\\$]", r"\\\g<0>", piece))
        else:
            hint = re.sub(r"[\\$}]", r"\\\g<0>", piece.hint)
            pieces.append(f"${{{next(stops)}:{hint}}}" if hint else f"${next(stops)}")
    return "".join(pieces)
