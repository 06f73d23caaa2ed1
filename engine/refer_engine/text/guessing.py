"""Whether bytes that are not UTF-8 are Western text, and if not, what they are likely to be.

A bibliography is too short, and has names from too many languages, for letter frequencies to tell
the Latin code pages apart. But each word is in one language, and the wrong code page mixes alphabets
within words: `Dvořák` in ISO-8859-2 is `Dvoøák` in Windows-1252.
"""

import re
from functools import cache
from itertools import pairwise

from refer_engine.text.decoding import LEGACY, first_stray

_WESTERN = (
    "àâæçéèêëîïôœùûüÿ",  # French
    "äöüßé",  # German
    "áéíóúüñ",  # Spanish
    "áâãàçéêíóôõúü",  # Portuguese
    "àèéìíïòóùúüç",  # Italian and Catalan
    "áéíóúèëïöü",  # Dutch
    "æøåéèêóòôü",  # Danish and Norwegian
    "åäöéüšž",  # Swedish and Finnish
    "äöõüšž",  # Estonian
    "áéíóúýþæöð",  # Icelandic
    "áéíóúýšž",  # what Windows-1252 has of Czech
)
_CENTRAL = (
    "áčďéěíňóřšťúůýž",  # Czech
    "áäčďéíĺľňóôŕšťúýž",  # Slovak
    "ąćęłńóśźż",  # Polish
    "áéíóöőúüű",  # Hungarian
    "čćđšž",  # Croatian and Slovene
    "ăâîşţ",  # Romanian
    "äöüßé",  # German
)
_TURKISH = ("âçğıİîöşûü", "äöüßé")
_BALTIC = ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž")
# The commoner first, since the first of two that read equally well is named.
_LATIN_CODE_PAGES = {
    "iso8859-2": _CENTRAL,
    "cp1250": _CENTRAL,
    "cp1254": _TURKISH,
    "cp1257": _BALTIC,
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
    "cp852": _CENTRAL,
    "iso8859-15": _WESTERN,
}
_OTHER_SCRIPTS = [
    "cp1251", "koi8_r", "cp866", "iso8859_5", "cp1253", "iso8859_7", "cp1255", "cp1256",
    "gb18030", "big5", "shift_jis", "euc_jp", "euc_kr",
]  # fmt: skip

# Signs that do stand beside or inside words.
_PUNCTUATION = "‘’‚“”„«»‹›–—…·•´°ºªµ™×\xa0\xad"
_LETTER = r"[^\W\d_¹²³¼½¾ºªµˆ]"
_SIGN = rf"(?!{_LETTER})[^\0-\x7f{_PUNCTUATION}]"
_MISSPELT = re.compile(
    rf"""(?x)
      [\x80-\x9f\udc80-\udcff]                  # no character at all
    | {_LETTER}(?:{_SIGN})+{_LETTER}            # Wa³êsa
    | (?![¿¡])(?:{_SIGN}|[ºª])[a-z]{{2}}        # ©koda, ªtefan
    | {_LETTER}{{3}}(?![®©²]){_SIGN}            # Micha³
    | [a-z][‚„‘]{_LETTER}                       # Andr‚e
    | [èÈ][aoiu] | [ai]è\b | [^gq]uè\b          # Èapek, Kovaè
    | [bcdjkvzšž]iæ\b                           # Petroviæ, but not Philosophiæ
    | ñ[^\Waeiouáéíóúü]                         # Kamiñski
    | ì[^\W\d] | [bdjlkmnprstvz]ù[^\W\d]        # Nìmec, Kùrka
    | õ[ks]?\b | [áéó]\w*õ(?!e) | õ(?!e)\w*[áéó]  # Erdõs
    | [yY]ý | [aeiun]þ[ia]                      # Yýlmaz, Naþional
    """
)
# A slip or a footnote mark in a long Western file is no sign of another encoding.
_MOST_ODD = 0.05
_MOST_WORDS = 2000


def unwestern_word(data: bytes) -> str | None:
    """The first word that looks wrong in Windows-1252, if so many do that the encoding is another."""
    words = [word.decode(LEGACY, "surrogateescape") for word in _unusual_words(data)]
    odd = [word for word in words if _is_odd(word, _WESTERN)]
    return odd[0] if len(odd) > _MOST_ODD * len(words) else None


def _unusual_words(data: bytes) -> list[bytes]:
    """The words that are not UTF-8, each once and in order; of very many, an even sample."""
    lines = (line for line in data.splitlines() if not line.isascii())
    distinct = dict.fromkeys(word for line in lines for word in line.split() if not word.isascii())
    words = [word for word in distinct if first_stray(word.decode("utf-8", "surrogateescape")) is not None]
    return words[:: 1 + len(words) // _MOST_WORDS]


def likely_encoding(data: bytes) -> str | None:
    """The codec of bytes that are neither UTF-8 nor Western, if one fits."""
    words = _unusual_words(data)
    joined = b" ".join(words)
    ascii_letters = len(re.findall(rb"[A-Za-z]", joined))
    if ascii_letters > len(re.findall(rb"[\x80-\xff]", joined)) and (codec := _latin_code_page(words)):
        return codec
    return _other_script(joined)


def _latin_code_page(words: list[bytes]) -> str | None:
    shares = {
        codec: _share_of_odd([word.decode(codec, "surrogateescape") for word in words], alphabets)
        for codec, alphabets in _LATIN_CODE_PAGES.items()
    }
    best = min(shares, key=shares.__getitem__)
    as_western = _share_of_odd([word.decode(LEGACY, "surrogateescape") for word in words], _WESTERN)
    return best if shares[best] < min(as_western, 0.3) else None


def _other_script(words: bytes) -> str | None:
    import codecs

    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_OTHER_SCRIPTS, preemptive_behaviour=False).best()
    return codecs.lookup(best.encoding).name if best else None


def _share_of_odd(words: list[str], alphabets: tuple[str, ...]) -> float:
    return sum(_is_odd(word, alphabets) for word in words) / max(len(words), 1)


def _is_odd(word: str, alphabets: tuple[str, ...]) -> bool:
    if _MISSPELT.search(word):
        return True
    parts = (part for part in re.findall(f"{_LETTER}+", word) if not part.isascii())
    return not all(_is_in_one_alphabet(part, alphabets) for part in parts)


def _is_in_one_alphabet(letters: str, alphabets: tuple[str, ...]) -> bool:
    # Words in Latin letters mix accented ones with plain ones, and have no accented capital inside.
    if re.search(r"[^\0-\x7f]{5}", letters):
        return False
    if any(left.islower() and right.isupper() and not right.isascii() for left, right in pairwise(letters)):
        return False
    accented = {letter for letter in letters if not letter.isascii()}
    return any(accented <= _both_cases(alphabet) for alphabet in alphabets)


@cache
def _both_cases(alphabet: str) -> frozenset[str]:
    return frozenset(alphabet + alphabet.upper())
