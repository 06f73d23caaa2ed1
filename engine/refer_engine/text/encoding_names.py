"""The names of encodings, and the lines on which a file names its own."""

import codecs
import re

from refer_engine.text.decoding import LEGACY

# What Emacs and preconv, iconv and JabRef call the encodings that Python knows by other names.
_ALIASES = {
    "big5": ("chinese-big5", "cn-big5"),
    "cp874": ("windows-874",),
    "cp932": ("windows-31j",),
    "euc-jp": ("euc-japan", "euc-japan-1990", "japanese-euc", "japanese-iso-8bit", "jis8"),
    "euc-kr": ("euc-korea", "korean-euc", "korean-iso-8bit"),
    "gb2312": ("chinese-euc", "chinese-iso-8bit", "cn-gb", "cn-gb-2312", "euc-china"),
    "iso-8859-5": ("cyrillic-iso-8bit",),
    "iso-8859-7": ("greek-iso-8bit",),
    "iso-8859-15": ("latin0",),
    "koi8-r": ("cp878", "cyrillic-koi8", "koi8"),
    "mac-cyrillic": ("x-maccyrillic",),
    "mac-roman": ("x-macroman",),
    "utf-8": ("iso-10646/utf8", "iso-10646/utf-8", "prefer-utf-8", "utf-8-emacs", "utf-8-sig"),
    "utf-16-be": ("utf-16",),
    "utf-32-be": ("utf-32",),
}
_NOT_FOR_FILES = ("utf-7", "hz", "iso2022", "idna", "punycode", "unicode-escape", "raw-unicode-escape")

# preconv takes a tag from a comment on the first line, or on the second if both are comments.
_TROFF_COMMENT = r"""(?:[.'][ \t]*\\["#]|\\#)"""
_TAG_LINE = rf"(?:{_TROFF_COMMENT}.*\n)??{_TROFF_COMMENT}|(?:.*\n)??(?:#|%+(?:\s|(?=-)))"
_TAG = re.compile(
    rf"(?i)(?:{_TAG_LINE})(?:(?!-\*-).)*-\*-(?:.*?;)??[ \t]*coding[ \t]*:[ \t]*([\w./-]+?)[ \t]*(?:;.*)?-\*-"
)
# JabRef writes it among the comments before the first entry; its first versions had no percent sign.
_JABREF = re.compile(r"(?:%.*\n|This file was created with JabRef.*\n|[ \t]*\n)*?(?:% ?)?Encoding: ([\w.-]+)")


def codec_named(name: str) -> str | None:
    """Python's name for an encoding that troff input can be in, or None."""
    name = re.sub(r"-(dos|unix|mac)$", "", name.strip().lower())
    name = name.removeprefix("mule-").removesuffix("-with-signature")
    name = re.sub(r"^(?:iso-)?latin-?(\d+)$", r"latin\1", name)
    name = next((codec for codec, aliases in _ALIASES.items() if name in aliases), name)
    try:
        codec = codecs.lookup(name).name
        if codec.startswith(("utf-16", "utf-32")):
            return codec
        if codec.startswith(_NOT_FOR_FILES) or b".[%A z\\\n".decode(codec) != ".[%A z\\\n":
            return None
    except (LookupError, ValueError):
        return None
    return LEGACY if codec == "iso8859-1" else codec


def shown_encoding(codec: str) -> str:
    """A name that editors, iconv and preconv know too."""
    if codec == "mac-roman":
        return "macintosh"
    if codec.startswith("cp125"):
        return f"Windows-{codec[2:]}"
    return codec.upper().replace("ISO8859", "ISO-8859").replace("EUC_", "EUC-")


def find_tag(head: str) -> re.Match[str] | None:
    """A coding tag or JabRef's line, in the start of a text with line feeds. Its group 1 is the name."""
    return _TAG.match(head) or _JABREF.match(head)


def tagged_as_utf8(text: str) -> str:
    """For writing in UTF-8 what was read in another encoding: any tag is made to say so."""
    tag = find_tag(text[:1024])
    if tag is None or codec_named(tag[1]) == "utf-8":
        return text
    return f"{text[: tag.start(1)]}utf-8{text[tag.end(1) :]}"
