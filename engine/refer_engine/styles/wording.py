"""The few words that a CSL locale does not give us."""

from refer_engine.styles.style_file import CslStyle

# For each language, the heading of a list and the word between two names.
_WORDS = {
    "af": ("Verwysings", "en"),
    "bg": ("Литература", "и"),
    "ca": ("Referències", "i"),
    "cs": ("Literatura", "a"),
    "cy": ("Cyfeiriadau", "a"),
    "da": ("Litteratur", "og"),
    "de": ("Literatur", "und"),
    "el": ("Βιβλιογραφία", "και"),
    "en": ("References", "and"),
    "es": ("Referencias", "y"),
    "et": ("Kirjandus", "ja"),
    "eu": ("Erreferentziak", "eta"),
    "fi": ("Lähteet", "ja"),
    "fr": ("Références", "et"),
    "gl": ("Referencias", "e"),
    "hr": ("Literatura", "i"),
    "hu": ("Irodalom", "és"),
    "id": ("Daftar Pustaka", "dan"),
    "is": ("Heimildir", "og"),
    "it": ("Bibliografia", "e"),
    "ja": ("参考文献", "と"),
    "ko": ("참고문헌", "및"),
    "lt": ("Literatūra", "ir"),
    "lv": ("Literatūra", "un"),
    "nb": ("Referanser", "og"),
    "nl": ("Literatuur", "en"),
    "nn": ("Referansar", "og"),
    "pl": ("Bibliografia", "i"),
    "pt": ("Referências", "e"),
    "ro": ("Bibliografie", "și"),
    "ru": ("Литература", "и"),
    "sk": ("Literatúra", "a"),
    "sl": ("Literatura", "in"),
    "sr": ("Literatura", "i"),
    "sv": ("Referenser", "och"),
    "tr": ("Kaynakça", "ve"),
    "uk": ("Література", "і"),
    "vi": ("Tài liệu tham khảo", "và"),
    "zh": ("参考文献", "和"),
}


def is_english(language: str) -> bool:
    return language.partition("-")[0] == "en"


def _words(language: str) -> tuple[str, str]:
    return _WORDS.get(language.partition("-")[0], _WORDS["en"])


def list_heading(style: CslStyle, language: str) -> str:
    if is_english(language) and style.title.startswith(("MLA", "Modern Language Association")):
        return "Works Cited"
    if is_english(language) and style.has_notes:
        return "Bibliography"
    heading, _conjunction = _words(language)
    return heading


def names_in_sentence(surnames: list[str], language: str) -> str:
    if len(surnames) > 2:
        return f"{surnames[0]} et\xa0al."
    _heading, conjunction = _words(language)
    return f" {conjunction} ".join(surnames)
