"""GNU refer's sort keys. They are compared as they stand, and shown in a comment before each reference."""

from collections.abc import Mapping
from functools import lru_cache

from refer_engine.database.dates import day_of, month_of, year_of
from refer_engine.database.names import split_name
from refer_engine.document.settings import ALL
from refer_engine.troff.tokens import split, token

Values = Mapping[str, tuple[str, ...]]

BETWEEN_FIELDS, BETWEEN_OCCURRENCES, BETWEEN_NAME_PARTS = "\1", "\2", "\3"

_SPACES = (" ", "\n", "\\ ")
_NOT_IN_KEYS = bytes(n for n in range(128) if not chr(n).isalnum() and chr(n) not in _SPACES)


def words_key(text: str) -> str:
    """Letters and digits in lower case, with one space between words."""
    if text.isascii() and "\\" not in text:
        kept = text.encode().translate(None, _NOT_IN_KEYS).decode().lower()
    else:
        kept = "".join(" " if piece in _SPACES else token(piece).key for piece in split(text))
    return " ".join(kept.split())


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    given, surname, suffix = split_name(name)
    if not suffix and surname.isascii() and surname.isalnum():
        return f"{surname.lower()}{BETWEEN_NAME_PARTS}{_dotted_key(given)}{BETWEEN_NAME_PARTS}"
    return BETWEEN_NAME_PARTS.join(
        [words_key(surname).replace(" ", ""), _dotted_key(given), _dotted_key(suffix)]
    )


def _dotted_key(text: str) -> str:
    """A period divides words too, as in `B.W.`"""
    if "\\" in text:
        return words_key("".join(" " if piece == "." else piece for piece in split(text)))
    return words_key(text.replace(".", " "))


@lru_cache(maxsize=2048)
def date_key(date: str) -> str:
    year = year_of(date)
    if not year:
        return "A" + words_key(date)
    key = year.zfill(4)
    if month := month_of(date):
        key += chr(ord("A") + month - 1)
        if day := day_of(date):
            key += f"{day:02}"
    return key


def title_key(title: str, articles: tuple[str, ...]) -> str:
    first, _, rest = title.replace("\n", " ").lstrip(" ").partition(" ")
    return words_key(rest if rest and first.lower() in articles else title)


def field_key(values: Values, name: str, count: int, articles: tuple[str, ...] = ()) -> str:
    if name == "A" and name not in values:
        name = "Q"
    occurrences = values.get(name, ())[:count]
    if occurrences and not occurrences[-1] and len(occurrences) == len(values[name]):
        occurrences = occurrences[:-1]
    if name in "BJT":
        return BETWEEN_OCCURRENCES.join(title_key(each, articles) for each in occurrences)
    if name in "AE":
        return BETWEEN_OCCURRENCES.join(map(name_key, occurrences))
    return BETWEEN_OCCURRENCES.join(map(date_key if name == "D" else words_key, occurrences))


def authors_key(values: Values) -> str:
    """What `@` gives in a tentative label."""
    key = field_key(values, "A", ALL)
    return key + BETWEEN_OCCURRENCES if key else ""


def label_key(label: str) -> str:
    """The separators that `@` put in a tentative label stay."""
    occurrences = (each.split(BETWEEN_NAME_PARTS) for each in label.split(BETWEEN_OCCURRENCES))
    return BETWEEN_OCCURRENCES.join(BETWEEN_NAME_PARTS.join(map(words_key, parts)) for parts in occurrences)


def sort_key(values: Values, keys: list[tuple[str, int]], articles: tuple[str, ...], tentative: str) -> str:
    return BETWEEN_FIELDS.join(
        [
            label_key(tentative) if name == "." else field_key(values, name, count, articles)
            for name, count in keys
        ]
    )
