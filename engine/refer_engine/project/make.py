"""The shell commands in a makefile, with plain variables expanded. Nothing is run."""

import glob
import os
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from refer_engine.text.files import Files
from refer_engine.text.source import InputError, Source, Span

# In an expanded command: the part of a name that a pattern rule fills in, and a value we cannot know.
STEM, UNKNOWN = "\ue000", "\ue001"

_DEPTH, _STEPS, _LENGTH, _INCLUDES = 20, 100_000, 100_000, 50
_ASSIGNMENT = re.compile(r"(?:(export|override)\s+)*([\w.-]+)\s*(:{0,3}=|[?+!]=)\s*(.*)", re.S)
_AUTOMATIC = {".IMPSRC": "<", ".ALLSRC": "^", ">": "^", "?": "^", "+": "^", ".TARGET": "@", ".PREFIX": "*"}


class RecipeLine(NamedTuple):
    """A line for the shell, where it is written, and the variables exported to it."""

    text: str
    span: Span
    environment: dict[str, str]


def logical_lines(source: Source) -> Iterator[tuple[str, Span]]:
    for line in re.finditer(r"(?:\\\n|.)+", source.text):
        yield re.sub(r"[ \t]*\\\n[ \t]*", " ", line[0]), Span(source, *line.span())


class Makefile:
    def __init__(self, source: Source, files: Files) -> None:
        self._folder, self._files = os.path.dirname(source.path), files
        here = os.path.abspath(self._folder)
        self._variables = {"HOME": os.path.expanduser("~"), "CURDIR": here, ".CURDIR": here, "PWD": here}
        self._exported: set[str] = set()
        self._exports_all = False
        self._recipes: list[tuple[str, str, str, Span]] = []
        self._prerequisites: dict[str, list[str]] = {}
        self._read_paths: list[str] = []
        self._steps = 0
        self._read(source)

    def commands(self) -> Iterator[RecipeLine]:
        exported = self._variables.keys() & (
            ["REFER", "REFER_DIALECT"] if self._exports_all else self._exported
        )
        environment = {name: self._expand(self._variables[name], {}) for name in exported}
        for target, listed, recipe, span in self._recipes:
            needed = listed.split() + self._prerequisites.get(target, [])
            stem = STEM if STEM in target else os.path.splitext(target)[0]
            automatic = {
                "<": "".join(needed[:1]),
                "^": " ".join(dict.fromkeys(needed)),
                "@": target,
                "*": stem,
            }
            self._steps = 0
            yield RecipeLine(self._expand(recipe, automatic).lstrip("@-+ \t"), span, environment)

    def _read(self, source: Source) -> None:
        self._read_paths.append(source.path)
        rule: tuple[str, str] | None = None
        for line, span in logical_lines(source):
            if rule and line.startswith("\t"):
                self._recipes.append((*rule, line, span))
                continue
            line = re.sub(r"(?<!\\)#.*", "", line).strip()
            if assignment := _ASSIGNMENT.fullmatch(line):
                self._assign(*assignment.groups())
            elif included := re.fullmatch(r"[-.s]?include\s+(.*)", line):
                self._include(self._expand(included[1], {}))
            elif exported := re.fullmatch(r"\.?export\b(.*)|\.EXPORT_ALL_VARIABLES:", line):
                self._exported.update(names := (exported[1] or "").split())
                self._exports_all = self._exports_all or not names
            elif ":" in line:
                rule = self._rule(line, span)

    def _assign(self, keyword: str | None, name: str, operator: str, value: str) -> None:
        if keyword == "export":
            self._exported.add(name)
        if operator == "+=":
            value = f"{self._variables.get(name, '')} {value}".strip()
        elif operator.startswith(":"):
            value = self._expand(value, {}).replace("$", "$$")
        if operator != "?=" or name not in self._variables:
            self._variables[name] = UNKNOWN if operator == "!=" else value

    def _include(self, names: str) -> None:
        for name in names.split():
            path = os.path.normpath(os.path.join(self._folder, name.strip('"<>')))
            if path not in self._read_paths and len(self._read_paths) < _INCLUDES:
                try:
                    self._read(self._files.read(path))
                except InputError:
                    continue

    def _rule(self, line: str, span: Span) -> tuple[str, str]:
        head, semicolon, recipe = line.partition(";")
        targets, _, listed = self._expand(head, {}).replace("%", STEM).partition(":")
        target, listed = "".join(targets.split()[:1]), listed.rpartition(":")[2].partition("|")[0]
        if suffixes := re.fullmatch(r"(\.[a-z]\w*)(\.\w+)?", target):
            target, listed = STEM + (suffixes[2] or ""), f"{STEM}{suffixes[1]} {listed}"
        if STEM not in target + listed and "=" not in listed:
            self._prerequisites.setdefault(target, []).extend(listed.split())
        if semicolon:
            self._recipes.append((target, listed, recipe, span))
        return target, listed

    def _expand(self, text: str, automatic: dict[str, str], depth: int = 0) -> str:
        self._steps += 1
        if depth > _DEPTH or self._steps > _STEPS:
            return UNKNOWN
        pieces: list[str] = []
        at = 0
        while (dollar := text.find("$", at)) >= 0:
            end = _end_of_reference(text, dollar)
            inner = text[dollar + 2 : end - 1] if end > dollar + 2 else text[dollar + 1 : end]
            value = (
                "$"
                if inner == "$"
                else self._value(inner, lambda part: self._expand(part, automatic, depth + 1), automatic)
            )
            pieces += text[at:dollar], value
            at = end
        return ("".join(pieces) + text[at:])[:_LENGTH]

    def _value(self, reference: str, expand: Callable[[str], str], automatic: dict[str, str]) -> str:
        if call := re.fullmatch(r"([a-z-]+)\s+(.*)", reference, re.S):
            return self._function(call[1], expand(call[2]).split(","))
        name, _, substitution = expand(reference).partition(":")
        name = _AUTOMATIC.get(name, name)
        value = automatic[name] if name in automatic else expand(self._variables.get(name, ""))
        old, equals, new = substitution.partition("=")
        if equals:
            return self._function(
                "patsubst", [*((old, new) if "%" in old else ("%" + old, "%" + new)), value]
            )
        return value

    def _function(self, name: str, arguments: list[str]) -> str:
        words = arguments[-1].split()
        match name, arguments:
            case "wildcard", _:
                words = [found for word in words for found in expand_pattern(word, self._folder, self._files)]
            case "sort", _:
                words = sorted(set(words))
            case "addprefix", [prefix, _]:
                words = [prefix.strip() + word for word in words]
            case "addsuffix", [suffix, _]:
                words = [word + suffix.strip() for word in words]
            case "patsubst", [old, new, _]:
                before, _, after = old.strip().partition("%")
                words = [
                    new.strip().replace("%", word[len(before) : len(word) - len(after)])
                    if word.startswith(before) and word.endswith(after)
                    else word
                    for word in words
                ]
            case "strip", _:
                pass
            case _:
                return UNKNOWN
        return " ".join(words)


def expand_pattern(pattern: str, folder: str, files: Files) -> list[str]:
    """The names that match a shell pattern. To bound the search, only its last part may have wildcards."""
    parent, name = os.path.split(pattern)
    files.watch(os.path.join(folder, parent))
    return sorted(glob.glob(os.path.join(glob.escape(parent), name), root_dir=folder or "."))


def _end_of_reference(text: str, dollar: int) -> int:
    opening = text[dollar + 1 : dollar + 2]
    if opening not in ("(", "{"):
        return dollar + 2
    depth = 0
    for bracket in re.compile(r"[()]" if opening == "(" else r"[{}]").finditer(text, dollar):
        depth += 1 if bracket[0] == opening else -1
        if not depth:
            return bracket.end()
    return len(text) + 1
