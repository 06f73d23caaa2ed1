"""Records in any format."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from refer_engine.database.fields import Fields
from refer_engine.formats.bibtex.writer import BibtexOptions, bibtex_entries
from refer_engine.formats.model.item import reference_of

FORMATS = ("refer", "bibtex", "ris", "csl-json")

_Counted = TypeVar("_Counted")


def write_records(
    records: Iterable[Fields],
    format: str,
    style: BibtexOptions | None = None,
    progress: Callable[[int], None] | None = None,
) -> str:
    """`progress` is told how many steps are done, of two for each record."""
    steps = 0

    def counted(items: Iterable[_Counted]) -> Iterator[_Counted]:
        nonlocal steps
        for item in items:
            yield item
            steps += 1
            if progress:
                progress(steps)

    if format == "refer":
        return "\n".join(_as_written(fields) for fields in records if fields)
    references = list(map(reference_of, counted(filter(None, records))))
    if format == "bibtex":
        return "\n".join(counted(bibtex_entries(references, style or BibtexOptions())))
    if format == "ris":
        from refer_engine.formats.ris.writer import ris_entries

        return "\n".join(counted(ris_entries(references)))
    from refer_engine.formats.csl.writer import csl_items

    return "[\n" + ",\n".join(counted(csl_items(references))) + "\n]\n" if references else "[]\n"


def _as_written(fields: Fields) -> str:
    return "".join(f"%{'%' * field.is_macro}{field.name}{field.text}\n" for field in fields)
