"""GNU refer."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from refer_engine.citing.gnu_labeller import GnuLabeller
from refer_engine.citing.parsed_input import ParsingRules
from refer_engine.database.records import GNU_LAYOUT
from refer_engine.dialects.dialect import Dialect, Invocation, UsageError
from refer_engine.document.label_syntax import LabelError, parse_label
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.parser import Syntax
from refer_engine.document.settings import DatabaseName
from refer_engine.output.gnu_writer import write_gnu
from refer_engine.search.matching import GnuRule

_SWITCHES: dict[str, dict[str, object]] = {
    "b": {"label_in_text": False, "label_in_reference": False},
    "e": {"accumulate": True},
    "n": {"default_database": False},
    "C": {"compatible": True},
    "P": {"move_punctuation": True},
    "R": {"blocks": False},
}

# What the next word must look like to be an optional value. Two lower-case letters in a row are
# more likely a mistyped file name than fields.
_FIELDS = r"(?!.*[a-z]{2})[A-Za-z]+"
_OPTIONAL = {
    "a": r"[0-9]+",
    "c": _FIELDS,
    "i": _FIELDS,
    "k": r"[A-Za-z]",
    "l": r"[0-9]+,?|[0-9]*,[0-9]+",
    "s": r"(?!.*[a-z]{2})([A-Za-z.]([0-9]+|\+)?)+",
    "B": r"[A-Za-z0-9]\.[A-Z]\S*",
}


def read_options(arguments: list[str], invocation: Invocation, is_file: Callable[[str], bool]) -> Invocation:
    words = list(arguments)
    while words and words[0].startswith("-") and words[0] != "-":
        word = words.pop(0)
        if word == "--":
            break
        cluster = word[1:]
        while cluster:
            letter, cluster = cluster[0], cluster[1:]
            value = ""
            if letter in "fpt":
                if not (cluster or words):
                    raise UsageError(f"option -{letter} needs a value")
                value, cluster = cluster or words.pop(0), ""
            elif letter in _OPTIONAL:
                if (
                    not cluster
                    and words
                    and not is_file(words[0])
                    and re.fullmatch(_OPTIONAL[letter], words[0])
                ):
                    cluster = words.pop(0)
                # Only -k's value has a fixed length, so that more flags can follow it.
                length = 1 if letter == "k" else len(cluster)
                value, cluster = cluster[:length], cluster[length:]
            elif letter not in "Sv" and letter not in _SWITCHES:
                raise UsageError(f"unknown option {word if letter == '-' else '-' + letter}")
            invocation = _with_option(invocation, letter, value)
    return invocation._replace(files=tuple(words))


def _with_option(invocation: Invocation, letter: str, value: str) -> Invocation:
    """With the option's effect, or with a complaint if it cannot take the value."""
    with suppress(LabelError):
        if changed := _apply(invocation, letter, value):
            return changed
    if letter == "k":
        invocation = invocation.setting(label=parse_label("L~%a"))
    complaint = f"option -{letter} cannot take '{value}'"
    return invocation._replace(complaints=(*invocation.complaints, complaint))


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10


def _apply(invocation: Invocation, letter: str, value: str) -> Invocation | None:
    """None if the value does not fit."""
    setting = invocation.setting
    match letter:
        case "v":
            return invocation._replace(wants_version=True)
        case "S":
            return setting(label=parse_label("(A.n|Q) ', ' (D.y|D)"), brackets=(" (", ")", "; "))
        case "a":
            return setting(reverse="A" + value) if _is_number(value or "0") else None
        case "c":
            return setting(capitalize=value)
        case "f":
            return setting(label=parse_label("%" + value)) if _is_number(value) else None
        case "i":
            return setting(search_ignore=value)
        case "k":
            return setting(label=parse_label((value or "L") + "~%a")) if (value or "L").isalpha() else None
        case "l":
            name, _, year = value.partition(",")
            if not (_is_number(name or "0") and _is_number(year or "0")):
                return None
            surname = f"A.n+{name}" if name else "A.n"
            date = f"D.y-{year}" if year else "D.y"
            return setting(label=parse_label(f"{surname}{date}%a"))
        case "p":
            return setting(
                databases=(
                    *invocation.settings.databases,
                    DatabaseName(value, Origin(OriginKind.DATABASE_OPTION)),
                )
            )
        case "s":
            return setting(sort=value or "AD", accumulate=True)
        case "t":
            return setting(search_truncate=int(value)) if _is_number(value) else None
        case "B":
            field, _, macro = (value or "X.AP").partition(".")
            annotation = (field, macro) if len(field) == 1 and field.isalnum() and macro else ("", "")
            return setting(annotation=annotation, **_SWITCHES["b"])._replace(lists_databases=True)
    return setting(**_SWITCHES[letter])


GNU = Dialect(
    name="gnu",
    program="GNU refer",
    read_options=read_options,
    rules=ParsingRules(
        Syntax(),
        GNU_LAYOUT,
        lambda settings: GnuRule(settings.search_ignore, settings.search_truncate),
        drops_accumulation=True,
    ),
    labeller=GnuLabeller,
    write_unstyled=write_gnu,
)
GNU_1_24 = GNU._replace(
    name="gnu-1.24",
    labeller=partial(GnuLabeller, merges_equal=True),
    write_unstyled=partial(write_gnu, quotes_names=True),
    usage_status=2,
)
