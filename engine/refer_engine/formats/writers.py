"""Records in any format."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from refer_engine.database.fields import Fields
from refer_engine.formats.bibtex_writing import BibtexStyle, bibtex_entries
from refer_engine.formats.reference import reference_of

FORMATS = ("refer", "bibtex", "ris", "csl-json")

_Item = TypeVar("_Item")


def write_records(
    records: Iterable[Fields],
    format: str,
    style: BibtexStyle | None = None,
    progress: Callable[[int], None] | None = None,
) -> str:
    """`progress` is told how many steps are done, of two for each record."""
    steps = 0

    def counted(items: Iterable[_Item]) -> Iterator[_Item]:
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
        return "\n".join(counted(bibtex_entries(references, style or BibtexStyle())))
    if format == "ris":
        from refer_engine.formats.ris import ris_entries

        return "\n".join(counted(ris_entries(references)))
    from refer_engine.formats.csl import csl_items

    return "[\n" + ",\n".join(counted(csl_items(references))) + "\n]\n" if references else "[]\n"


def _as_written(fields: Fields) -> str:
    return "".join(f"%{'%' * field.is_macro}{field.name}{field.text}\n" for field in fields)
