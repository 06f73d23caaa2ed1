"""The report of ref2bib."""

from collections import Counter, defaultdict

from refer_engine.checks.conversion import losses, misfits
from refer_engine.checks.records import record_findings
from refer_engine.database.fields import Fields
from refer_engine.database.records import Database, Record
from refer_engine.formats.bibtex.fields import standard_entry_type
from refer_engine.formats.refer.layout import implied_type
from refer_engine.formats.refer.reader import stated_type
from refer_engine.text.findings import Note


class BibtexReport:
    """What deserves a look in each record, and how many there are of each type and size of team."""

    def __init__(self) -> None:
        self._entry_types: Counter[str] = Counter()
        self._team_sizes: Counter[int] = Counter()
        self._names: set[str] = set()
        self.notes: defaultdict[Database, list[Note]] = defaultdict(list)

    def add(self, record: Record, fields: Fields) -> None:
        present = {field.name: field for field in fields if field.text.strip()}
        type = stated_type(fields) or implied_type(present)
        authors = fields.all("A") + fields.all("Q")
        self._entry_types[standard_entry_type(type)] += 1
        self._team_sizes[len(authors)] += 1
        self._names.update(authors)
        notes = self.notes[record.database]
        notes += [Note(found.span, f"{found.message} [{found.code}]") for found in record_findings(record)]
        notes += losses(record, fields, repeats=False)
        notes += misfits(record, present, type)

    def counts(self) -> str:
        records = self._entry_types.total()
        authors = sum(size * count for size, count in self._team_sizes.items())
        rows = [(records, _plural("record", records))]
        rows += [(count, f"  {name}") for name, count in sorted(self._entry_types.items())]
        rows.append((authors, f"{_plural('author', authors)}, {len(self._names)} different"))
        for size, count in sorted(self._team_sizes.items()):
            team = f"{size} {_plural('author', size)}" if size else "no author"
            rows.append((count, f"  {_plural('record', count)} with {team}"))
        return "".join(f"{count:7} {label}\n" for count, label in rows)


def _plural(noun: str, count: int) -> str:
    return noun if count == 1 else noun + "s"
