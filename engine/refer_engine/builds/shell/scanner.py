"""Reading the words of a shell script, with their quotes and expansions."""

import re
from abc import ABC, abstractmethod

from refer_engine.builds.disk import Allowance, PastLimitError
from refer_engine.builds.shell.syntax import (
    OutputPart,
    ParameterPart,
    PlainPart,
    ShellWord,
    Statement,
    UnknownPart,
    WordPart,
)
from refer_engine.builds.values import Text, Unknown
from refer_engine.text.source import Span

_MOST_NESTING = 40
WORD_ENDS = " \t\n|&;()<>"
_ORDINARY = re.compile(r"[^\s|&;()<>\\'\"$`\0}]+")
_PARAMETER = re.compile(r"([A-Za-z_]\w*|\d+|[@*#?$!-])(?:\[([^\]\n]*)\])?(:?[-=+?]|%%?|##?|//?|(?=\}))")


class ShellSyntaxError(Exception):
    pass


class WordScanner(ABC):
    """`where` is the place of the text. If that is not the text itself, every part is put at `where`.

    An unknown in the text takes up one position, which holds a NUL: no script can have one.
    """

    def __init__(self, text: Text, where: Span, allowance: Allowance, depth: int = 0) -> None:
        self.text = "".join(piece if isinstance(piece, str) else "\0" for piece in text.pieces)
        self.where, self.allowance, self.depth = where, allowance, depth
        self.at = 0
        self._is_verbatim = self.text is where.source.text
        self._unknowns: dict[int, Unknown] = {}
        offset = 0
        for piece in text.pieces:
            if isinstance(piece, Unknown):
                self._unknowns[offset] = piece
            offset += len(piece) if isinstance(piece, str) else 1

    @abstractmethod
    def enclosed_statements(self) -> Statement:
        """The statements up to a closing parenthesis, which is passed."""

    @abstractmethod
    def statements_in(self, text: Text) -> Statement: ...

    def span(self, start: int) -> Span:
        if not self._is_verbatim:
            return self.where
        return Span(self.where.source, start, max(start, self.at))

    def enter(self) -> None:
        self.depth += 1
        if self.depth > _MOST_NESTING:
            raise PastLimitError

    def between(self, start: int, end: int) -> Text:
        pieces: list[str | Unknown] = []
        while (found := self.text.find("\0", start, end)) >= 0:
            pieces += self.text[start:found], self._unknowns.get(found, "")
            start = found + 1
        return Text(*pieces, self.text[start:end])

    def word(self, ends: str = WORD_ENDS, *, is_quoted: bool = False, has_quotes: bool = True) -> ShellWord:
        """Up to one of `ends` outside quotes, or to the end of the text."""
        self.enter()
        parts: list[WordPart] = []
        while self.at < len(self.text) and self.text[self.at] not in ends:
            self.allowance.spend()
            character = self.text[self.at]
            if character == "'" and not is_quoted:
                parts += self._single_quoted()
            elif character == '"' and has_quotes:
                self.at += 1
                parts += self.word('"', is_quoted=True) or [PlainPart("", True)]
                self.expect('"')
            else:
                parts.append(self._part(is_quoted))
        self.depth -= 1
        return tuple(part for part in parts if part != PlainPart("", False))

    def expect(self, string: str) -> None:
        if not self.text.startswith(string, self.at):
            raise ShellSyntaxError
        self.at += len(string)

    def _single_quoted(self) -> list[WordPart]:
        start, self.at = self.at + 1, self.text.find("'", self.at + 1) + 1
        if not self.at:
            self.at = start
            raise ShellSyntaxError
        return quoted_parts(self.between(start, self.at - 1))

    def _part(self, is_quoted: bool) -> WordPart:
        start, character = self.at, self.text[self.at]
        self.at += 1
        if start in self._unknowns:
            return UnknownPart(self._unknowns[start], is_quoted)
        if character == "$":
            return self._expansion(start, is_quoted)
        if character == "`":
            return self._backquoted(start, is_quoted)
        if character == "\\":
            following = self.text[self.at : self.at + 1]
            if following == "\0" or (is_quoted and following not in '$`"\\\n'):
                return PlainPart("\\", True)
            self.at += 1
            return PlainPart("", False) if following == "\n" else PlainPart(following, True)
        if ordinary := _ORDINARY.match(self.text, start):
            self.at = ordinary.end()
        return PlainPart(self.text[start : self.at], is_quoted)

    def _expansion(self, start: int, is_quoted: bool) -> WordPart:
        if self.text.startswith("((", self.at):
            self.skip_parentheses()
            return UnknownPart(Unknown(self.span(start), "arithmetic"), is_quoted)
        if self.text.startswith("(", self.at):
            self.at += 1
            body = self.enclosed_statements()
            return OutputPart(body, is_quoted, self.span(start))
        if self.text.startswith("{", self.at):
            return self._braced(start, is_quoted)
        if not is_quoted and (escaped := re.compile(r"'(?:\\.|[^'\\])*'").match(self.text, self.at)):
            self.at = escaped.end()
            return UnknownPart(Unknown(self.span(start), "a string with escapes"), True)
        if name := re.compile(r"[A-Za-z_]\w*|[\d@*#?$!-]").match(self.text, self.at):
            self.at = name.end()
            return ParameterPart(name[0], is_quoted, self.span(start))
        return PlainPart("$", is_quoted)

    def _braced(self, start: int, is_quoted: bool) -> WordPart:
        found = _PARAMETER.match(self.text, self.at + 1)
        self.at = found.end() if found else self.at + 1
        operand = self.word("}")
        self.expect("}")
        if not found:
            return UnknownPart(Unknown(self.span(start), "this expansion"), is_quoted)
        return ParameterPart(found[1], is_quoted, self.span(start), found[2] or "", found[3], operand)

    def _backquoted(self, start: int, is_quoted: bool) -> WordPart:
        found = re.compile(r"(?:\\.|[^`\\])*`", re.S).match(self.text, self.at)
        if not found:
            raise ShellSyntaxError
        inner = self.between(self.at, found.end() - 1)
        self.at = found.end()
        pieces = (
            re.sub(r"\\([$`\\])", r"\1", each) if isinstance(each, str) else each for each in inner.pieces
        )
        return OutputPart(self.statements_in(Text(*pieces)), is_quoted, self.span(start))

    def skip_parentheses(self) -> None:
        depth = 0
        for found in re.compile(r"[()]").finditer(self.text, self.at):
            self.allowance.spend()
            depth += 1 if found[0] == "(" else -1
            if not depth:
                self.at = found.end()
                return
        raise ShellSyntaxError


def quoted_parts(text: Text) -> list[WordPart]:
    parts: list[WordPart] = [
        PlainPart(piece, True) if isinstance(piece, str) else UnknownPart(piece, True)
        for piece in text.pieces
    ]
    return parts or [PlainPart("", True)]
