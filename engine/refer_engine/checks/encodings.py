"""What is wrong with the encoding of a file that is open in an editor, whose text is already decoded."""

import re

from refer_engine.project.file_kinds import DatabaseFile, Document, ForeignDatabase, ProjectFile
from refer_engine.project.workspace import Workspace
from refer_engine.rules.files import UNCERTAIN_ENCODING
from refer_engine.text.decoding import LEGACY, encode
from refer_engine.text.encoding_names import shown_encoding
from refer_engine.text.findings import Finding
from refer_engine.text.source import Source, Span

_MOST_LINES = 50


def open_file_encoding_findings(file: ProjectFile, workspace: Workspace) -> list[Finding]:
    path = file.source.path
    is_database = isinstance(file, DatabaseFile | ForeignDatabase)
    if not (is_database or (isinstance(file, Document) and workspace.cites(path))):
        return []
    saved = workspace.saved_in_legacy_encoding(path)
    if saved is None or UNCERTAIN_ENCODING.code in workspace.build(path).ignore:
        return []
    return _findings(file.source, saved)


def _findings(buffer: Source, saved: Source) -> list[Finding]:
    """`saved` is the file as a build would read it from the disk."""
    if saved.doubt:
        offset, message = saved.doubt
        line = buffer.line_span(buffer.offset_of_line(saved.line(offset)))
        return [Finding(UNCERTAIN_ENCODING, line, message)]
    if place := _misread_place(buffer, saved):
        name = shown_encoding(saved.encoding)
        message = (
            f"the file is in {name}, but the editor has read it as something else; "
            f"open it again as {name} before you save it"
        )
        return [Finding(UNCERTAIN_ENCODING, place, message)]
    return []


def _misread_place(buffer: Source, saved: Source) -> Span | None:
    """Editors that do not know an encoding take it for UTF-8, or else for Latin-1 or Windows-1252."""
    if (start := buffer.text.find("\ufffd")) >= 0 and "\ufffd" not in saved.text:
        return Span(buffer, start, start + 1)
    if saved.encoding == LEGACY:
        return None
    start = 0
    for _ in range(_MOST_LINES):
        found = re.compile("[^\0-\x7f]").search(saved.text, start)
        if found is None:
            break
        line = saved.line_span(found.start())
        for guess in ("latin-1", LEGACY):
            misread = encode(line.text, saved.encoding).decode(guess, "replace")
            if misread != line.text and (at := buffer.text.find(misread)) >= 0:
                return Span(buffer, at, at + len(misread))
        start = line.end
    return None
