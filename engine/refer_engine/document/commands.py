"""The text of a command block, as commands made of words."""

import re
from typing import NamedTuple

from refer_engine.text.source import Span

_TOKEN = r"""(?x)
      (?:[ \t]|\\\n)+ | \#.*
    | (?P<end>[;\n])
    | (?P<word>"(?:\\\n|""|[^"\n])*"? | (?:\\\n|[^ \t\n\#;])+)
"""


class Word(NamedTuple):
    text: str
    span: Span

    @property
    def is_quoted(self) -> bool:
        return self.span.source.text[self.span.start] == '"'

    def offset(self, column: int) -> int:
        """Where a character of the text is written, quotes and continuations allowed for."""
        span = self.span
        at = span.start + 1 if self.is_quoted else span.start
        dropped = ("\\\n", '""') if self.is_quoted else ("\\\n",)
        while at < span.end:
            if span.source.text.startswith(dropped, at, span.end):
                at += 2
            elif column == 0:
                break
            else:
                at, column = at + 1, column - 1
        return at


class Command(NamedTuple):
    name: Word
    arguments: tuple[Word, ...]

    @property
    def span(self) -> Span:
        last = self.arguments[-1] if self.arguments else self.name
        return self.name.span._replace(end=last.span.end)


def parse_commands(body: Span) -> list[Command]:
    lines: list[list[Word]] = [[]]
    for token in re.compile(_TOKEN).finditer(body.source.text, body.start, body.end):
        if token["end"]:
            lines.append([])
        elif written := token["word"]:
            text = written.replace("\\\n", "")
            # The manual has a doubled quote stand for one, but GNU refer drops both.
            if written[0] == '"':
                text = text.replace('"', "")
            lines[-1].append(Word(text, Span(body.source, *token.span())))
    return [Command(words[0], tuple(words[1:])) for words in lines if words]
