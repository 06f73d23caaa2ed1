"""What can be typed at a place in a document."""

import os
from collections.abc import Iterator

from refer_engine.database.file_names import NEW_DATABASE_NAME
from refer_engine.database.records import looks_like_database
from refer_engine.database.summary import FIELD_MEANINGS
from refer_engine.document.interpreter import COMMANDS, kind_of, usage
from refer_engine.document.parser import Block, Citation, Syntax, node_at
from refer_engine.editing.blocks import Typing, typing_at
from refer_engine.editing.citing import complete_keywords, scope_at
from refer_engine.editing.labelled import complete_label
from refer_engine.editing.manual import LABEL_STYLES, command_help
from refer_engine.editing.page_numbers import PAGE
from refer_engine.editing.preview import paragraph
from refer_engine.editing.record_completion import complete_field_line
from refer_engine.editing.suggestion import MOST_SUGGESTIONS, Blank, Suggestion
from refer_engine.editing.troff_completion import slot_at
from refer_engine.project.book import Book
from refer_engine.project.scanning import FileKind
from refer_engine.project.workspace import Workspace
from refer_engine.text.paths import name_from
from refer_engine.text.source import Source, Span

_FIELD_LISTS = ("fields", "fields-string", "fields-and-counts", "keys", "field")
_MOST_FILES = 500
_FILE_ORDER = ("database", "folder", "")
_OPENERS = (".", ".[", ".R", ".R1")


def is_prose(source: Source, offset: int) -> bool:
    """Whether nothing could be offered here. It needs no database, so it can answer at once."""
    before = source.text[source.line_start(offset) : offset]
    if before in _OPENERS or before.startswith("%") or not before:
        return False
    if slot_at(source, offset):
        return False
    is_in_node = node_at(source, Syntax(compatible=True, recover=True), offset) is not None
    return not is_in_node and not looks_like_database(source.text)


def complete_document(
    book: Book, source: Source, offset: int, workspace: Workspace, can_repair: bool
) -> list[Suggestion]:
    suggestions = _suggestions(book, source, offset, workspace, can_repair)
    return [each for each in suggestions if not each.is_already_typed]


def _suggestions(
    book: Book, source: Source, offset: int, workspace: Workspace, can_repair: bool
) -> list[Suggestion]:
    labels = complete_label(book, source, offset)
    if labels is not None:
        return labels
    node = node_at(source, book.syntax, offset)
    line = Span(source, source.line_start(offset), offset)
    if line.text in _OPENERS and offset == source.line_end(offset) and _is_unfinished(node, line):
        return [each for each in _templates(book, line) if each.label.startswith(line.text)]
    if isinstance(node, Block):
        typing = typing_at(node, offset)
        return list(_complete_command(typing, node, book, workspace)) if typing else []
    if node is None or offset < node.body_start or source.text[node.body_start - 1] != "\n":
        return []
    if node.closing is not None and offset >= node.body_end:
        return []
    if node.fields_start < node.body_end and offset >= node.fields_start:
        return complete_field_line(line, scope_at(book, node).databases)
    if node.query.startswith("$"):
        return []
    return complete_keywords(book, node, offset, can_repair)


def _is_unfinished(node: Citation | Block | None, line: Span) -> bool:
    if node is None or node.start != line.start:
        return node is None
    return not node.is_closed if isinstance(node, Block) else node.closing is None


def _templates(book: Book, typed: Span) -> Iterator[Suggestion]:
    yield Suggestion("template", ".[ citation", typed, (".[\n", Blank(), "\n.]"), "Cite a record")
    yield Suggestion("template", ".[ $LIST$", typed, (".[\n$LIST$\n.]",), "Write the reference list here")
    if not book.syntax.extensions:
        return
    with_page = (".[\n[] ", Blank(), f"\n.]{PAGE}", Blank())
    yield Suggestion("template", ".[ citation with a page", typed, with_page, "Cite one page of a record")
    database = _database_command(book)
    for name, example, commands in LABEL_STYLES:
        text = (".R1\n", *database, "\n".join(commands), "\n.R2")
        yield Suggestion("template", f".R1 {name}", typed, text, f"A block for labels like {example}")


def _database_command(book: Book) -> tuple[str | Blank, ...]:
    """The line that a new block needs unless a database is named already."""
    environment = book.build.environment
    if book.parsed.settings.databases or environment.default_database:
        return ()
    name = NEW_DATABASE_NAME
    if environment.fallback:
        name = name_from(book.build.folder, environment.fallback[0].name)
    return ("database ", Blank(name), "\n")


def _complete_command(typing: Typing, block: Block, book: Book, workspace: Workspace) -> Iterator[Suggestion]:
    typed = typing.typed
    if typing.position < 0:
        for name in sorted(COMMANDS, key=lambda name: (name.startswith("no-"), name)):
            if name.startswith(typed.text):
                yield Suggestion("command", name, typed, name, usage(name), [paragraph(command_help(name))])
        for name, example, commands in LABEL_STYLES:
            if name.startswith(typed.text):
                yield Suggestion(
                    "template", f"{name} style", typed, ("\n".join(commands),), f"Labels like {example}"
                )
    elif (kind := kind_of(typing.command, typing.position)) == "file":
        yield from _files(typed, book, workspace)
    elif kind in _FIELD_LISTS or (kind == "expression" and not typed.text):
        for name, meaning in FIELD_MEANINGS.items():
            if name not in typed.text and not (kind == "field" and typed.text):
                yield Suggestion("field", typed.text + name, typed, typed.text + name, meaning)


def _files(typed: Span, book: Book, workspace: Workspace) -> list[Suggestion]:
    """Databases come first, then folders, then other files."""
    parent, begun = os.path.split(typed.text)
    folder = os.path.join(book.build.folder, os.path.expanduser(parent))
    try:
        names = sorted(
            name for name in os.listdir(folder) if name.startswith(begun) and (begun or name[0] != ".")
        )
    except (OSError, ValueError):
        return []
    suggestions = []
    for name in names[:_MOST_FILES]:
        detail = _file_detail(os.path.join(folder, name), workspace)
        label = f"{name}/" if detail == "folder" else name
        text = _as_argument(os.path.join(parent, label), typed)
        suggestions.append(Suggestion("file", label, typed, text, detail))
    suggestions.sort(key=lambda each: _FILE_ORDER.index(each.detail))
    return suggestions[:MOST_SUGGESTIONS]


def _file_detail(path: str, workspace: Workspace) -> str:
    if workspace.scanner.kind(path) in (FileKind.DATABASE, FileKind.FOREIGN_DATABASE):
        return "database"
    return "folder" if os.path.isdir(path) else ""


def _as_argument(path: str, typed: Span) -> str:
    """Quoted if it has to be. A folder's quote stays open, since a name is to follow."""
    is_quoted = typed.source.text[typed.start - 1] == '"'
    if is_quoted or not any(character in path for character in " \t#;"):
        return path
    return f'"{path}' if path.endswith("/") else f'"{path}"'
