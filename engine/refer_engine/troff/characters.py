"""The names that groff and the ms macros give to characters."""

from functools import cache
from unicodedata import normalize

# The ms accent strings, written \*' and so on after their letter, as combining marks.
ACCENT_STRINGS = {
    "'": "\u0301", "`": "\u0300", "^": "\u0302", ",": "\u0327", ":": "\u0308", "~": "\u0303",
    "v": "\u030c", "_": "\u0304", "o": "\u030a", ".": "\u0323", "/": "\u0338", ";": "\u0328",
}  # fmt: skip

# groff's names for accents that stand alone, as in \o'r\(ah' and \[r ah], and their combining marks.
SPACING_ACCENTS = {
    "aa": "\u0301", "ga": "\u0300", "a^": "\u0302", "a~": "\u0303", "a-": "\u0304", "rn": "\u0305",
    "ab": "\u0306", "a.": "\u0307", "ad": "\u0308", "ao": "\u030a", 'a"': "\u030b", "ah": "\u030c",
    "ac": "\u0327", "ho": "\u0328",
}  # fmt: skip

# Other strings of the ms macros.
STRINGS = {
    "th": "þ", "Th": "Þ", "d-": "ð", "D-": "Ð", "ae": "æ", "Ae": "Æ", "oe": "œ", "Oe": "Œ",
    "3": "ȝ", "8": "ß", "q": "ǫ", "?": "¿", "!": "¡", "Q": "“", "U": "”", "-": "—",
    "lq": "“", "rq": "”", "{": "", "}": "",
}  # fmt: skip

_ACCENTED = {
    "'": "aeiouyc",
    "`": "aeiou",
    "^": "aeiou",
    ":": "aeiouy",
    "~": "ano",
    ",": "c",
    "v": "sz",
    "o": "a",
}
_GREEK_LETTERS = tuple(zip("abgdezyhiklmncoprstufxqw", "αβγδεζηθικλμνξοπρστυφχψω", strict=True))

# Pairs of a name and its character. Where two names share one, the first is the usual one.
_NAMED = """
    /l ł /L Ł /o ø /O Ø ae æ AE Æ oe œ OE Œ ij ĳ IJ Ĳ ss ß Tp þ TP Þ Sd ð -D Ð -d ð .i ı .j ȷ
    ts ς +h ϑ +f φ +p ϖ +e ϵ
    em — en – hy ‐ lq “ rq ” oq ‘ cq ’ Bq „ bq ‚ Fo « Fc » fo ‹ fc › aq ' dq " r! ¡ r? ¿
    rs \\ sl / ba | or | br │ bv | ul _ ru _ ha ^ ti ~ ga ` aa ´ at @ sh # Do $ lB [ rB ] lC { rC }
    a- ¯ a. ˙ a^ ^ ab ˘ ac ¸ ad ¨ ah ˇ ao ˚ a~ ~ ho ˛ a" ˝ la ⟨ ra ⟩
    co © rg ® tm ™ dg † dd ‡ sc § ps ¶ bu • de ° fm ′ sd ″ %0 ‰ mc µ Of ª Om º pc · sq □ ci ○ lz ◊
    ct ¢ Po £ Eu € eu € Ye ¥ Cs ¤ Fn ƒ 12 ½ 14 ¼ 34 ¾ 18 ⅛ 38 ⅜ 58 ⅝ 78 ⅞ S1 ¹ S2 ² S3 ³
    pl + mi − eq = mu × tmu × di ÷ tdi ÷ +- ± t+- ± -+ ∓ md ⋅ ** ∗ c* ⊗ c+ ⊕ f/ ⁄
    <= ≤ >= ≥ << ≪ >> ≫ != ≠ == ≡ ne ≢ =~ ≅ ap ∼ ~~ ≈ ~= ≈ |= ≃ pt ∝ if ∞ pd ∂ gr ∇ is ∫ sr √
    integral ∫ sqrt √ sum ∑ product ∏ es ∅ mo ∈ nm ∉ sb ⊂ sp ⊃ ib ⊆ ip ⊇ ca ∩ cu ∪
    fa ∀ te ∃ no ¬ tno ¬ AN ∧ OR ∨ tf ∴ /_ ∠ pp ⊥ Ah ℵ Im ℑ Re ℜ wp ℘ -h ℏ hbar ℏ
    -> → <- ← <> ↔ ua ↑ da ↓ rA ⇒ lA ⇐ hA ⇔ lh ☜ rh ☞ OK ✓
"""


@cache
def special_characters() -> dict[str, str]:
    """What \\(xx and \\[xx] stand for, by name."""
    words = _NAMED.split()
    table = dict(zip(words[::2], words[1::2], strict=True))
    for accent, letters in _ACCENTED.items():
        for letter in letters + letters.upper():
            table[accent + letter] = normalize("NFC", letter + ACCENT_STRINGS[accent])
    for name, letter in _GREEK_LETTERS:
        table["*" + name], table["*" + name.upper()] = letter, letter.upper()
    return table | {"ff": "ff", "fi": "fi", "fl": "fl", "Fi": "ffi", "Fl": "ffl"}
