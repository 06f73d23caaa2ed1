"""refer-learned.json as text: reading it with every value checked, and writing it."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from refer_engine.dialects.dialect import NAMES
from refer_engine.learning.learned import LearnedBuild, LearnedRun
from refer_engine.text.source import InputError, Source

# It rises only when an older reader would be misled. Keys may be added without that.
VERSION = 1


class NewerFileError(InputError):
    """The file is of a later version, and must not be overwritten unasked."""


def _is_text(value: object) -> bool:
    if not isinstance(value, str) or "\0" in value:
        return False
    try:
        value.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        return False
    return True


def _is_list(value: object) -> bool:
    return isinstance(value, list) and all(map(_is_text, value))


def _is_table(value: object, is_entry: Callable[[object], bool]) -> bool:
    return isinstance(value, dict) and all(_is_text(key) and is_entry(each) for key, each in value.items())


_Shape = tuple[str, Callable[[object], bool]]
_TEXT: _Shape = "a string", _is_text
_OPTIONAL_TEXT: _Shape = "a string", lambda value: value is None or _is_text(value)
_LIST: _Shape = "a list of strings", _is_list
_SHAPES: dict[str, _Shape] = {
    "folder": _TEXT,
    "documents": _LIST,
    "included": _LIST,
    "program": _TEXT,
    "dialect": (f"one of {', '.join(NAMES)}", lambda value: value is None or value in NAMES),
    "options": _LIST,
    "databases": _LIST,
    "default_database": _OPTIONAL_TEXT,
    "soelim": ("true, false or null", lambda value: value is None or isinstance(value, bool)),
    "include_paths": _LIST,
    "preconv": ("true or false", lambda value: isinstance(value, bool)),
    "encoding": _OPTIONAL_TEXT,
    "default_encoding": _OPTIONAL_TEXT,
    "generated": ("an object of lists of strings", lambda value: _is_table(value, _is_list)),
    "doubts": _LIST,
    "build_files": ("an object of strings", lambda value: _is_table(value, _is_text)),
}


def read_learned(source: Source) -> LearnedBuild:
    """Raises InputError, whose cause says what to do, if the file is damaged or of a later version."""

    def damaged(cause: str, line: int = 1) -> InputError:
        advice = "restore it, or write it again with 'refer-ls learn --fresh'"
        return InputError(source.path, f"is damaged ({cause}); {advice}", line)

    try:
        content = json.loads(source.text)
    except json.JSONDecodeError as error:
        raise damaged(f"not JSON: {error.msg}", error.lineno) from None
    except (ValueError, RecursionError):
        raise damaged("not JSON that can be read") from None
    version = content.get("version") if isinstance(content, dict) else None
    if type(version) is not int or version < 1:
        raise damaged("it has no version")
    if version > VERSION:
        cause = f"is of version {version}, and this refer-ls reads version {VERSION}; upgrade refer-ls"
        raise NewerFileError(source.path, cause, 1)
    if not isinstance(content.get("runs"), list):
        raise damaged("it has no list of runs")
    runs = []
    for number, values in enumerate(content["runs"], 1):
        try:
            runs.append(_run(values))
        except ValueError as error:
            raise damaged(f"in run {number}, {error}") from None
    return LearnedBuild(os.path.dirname(os.path.abspath(source.path)), tuple(runs))


def _run(values: object) -> LearnedRun:
    if not isinstance(values, dict) or not values.get("documents"):
        raise ValueError("there are no documents")
    fields: dict[str, Any] = {}
    for key, (shape, fits) in _SHAPES.items():
        if key in values:
            if not fits(values[key]):
                raise ValueError(f"{key} must be {shape}")
            fields[key] = _frozen(values[key])
    return LearnedRun(**fields)


def _frozen(value: object) -> object:
    if isinstance(value, dict):
        return {key: _frozen(each) for key, each in value.items()}
    return tuple(value) if isinstance(value, list) else value


def learned_text(runs: Iterable[LearnedRun]) -> str:
    """One key to a line, so that a change reads well in a diff. Defaults are left out."""
    blocks = []
    for run in runs:
        lines = [
            f'      "{key}": {_json(value)}'
            for key, value in run._asdict().items()
            if key == "folder" or value != LearnedRun._field_defaults[key]
        ]
        blocks.append("    {\n" + ",\n".join(lines) + "\n    }")
    return f'{{\n  "version": {VERSION},\n  "runs": [\n' + ",\n".join(blocks) + "\n  ]\n}\n"


def _json(value: object) -> str:
    plain = dict(sorted(value.items())) if isinstance(value, Mapping) else value
    # A byte of a file name that is not UTF-8 is a surrogate here, which JSON can hold as an escape.
    return json.dumps(plain, ensure_ascii=False).encode("utf-8", "backslashreplace").decode()
