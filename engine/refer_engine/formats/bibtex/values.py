"""The right-hand sides of an entry's fields, with @string and concatenation worked out."""

import re

from refer_engine.formats.bibtex.pieces import BibtexPiece, Strings

BRACE_DEPTHS = {"{": 1, "}": -1}

_BLANK = re.compile(r"(?:\s+|%.*)*+")
_WORD = re.compile(r"[^\s\"#%'(),={}]+")
_DELIMITER = re.compile(r'(?<!\\)[{}"]')


class BadValue(Exception):
    pass


class Values:
    """Evaluates the right-hand sides of one piece."""

    def __init__(self, strings: Strings, piece: BibtexPiece) -> None:
        self._strings, self._piece = strings, piece

    def of(self, value: str, offset: int) -> str:
        if value[:1] == "{" and value.find("}") == len(value) - 1:
            return value[1:-1]
        if _skip(value, 0) == len(value):
            return ""
        text, end = self.first_in(value, 0, offset)
        if end < len(value):
            raise BadValue(f"a comma is missing before {value[end:].split()[0][:30]!r}")
        return text

    def first_in(self, text: str, at: int, offset: int) -> tuple[str, int]:
        """The value that starts at `at`, and where what follows it starts. Remarks go to `offset`."""
        parts = []
        while (at := _skip(text, at)) < len(text):
            if text[at] in '{"':
                end = _closing(text, at)
                parts.append(text[at + 1 : end - 1])
            elif word := _WORD.match(text, at):
                end = word.end()
                parts.append(self._expanded(word[0], offset))
            else:
                raise BadValue(f"unexpected {text[at]!r}")
            at = _skip(text, end)
            if not text.startswith("#", at):
                break
            at += 1
        return "".join(parts), at

    def _expanded(self, word: str, offset: int) -> str:
        text = self._strings.look_up(word, self._piece)
        if text is None:
            if not word[0].isdigit():
                self._piece.remark(offset, f"no @string defines {word[:60]}, so the name itself is used")
            return word
        if self._piece.expansion + len(text) > self._strings.allowance:
            self._piece.exceeds_allowance = True
            raise BadValue(f"@string {word[:60]} expands to many times the size of the file")
        self._piece.expansion += len(text)
        return text


def _skip(value: str, at: int) -> int:
    blank = _BLANK.match(value, at)
    return max(at, blank.end()) if blank else at


def _closing(value: str, start: int) -> int:
    """The end of the braced or quoted text that opens at `start`."""
    closer = "}" if value[start] == "{" else '"'
    depth = BRACE_DEPTHS.get(value[start], 0)
    for mark in _DELIMITER.finditer(value, start + 1):
        depth += BRACE_DEPTHS.get(mark[0], 0)
        if depth == 0 and mark[0] == closer:
            return mark.end()
    raise BadValue("its braces or quotes do not balance")
