"""The twenty journals for which BibTeX's standard styles define macros."""

import re
from functools import cache, lru_cache

# The full title, then shorter ones. Abbreviations of their words are recognised without being listed.
JOURNALS = {
    "acmcs": ("ACM Computing Surveys", "Computing Surveys", "CSUR"),
    "acta": ("Acta Informatica",),
    "cacm": ("Communications of the ACM",),
    "ibmjrd": ("IBM Journal of Research and Development",),
    "ibmsj": ("IBM Systems Journal",),
    "ieeese": ("IEEE Transactions on Software Engineering", "IEEE TSE"),
    "ieeetc": ("IEEE Transactions on Computers", "IEEE TC"),
    "ieeetcad": (
        "IEEE Transactions on Computer-Aided Design of Integrated Circuits",
        "IEEE Transactions on Computer-Aided Design of Integrated Circuits and Systems",
        "IEEE Transactions on Computer-Aided Design",
        "IEEE Transactions on CAD",
        "IEEE TCAD",
    ),
    "ipl": ("Information Processing Letters",),
    "jacm": ("Journal of the ACM",),
    "jcss": ("Journal of Computer and System Sciences",),
    "scp": ("Science of Computer Programming",),
    "sicomp": ("SIAM Journal on Computing",),
    "tocs": ("ACM Transactions on Computer Systems", "ACM TOCS"),
    "tods": ("ACM Transactions on Database Systems", "ACM TODS"),
    "tog": ("ACM Transactions on Graphics", "ACM TOG"),
    "toms": ("ACM Transactions on Mathematical Software", "ACM TOMS"),
    "toois": ("ACM Transactions on Office Information Systems", "ACM TOOIS"),
    "toplas": ("ACM Transactions on Programming Languages and Systems", "ACM TOPLAS"),
    "tcs": ("Theoretical Computer Science",),
}

_SOCIETY = re.compile(r"\bassoc\w* comp\w* mach\w*|\ba c m\b")
# "Comm." for "Computers" or "Inf." for "Integrated" would name another journal, so only these
# contractions count beside the beginnings of words.
_CONTRACTIONS = {"j": "journal", "jnl": "journal", "comms": "communications", "engng": "engineering"}


def _words(title: str) -> list[str]:
    words = (
        word for word in re.findall(r"\w+", title.lower()) if word not in ("of", "the", "on", "and", "for")
    )
    return _SOCIETY.sub("acm", " ".join(words)).split()


@cache
def _titles_by_initial() -> dict[str, list[tuple[str, list[str]]]]:
    """Every abbreviation keeps the first letter."""
    found: dict[str, list[tuple[str, list[str]]]] = {}
    for macro, titles in JOURNALS.items():
        for words in map(_words, (*titles, macro)):
            found.setdefault(words[0][0], []).append((macro, words))
    return found


def _abbreviates(short: str, word: str) -> bool:
    return short == word or (len(short) > 2 and word.startswith(short)) or _CONTRACTIONS.get(short) == word


@lru_cache(maxsize=4096)
def journal_macro(title: str) -> str | None:
    """The macro for a title in plain text, however its words are cut short."""
    words = _words(title)
    if not words:
        return None
    for macro, full in _titles_by_initial().get(words[0][0], []):
        if words == full or (len(words) == len(full) > 1 and all(map(_abbreviates, words, full))):
            return macro
    return None
