"""The table `typeset` of refer.toml, and the editor settings of the same names."""

from collections.abc import Mapping
from typing import NamedTuple

from refer_engine.text.paths import split_words

# In the order in which they must run.
PREPROCESSORS = ("chem", "grn", "pic", "tbl", "eqn")
MOST_SECONDS = 600
_KEYS = ("macros", "preprocessors", "options", "seconds", "check")


class TypesetSettings(NamedTuple):
    """A key that is not set is None or empty. Only an editor may set `groff`, the program."""

    macros: tuple[str, ...] | None = None
    preprocessors: tuple[str, ...] | None = None
    options: tuple[str, ...] = ()
    seconds: float | None = None
    check: bool | None = None
    groff: str | None = None


def read_typeset_settings(table: object, *, is_editor: bool) -> TypesetSettings:
    """Raises ValueError."""
    if not isinstance(table, Mapping):
        raise ValueError(f"typeset must be a table with the keys {', '.join(_KEYS)}")
    # Editors send null or "" for what is not set.
    values = {key: value for key, value in table.items() if value not in (None, "")}
    for key in values:
        if key not in _KEYS and not (is_editor and key == "groff"):
            raise ValueError(f"unknown key 'typeset.{key}'; the keys are {', '.join(_KEYS)}")
    seconds, check, groff = values.get("seconds"), values.get("check"), values.get("groff")
    if seconds is not None and not (type(seconds) in (int, float) and 0 < seconds <= MOST_SECONDS):
        raise ValueError(f"typeset.seconds must be a number above 0, and at most {MOST_SECONDS}")
    if check not in (None, True, False):
        raise ValueError("typeset.check must be true or false")
    if not isinstance(groff, str | None):
        raise ValueError("typeset.groff must be the name of a program")
    return TypesetSettings(
        macros=_macros(_words(values, "macros")) if "macros" in values else None,
        preprocessors=_preprocessors(_words(values, "preprocessors")) if "preprocessors" in values else None,
        options=_options(_words(values, "options")) if "options" in values else (),
        seconds=seconds,
        check=None if check is None else bool(check),
        groff=groff,
    )


def _words(values: Mapping[str, object], key: str) -> list[str]:

    value = values[key]
    words = split_words(value) if isinstance(value, str) else value
    if not isinstance(words, list | tuple) or not all(
        isinstance(each, str) and each and "\0" not in each for each in words
    ):
        raise ValueError(f"typeset.{key} must be a list of strings")
    return list(words)


def _macros(words: list[str]) -> tuple[str, ...]:
    from refer_engine.builds.groff_options import package_name

    for word in words:
        if word == "-m" or (word.startswith("-") and not word.startswith("-m")):
            raise ValueError(f"typeset.macros: '{word}' is no macro package")
    return tuple(package_name(word.removeprefix("-m")) for word in words)


def _preprocessors(words: list[str]) -> tuple[str, ...]:
    for word in words:
        # The text is always joined, converted and given its references as far as it needs that.
        if word not in (*PREPROCESSORS, "soelim", "preconv", "refer"):
            raise ValueError(f"typeset.preprocessors: '{word}' is none of {', '.join(PREPROCESSORS)}")
    return tuple(word for word in words if word in PREPROCESSORS)


def _options(words: list[str]) -> tuple[str, ...]:
    from refer_engine.builds.groff_options import read_groff_options
    from refer_engine.builds.values import Text

    if refused := read_groff_options(list(map(Text, words)), "").refused:
        raise ValueError(
            f"typeset.options: '{refused[0]}' is not passed to groff; these are: "
            "-m, -r, -d, -f, -n, -C, -W, -M, -F, -I, -P-p, -P-l and -P-e"
        )
    return tuple(words)
