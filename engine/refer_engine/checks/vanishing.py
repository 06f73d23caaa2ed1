"""Lines of prose that begin with a control character, and so are never printed."""

import re
from collections.abc import Iterator

from refer_engine.language.calls import Call, content_end
from refer_engine.language.manuscript import Manuscript
from refer_engine.language.pairs import pairs_of
from refer_engine.language.script import Script
from refer_engine.language.vocabulary import NameKind, packages_with
from refer_engine.rules.structure import PROTECT_LINE, VANISHING_TEXT
from refer_engine.text.findings import Finding, Fix, insertion
from refer_engine.text.source import Span

# Requests that are English words too, and that a quotation may begin with.
_WORDS = ("in", "it", "so", "as", "am", "if", "do")
_QUOTATION = re.compile(r"'[a-z]{2}(?: [a-z]+,?){2,}\b[^\\]*'(?!\w)[^\\]*")
_QUOTED_WORD = re.compile(r"'[^\s'][^']*'(?!\w)")
# A listing, which a filter of the build may well protect.
_COLUMNS = re.compile(r"\S {4}")
_WORD = re.compile(r"[^\W\d_]{2,}")
_SENTENCE = re.compile(r"[^\W\d_]+[,;:]? +[a-z]+\b")
# Names that people give to macros.
_MACRO_NAME = re.compile(r"..?|[A-Z0-9]+|\w+[_@*:!-][\w@*:!-]*|[A-Z][a-z]+[A-Z]\w*|[A-Z][a-z0-9]{2}")
# Old ways of writing a comment, which work because no macro has such a name.
_COMMENT = re.compile(r"""[.'][ \t]*(?:["#*=/\\-]|''|'\\|\.\.+\\|\.\.*[ \t]*[#*=-]|$)""")
_CLOSERS = {"[": "]", "R1": "R2"}


def vanishing_findings(manuscript: Manuscript) -> Iterator[Finding]:
    if manuscript.package is None:
        return
    for script in manuscript.scripts:
        calls = script.running([*manuscript.unknown_names, *_WORDS])
        lost = [call for call in calls if not call.is_nested and _is_prose(script, call, manuscript)]
        for call in _outside_preprocessors(script, lost):
            line = script.source.line_span(call.start)
            name = call.name[:20]
            message = f"this line will not be printed: troff takes it as a call of a macro named {name}"
            if call.name in _WORDS:
                message = f"this line will not be printed: troff takes it as the request {name}"
            fix = Fix("Begin the line with \\&", (insertion(line.source, line.start, "\\&"),), PROTECT_LINE)
            yield Finding(VANISHING_TEXT, line, message, fixes=(fix,))


def _is_prose(script: Script, call: Call, manuscript: Manuscript) -> bool:
    source = script.source
    start = source.line_start(call.start)
    if call.name in _WORDS:
        return source.text[start] == "'" and bool(_QUOTATION.fullmatch(source.line_span(start).text))
    line = Span(source, start, content_end(source.text, start))
    text = line.text
    if _COLUMNS.search(text):
        return False
    if _QUOTED_WORD.match(text):
        return True
    is_built = source.text.startswith("\\", call.end)
    if is_built or _COMMENT.match(text) or not _is_beside_text(line):
        return False
    if _is_defined_otherwise(call.name, manuscript):
        return False
    if text.startswith("'"):
        return len(_WORD.findall(text)) > 1
    return _reads_as_sentence(call, line, manuscript)


def _is_defined_otherwise(name: str, manuscript: Manuscript) -> bool:
    """A macro of another package is a mistake of another kind."""
    return bool(manuscript.definitions_of(name, NameKind.STRING) or packages_with(name, NameKind.MACRO))


def _reads_as_sentence(call: Call, line: Span, manuscript: Manuscript) -> bool:
    """As opposed to a call of a macro that is defined where we cannot see."""
    rest = line.source.text[call.end : line.end]
    if not _SENTENCE.match(rest.lstrip()) and not re.search(r"[^\W\d_][,.;)]$", call.name):
        return False
    if re.match(r"\.\.|[0-9]", call.name) or re.search(r"[,.;)]$", call.name):
        return True
    if manuscript.has_unseen_files or _is_called_often(call.name, manuscript):
        return False
    is_sentence_start = call.start > line.start + 1 and call.name.istitle()
    is_product = call.name == "NET"
    return is_sentence_start or is_product or not _MACRO_NAME.fullmatch(call.name)


def _is_called_often(name: str, manuscript: Manuscript) -> bool:
    pieces = (piece for script in manuscript.scripts for piece in script.pieces)
    return sum(len(piece.calls.get(name, ())) for piece in pieces) > 3


def _is_beside_text(line: Span) -> bool:
    """Whether the line before it is running text, or begins a paragraph."""
    if line.start == 0:
        return False
    before = line.source.line_span(line.start - 1).text
    if before.startswith((".", "'")):
        return re.match(r"\.(?:[PLIQX]P|P|[pl]p|[BIR]{1,2})\b|\.\]", before) is not None
    return bool(before.strip())


def _outside_preprocessors(script: Script, calls: list[Call]) -> Iterator[Call]:
    if not calls:
        return
    closers = _CLOSERS | {pair.openers[0]: pair.closer for pair in pairs_of(None)}
    names = [name for name in script.names if name in closers.values() or name in closers or name[:1] in "[]"]
    is_inside = False
    for call in sorted([*script.running(filter(None, names)), *calls]):
        if call.name in closers or call.name.startswith("["):
            is_inside = True
        elif call.name in names:
            is_inside = False
        elif not is_inside:
            yield call
