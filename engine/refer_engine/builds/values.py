"""Text of which some parts may not be known."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum
from itertools import product
from math import prod

from refer_engine.text.source import Span

MOST_READINGS = 16


class Answer(Enum):
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"

    @staticmethod
    def of(truth: bool) -> "Answer":
        return Answer.YES if truth else Answer.NO

    @staticmethod
    def agreed(answers: Iterable["Answer"]) -> "Answer":
        """The answer that all give, if there is one."""
        distinct = set(answers)
        return distinct.pop() if len(distinct) == 1 else Answer.UNKNOWN

    def negated(self) -> "Answer":
        return self if self is Answer.UNKNOWN else Answer.of(self is Answer.NO)


class Unknown:
    """A value that only running the build would give. Compared by identity.

    `span` is the line that could not be followed and `what` names the thing on it. `possible` lists
    the values if they are few; if it is empty, the value may be anything.
    """

    __slots__ = ("possible", "span", "what")

    def __init__(self, span: Span, what: str, possible: tuple["Text", ...] = ()) -> None:
        self.span, self.what, self.possible = span, what, possible

    def __repr__(self) -> str:
        return f"Unknown({self.what!r}, {self.possible!r})"

    @property
    def place(self) -> str:
        return f"{os.path.basename(self.span.source.path)}:{self.span.line}"

    def opened(self) -> "Unknown":
        """The same cause, with any value possible."""
        return Unknown(self.span, self.what) if self.possible else self


class Text:
    """Known strings and unknown values, end to end. It is shown with an ellipsis for each unknown."""

    __slots__ = ("pieces",)

    def __init__(self, *parts: "str | Unknown | Text") -> None:
        self.pieces: tuple[str | Unknown, ...]
        if len(parts) == 1:
            only = parts[0]
            if isinstance(only, Text):
                self.pieces = only.pieces
            else:
                self.pieces = (only,) if only else ()
            return
        pieces: list[str | Unknown] = []
        strings: list[str] = []
        for part in parts:
            for piece in part.pieces if isinstance(part, Text) else (part,):
                if isinstance(piece, str):
                    strings.append(piece)
                else:
                    pieces += "".join(strings), piece
                    strings = []
        pieces.append("".join(strings))
        self.pieces = tuple(filter(None, pieces))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.pieces == other.pieces

    def __hash__(self) -> int:
        return hash(self.pieces)

    def __bool__(self) -> bool:
        return bool(self.pieces)

    def __str__(self) -> str:
        return "".join(piece if isinstance(piece, str) else "…" for piece in self.pieces)

    def __repr__(self) -> str:
        return f"Text{self.pieces!r}"

    @property
    def known(self) -> str | None:
        """The string, if all of it is known."""
        if not self.pieces:
            return ""
        return self.pieces[0] if len(self.pieces) == 1 and isinstance(self.pieces[0], str) else None

    @property
    def unknowns(self) -> list[Unknown]:
        return [piece for piece in self.pieces if isinstance(piece, Unknown)]

    @property
    def start(self) -> str:
        """What comes before the first unknown."""
        return self.pieces[0] if self.pieces and isinstance(self.pieces[0], str) else ""

    @property
    def end(self) -> str:
        """What comes after the last unknown."""
        return self.pieces[-1] if self.pieces and isinstance(self.pieces[-1], str) else ""

    @property
    def size(self) -> int:
        """Roughly the memory that it takes, in characters."""
        return sum(len(piece) if isinstance(piece, str) else 64 for piece in self.pieces)

    def without_start(self, length: int) -> "Text":
        """The text after the first `length` characters, which are known."""
        return Text(self.start[length:], *self.pieces[1:]) if length else self

    def after(self, prefix: "Text") -> "Text | None":
        """What follows `prefix`, if the text begins with it."""
        if not prefix:
            return self
        count = len(prefix.pieces)
        if self.pieces[: count - 1] != prefix.pieces[:-1] or len(self.pieces) < count:
            return None
        ours, last = self.pieces[count - 1], prefix.pieces[-1]
        if isinstance(ours, str) and isinstance(last, str) and ours.startswith(last):
            return Text(ours.removeprefix(last), *self.pieces[count:])
        return Text(*self.pieces[count:]) if ours is last else None

    def chosen(self, choice: Mapping[Unknown, "Text"]) -> "Text":
        """The text with values put in for some unknowns."""
        return Text(*(piece if isinstance(piece, str) else choice.get(piece, piece) for piece in self.pieces))

    def readings(self) -> list["Text"]:
        """Each thing that it may be. If there are too many, it is its own one reading."""
        if self.known is not None:
            return [self]
        return list(dict.fromkeys(self.chosen(choice) for choice in choices(self.unknowns)))

    def words(self) -> list["Text"]:
        """Divided at white space. A word with an unknown in it may turn out to be several, or none."""
        if self.known is not None:
            return [Text(word) for word in self.start.split()]
        words: list[list[str | Unknown]] = [[]]
        stands_apart = self._unknowns_apart()
        for at, piece in enumerate(self.pieces):
            if at in stands_apart:
                words.append([piece])
            elif isinstance(piece, Unknown):
                words[-1].append(piece)
            else:
                first, *others = re.split(r"[ \t\n]+", piece)
                words[-1].append(first)
                words += ([each] for each in others)
        return [word for word in (Text(*each) for each in words) if word]

    def _unknowns_apart(self) -> set[int]:
        """Where an unknown adds whole words or nothing, as an append under a condition does."""
        found = set()
        space_follows = True
        for at, piece in reversed(list(enumerate(self.pieces))):
            if isinstance(piece, str):
                space_follows = piece[0].isspace()
                continue
            adds_words = all(not each or each.start[:1].isspace() for each in piece.possible)
            space_follows = space_follows and bool(piece.possible) and adds_words
            if space_follows:
                found.add(at)
        return found

    def may_be(self, string: str) -> bool:
        """Whether some values of its unknowns would give `string`."""
        if self.known is not None:
            return self.known == string
        if not string.startswith(self.start):
            return False
        at = 0
        for piece in self.pieces[:-1]:
            if isinstance(piece, str):
                at = string.find(piece, at)
                if at < 0:
                    return False
                at += len(piece)
        return string[at:].endswith(self.end)


def spaced(words: Iterable[Text | str]) -> Text:
    """The words that are not empty, with a space between each two."""
    parts: list[Text | str] = []
    for word in filter(None, words):
        parts += " ", word
    return Text(*parts[1:])


def choices(unknowns: Iterable[Unknown]) -> list[dict[Unknown, Text]]:
    """Each way to give values to those unknowns that have few. Past the limit, none is given one."""
    few = [each for each in dict.fromkeys(unknowns) if each.possible]
    if len(few) > MOST_READINGS or prod(len(each.possible) for each in few) > MOST_READINGS:
        return [{}]
    return [dict(zip(few, values, strict=True)) for values in product(*(each.possible for each in few))]


def one_of(cause: Unknown, values: Iterable[Text]) -> Text:
    """A value that is one of these, for the reason that `cause` gives."""
    distinct = list(dict.fromkeys(values))
    if len(distinct) == 1:
        return distinct[0]
    possible = tuple(dict.fromkeys(reading for value in distinct for reading in value.readings()))
    is_nested = any(unknown.possible for each in possible for unknown in each.unknowns)
    if is_nested or len(possible) > MOST_READINGS:
        return Text(cause.opened())
    return Text(Unknown(cause.span, cause.what, possible))


def one_of_after(cause: Unknown, earlier: Text, values: Sequence[Text]) -> Text:
    """Like `one_of`. But if each value only adds to `earlier`, that much stays known."""
    additions = [value.after(earlier) for value in values]
    if None in additions:
        return one_of(cause, values)
    return Text(earlier, one_of(cause, (each for each in additions if each is not None)))


def computed(function: Callable[..., str | Text], *arguments: Text) -> Text:
    """A function of strings, applied under each reading of its arguments."""
    unknowns = [unknown for argument in arguments for unknown in argument.unknowns]
    if not unknowns:
        return Text(function(*(argument.start for argument in arguments)))
    results = []
    for choice in choices(unknowns):
        chosen = [argument.chosen(choice) for argument in arguments]
        remaining = [unknown for argument in chosen for unknown in argument.unknowns]
        if remaining:
            return Text(remaining[0].opened())
        results.append(Text(function(*(argument.start for argument in chosen))))
    return one_of(unknowns[0], results)


def decided(test: Callable[..., bool], *arguments: Text) -> Answer:
    """A test of strings, if it comes out the same under each reading of its arguments."""
    result = computed(lambda *strings: "yes" if test(*strings) else "", *arguments).known
    return Answer.UNKNOWN if result is None else Answer.of(bool(result))


def is_empty(text: Text) -> Answer:
    if any(isinstance(piece, str) for piece in text.pieces):
        return Answer.NO
    return decided(bool, text).negated()


def is_blank(text: Text) -> Answer:
    if any(isinstance(piece, str) and piece.strip() for piece in text.pieces):
        return Answer.NO
    return decided(lambda string: not string.strip(), text)


def without_final_newlines(text: Text) -> Text:
    if text.end:
        return Text(*text.pieces[:-1], text.end.rstrip("\n"))
    if not text or not (last := text.unknowns[-1]).possible:
        return text
    return Text(*text.pieces[:-1], one_of(last, map(without_final_newlines, last.possible)))


def path_in(folder: Text, name: Text) -> Text:
    """The path of a name that is taken from a folder. Unknowns with few values are chosen beforehand."""
    if name.start.startswith("/") or os.path.isabs(name.start):
        path = name
    elif folder.known is not None and name.unknowns:
        above, _, rest = name.start.rpartition("/")
        known_folder = os.path.normpath(os.path.join(folder.start, above))
        path = Text(os.path.join(known_folder, rest), name.without_start(len(name.start)))
    else:
        path = Text(folder, "/", name)
    return path if path.known is None else Text(os.path.normpath(path.start))
