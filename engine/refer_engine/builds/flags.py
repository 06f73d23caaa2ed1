"""The flags and operands of an ordinary program, with some words unknown."""

from typing import NamedTuple

from refer_engine.builds.values import Answer, Text, Unknown


class ParsedArguments(NamedTuple):
    """`flags` has each letter with its value, if it takes one. `doubts` stand where any flag may be."""

    flags: list[tuple[str, Text]]
    operands: list[Text]
    doubts: list[Unknown]

    def values(self, letter: str) -> list[Text]:
        return [value for flag, value in self.flags if flag == letter]

    def has(self, letters: str) -> Answer:
        if any(flag in letters for flag, _ in self.flags):
            return Answer.YES
        return Answer.UNKNOWN if self.doubts else Answer.NO


def parse_arguments(words: list[Text], valued: str) -> ParsedArguments:
    """As getopt reads them. `valued` lists the flags that take a value."""
    parsed = ParsedArguments([], [], [])
    remaining = iter(words)
    for word in remaining:
        if word.known == "--":
            parsed.operands.extend(remaining)
        elif not word.start.startswith("-") or word.known == "-":
            parsed.operands.append(word)
            if not word.start and not word.end:
                parsed.doubts.extend(word.unknowns)
        elif not word.start.startswith("--"):
            for at, letter in enumerate(word.start[1:], start=2):
                if letter in valued:
                    parsed.flags.append((letter, word.without_start(at) or next(remaining, Text())))
                    break
                parsed.flags.append((letter, Text()))
            else:
                parsed.doubts.extend(word.unknowns)
    return parsed
