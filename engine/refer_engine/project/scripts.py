"""How makefiles and shell scripts run refer. They are read, never run."""

import os
import re
import shlex
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from refer_engine.project.make import UNKNOWN, Makefile, RecipeLine, logical_lines
from refer_engine.text.files import Files
from refer_engine.text.source import Source, Span

_FORMATTERS = ("groff", "nroff", "pdfroff", "pdfmom")
_FILTERS = (
    "cat",
    "soelim",
    "preconv",
    "tbl",
    "eqn",
    "neqn",
    "pic",
    "grap",
    "chem",
    "m4",
    "sed",
    "iconv",
    "tr",
)
_PREFIXES = ("env", "exec", "command", "time", "export", "do", "then", "else", "if", "!", "{", "refer-ls")
# groff's options that take a value.
_VALUED = "dDfFIKLmMnoPrTwW"


class Recipe(NamedTuple):
    """One run of refer: its arguments, the files piped into it, and the folder that it runs in.

    `may_include` is false if it is certain that nothing puts `.so` files in their places first.
    """

    arguments: tuple[str, ...]
    piped: tuple[str, ...]
    environment: dict[str, str]
    folder: str
    span: Span
    may_include: bool
    has_preconv: bool | None


def is_makefile(name: str) -> bool:
    return name.lower() in ("makefile", "gnumakefile", "bsdmakefile")


def is_script(name: str, head: str) -> bool:
    return name.endswith((".sh", ".bash")) or bool(re.match(r"#!.*\b(ba|da|k|z|mk)?sh\b", head))


def recipes_in(source: Source, files: Files) -> list[Recipe]:
    folder = os.path.dirname(source.path)
    if is_makefile(os.path.basename(source.path)):
        return [
            each for line in Makefile(source, files).commands() for each in _Shell(folder).recipes([line])
        ]
    return list(_Shell(folder).recipes(RecipeLine(*line, {}) for line in logical_lines(source)))


class _Shell:
    """Follows variables, `cd` and pipelines, as far as they can be known without running anything."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.variables = {"HOME": os.path.expanduser("~"), "PWD": os.path.abspath(folder)}
        self.exported: set[str] = set()
        self.piped: list[str] = []
        self.may_include = False
        self.has_preconv: bool | None = False

    def recipes(self, lines: Iterable[RecipeLine]) -> Iterator[Recipe]:
        for text, span, environment in lines:
            for words, ending in _commands(text):
                if recipe := self.run(words, span, environment):
                    yield recipe
                if ending != "|":
                    self.piped, self.may_include, self.has_preconv = [], False, False

    def expanded(self, word: str) -> list[str]:
        def value(reference: re.Match[str]) -> str:
            return self.variables.get(reference[1] or reference[3], reference[2] or UNKNOWN)

        text = re.sub(r"\$\{(\w+)(?::?[-=]([^}]*)|[^}]*)\}|\$(\w+|[@*])", value, word)[:100_000]
        # Quotes are gone by now, so a value is divided if it looks like several options or files.
        is_list = word.startswith("$") and not os.path.exists(os.path.join(self.folder, text))
        return text.split() if is_list else [text]

    def run(self, written: list[str], span: Span, inherited: dict[str, str]) -> Recipe | None:
        words = [part for word in written for part in self.expanded(word)]
        assigned, exports = {}, words[:1] == ["export"]
        while words and (words[0] in _PREFIXES or re.match(r"\w+=", words[0])):
            name, equals, value = words.pop(0).partition("=")
            if equals:
                assigned[name] = value
        if exports or not words:
            self.variables |= assigned
            self.exported.update([*assigned, *words] * exports)
            return None
        program = os.path.basename(words[0])
        program = program[1:] if program[0:1] == "g" and program[1:] in ("refer", *_FILTERS) else program
        arguments, redirected = _redirections(words[1:])
        self.piped += redirected
        environment = inherited | {n: v for n, v in self.variables.items() if n in self.exported} | assigned
        recipe = Recipe(
            tuple(arguments),
            tuple(self.piped),
            environment,
            self.folder,
            span,
            self.may_include,
            self.has_preconv,
        )
        if program == "preconv":
            self.has_preconv = True
        elif program not in _FILTERS:
            self.has_preconv = self.has_preconv or None
        self.may_include |= program == "soelim" or program not in _FILTERS
        if program == "refer":
            return recipe
        if program in _FORMATTERS:
            flags, operands = _formatter_arguments(arguments)
            if "R" in flags:
                # -I implies -s, and a word that cannot be known may be either.
                may_include = bool({"s", "I"} & set(flags)) or UNKNOWN in arguments
                return recipe._replace(
                    arguments=("-C",) * ("C" in flags) + tuple(operands),
                    may_include=recipe.may_include or may_include,
                    has_preconv=bool({"k", "K"} & set(flags)) or recipe.has_preconv,
                )
        elif program == "cd" and len(arguments) == 1 and UNKNOWN not in arguments[0]:
            self.folder = os.path.normpath(os.path.join(self.folder, os.path.expanduser(arguments[0])))
        elif program in _FILTERS:
            self.piped += (word for word in arguments if not word.startswith("-"))
        return None


def _commands(line: str) -> Iterator[tuple[list[str], str]]:
    """The words of each simple command, with the operator that ends it."""
    line = re.sub(r"\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`", UNKNOWN, line)
    lexer = shlex.shlex(re.sub(r"(?<!\S)\d(?=>)|(?<!\S)#.*", "", line), posix=True, punctuation_chars=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    words: list[str] = []
    try:
        for word in lexer:
            if word and not word.strip("|&;()"):
                yield words, word
                words = []
            else:
                words.append(word)
    except ValueError:
        return
    if words:
        yield words, ";"


def _redirections(words: list[str]) -> tuple[list[str], list[str]]:
    """The arguments proper, and the files read through `<`."""
    arguments, inputs = [], []
    remaining = iter(words)
    for word in remaining:
        if word == "<":
            inputs.append(next(remaining, ""))
        elif word and not word.strip("<>&"):
            next(remaining, "")
        else:
            arguments.append(word)
    return arguments, inputs


def _formatter_arguments(arguments: list[str]) -> tuple[str, list[str]]:
    flags, operands = "", []
    remaining = iter(arguments)
    for word in remaining:
        if not word.startswith("-"):
            operands.append(word)
        elif cluster := re.fullmatch(f"-([^-{_VALUED}]*)(?:([{_VALUED}])(.*))?", word):
            flags += cluster[1] + (cluster[2] or "")
            if cluster[2] and not cluster[3]:
                next(remaining, "")
    return flags, operands
