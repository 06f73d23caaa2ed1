"""Letters without their case and accents."""

from functools import cache
from unicodedata import category, normalize

# Letters that Unicode does not decompose, with the letters that people type for them.
_BASES = {
    "ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ȷ": "j",
    "ħ": "h", "ŧ": "t", "ȝ": "y",
}  # fmt: skip

# Scripts written without spaces: Thai and Lao, Myanmar, Khmer, kana, and the Han blocks.
_UNSPACED = (
    (0x0E00, 0x0EFF), (0x1000, 0x109F), (0x1780, 0x17FF), (0x3005, 0x3007), (0x3040, 0x30FF),
    (0x3400, 0x9FFF), (0xF900, 0xFAFF), (0xFF66, 0xFF9F), (0x20000, 0x3FFFF),
)  # fmt: skip


def is_accent(character: str) -> bool:
    """Whether it is a mark that writers leave out. Vowel signs and kana voicing are not."""
    return "\u0300" <= character <= "\u036f" or (
        "\u0591" <= character <= "\u065f" and category(character) == "Mn"
    )


def is_unspaced(character: str) -> bool:
    return any(low <= ord(character) <= high for low, high in _UNSPACED)


@cache
def base_letters(character: str) -> str:
    """A letter or digit in lower case without accents; empty for any other character."""
    if category(character)[0] not in "LNM" or "\u02b9" <= character <= "\u02bf":
        return ""
    parts = normalize("NFKD", normalize("NFKD", character).casefold())
    kept = (_BASES.get(c, c) for c in parts if category(c)[0] in "LNM" and not is_accent(c))
    return normalize("NFC", "".join(kept))


def without_accents(text: str) -> str:
    """Unicode text with its case kept: `Gödel` gives `Godel`, and `Łuk` gives `Luk`."""

    def plain(character: str) -> str:
        if base := base_letters(character):
            return base.capitalize() if character.isupper() else base
        return "" if is_accent(character) else character

    return text if text.isascii() else "".join(map(plain, text))
