"""What a word is. Each function gives a text's words in lower case, divided by spaces."""

import re
from functools import cache, lru_cache

_ASCII = bytes(ord(chr(n).lower()) if n < 128 and chr(n).isalnum() else 32 for n in range(256))
_ASCII_AND_NULL = b"\0" + _ASCII[1:]


class _Folding(dict[int, str]):
    """A table for str.translate that fills itself."""

    def __missing__(self, code: int) -> str:
        from refer_engine.troff.folding import base_letters, is_accent, is_unspaced

        character = chr(code)
        base = base_letters(character)
        if base:
            self[code] = f" {base} " if is_unspaced(character) else base
        elif is_accent(character) or character == "\xad":
            self[code] = ""
        else:
            self[code] = " "
        return self[code]


_FOLDING = _Folding()


def ascii_words(text: str) -> str:
    """Runs of ASCII letters and digits, as GNU refer has them. The length stays the same."""
    return text.encode("ascii", "replace").translate(_ASCII).decode("ascii")


def ascii_words_of_each(texts: str) -> list[str]:
    """The same for many texts at once, which null characters divide."""
    return texts.encode("ascii", "replace").translate(_ASCII_AND_NULL).decode("ascii").split("\0")


def is_plain(text: str) -> bool:
    """Whether folding would change nothing: its folded words are its ASCII words."""
    return text.isascii() and "\\" not in text


def folded_words(text: str) -> str:
    """Unicode words without case or accents, with troff's spellings decoded.

    In a script without spaces each character is a word.
    """
    if is_plain(text):
        return ascii_words(text)
    from refer_engine.troff.escapes import to_unicode

    return to_unicode(text).translate(_FOLDING)


def unicode_words(text: str) -> str:
    """Runs of letters and digits of any script, with their accents, as the AT&T dialects have them."""
    if text.isascii():
        return ascii_words(text)
    from unicodedata import category, normalize

    return "".join(c if category(c)[0] in "LNM" else " " for c in normalize("NFC", text).lower())


def has_other_letters(text: str) -> bool:
    if text.isascii():
        return False
    from refer_engine.text.decoding import mend
    from refer_engine.troff.folding import is_accent

    return any(not c.isascii() and (c.isalnum() or is_accent(c)) for c in mend(text))


_FIELD_MARK = re.compile(r"\n%%?.?")


@lru_cache(maxsize=4096)
def searchable(record: str, ignored: str, dots: bool = False) -> str:
    """A record's text without the field letters, and without the fields named in `ignored`."""
    text = "\n" + record
    if dots and "\n." in text:
        from refer_engine.database.fields import parse_fields

        fields = parse_fields(record, dots)
        kept = (field.text for field in fields if not field.name or field.name not in ignored)
        return "\n".join([record[: fields[0].start] if fields else record, *kept])
    if ignored:
        text = _ignored_fields(ignored, dots).sub("", text)
    return _FIELD_MARK.sub("\n", text)


@cache
def _ignored_fields(ignored: str, dots: bool) -> re.Pattern[str]:
    # GNU refer searches a macro field even when its letter is ignored.
    mark = "%%?" if dots else "%"
    return re.compile(rf"\n{mark}[{re.escape(ignored)}].*(?:\n(?!%).*)*")
