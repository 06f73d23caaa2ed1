"""What each package's heading macros mean, and how it counts them."""

import re
from abc import ABC, abstractmethod
from typing import NamedTuple

_INTEGER = re.compile(r"[-+]?[0-9]{1,6}")
_DEEPEST = 14


class HeadingCall(NamedTuple):
    """`title` is None if it is on the lines that follow."""

    level: int
    number: str
    title: str | None


def _integer(word: str) -> int | None:
    return int(word) if _INTEGER.fullmatch(word) else None


def _level(given: list[str], default: int = 1) -> int:
    level = _integer(given[0]) if given else None
    return default if level is None else min(max(level, 0), _DEEPEST)


class Numberer(ABC):
    """Is given the calls of `MACROS` and `SETTINGS` in order. `COUNTER` and a level name a register."""

    MACROS: tuple[str, ...]
    SETTINGS: tuple[str, ...] = ()
    COUNTER = "H"
    TITLE_LINES = 1

    def __init__(self) -> None:
        self.counts = [0] * _DEEPEST

    def read(self, name: str, given: list[str]) -> HeadingCall | None:
        if name != "nr":
            return self.heading(name, given)
        if len(given) > 1 and (value := _integer(given[1])) is not None:
            self.set_register(given[0], value, is_relative=given[1].startswith(("+", "-")))
        return None

    def set_register(self, name: str, value: int, *, is_relative: bool) -> None:
        level = _integer(name.removeprefix(self.COUNTER)) if name.startswith(self.COUNTER) else None
        if level and 0 < level <= _DEEPEST:
            self.counts[level - 1] = self.counts[level - 1] + value if is_relative else value

    def count(self, level: int) -> str:
        """Step a level's counter, and give the number."""
        self.counts[level - 1] += 1
        self.counts[level:] = [0] * (_DEEPEST - level)
        return self.number(level)

    def number(self, level: int) -> str:
        return ".".join(map(str, self.counts[:level]))

    def restart(self) -> None:
        self.counts = [0] * _DEEPEST

    @abstractmethod
    def heading(self, name: str, given: list[str]) -> HeadingCall | None: ...


class MsNumberer(Numberer):
    MACROS = ("NH", "SH")
    SETTINGS = ("nr",)
    TITLE_LINES = 3

    def heading(self, name: str, given: list[str]) -> HeadingCall:
        if name == "SH":
            return HeadingCall(max(_level(given), 1), "", None)
        if given[:1] == ["S"] and len(given) > 1:
            numbers = [_integer(word) or 0 for word in given[1:]][:_DEEPEST]
            self.restart()
            self.counts[: len(numbers)] = numbers
            return HeadingCall(len(numbers), self.number(len(numbers)), None)
        level = _level(given)
        if level == 0:
            self.restart()
            level = 1
        return HeadingCall(level, self.count(level), None)


class ManNumberer(Numberer):
    MACROS = ("SH", "SS")

    def heading(self, name: str, given: list[str]) -> HeadingCall:
        return HeadingCall(self.MACROS.index(name) + 1, "", " ".join(given) or None)


class MdocNumberer(ManNumberer):
    MACROS = ("Sh", "Ss")


class MeNumberer(Numberer):
    MACROS = ("sh", "uh", "+c")
    SETTINGS = ("nr", "++")
    COUNTER = "$"

    def __init__(self) -> None:
        super().__init__()
        self._depth, self._chapter, self._part = 1, 0, "C"

    def heading(self, name: str, given: list[str]) -> HeadingCall | None:
        if name == "++":
            self._part, self._chapter = "".join(given[:1]).removeprefix("R"), 0
            return None
        if name == "+c":
            self._chapter += 1
            return HeadingCall(0, self._chapter_number(), "".join(given[:1]))
        if name == "uh":
            return HeadingCall(1, "", "".join(given[:1]))
        if given and given[0].startswith(("+", "-")):
            self._depth = min(max(self._depth + (_integer(given[0]) or 0), 1), 6)
        else:
            self._depth = min(max(_level(given, self._depth), 1), 6)
        self.count(self._depth)
        for position, word in enumerate(given[2:8]):
            if (number := _integer(word)) is not None:
                self.counts[position] = number
        # A level that has been passed over counts as begun.
        self.counts[: self._depth - 1] = [count or 1 for count in self.counts[: self._depth - 1]]
        title = "".join(given[1:2])
        return HeadingCall(self._depth, self.number(self._depth), "" if title == "_" else title)

    def _chapter_number(self) -> str:
        if self._part == "A":
            return _letter(self._chapter)
        return str(self._chapter) if self._part == "C" else ""


class MmNumberer(Numberer):
    MACROS = ("H", "HU", "APP")
    SETTINGS = ("nr",)

    def __init__(self) -> None:
        super().__init__()
        self._unnumbered_level, self._appendices = 2, 0

    def set_register(self, name: str, value: int, *, is_relative: bool) -> None:
        if name == "Hu":
            self._unnumbered_level = min(max(value, 1), _DEEPEST)
        super().set_register(name, value, is_relative=is_relative)

    def heading(self, name: str, given: list[str]) -> HeadingCall:
        if name == "APP":
            self._appendices += 1
            return HeadingCall(1, "".join(given[:1]) or _letter(self._appendices), "".join(given[1:2]))
        if name == "HU":
            self.count(self._unnumbered_level)
            return HeadingCall(self._unnumbered_level, "", "".join(given[:1]))
        level = max(_level(given), 1)
        return HeadingCall(level, self.count(level), "".join(given[1:2]))


class MomNumberer(Numberer):
    MACROS = ("HEADING", "HEAD", "SUBHEAD", "SUBSUBHEAD", "START")
    SETTINGS = ("HEADING_STYLE", "CHAPTER", "CHAPTER_TITLE", "TITLE", "COLLATE")

    def __init__(self) -> None:
        super().__init__()
        self._numbered: set[int] = set()
        self._described: dict[str, str] = {}

    def heading(self, name: str, given: list[str]) -> HeadingCall | None:
        if name == "HEADING_STYLE":
            if "NUMBER" in given:
                self._numbered.add(_level(given))
            if "NO_NUMBER" in given:
                self._numbered.discard(_level(given))
            return None
        if name == "COLLATE":
            self.restart()
            self._described.pop("CHAPTER_TITLE", None)
            return None
        if name in self.SETTINGS:
            if given[:1] not in (["COVER"], ["DOC_COVER"]):
                self._described[name] = " ".join(given)
            return None
        if name == "START":
            return self._chapter()
        if name == "HEADING":
            level, given = max(_level(given), 1), given[1:]
        else:
            level = self.MACROS.index(name)
        while given[:1] in (["PARAHEAD"], ["NAMED"]):
            given = given[2:] if given[0] == "NAMED" else given[1:]
        self.count(level)
        shown = [str(self.counts[each - 1]) for each in sorted(self._numbered) if 0 < each <= level]
        return HeadingCall(level, ".".join(shown) if level in self._numbered else "", " ".join(given))

    def _chapter(self) -> HeadingCall | None:
        """`.START` prints what the lines before it have described."""
        number = self._described.get("CHAPTER", "")
        title = self._described.get("CHAPTER_TITLE")
        if title or number:
            return HeadingCall(0, number if title else "", title or f"Chapter {number}")
        return HeadingCall(0, "", self._described["TITLE"]) if self._described.get("TITLE") else None


def _letter(count: int) -> str:
    return chr(ord("A") + (count - 1) % 26)


NUMBERERS: dict[str, type[Numberer]] = {
    "ms": MsNumberer,
    "man": ManNumberer,
    "mdoc": MdocNumberer,
    "me": MeNumberer,
    "mm": MmNumberer,
    "mom": MomNumberer,
}
