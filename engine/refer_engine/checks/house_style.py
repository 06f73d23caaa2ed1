"""Databases that have most names as `Last, First` on purpose."""

from collections.abc import Sequence

from refer_engine.checks.names import turned_round
from refer_engine.citing.reference import Reference
from refer_engine.citing.sorting import name_key
from refer_engine.database.fields import NAME_FIELDS
from refer_engine.database.names import abbreviate_name, reverse_name, split_att_name
from refer_engine.document.settings import Settings
from refer_engine.project.book import Book
from refer_engine.rules.records import INVERTED_NAME, TURN_ALL_NAMES
from refer_engine.text.findings import Finding, Fix
from refer_engine.text.source import Source

_FEWEST_NAMES = 3


def with_house_style(findings: list[Finding], name_count: int) -> list[Finding]:
    """If most of a database's names are inverted, one finding takes the place of all theirs."""
    inverted = [each for each in findings if each.rule is INVERTED_NAME and each.fixes]
    if len(inverted) < _FEWEST_NAMES or 2 * len(inverted) <= name_count:
        return findings
    edits = tuple(edit for each in inverted for edit in each.fixes[0].edits)
    fix = Fix(f"Turn all {len(inverted)} names round", edits, TURN_ALL_NAMES)
    message = (
        f"{len(inverted)} names in this file are written 'Last, First', and refer takes what follows "
        "a comma as a suffix like Jr."
    )
    others = [each for each in findings if each.rule is not INVERTED_NAME]
    return [*others, Finding(INVERTED_NAME, inverted[0].span, message, fixes=(fix,))]


def is_house_style(finding: Finding) -> bool:
    return any(fix.kind is TURN_ALL_NAMES for fix in finding.fixes)


def harm_of_house_style(source: Source, books: Sequence[Book]) -> str | None:
    """What the inverted names of a database spoil in the documents that print them, if anything."""
    for book in books:
        is_gnu = book.build.dialect.rules.syntax.extensions
        lists = [(listing.settings, listing.references) for listing in book.resolution.listings]
        lists += [(each.settings, [each.reference]) for each in book.cited if each.reference]
        for settings, references in lists:
            own = [each for each in references if each.record and each.record.database.source is source]
            for reference in own:
                if harm := _harm_to_names(reference, settings, is_gnu):
                    return harm
            if is_gnu and own and _is_missorted(references, settings):
                return "the list is out of order"
    return None


def _harm_to_names(reference: Reference, settings: Settings, is_gnu: bool) -> str | None:
    for field in NAME_FIELDS:
        for name in reference.fields.all(field):
            turned = turned_round(name)
            if turned is None:
                continue
            harm = _gnu_harm(field, name, turned, settings) if is_gnu else _att_harm(name, turned, settings)
            if harm:
                return harm
    return None


def _gnu_harm(field: str, name: str, turned: str, settings: Settings) -> str | None:
    given = name.partition(",")[2].strip()
    abbreviates = field in settings.abbreviate or f"{field}.a" in settings.label.text
    is_initials = all(word.endswith(".") for word in given.split())
    if abbreviates and not is_initials and abbreviate_name(turned, settings.periods) != turned:
        return f"'{name}' is not abbreviated"
    if field in settings.reverse and reverse_name(name) != name:
        return f"'{name}' is printed as '{reverse_name(name)}'"
    return None


def _att_harm(name: str, turned: str, settings: Settings) -> str | None:
    label = settings.att_label
    uses_surnames = (
        settings.sort or settings.iso_order or settings.reverse or label.lengths or label.is_social
    )
    taken = split_att_name(name).surname
    if uses_surnames and taken != split_att_name(turned).surname:
        return f"the surname of '{name}' is taken to be '{taken}'"
    return None


def _is_missorted(references: list[Reference], settings: Settings) -> bool:
    """`Smith, Zoe` has no given name to sort by, and so comes before `Al Smith`."""
    if not settings.sort.startswith("A"):
        return False
    names = [each.fields.all("A")[0] for each in references if each.fields.all("A")]
    keys = [name_key(turned_round(name) or name) for name in names]
    return keys != sorted(keys)
