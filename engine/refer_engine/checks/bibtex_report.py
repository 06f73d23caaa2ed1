"""The report of ref2bib."""

from collections import Counter, defaultdict

from refer_engine.checks.conversion import losses, may_lose, misfits
from refer_engine.checks.records import record_findings
from refer_engine.checks.screening import chief_fields_if_sound
from refer_engine.database.records import Database, Record
from refer_engine.formats.bibtex.fields import standard_entry_type
from refer_engine.formats.refer.layout import implied_type
from refer_engine.formats.refer.reader import type_in_values
from refer_engine.formats.refer.values import FieldValues
from refer_engine.text.findings import Note


class BibtexReport:
    """What deserves a look in each record, and how many there are of each type and size of team."""

    def __init__(self) -> None:
        self._types: list[str] = []
        self._team_sizes: list[int] = []
        self._names: set[str] = set()
        self.notes: defaultdict[Database, list[Note]] = defaultdict(list)

    def add(self, record: Record, values: FieldValues) -> None:
        text = record.text
        # A field with only a no-break space or the like has a value, but prints nothing.
        present = (
            values.keys() if text.isascii() else {name for name in values if "".join(values[name]).strip()}
        )
        type = type_in_values(values) or implied_type(present)
        authors = values.get("A", [])
        if "Q" in values:
            authors = authors + values["Q"]
        self._types.append(type)
        self._team_sizes.append(len(authors))
        self._names.update(authors)
        notes = self.notes[record.database]
        if not chief_fields_if_sound(text):
            notes += [
                Note(found.span, f"{found.message} [{found.code}]") for found in record_findings(record)
            ]
        if may_lose(text, values, repeats=False):
            notes += losses(record, repeats=False)
        notes += misfits(record, present, type)

    def counts(self) -> str:
        records, authors = len(self._types), sum(self._team_sizes)
        entry_types = Counter(map(standard_entry_type, self._types))
        rows = [(records, _plural("record", records))]
        rows += [(count, f"  {name}") for name, count in sorted(entry_types.items())]
        rows.append((authors, f"{_plural('author', authors)}, {len(self._names)} different"))
        for size, count in sorted(Counter(self._team_sizes).items()):
            team = f"{size} {_plural('author', size)}" if size else "no author"
            rows.append((count, f"  {_plural('record', count)} with {team}"))
        return "".join(f"{count:7} {label}\n" for count, label in rows)


def _plural(noun: str, count: int) -> str:
    return noun if count == 1 else noun + "s"
