"""A reference as a reader would see it: Unicode text with emphasis."""

from itertools import groupby
from operator import itemgetter

from refer_engine.database.fields import Fields
from refer_engine.troff.escapes import Run, to_runs


def _people(names: list[str]) -> str:
    return " and ".join(names) if len(names) < 3 else f"{', '.join(names[:-1])}, and {names[-1]}"


def _emphasised(text: str) -> list[Run]:
    return [run._replace(italic=not run.italic) for run in to_runs(text)]


def readable_reference(fields: Fields) -> list[Run]:
    """In the order that the ms macros print: authors, title, where it appeared, date, other information."""
    get, editors = fields.get, fields.all("E")
    title, pages = get("T"), get("P")
    is_part = any(map(get, "JBRGM"))
    is_range = any(dash in pages for dash in ("-", "\\(en", "\\[en]", "–", ","))
    details = [
        f"{_people(editors)} (ed{'s' * (len(editors) > 1)}.)" if editors else "",
        get("S"),
        get("V") and f"vol. {get('V')}",
        get("N") and f"no. {get('N')}",
        pages and f"p{'p' * is_range}. {pages}",
        *map(get, "RGMICD"),
    ]
    parts = [
        to_runs(_people(fields.all("A")) or get("Q")),
        [Run("“"), *to_runs(title), Run("”")] if title and is_part else _emphasised(title),
        _emphasised(get("J")),
        [Run("in ")] * bool(title and get("B")) + _emphasised(get("B")),
        to_runs(", ".join(filter(None, details))),
    ]
    runs = [run for part in parts if part for run in (Run(", "), *part)][1:]
    if runs and not runs[-1].text.endswith((".", "?", "!")):
        runs.append(Run("."))
    runs += (run for name in "OU" if get(name) for run in to_runs(" " + get(name)))
    return [Run("".join(run.text for run in same), *font) for font, same in groupby(runs, itemgetter(1, 2))]
