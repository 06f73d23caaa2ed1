"""The report of ref2bib."""

from collections import Counter
from collections.abc import Iterator, Sequence

from refer_engine.checks.conversion import entry_type_of, losses, misfits
from refer_engine.checks.records import record_findings
from refer_engine.database.records import Database
from refer_engine.text.findings import Note


def report_notes(database: Database) -> Iterator[Note]:
    for record in database:
        for finding in record_findings(record):
            yield Note(finding.span, f"{finding.message} [{finding.code}]")
        yield from losses(record, repeats=False)
        yield from misfits(record, entry_type_of(record))


def report_counts(databases: Sequence[Database]) -> str:
    """How many records there are of each type, and with each number of authors."""
    kinds: Counter[str] = Counter()
    teams: Counter[int] = Counter()
    names: set[str] = set()
    for database in databases:
        for record in database:
            fields = record.fields
            authors = fields.all("A") + fields.all("Q")
            kinds[entry_type_of(record)] += 1
            teams[len(authors)] += 1
            names.update(authors)
    total = sum(size * count for size, count in teams.items())
    rows = [
        (kinds.total(), _plural("record", kinds.total())),
        *((count, f"  {kind}") for kind, count in sorted(kinds.items())),
        (total, f"{_plural('author', total)}, {len(names)} different"),
        *(
            (count, f"  {_plural('record', count)} with {size or 'no'} {_plural('author', size or 1)}")
            for size, count in sorted(teams.items())
        ),
    ]
    return "".join(f"{count:7} {label}\n" for count, label in rows)


def _plural(noun: str, count: int) -> str:
    return noun if count == 1 else noun + "s"
