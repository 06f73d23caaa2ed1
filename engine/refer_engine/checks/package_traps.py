"""Lists of references that a macro package prints wrongly, though refer's output is right."""

import re
from collections.abc import Iterator
from itertools import pairwise

from refer_engine.citing.parsed_input import Bibliography
from refer_engine.citing.resolver import Listing
from refer_engine.document.parser import Citation
from refer_engine.language.packages import guess_package
from refer_engine.project.book import Book
from refer_engine.project.installed import installed_program
from refer_engine.rules.citations import (
    CARRIED_FIELDS,
    CLEAR_FIELDS,
    DROPPED_TITLES,
    KEEP_TITLES,
    NUMBER_LIST,
    UNNUMBERED_LIST,
)
from refer_engine.rules.rule import FixKind
from refer_engine.text.findings import Finding, Fix, insertion
from refer_engine.text.source import Span
from refer_engine.troff.tokens import ends_with

MM_CLEARING = """\
.\\" Without this, mm may print a field of one reference in the next.
.am ][
.rm [A [B [C [D [E [G [I [J [N [O [P [Q [R [S [T [V
..
"""
MOM_TITLES = """\
.\\" Without this, the mom of groff 1.24 leaves out the titles of references.
.rn ][ mom-reference
.de ][
.if d [T .als [T1 [T
.if d [T .als [T2 [T
.mom-reference \\\\$@
..
"""
MOM_NUMBERING = ".BIBLIOGRAPHY_TYPE LIST\n"

# What mm prints, by the first of these fields that a reference has.
_MM_PRINTS = {
    "J": "QATJSVNPICDO",
    "B": "QATBESVPICDO",
    "R": "QATRGPICDO",
    "G": "QATRGPICDO",
    "I": "QATSVPICDO",
}
_MM_PRINTS_OTHERWISE = "QATSVNPICDO"
_MM_SIGN = re.compile(r"\n\.(?:P|H|HU|MT)\b")
# A document that touches any of these has its own way with references.
_OWN_WAY = re.compile(r"\n\.[ \t]*(?:(?:am|de|rm|als|rn)1?[ \t]+(?:\][-\[<]|ref\*)|mso[ \t])")
_MOM_NUMBERS = re.compile(r"\n\.[ \t]*BIBLIOGRAPHY_TYPE[ \t]+LIST")


def package_trap_findings(book: Book) -> Iterator[Finding]:
    listings = [listing for listing in book.resolution.listings if listing.references]
    if not listings and not book.cited:
        return
    text = "\n" + "\n".join(source.text for source in book.parsed.sources)
    path = book.build.inputs[-1]
    # Most papers are ms, and this is asked after every edit.
    if not ("\n.START" in text or _MM_SIGN.search(text)) or _OWN_WAY.search(text.replace(MOM_TITLES, "")):
        return
    match guess_package(text, path):
        case "mom":
            if listings and book.cited and not _MOM_NUMBERS.search(text):
                yield from _unnumbered(listings[0], book)
            if MOM_TITLES not in text and _mom_drops_titles(book):
                yield from _dropped_title(listings, book)
        case "mm" if book.cited and not _mm_clears_fields(book):
            yield from next(filter(None, (_carried(listing, book) for listing in listings)), [])


def _mm_clears_fields(book: Book) -> bool:
    installed = installed_program("refer")
    return installed.is_at_least("1.23") if installed else book.build.dialect.name == "gnu-1.24"


def _mom_drops_titles(book: Book) -> bool:
    """A style has macros of its own for references."""
    installed = installed_program("refer")
    if installed is None or book.parsed.settings.style or not book.syntax.extensions:
        return False
    return installed.is_at_least("1.24") and not installed.is_at_least("1.25")


def _dropped_title(listings: list[Listing], book: Book) -> Iterator[Finding]:
    """Said once, at the first citation or `bibliography` command that loses one."""
    places = [(cited.citation.span, cited.reference) for cited in book.cited]
    for listing in listings:
        node = listing.step.node if listing.step else None
        if isinstance(node, Bibliography) and node.command:
            places += ((node.command.name.span, reference) for reference in listing.references)
    for place, reference in places:
        title = reference.values.get("T") if reference else None
        if title and not ends_with(title[0], ".!?"):
            message = "the mom macros of groff 1.24 will leave out the titles of references"
            fixes = _before_start("Keep the titles", MOM_TITLES, KEEP_TITLES, book)
            yield Finding(DROPPED_TITLES, place, message, fixes=fixes)
            return


def _before_start(title: str, lines: str, kind: FixKind, book: Book) -> tuple[Fix, ...]:
    for source in book.parsed.sources:
        if start := re.search(r"(?m)^\.START\b", source.text):
            return (Fix(title, (insertion(source, start.start(), lines),), kind),)
    return ()


def _list_place(listing: Listing, book: Book) -> Span:
    """At `$LIST$`; or if the list comes by itself, at the first citation."""
    node = listing.step.node if listing.step else None
    return node.keywords if isinstance(node, Citation) else book.cited[0].citation.keywords


def _unnumbered(listing: Listing, book: Book) -> Iterator[Finding]:
    is_numbered = all(reference.label.text.isdigit() for reference in listing.references)
    if not (is_numbered and book.cited[0].settings.label_in_text):
        return
    fixes = _before_start("Number the list", MOM_NUMBERING, NUMBER_LIST, book)
    message = "the labels are numbers, but mom numbers the list only after .BIBLIOGRAPHY_TYPE LIST"
    yield Finding(UNNUMBERED_LIST, _list_place(listing, book), message, fixes=fixes)


def _carried(listing: Listing, book: Book) -> list[Finding]:
    left_over: set[str] = set()
    for earlier, reference in pairwise(listing.references):
        left_over.update(earlier.values)
        kind = next((name for name in _MM_PRINTS if name in reference.values), "")
        printed = _MM_PRINTS.get(kind, _MM_PRINTS_OTHERWISE)
        if carried := [name for name in printed if name in left_over and name not in reference.values]:
            first = next(iter(book.parsed.sources))
            comments = re.match(r"""(?:[.']\\".*\n)*""", first.text)
            edit = insertion(first, comments.end() if comments else 0, MM_CLEARING)
            message = (
                f"the mm macros of groff 1.22 will print an earlier reference's %{carried[0]} in reference "
                f"{reference.number + 1}, which has none"
            )
            fix = Fix("Clear the fields after each reference", (edit,), CLEAR_FIELDS)
            return [Finding(CARRIED_FIELDS, _list_place(listing, book), message, fixes=(fix,))]
    return []
