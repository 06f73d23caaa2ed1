"""A reference as a reader would see it: Unicode text with emphasis."""

from refer_engine.database.fields import Fields
from refer_engine.troff.escapes import Run, merged, to_runs, to_unicode

_RAISED = dict(zip("0123456789+-−=()ni", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿⁱ", strict=True))
_LOWERED = dict(zip("0123456789+-−=()x", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₓ", strict=True))
_DASHES = ("-", "\\(en", "\\[en]", "–", ",")


def _people(names: list[str]) -> str:
    return " and ".join(names) if len(names) < 3 else f"{', '.join(names[:-1])}, and {names[-1]}"


def _emphasised(text: str) -> list[Run]:
    return [run._replace(italic=not run.italic) for run in to_runs(text)]


def on_the_line(run: Run) -> Run:
    """No editor's preview can raise or lower text, so it takes Unicode's forms, or else TeX's signs."""
    text = run.text
    if run.shift:
        forms, sign = (_RAISED, "^") if run.shift > 0 else (_LOWERED, "_")
        if all(character in forms for character in text):
            text = "".join(forms[character] for character in text)
        else:
            text = sign + text if len(text) == 1 else f"{sign}({text})"
    return Run(text, run.italic, run.bold)


def _details(fields: Fields) -> str:
    details = []
    if editors := fields.all("E"):
        details.append(_people(editors) + (" (eds.)" if len(editors) > 1 else " (ed.)"))
    details.append(fields.get("S"))
    if volume := fields.get("V"):
        details.append(f"vol. {volume}")
    if issue := fields.get("N"):
        details.append(f"no. {issue}")
    if pages := fields.get("P"):
        details.append(f"pp. {pages}" if any(dash in pages for dash in _DASHES) else f"p. {pages}")
    details += map(fields.get, "RGMICD")
    return ", ".join(filter(None, details))


def readable_reference(fields: Fields) -> list[Run]:
    """In the order that the ms macros print: authors, title, where it appeared, date, other information."""
    title, book = fields.get("T"), fields.get("B")
    is_part = bool(fields.get("JBRGM"))
    parts = [
        to_runs(_people(fields.all("A")) or fields.get("Q")),
        [Run("“"), *to_runs(title), Run("”")] if title and is_part else _emphasised(title),
        _emphasised(fields.get("J")),
        [Run("in "), *_emphasised(book)] if title and book else _emphasised(book),
        to_runs(_details(fields)),
    ]
    runs: list[Run] = []
    for part in filter(None, parts):
        runs += [Run(", "), *part] if runs else part
    if runs and not runs[-1].text.endswith((".", "?", "!")):
        runs.append(Run("."))
    other, url = fields.get("O"), fields.get("U")
    if other:
        runs += to_runs(" " + other)
    # An imported record has its address in both fields.
    if url and to_unicode(url) not in to_unicode(other):
        runs += to_runs(" " + url)
    return merged(map(on_the_line, runs))
