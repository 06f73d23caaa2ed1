"""Fixes that change how a document is built: a command in its block, or a key in refer.toml."""

import json
import os
import re
from collections.abc import Iterator

from refer_engine.checks.documents import place_of
from refer_engine.checks.foreign import first_pasted_entries
from refer_engine.citing.parsed_input import Opened
from refer_engine.database.file_names import NEW_DATABASE_NAME
from refer_engine.document.parser import Block, Citation
from refer_engine.project.book import Book
from refer_engine.project.config import FILE_NAME
from refer_engine.project.scanning import FileKind
from refer_engine.project.workspace import Workspace
from refer_engine.rules.builds import CREATE_DATABASE, NAME_DATABASE, USE_NEARBY_DATABASE
from refer_engine.rules.citations import ADD_ACCUMULATE, CONVERT_DATABASE
from refer_engine.rules.rule import FixKind
from refer_engine.text.findings import Edit, Finding, Fix, insertion
from refer_engine.text.paths import name_from, with_slashes
from refer_engine.text.source import Source


def _as_word(name: str) -> str:
    return f'"{name}"' if re.search(r"[\s#;]", name) else name


def with_commands(book: Book, commands: list[str]) -> Edit | None:
    """Add commands to the last block before the first citation, or in a new block at the top."""
    if not (book.syntax.extensions and book.syntax.blocks):
        return None
    block = None
    for node, _, _ in book.parsed.steps:
        if isinstance(node, Citation):
            break
        block = node if isinstance(node, Block) else block
    if block:
        return insertion(block.source, block.body.start, "".join(f"{command}\n" for command in commands))
    source = next(iter(book.parsed.sources))
    # Comments stay on top, where man, grog and editors look for them.
    comments = re.match(r"""(?:[.']\\".*\n|\\#.*\n)*""", source.text)
    # A block before any citation would turn -e off again.
    lines = dict.fromkeys([*commands, "accumulate"] if book.build.settings.accumulate else commands)
    top = comments.end() if comments and not source.text.startswith(".[", comments.end()) else 0
    return insertion(source, top, "\n".join([".R1", *lines, ".R2\n"]))


def _with_databases(book: Book, paths: list[str], title: str, kind: FixKind) -> Iterator[Fix]:
    names = [name_from(book.build.folder, path) for path in paths]
    if '"' not in "".join(names) and (
        edit := with_commands(book, [" ".join(["database", *map(_as_word, names)])])
    ):
        yield Fix(f"{title} in a database command", (edit,), kind)
        return
    config = book.build.config
    source = config.source or Source(os.path.join(book.build.folder, FILE_NAME), "")
    if not re.search(r"(?m)^\s*databases\s*=", source.text):
        names = [name_from(config.folder or book.build.folder, path) for path in paths]
        edit = insertion(source, 0, f"databases = {json.dumps(names, ensure_ascii=False)}\n")
        yield Fix(f"{title} in {FILE_NAME}", (edit,), kind, creates=() if config.source else (source,))


def name_guessed(finding: Finding, book: Book, workspace: Workspace) -> Iterator[Fix]:
    """Name those of the guessed databases in which a citation was found."""
    guessed = [opened for opened in book.parsed.opened.values() if opened.databases]
    found = {record.database for each in book.cited for record in each.matches.records}
    paths = [each.path for each in guessed if each.databases[0].database in found] or [
        each.path for each in guessed
    ]
    if paths:
        yield from _with_databases(
            book, paths, "Name " + ", ".join(map(os.path.basename, paths)), NAME_DATABASE
        )


def name_another(finding: Finding, book: Book, workspace: Workspace) -> Iterator[Fix]:
    """Put a database that is there in the place of one that is not; or name one where none is."""
    failed = [each for each in _opened_at(finding, book) if each.error]
    in_use = [each.path for each in book.parsed.opened.values() if each.databases]
    if not failed and in_use:
        yield from _with_databases(book, in_use, "Name the databases earlier,", USE_NEARBY_DATABASE)
    elif not failed:
        paths = workspace.project.all_files(book.build.folder)
        for path in [path for path in paths if workspace.scanner.kind(path) is FileKind.DATABASE][:5]:
            yield from _with_databases(book, [path], f"Name {os.path.basename(path)}", USE_NEARBY_DATABASE)
        yield from _first_database(book)
    for opened in failed[:1]:
        for path in workspace.project.databases(book.build.folder)[:5]:
            if edit := _renamed(opened, path, book):
                yield Fix(f"Use {edit.text}", (edit,), USE_NEARBY_DATABASE)
        path = os.path.abspath(opened.path)
        if not os.path.lexists(path):
            yield Fix(
                f"Create it: {os.path.basename(path)}", (), CREATE_DATABASE, creates=(Source(path, ""),)
            )


def _first_database(book: Book) -> Iterator[Fix]:
    path = os.path.join(book.build.folder, NEW_DATABASE_NAME)
    title = (
        f"Name {NEW_DATABASE_NAME}" if os.path.lexists(path) else f"Create {NEW_DATABASE_NAME} and name it"
    )
    created = () if os.path.lexists(path) else (Source(path, ""),)
    for fix in _with_databases(book, [path], title, CREATE_DATABASE):
        yield fix._replace(creates=fix.creates + created)


def _opened_at(finding: Finding, book: Book) -> list[Opened]:
    everything = (*book.parsed.opened.values(), *book.parsed.listed)
    return [each for each in everything if place_of(each, book.parsed, finding.span) == finding.span]


def _renamed(opened: Opened, path: str, book: Book) -> Edit | None:
    span = opened.name.span
    if span is None or '"' in path or "\\" in with_slashes(path):
        return None
    if span.source is book.build.config.source:
        is_name = opened.name.name.endswith(span.text.removeprefix("~"))
        return Edit(span, name_from(book.build.config.folder, path)) if is_name else None
    return Edit(span, _as_word(name_from(book.build.folder, path)))


def conversions(finding: Finding, book: Book) -> Iterator[Fix]:
    """Write a database in another format as refer records: in a new file, unless it is named as one."""
    for opened in _opened_at(finding, book):
        for database in (
            indexed.database for indexed in opened.databases if indexed.database.format != "refer"
        ):
            pasted = first_pasted_entries(database.source)
            if pasted and all(each.fixes for each in pasted):
                in_place = tuple(edit for each in pasted for edit in each.fixes[0].edits)
                yield Fix(
                    f"Convert the entries of {os.path.basename(opened.path)} to records",
                    in_place,
                    CONVERT_DATABASE,
                )
                continue
            stem = os.path.splitext(os.path.normpath(opened.path))[0]
            path = next(p for n in range(1000) if not os.path.lexists(p := f"{stem}{n or ''}.ref"))
            created = Source(path, "")
            renaming = _renamed(opened, path, book)
            edits = insertion(created, 0, database.text), *filter(None, [renaming])
            rest = " and use that" if renaming else ""
            yield Fix(f"Convert to {os.path.basename(path)}{rest}", edits, CONVERT_DATABASE, (created,))


def accumulate(finding: Finding, book: Book, workspace: Workspace) -> Iterator[Fix]:
    before = [
        each
        for each in book.cited
        if each.citation.source is not finding.span.source or each.citation.start < finding.span.start
    ]
    if before and (edit := with_commands(book, ["accumulate"])):
        yield Fix("Add the accumulate command", (edit,), ADD_ACCUMULATE)
