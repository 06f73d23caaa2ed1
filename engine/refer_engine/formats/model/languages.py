"""The tags by which CSL knows languages, from the names that other formats use."""

# Each tag with babel's name, which is written to BibTeX, and then the other names.
_NAMES = {
    "en": ("english", "eng"),
    "en-US": ("american", "usenglish"),
    "en-GB": ("british", "ukenglish"),
    "ar": ("arabic", "ara"),
    "ca": ("catalan", "cat"),
    "cs": ("czech", "cze"),
    "da": ("danish", "dan"),
    "de": ("ngerman", "german", "deutsch", "ger", "deu"),
    "el": ("greek", "gre"),
    "es": ("spanish", "spa"),
    "fi": ("finnish", "fin"),
    "fr": ("french", "fre", "fra"),
    "hu": ("hungarian", "hun"),
    "it": ("italian", "ita"),
    "ja": ("japanese", "jpn"),
    "ko": ("korean", "kor"),
    "la": ("latin", "lat"),
    "nb": ("norsk", "norwegian", "nor"),
    "nl": ("dutch", "dut"),
    "pl": ("polish", "pol"),
    "pt": ("portuguese", "por"),
    "ru": ("russian", "rus"),
    "sv": ("swedish", "swe"),
    "tr": ("turkish", "tur"),
    "uk": ("ukrainian", "ukr"),
    "zh": ("chinese", "chi"),
}
_TAGS = {name: tag for tag, names in _NAMES.items() for name in names}


def language_tag(name: str) -> str:
    """An unknown name stays as it is."""
    return _TAGS.get(name.lower(), name)


def babel_name(tag: str) -> str | None:
    return _NAMES[tag][0] if tag in _NAMES else None
