"""Definition, references and renaming for macros, strings and registers."""

import os
import re
from contextlib import suppress

from refer_engine.editing.renaming import Refusal
from refer_engine.language.installed import is_used_by
from refer_engine.language.manuscript import INCLUDERS, Manuscript
from refer_engine.language.mentions import Mention, mention_at, mentions_of, partial_mentions_of
from refer_engine.language.script import RegionKind, Script, script_of
from refer_engine.language.vocabulary import NameKind, terms
from refer_engine.project.file_kinds import ProjectFile, TroffFile
from refer_engine.project.manuscripts import manuscript_of
from refer_engine.project.workspace import Workspace
from refer_engine.text.findings import Edit
from refer_engine.text.source import InputError, Source, Span

_GOOD_NAME = re.compile(r"""[^\s\\\[\]"'.][^\s\\\[\]]*""")
# refer writes these into the document.
_REFERS_OWN = re.compile(r"[\[\]].*|\.\]|[<>][.,]")


def name_at(file: ProjectFile, offset: int) -> Mention | None:
    mention = mention_at(script_of(file.source), offset) if isinstance(file, TroffFile) else None
    is_refers = mention and mention.kind is NameKind.MACRO and re.match(r"[\[\]]|R[12]$", mention.name)
    return None if is_refers else mention


def definitions_at(source: Source, offset: int, workspace: Workspace) -> list[Span]:
    """Of the name at the cursor; or the start of the file that its line includes."""
    manuscript, script = manuscript_of(source, workspace), script_of(source)
    line = source.line_span(offset)
    for call in script.calls(INCLUDERS):
        if line.start < call.end < offset and (included := manuscript.included_by(script, call)):
            return [Span(included.source, 0, 0)]
    mention = mention_at(script, offset)
    return [each.place for each in manuscript.definitions_of(mention.name, mention.kind)] if mention else []


def references_to(mention: Mention, workspace: Workspace, *, with_definitions: bool) -> list[Span]:
    manuscripts = _sharing(mention, workspace)
    defining = {
        each.place for book in manuscripts for each in book.definitions_of(mention.name, mention.kind)
    }
    found = (each for script in _scripts(manuscripts, mention, workspace) for each in _in(script, mention))
    return [each.span for each in found if with_definitions or each.span not in defining]


def highlights_of(mention: Mention, workspace: Workspace) -> list[Span]:
    """Only for the book's own names: lighting up every `.PP` would be noise."""
    if not manuscript_of(mention.span.source, workspace).definitions_of(mention.name, mention.kind):
        return []
    return [each.span for each in _in(script_of(mention.span.source), mention)]


def _in(script: Script, mention: Mention) -> list[Mention]:
    return list(mentions_of(script, mention.name, mention.kind))


def _sharing(mention: Mention, workspace: Workspace) -> list[Manuscript]:
    """Its own book, and the others of the project that read a file which defines it."""
    source = mention.span.source
    own = manuscript_of(source, workspace)
    defining = {each.place.source for each in own.definitions_of(mention.name, mention.kind)}
    found = [own]
    seen = {script.source.path for script in own.scripts}
    for path in _possible_readers(defining, source, workspace):
        if path in seen:
            continue
        with suppress(InputError):
            other = manuscript_of(workspace.files.read(path), workspace)
            seen.update(script.source.path for script in other.scripts)
            if any(map(other.script, defining)):
                found.append(other)
    return found


def _possible_readers(defining: set[Source], near: Source, workspace: Workspace) -> list[str]:
    """A build may put a file of macros before any document, so only a small project is tried whole."""
    if not defining:
        return []
    scans = {
        path: workspace.scanner.scan(path) for path in workspace.project.all_files(os.path.dirname(near.path))
    }
    documents = [path for path, scan in scans.items() if scan.is_troff]
    if len(documents) <= 200:
        return documents
    names = {os.path.basename(source.path) for source in defining}
    return [path for path in documents if not names.isdisjoint(map(os.path.basename, scans[path].includes))]


def _scripts(manuscripts: list[Manuscript], mention: Mention, workspace: Workspace) -> list[Script]:
    """Records can use strings and registers too, so the books' databases count."""
    scripts = {script.source: script for manuscript in manuscripts for script in manuscript.scripts}
    for manuscript in manuscripts:
        for indexed in workspace.book(manuscript.scripts[-1].source.path).databases:
            database = indexed.database
            if (
                database.format == "refer"
                and "\\" in database.source.text
                and mention.name in database.source.text
            ):
                scripts.setdefault(database.source, script_of(database.source))
    return list(scripts.values())


def is_renamable(mention: Mention, workspace: Workspace) -> bool:
    try:
        _check_old_name(mention, manuscript_of(mention.span.source, workspace))
    except Refusal:
        return False
    return True


def rename_name(mention: Mention, new_name: str, workspace: Workspace) -> list[Edit]:
    """Raises Refusal if the pages might change."""
    manuscripts = _sharing(mention, workspace)
    if mention.kind is NameKind.MACRO:
        new_name = new_name.removeprefix(".")
    for manuscript in manuscripts:
        _check_old_name(mention, manuscript)
    if new_name == mention.name:
        return []
    if not _GOOD_NAME.fullmatch(new_name) or not new_name.isascii() or not new_name.isprintable():
        raise Refusal("a name is made of ASCII characters, without spaces, backslashes or brackets")
    for manuscript in manuscripts:
        if owner := _owner(new_name, mention.kind, manuscript):
            raise Refusal(f"{owner} already has '{new_name}'")
    scripts = _scripts(manuscripts, mention, workspace)
    for script in scripts:
        _check_file(script, mention, new_name)
    return [_renamed(each, new_name) for script in scripts for each in _in(script, mention)]


def _check_old_name(mention: Mention, manuscript: Manuscript) -> None:
    if owner := _owner(mention.name, mention.kind, manuscript):
        raise Refusal(f"'{mention.name}' is a name that {owner} goes by")
    if not manuscript.definitions_of(mention.name, mention.kind):
        raise Refusal(f"'{mention.name}' is not defined in this document")


def _owner(name: str, kind: NameKind, manuscript: Manuscript) -> str | None:
    if _REFERS_OWN.fullmatch(name):
        return "refer"
    kinds = (kind,) if kind is NameKind.REGISTER else (NameKind.MACRO, NameKind.STRING)
    for each in kinds:
        if term := terms(manuscript.package, each).get(name):
            return "a preprocessor" if term.owner == "preprocessors" else term.owner
    if manuscript.package and is_used_by(manuscript.package, name, is_register=kind is NameKind.REGISTER):
        return manuscript.package
    return None


def _check_file(script: Script, mention: Mention, new_name: str) -> None:
    for taken in mentions_of(script, new_name, mention.kind):
        raise Refusal(f"'{new_name}' is already used at {_place(taken.span)}")
    for partial in partial_mentions_of(script, mention.name, mention.kind):
        raise Refusal(f"the name that is put together at {_place(partial.span)} may be '{mention.name}'")
    for region in script.regions:
        unread = Span(script.source, region.start, region.end)
        if region.kind is RegionKind.UNREADABLE and mention.name in unread.text:
            raise Refusal(f"it may be used after {_place(unread)}, where the control characters are others")


def _place(span: Span) -> str:
    return f"{os.path.basename(span.source.path)}:{span.line}"


def _renamed(mention: Mention, name: str) -> Edit:
    if mention.short_form is None or (len(name) == len(mention.name) and not name.startswith("(")):
        return Edit(mention.span, name)
    return Edit(mention.short_form, f"({name}" if len(name) == 2 else f"[{name}]")
