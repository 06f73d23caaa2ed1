"""A text as a bag of lines, by which it can be known again after it has passed through filters."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

from refer_engine.text.decoding import sniff

# preconv and iconv respell these, so all are compared as one character.
_NOT_ASCII = re.compile(rb"(?:[\x80-\xff]|\\\[u[0-9A-F_]+\])+")
_TELLING_LINES, _FULL_WEIGHT = 20, 30
_NAMING = (["database"], ["bibliography"])
_STANDARD_INPUT = ("stdin", "<standard input>")


class Lines:
    def __init__(self, content: bytes) -> None:
        mark, encoding = sniff(content)
        content = content[len(mark) :]
        if encoding.startswith(("utf-16", "utf-32")):
            content = content.decode(encoding, "replace").encode()
        self.content = content

    @cached_property
    def keys(self) -> list[bytes]:
        """The lines as they are compared, in order, without empty ones and `.lf` lines."""
        lines = (line.strip() for line in _NOT_ASCII.sub(b"?", self.content).splitlines())
        return [line for line in lines if line and not line.startswith(b".lf ")]

    @cached_property
    def counts(self) -> Counter[bytes]:
        return Counter(self.keys)

    @cached_property
    def marks(self) -> list[str]:
        """The names in `.lf 1` lines, which groff's filters write at the start of each file."""
        names = map(os.fsdecode, re.findall(rb'(?m)^\.lf 1 "?([^\r\n\0]+)', self.content))
        return [mark_name(name) for name in names]

    @cached_property
    def inclusions(self) -> list[tuple[bytes, str]]:
        """The key of each `.so` line, and the name on it."""
        lines = re.finditer(rb'(?m)^\.so[ \t]+"?([^\r\n"\0]*?)[ \t]*(?:\\?".*)?\r?$', self.content)
        return [(_key(line[0]), os.fsdecode(line[1])) for line in lines]

    @cached_property
    def own_counts(self) -> Counter[bytes]:
        """Without the `.so` lines."""
        return self.counts - Counter(key for key, _ in self.inclusions)

    @cached_property
    def keywords(self) -> Counter[bytes]:
        """The lines inside citations."""
        return self._between(b".[", b".]")

    @cached_property
    def commands(self) -> Counter[bytes]:
        """The lines inside `.R1` blocks."""
        return self._between(b".R1", b".R2")

    @cached_property
    def database_commands(self) -> list[tuple[bytes, list[str]]]:
        """The key of each line with a command that names databases, and those names."""
        found = []
        for line in re.findall(rb"(?m)^.*\b(?:database|bibliography)[ \t].*", self.content):
            if _key(line) in self.commands:
                commands = map(_words, os.fsdecode(line).partition("#")[0].split(";"))
                names = [name for words in commands if words[:1] in _NAMING for name in words[1:]]
                found.append((_key(line), names))
        return found

    @property
    def is_refer_output(self) -> bool:
        return b"\n.][ " in self.content and b"\n.]-" in self.content and not self.keywords

    def _between(self, opening: bytes, closing: bytes) -> Counter[bytes]:
        found: Counter[bytes] = Counter()
        is_inside = False
        for key in self.keys:
            if key.startswith((opening, closing)):
                is_inside = key.startswith(opening)
            elif is_inside:
                found[key] += 1
        return found


class LineIndex:
    """Finds, among many texts, those that may be part of another: by their rarest lines, as a licence
    or a set of macros may be in all of them."""

    def __init__(self, texts: list[Counter[bytes]]) -> None:
        frequency = Counter(line for text in texts for line in text)
        self._numbers: defaultdict[bytes, list[int]] = defaultdict(list)
        for number, text in enumerate(texts):
            rarest = sorted(text, key=lambda line: (frequency[line], abs(len(line) - _FULL_WEIGHT)))[
                :_TELLING_LINES
            ]
            for line in rarest:
                if frequency[line] <= max(_TELLING_LINES, frequency[rarest[0]]):
                    self._numbers[line].append(number)

    def within(self, text: Counter[bytes]) -> list[int]:
        """Their places in the list."""
        return sorted({number for line in text for number in self._numbers.get(line, ())})


def _key(line: bytes) -> bytes:
    return _NOT_ASCII.sub(b"?", line).strip()


def _words(command: str) -> list[str]:
    return [quoted or bare for quoted, bare in re.findall(r'"([^"\0]+)"|([^\s\0]+)', command)]


def mark_name(name: str) -> str:
    return "-" if name in _STANDARD_INPUT else os.path.normpath(name)


def is_marked(name: str, marks: Iterable[str]) -> bool:
    """Whether soelim marked the start of the file that a `.so` line names, in whichever folder."""
    return any((os.sep + mark).endswith(os.sep + os.path.normpath(name).lstrip("./")) for mark in marks)


def fit(lines: Counter[bytes], within: Counter[bytes]) -> int:
    """The greater, the more of the other lines these account for, and the fewer of their own are lost."""
    return weight(lines & within) - weight(lines - within)


def weight(lines: Counter[bytes]) -> int:
    """A long line counts for more than a bare request, but it is also the likeliest to be changed."""
    return sum(min(len(line), _FULL_WEIGHT) * count for line, count in lines.items())


def share(lines: Counter[bytes], within: Counter[bytes]) -> float:
    """How much of some lines is among others, from 0 to 1."""
    return weight(lines & within) / weight(lines) if lines else 1


def has_reached(lines: Counter[bytes], keywords: Counter[bytes], within: Counter[bytes]) -> bool:
    """Whether a text is among other lines, allowing for what sed, m4, tbl or eqn may have changed."""
    needed = 0.2 if keywords else 0.5
    return share(keywords, within) >= 0.5 and share(lines, within) >= needed
