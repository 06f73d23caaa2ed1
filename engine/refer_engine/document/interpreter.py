"""What each command takes, and what it does to the settings."""

from collections.abc import Callable
from typing import Any

from refer_engine.database.names import Periods
from refer_engine.document.commands import Command, Word
from refer_engine.document.label_syntax import Label, LabelError, parse_label
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName, Settings
from refer_engine.rules.commands import BAD_LABEL_EXPRESSION, MALFORMED_COMMAND, UNKNOWN_COMMAND
from refer_engine.text.findings import Finding
from refer_engine.text.source import Span

Changes = dict[str, Any]

_SWITCHES = (
    "accumulate", "compatible", "default-database", "label-in-reference", "label-in-text",
    "sort-adjacent-labels",
)  # fmt: skip


def _join_authors(two: str, several: str | None = None, last_two: str | None = None) -> Changes:
    return {"join_authors": (two, two if several is None else several, two if last_two is None else last_two)}


# Each command's parameters, as `name`, `[optional]` or `repeated...`, and its changes given the
# arguments. A parameter's name gives its kind: see `_misfit`. Those with no changes act on files.
COMMANDS: dict[str, tuple[str, Callable[..., Changes]]] = {
    "abbreviate": (
        "fields-string [before-initial] [before-surname] [before-other] [before-hyphen]",
        lambda fields, *periods: {"abbreviate": fields, "periods": Periods(*periods)},
    ),
    "no-abbreviate": ("", lambda: {"abbreviate": ""}),
    "abbreviate-label-ranges": ("[dash]", lambda dash="-": {"label_ranges": dash}),
    "no-abbreviate-label-ranges": ("", lambda: {"label_ranges": None}),
    "annotate": ("[field] [macro]", lambda field="X", macro="AP": {"annotation": (field, macro)}),
    "no-annotate": ("", lambda: {"annotation": ("", "")}),
    "articles": ("[word...]", lambda *words: {"articles": tuple(word.lower() for word in words)}),
    "bibliography": ("file...", lambda *_: {}),
    "bracket-label": ("before after between", lambda *strings: {"brackets": strings}),
    "capitalize": ("[fields]", lambda fields="": {"capitalize": fields}),
    "database": ("file...", lambda *_: {}),
    "date-as-label": ("expression", lambda label: {"date_as_label": label}),
    "no-date-as-label": ("", lambda: {"date_as_label": None}),
    # The manual does not say so, but in GNU refer this command also turns accumulation on.
    "discard": ("[fields]", lambda fields="XYZ": {"discard": fields, "accumulate": True}),
    "no-discard": ("", lambda: {"discard": ""}),
    "et-al": (
        "string least-dropped least-authors",
        lambda string, dropped, total: {"et_al": (string, max(dropped, 1), total)},
    ),
    "no-et-al": ("", lambda: {"et_al": ("", 0, 0)}),
    "include": ("file", lambda _: {}),
    "join-authors": ("two [several] [last-two]", _join_authors),
    "label": ("expression", lambda label: {"label": label}),
    "reverse": ("fields-and-counts", lambda fields: {"reverse": fields}),
    "no-reverse": ("", lambda: {"reverse": ""}),
    "search-ignore": ("[fields]", lambda fields="XYZ": {"search_ignore": fields}),
    "no-search-ignore": ("", lambda: {"search_ignore": ""}),
    "search-truncate": ("[length]", lambda length=6: {"search_truncate": length}),
    "no-search-truncate": ("", lambda: {"search_truncate": 0}),
    "separate-label-second-parts": ("string", lambda string: {"second_parts": string}),
    "short-label": ("expression", lambda label: {"short_label": label}),
    "no-short-label": ("", lambda: {"short_label": None}),
    "sort": ("[keys]", lambda keys="AD": {"sort": keys, "accumulate": True}),
    "no-sort": ("", lambda: {"sort": ""}),
}
for _name in _SWITCHES:
    COMMANDS[_name] = "", {_name.replace("-", "_"): True}.copy
    COMMANDS["no-" + _name] = "", {_name.replace("-", "_"): False}.copy
COMMANDS["move-punctuation"] = "", lambda: {"move_punctuation": True, "keeps_punctuation": False}
COMMANDS["no-move-punctuation"] = "", lambda: {"move_punctuation": False, "keeps_punctuation": True}

_NUMBERS = ("length", "least-dropped", "least-authors")


def parameters(name: str) -> list[str]:
    written, _changes = COMMANDS[name]
    return written.split()


def kind_of(name: str, position: int) -> str:
    """The bare name of the parameter that takes an argument, or nothing if there is none."""
    taken = parameters(name) if name in COMMANDS else []
    if taken and "..." in taken[-1]:
        position = min(position, len(taken) - 1)
    return taken[position].strip("[.]") if position < len(taken) else ""


def usage(name: str) -> str:
    return " ".join([name, *parameters(name)])


def interpret(command: Command, settings: Settings) -> tuple[Settings | None, list[Finding]]:
    """The settings after a command, or None if it is refused; and what is wrong with it."""
    name = command.name.text
    if name not in COMMANDS:
        return None, [Finding(UNKNOWN_COMMAND, command.name.span, f"unknown command '{name}'")]
    if refusal := _refusal(command):
        return None, [refusal._replace(message=f"{refusal.message}; usage: {usage(name)}")]
    values: list[object] = []
    findings: list[Finding] = []
    for position, word in enumerate(command.arguments):
        kind = kind_of(name, position)
        if kind == "expression":
            label, findings = _label(word)
            if label is None:
                return None, findings
            values.append(label)
        else:
            values.append(int(word.text) if kind in _NUMBERS else word.text)
    _parameters, changes_for = COMMANDS[name]
    changes = changes_for(*values)
    if name == "database":
        named = (
            DatabaseName(word.text, Origin(OriginKind.DATABASE_COMMAND), word.span)
            for word in command.arguments
        )
        changes = {"databases": (*settings.databases, *named)}
    return settings._replace(**changes), findings


def _refusal(command: Command) -> Finding | None:
    name, arguments = command.name.text, command.arguments
    if len(arguments) < sum(not each.startswith("[") for each in parameters(name)):
        return Finding(MALFORMED_COMMAND, command.span, f"too few arguments for '{name}'")
    for position, word in enumerate(arguments):
        kind = kind_of(name, position)
        if not kind:
            hint = " (quote an argument that holds spaces)" if position else ""
            extra = word.span._replace(end=command.span.end)
            return Finding(MALFORMED_COMMAND, extra, f"too many arguments for '{name}'{hint}")
        if wanted := _misfit(kind, word.text):
            return Finding(MALFORMED_COMMAND, word.span, f"'{word.text}' is not {wanted}")
    return None


def _misfit(kind: str, text: str) -> str:
    """What the argument should have been, if it is not."""
    are_letters = not text or (text.isascii() and text.isalpha())
    if kind in _NUMBERS:
        digits = text[1:] if text.startswith(("+", "-")) else text
        return "" if digits.isascii() and digits.isdigit() and len(digits) < 19 else "a whole number"
    if kind == "field":
        return "" if are_letters and len(text) == 1 else "one field letter"
    return "a list of field letters" if kind == "fields" and not are_letters else ""


def _label(word: Word) -> tuple[Label | None, list[Finding]]:
    try:
        return parse_label(word.text), []
    except LabelError as error:
        start = word.offset(min(error.column, len(word.text) - 1))
        place = Span(word.span.source, start, min(start + 1, word.span.end))
        finding = Finding(BAD_LABEL_EXPRESSION, place, f"bad label expression: {error.message}")
        label = Label(word.text, error.expression) if error.expression else None
        return label, [finding]
