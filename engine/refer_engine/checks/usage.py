"""A database's findings in the light of the documents that use it."""

import os
from collections.abc import Iterable, Iterator

from refer_engine.checks.doubts import PossibleBuilds
from refer_engine.checks.house_style import harm_of_house_style, is_house_style
from refer_engine.checks.searches import how_many, quoted
from refer_engine.checks.silencing import is_silenced_in_database
from refer_engine.project.file_kinds import DatabaseFile
from refer_engine.rules.citations import AMBIGUOUS_REFERENCE
from refer_engine.rules.databases import AMBIGUOUS_RECORD, DUPLICATE_KEY, UNCITED_RECORD
from refer_engine.text.findings import Finding, Note


def weighed(findings: Iterable[Finding], file: DatabaseFile) -> list[Finding]:
    """Without those that are silenced or spoil nothing, and with those of unused records as hints."""
    database = file.indexed.database
    findings = list(findings)
    used = _used_records(file) if findings else None
    has_comments = "refer-ls:" in file.source.text
    kept = []
    for finding in findings:
        if finding.code in file.ignore or (has_comments and is_silenced_in_database(finding, database)):
            continue
        if file.books and is_house_style(finding):
            if harm := harm_of_house_style(file.source, file.books):
                kept.append(finding._replace(message=f"{finding.message}, so {harm}"))
            continue
        record = database.record_at(finding.span.start) if finding.rule.needs_use else None
        is_unused = record is not None and used is not None and record.span.start not in used
        # A plain word may be a subject. If it is cited as a key, that citation is an error.
        is_subject = finding.rule is DUPLICATE_KEY and bool(file.books) and finding.span.text.isalpha()
        kept.append(finding._replace(is_harmless=True) if is_unused or is_subject else finding)
    return kept


def _used_records(file: DatabaseFile) -> set[int] | None:
    """Where the cited records start. None stands for all: a document lists them, or none is known."""
    listed = (each for book in file.books for opened in book.parsed.listed for each in opened.databases)
    if not file.books or any(each.database.source is file.source for each in listed):
        return None
    cited = [record for book in file.books for each in book.cited for record in each.matches.records]
    cited += (record for book in file.books for record in book.records_cited_by_label)
    return {record.span.start for record in cited if record.database.source is file.source}


def usage_findings(file: DatabaseFile, wants_uncited: bool) -> Iterator[Finding]:
    """The records that make a citation ambiguous; and those that nothing cites, if asked."""
    for book in file.books:
        if AMBIGUOUS_REFERENCE.code in book.build.ignore or book.build.labels:
            continue
        possible = PossibleBuilds(book)
        for each in book.cited:
            records, keywords = each.matches.records, each.citation.keywords
            if len(records) > 1 and possible.is_ambiguous(each):
                where = f"{os.path.basename(keywords.source.path)}:{keywords.line}"
                message = f"one of {how_many(records)} records that match {quoted(keywords.text)} at {where}"
                note = Note(keywords, "the ambiguous citation")
                for record in records:
                    if record.database.source is file.source:
                        yield Finding(AMBIGUOUS_RECORD, record.head, message, (note,))
    used = _used_records(file) if wants_uncited else None
    if used is not None:
        for record in file.indexed.database:
            if record.span.start not in used:
                yield Finding(UNCITED_RECORD, record.span, "no document in this project cites this record")
