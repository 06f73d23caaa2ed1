"""Choosing the encoding of a file that is not plainly Unicode, and saying when the choice is in doubt."""

import codecs
import re

from refer_engine.text.decoding import LEGACY, TAG_BYTES, StatedEncodings, encode, first_stray, is_wide
from refer_engine.text.encoding_names import codec_named, find_tag, shown_encoding
from refer_engine.text.source import Source

# Not every sequence: ß” and é followed by a no-break space and » are UTF-8 by chance.
_SURELY_UTF8 = rb"[\xc2-\xc8\xcc-\xd1][\x80-\xbf]|[\xe1-\xf4][\x80-\x9f\xa1-\xbf][\x80-\xbf]"


def legacy_source(path: str, data: bytes, stated: StatedEncodings) -> Source:
    """UTF-8 if the bytes show it; else what --encoding, a tag or the project says; else Windows-1252."""
    if data.startswith(codecs.BOM_UTF8):
        return _as_utf8(path, data.removeprefix(codecs.BOM_UTF8))
    option = _if_narrow(stated.option)
    tag = None if option else find_tag(Source(path, data[:TAG_BYTES].decode("latin-1")).text)
    named = _if_narrow(codec_named(tag[1])) if tag else option
    if data.isascii():
        # It reads the same in any encoding, but what is added to it must be in the right one.
        return _read(path, data, named or "utf-8")
    utf8_bytes, stray_bytes = _count_bytes(data)
    # Text in other encodings has some sequences that are UTF-8 by chance, but never most.
    if utf8_bytes > 4 * stray_bytes:
        source = _as_utf8(path, data)
        if tag and named not in (None, "utf-8"):
            message = f"this says {tag[1]}, but the file is UTF-8 and was read so; change it to utf-8"
            source.doubt = source.text.index(tag[1]), message
        return source
    named = named or _if_narrow(stated.of_project(path))
    if named and named != "utf-8":
        return _as_named(path, data, named)
    source = _guessed(path, data, has_utf8=re.search(_SURELY_UTF8, data) is not None)
    if source.doubt is None and named:
        message = "the file is said to be UTF-8 but is not, and was read as Windows-1252"
        source.doubt = _first_beyond_ascii(source), message
    elif source.doubt is None and tag and codec_named(tag[1]) is None:
        message = f"'{tag[1]}' is no encoding that is known here, so the file was read as Windows-1252"
        source.doubt = source.text.index(tag[1]), message
    return source


def _if_narrow(codec: str | None) -> str | None:
    """A claim to be ASCII or UTF-16 says nothing of 8-bit text."""
    return None if codec is None or codec == "ascii" or is_wide(codec) else codec


def _count_bytes(data: bytes) -> tuple[int, int]:
    """Of the bytes beyond ASCII, how many are part of UTF-8 and how many are not."""
    sound = data.decode("utf-8", "ignore")
    sound_size = len(sound.encode())
    return sound_size - len(sound.encode("ascii", "ignore")), len(data) - sound_size


def _read(path: str, data: bytes, codec: str) -> Source:
    return Source(path, data.decode(codec, "surrogateescape"), codec)


def _first_beyond_ascii(source: Source) -> int:
    found = re.search("[^\0-\x7f]", source.text)
    return found.start() if found else 0


def _byte_at(source: Source, offset: int) -> str:
    return f"0x{encode(source.text[offset], source.encoding)[0]:02X}"


def _as_utf8(path: str, data: bytes) -> Source:
    source = _read(path, data, "utf-8")
    if (offset := first_stray(source.text)) is not None:
        message = (
            f"byte {_byte_at(source, offset)} is not UTF-8 like the rest of the file, "
            "and was read as Windows-1252; save the file in one encoding"
        )
        source.doubt = offset, message
    return source


def _as_named(path: str, data: bytes, codec: str) -> Source:
    source = _read(path, data, codec)
    if misfit := re.search("[\x80-\x9f\udc80-\udcff]", source.text):
        from refer_engine.text.guessing import likely_encoding

        message = (
            f"byte {_byte_at(source, misfit.start())} is no printing character in "
            f"{shown_encoding(codec)}, which the file is said to be in"
        )
        if (likely := likely_encoding(data)) and likely != codec:
            message += f"; it is likely {shown_encoding(likely)}"
        source.doubt = misfit.start(), message
    return source


def _guessed(path: str, data: bytes, *, has_utf8: bool) -> Source:
    """Nothing names the encoding. Only Western text is taken on trust."""
    from refer_engine.text.guessing import likely_encoding, unwestern_word

    odd_word = unwestern_word(data)
    if odd_word is None:
        return _as_utf8(path, data) if has_utf8 else _read(path, data, LEGACY)
    source = _read(path, data, LEGACY)
    source.is_encoding_unknown = True
    message = "the file is not UTF-8 and was read as Windows-1252, but does not look like it; "
    if likely := likely_encoding(data):
        name = shown_encoding(likely)
        message += (
            f'it is likely {name}. If so, put encoding = "{name}" in refer.toml, or give --encoding {name}'
        )
    else:
        message += "save it as UTF-8, or name its encoding in refer.toml or with --encoding"
    start = source.text.index(odd_word)
    source.doubt = start + _first_beyond_ascii(Source(path, odd_word)), message
    return source
