"""refer.toml, and the editor settings of the same names."""

import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from refer_engine.dialects.dialect import (
    NAMES,
    Dialect,
    Invocation,
    UsageError,
    is_language,
    read_arguments,
    split_own_options,
)
from refer_engine.document.origins import Origin, OriginKind
from refer_engine.document.settings import DatabaseName, is_style_file
from refer_engine.project.typeset_settings import TypesetSettings, read_typeset_settings
from refer_engine.rules.builds import BAD_SETTING
from refer_engine.rules.files import UNREADABLE_FILE
from refer_engine.text.files import Files
from refer_engine.text.findings import Finding
from refer_engine.text.paths import split_words
from refer_engine.text.source import InputError, Source, Span

FILE_NAME = "refer.toml"
KEYS = (
    "databases",
    "options",
    "dialect",
    "documents",
    "portable",
    "ignore",
    "encoding",
    "style",
    "language",
    "typeset",
)


class Config(NamedTuple):
    """A key that is not set is None or empty. Relative names are taken from `folder`."""

    folder: str = ""
    origin: Origin = Origin(OriginKind.CONFIGURATION)
    source: Source | None = None
    databases: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    dialect: str | None = None
    documents: tuple[str, ...] = ()
    portable: bool | None = None
    ignore: tuple[str, ...] = ()
    encoding: str | None = None  # the name of Python's codec
    style: str | None = None
    language: str | None = None
    typeset: TypesetSettings = TypesetSettings()
    problems: tuple[tuple[str, str], ...] = ()  # the key and the message
    findings: tuple[Finding, ...] = ()

    @property
    def named_dialect(self) -> str | None:
        return self.dialect or split_own_options(list(self.options)).dialect

    @property
    def named_encoding(self) -> str | None:
        return self.encoding or split_own_options(list(self.options)).encoding

    def path(self, name: str) -> str:
        return os.path.join(self.folder, os.path.expanduser(name))

    def span_of(self, key: str, value: str = "") -> Span | None:
        """Where the key is set, or the value in it if that can be found."""
        if self.source is None:
            return None
        text = self.source.text
        found = re.search(rf"""^[ \t\[]*["']?({re.escape(key)})["']?[ \t]*[=.\]]""", text, re.M)
        if found and value and (start := text.find(value, found.end())) >= 0:
            return Span(self.source, start, start + len(value))
        return Span(self.source, *found.span(1)) if found else self.source.line_span(0)

    def applied(self, dialect: Dialect, earlier: Invocation) -> Invocation:
        """`earlier` with these options and databases. Options that `validated` refused are not here."""
        invocation = read_arguments(dialect, split_own_options(list(self.options)), earlier, lambda _: False)
        invocation = invocation.styled(self.style, self.language)
        style = invocation.settings.style
        if style != earlier.settings.style and is_style_file(style):
            invocation = invocation.setting(style=self.path(style))
        known = len(earlier.settings.databases)
        named = [("options", each.name) for each in invocation.settings.databases[known:]]
        named += [("databases", name) for name in self.databases]
        added = (DatabaseName(self.path(name), self.origin, self.span_of(key, name)) for key, name in named)
        return invocation.setting(databases=(*earlier.settings.databases, *added))


def validated(values: Mapping[str, object], config: Config) -> Config:
    """`config` with those of the values that are sound, and a problem for each of the others."""
    problems = []
    for key, value in values.items():
        try:
            if key == "typeset":
                is_editor = config.origin.kind is OriginKind.EDITOR
                config = config._replace(typeset=read_typeset_settings(value, is_editor=is_editor))
            else:
                config = config._replace(**{key: _value(key, value, values)})  # type: ignore[arg-type]
        except (ValueError, UsageError) as error:
            problems.append((key, str(error)))
    spans = [(config.span_of(key), message) for key, message in problems]
    findings = tuple(Finding(BAD_SETTING, span, message) for span, message in spans if span)
    return config._replace(problems=tuple(problems), findings=findings)


def _value(key: str, value: object, values: Mapping[str, object]) -> object:
    if key not in KEYS:
        raise ValueError(f"unknown key '{key}'; the keys are {', '.join(KEYS)}")
    if key == "portable":
        if not isinstance(value, bool):
            raise ValueError("portable must be true or false")
        return value
    if key == "encoding":
        return _codec(value)
    if key == "style":
        if not isinstance(value, str) or not value or "\0" in value:
            raise ValueError('style must be the name of one, such as "apa", or a .csl file')
        return value
    if key == "language":
        if not isinstance(value, str) or not is_language(value):
            raise ValueError('language must be a tag such as "de" or "en-GB"')
        return value
    if key == "dialect":
        if value not in NAMES:
            raise ValueError(f"dialect must be one of {', '.join(NAMES)}")
        return value
    if isinstance(value, str):
        value = split_words(value) if key == "options" else [value]
    if not isinstance(value, list | tuple) or not all(
        isinstance(each, str) and "\0" not in each for each in value
    ):
        raise ValueError(f"{key} must be a list of strings")
    if key == "ignore":
        from refer_engine.rules.registry import RULES

        if unknown := [code for code in value if code not in RULES]:
            raise ValueError(f"ignore: '{unknown[0]}' is no diagnostic code")
    return _options(list(value), values.get("dialect")) if key == "options" else tuple(value)


def _codec(name: object) -> str:
    from refer_engine.text.encoding_names import codec_named

    if isinstance(name, str) and (codec := codec_named(name)):
        return codec
    raise ValueError('encoding must be the name of one, such as "latin2" or "koi8-r"')


def _options(words: list[str], dialect: object) -> tuple[str, ...]:
    from refer_engine.dialects.dialect import dialect_named

    # ["-p refs"] is a natural slip for ["-p", "refs"].
    words = [part for word in words for part in (word.split(" ", 1) if re.match("-[a-z] ", word) else [word])]
    own = split_own_options(words)
    reader = dialect_named(own.dialect or (str(dialect) if dialect in NAMES else "gnu"))
    read = read_arguments(reader, own, Invocation(), lambda _: False)
    if read.complaints or read.files:
        raise ValueError(
            f"options: {read.complaints[0] if read.complaints else repr(read.files[0]) + ' is no option'}"
        )
    return tuple(words)


def read_config(source: Source, folder: str) -> Config:
    import tomllib

    config = Config(folder, source=source)
    try:
        return validated(tomllib.loads(source.text), config)
    except (ValueError, RecursionError) as error:
        at = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        offset = source.offset_of_line(int(at[1]) - 1) if at and at[1] else len(source.text.rstrip())
        cause = str(error)[: at.start() if at else None]
        return config._replace(
            findings=(Finding(BAD_SETTING, source.line_span(offset), f"not TOML: {cause}"),)
        )


def ancestors(folder: str) -> list[str]:
    """A folder and all above it, nearest first."""
    folders = [os.path.abspath(folder)]
    while (parent := os.path.dirname(folders[-1])) != folders[-1]:
        folders.append(parent)
    return folders


def find_config(start: str, files: Files) -> Config:
    """The nearest refer.toml in or above a folder."""
    for folder in ancestors(start):
        if files.exists(path := os.path.join(folder, FILE_NAME)):
            try:
                return read_config(files.read(path), folder)
            except InputError as error:
                finding = Finding(UNREADABLE_FILE, Span(Source(path, ""), 0, 0), error.cause)
                return Config(folder, findings=(finding,))
    return Config()


def dialect_name(flag: str | None, config: Config | None = None) -> str:
    """The dialect of a command: by its flag, else REFER_DIALECT, else refer.toml, else GNU."""
    name = flag or os.environ.get("REFER_DIALECT")
    if name and name not in NAMES:
        raise InputError("--dialect" if flag else "REFER_DIALECT", f"'{name}' is none of {', '.join(NAMES)}")
    if name:
        return name
    config = find_config(".", Files()) if config is None else config
    return config.named_dialect or "gnu"
