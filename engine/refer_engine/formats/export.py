"""Records in any format."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from refer_engine.database.fields import Fields
from refer_engine.formats.bibtex.writer import BibtexOptions, bibtex_entries
from refer_engine.formats.model.item import Item
from refer_engine.formats.refer.reader import item_of_values
from refer_engine.formats.refer.values import FieldValues, field_values

FORMATS = ("refer", "bibtex", "ris", "csl-json")
# Python is a tenth faster when it takes many records through one step before it starts on the next.
_BATCH = 200


def write_records(records: Iterable[Fields], format: str, options: BibtexOptions | None = None) -> str:
    if format == "refer":
        return "\n".join(_as_written(fields) for fields in records if fields)
    return export_records((field_values(fields) for fields in records if fields), format, options)


def export_records(
    records: Iterable[FieldValues],
    format: str,
    options: BibtexOptions | None = None,
    progress: Callable[[int], None] | None = None,
    left_out: Callable[[int, str], None] | None = None,
) -> str:
    """For any format but refer. `progress` is told how many steps are done, of two for each record.

    `left_out` is told a record's position among `records`, and a part of it that the format cannot hold.
    """
    entries: list[str] = []
    # A writer takes all the items at once only if it must, and gives their entries in order.
    unwritten: deque[Item] = deque()

    def items() -> Iterator[Item]:
        waiting = iter(records)
        while batch := list(islice(waiting, _BATCH)):
            read = [item_of_values(values) for values in batch]
            unwritten.extend(read)
            if progress:
                progress(2 * len(entries) + len(unwritten))
            yield from read

    for entry in _entries(items(), format, options or BibtexOptions()):
        item = unwritten.popleft()
        if left_out:
            for name in _remaining(item):
                left_out(len(entries), name)
        entries.append(entry)
        if progress:
            progress(2 * len(entries) + len(unwritten))
    if format != "csl-json":
        return "\n".join(entries)
    return "[\n" + ",\n".join(entries) + "\n]\n" if entries else "[]\n"


def _entries(items: Iterable[Item], format: str, options: BibtexOptions) -> Iterator[str]:
    """Each writer removes from an item what it has written."""
    if format == "bibtex":
        return bibtex_entries(items, options)
    if format == "ris":
        from refer_engine.formats.ris.writer import ris_entries

        return ris_entries(items)
    from refer_engine.formats.csl.writer import csl_entries

    return csl_entries(items)


def _remaining(item: Item) -> list[str]:
    if not (item.people or item.dates or item.texts or item.extras):
        return []
    extras = dict.fromkeys(f"{extra.format}.{extra.name}" for extra in item.extras)
    # These two only repeat the key.
    texts = [variable for variable in item.texts if variable not in ("id", "citation-key")]
    return [*item.people, *item.dates, *texts, *extras]


def _as_written(fields: Fields) -> str:
    lines = []
    for field in fields:
        mark = "%%" if field.is_macro else "%"
        lines.append(f"{mark}{field.name}{field.text}\n")
    return "".join(lines)
