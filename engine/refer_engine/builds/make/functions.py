"""make's functions of text, and BSD make's modifiers."""

import os
import re
from collections.abc import Callable
from fnmatch import fnmatchcase

from refer_engine.builds.values import Text, computed, one_of, spaced


def stem_of(pattern: str, word: str) -> str | None:
    """What `%` stands for, if the word fits the pattern."""
    before, percent, after = pattern.partition("%")
    if not percent:
        return "" if word == pattern else None
    fits = word.startswith(before) and word.endswith(after) and len(word) >= len(before) + len(after)
    return word[len(before) : len(word) - len(after)] if fits else None


def each_word(text: Text, change: Callable[[str], str | Text]) -> Text:
    """Change a list word by word, so that one unknown word leaves the others known."""
    if text.known is not None:
        return spaced(map(change, text.start.split()))
    results = []
    for word in text.words():
        result = computed(lambda string: spaced(map(change, string.split())), word)
        results.append(result)
    return spaced(results)


def _substituted(old: str, new: str, word: str) -> str:
    stem = stem_of(old, word)
    if stem is None:
        return word
    return new.replace("%", stem, 1) if "%" in old else new


def _split_suffix(word: str) -> tuple[str, str]:
    dot = word.rfind(".")
    return (word[:dot], word[dot:]) if dot > word.rfind("/") else (word, "")


def _is_among(patterns: str, word: str) -> bool:
    return any(stem_of(pattern, word) is not None for pattern in patterns.split())


def _nth(number: str, text: str) -> str:
    place = int(number) if re.fullmatch(r"\s*[0-9]{1,9}\s*", number) else 0
    words = text.split()
    return words[place - 1] if 0 < place <= len(words) else ""


# Each takes the arguments before the list, then one word of the list.
_WORD_FUNCTIONS: dict[str, tuple[int, Callable[..., str]]] = {
    "patsubst": (3, _substituted),
    "addprefix": (2, lambda prefix, word: prefix + word),
    "addsuffix": (2, lambda suffix, word: word + suffix),
    "filter": (2, lambda patterns, word: word if _is_among(patterns, word) else ""),
    "filter-out": (2, lambda patterns, word: "" if _is_among(patterns, word) else word),
    "dir": (1, lambda word: word[: word.rfind("/") + 1] or "./"),
    "notdir": (1, lambda word: word.rpartition("/")[2]),
    "basename": (1, lambda word: _split_suffix(word)[0]),
    "suffix": (1, lambda word: _split_suffix(word)[1]),
    "strip": (1, lambda word: word),
}
_TEXT_FUNCTIONS: dict[str, tuple[int, Callable[..., str]]] = {
    "subst": (3, lambda old, new, text: text.replace(old, new) if old else text + new),
    "findstring": (2, lambda part, text: part if part in text else ""),
    "sort": (1, lambda text: " ".join(sorted(set(text.split())))),
    "word": (2, _nth),
    "words": (1, lambda text: str(len(text.split()))),
    "firstword": (1, lambda text: _nth("1", text)),
    "lastword": (1, lambda text: _nth(str(len(text.split())), text)),
}
ARGUMENT_COUNTS = {name: count for name, (count, _) in (_WORD_FUNCTIONS | _TEXT_FUNCTIONS).items()}


def apply_function(name: str, arguments: list[Text]) -> Text:
    if name in _TEXT_FUNCTIONS:
        return computed(_TEXT_FUNCTIONS[name][1], *arguments)
    function = _WORD_FUNCTIONS[name][1]
    *leading, words = arguments
    if name == "addprefix" and leading[0].unknowns:
        return each_word(words, lambda word: Text(leading[0], word))
    return computed(lambda *strings: each_word(words, lambda word: function(*strings, word)), *leading)


def apply_modifiers(value: Text, modifiers: str) -> Text | None:
    """What follows the colon in `$(NAME:...)`. None if it is of a kind that we do not follow."""
    while modifiers:
        modifier, _, rest = modifiers.partition(":")
        if re.fullmatch("[RETH]", modifier):
            value = each_word(value, _NAME_PARTS[modifier])
        elif modifier.startswith(("M", "N")) and "=" not in modifier:
            value = _selected(value, modifier[1:], keeps_matches=modifier[0] == "M")
        elif "=" in modifiers and not re.match(r"[SC][/,|;]|[@!?]", modifiers):
            old, _, new = modifiers.partition("=")
            patterns = (old, new) if "%" in old else ("%" + old, "%" + new)
            return apply_function("patsubst", [*map(Text, patterns), value])
        else:
            return None
        modifiers = rest
    return value


_NAME_PARTS: dict[str, Callable[[str], str]] = {
    "R": lambda word: _split_suffix(word)[0],
    "E": lambda word: _split_suffix(word)[1].removeprefix("."),
    "T": os.path.basename,
    "H": lambda word: os.path.dirname(word) or ".",
}


def _selected(value: Text, pattern: str, *, keeps_matches: bool) -> Text:
    return each_word(value, lambda word: word if fnmatchcase(word, pattern) == keeps_matches else "")


def without_repeats(words: list[Text]) -> Text:
    """`$^`: a list with only the first of each word."""
    whole = spaced(words)
    readings = whole.readings()
    if not whole.unknowns or readings == [whole]:
        return spaced(dict.fromkeys(words))
    return one_of(whole.unknowns[0], (spaced(dict.fromkeys(each.words())) for each in readings))
