"""`.so` lines that we follow, but that the installed groff does not. 1.24 changed how it reads the name."""

import re
from collections.abc import Iterator

from refer_engine.builds.values import Answer
from refer_engine.checks.searches import quoted
from refer_engine.project.book import Book
from refer_engine.project.installed import InstalledProgram, installed_program
from refer_engine.rules.builds import REFUSED_INCLUDE, REWRITE_INCLUDE
from refer_engine.text.findings import Edit, Finding, Fix
from refer_engine.text.source import Span

_BARE_SPACE = re.compile(r"(?<!\\) ")


def include_form_findings(book: Book) -> Iterator[Finding]:
    if not book.syntax.extensions or book.build.labels:
        return
    with_citations = {inclusion.name for inclusion in book.parsed.inclusions}
    for name in dict.fromkeys(span for span, _ in book.parsed.links):
        line = name.source.line_span(name.start)
        if not re.match(r"\.so[ \t]", line.text) or not (soelim := installed_program("soelim")):
            continue
        if reason := _misreading(name, line, soelim):
            message = f"groff {soelim.version} will not find {quoted(name.text)}: {reason}"
        elif name in with_citations and (obstacle := _obstacle(name, line)):
            message = (
                f"soelim leaves a line with {obstacle} to troff, so refer will not see the citations and "
                f"commands in {quoted(name.text)}"
            )
        else:
            continue
        yield Finding(REFUSED_INCLUDE, name, message, fixes=_rewriting(name, line, soelim, book))


def _before(name: Span, line: Span) -> str:
    return line.source.text[line.start : name.start]


def _after(name: Span, line: Span) -> str:
    return line.source.text[name.end : line.end]


def _misreading(name: Span, line: Span, soelim: InstalledProgram) -> str | None:
    """Why soelim and troff alike would look for another file."""
    after = _after(name, line)
    if soelim.is_at_least("1.24"):
        if after.startswith((" ", "\t")):
            return "from 1.24 on, the space after it is part of the name"
    elif _before(name, line).endswith('"'):
        return "before 1.24, the quote is part of the name"
    elif "\t" in _before(name, line):
        return "before 1.24, only spaces may come before the name"
    elif _BARE_SPACE.search(name.text):
        return "before 1.24, a name ends at its first space"
    return "the closing quote is part of the name" if after.startswith('"') else None


def _obstacle(name: Span, line: Span) -> str | None:
    """What keeps soelim from reading a line that troff can read."""
    if "\t" in _before(name, line) or _after(name, line).startswith("\t"):
        return "a tab"
    return "a comment just after the name" if _after(name, line).startswith('\\"') else None


def _rewriting(name: Span, line: Span, soelim: InstalledProgram, book: Book) -> tuple[Fix, ...]:
    plain = name.text
    if _BARE_SPACE.search(plain) and not soelim.is_at_least("1.24"):
        # soelim takes an escaped space, but troff has no way to name such a file.
        if book.build.preprocessing.soelim is not Answer.YES:
            return ()
        plain = _BARE_SPACE.sub(r"\\ ", plain)
    _, mark, comment = _after(name, line).partition('\\"')
    above = f".{mark}{comment}\n" if mark else ""
    return (Fix(f"Write it as .so {plain}", (Edit(line, f"{above}.so {plain}"),), REWRITE_INCLUDE),)
