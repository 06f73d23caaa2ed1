"""What an old record leaves unsaid: its type, its publisher, and that a title is not English."""

from refer_engine.database.fields import Fields
from refer_engine.formats.markup.troff import plain_of
from refer_engine.formats.model.item import Item
from refer_engine.formats.refer.type_words import is_address, is_thesis_note, type_by_words
from refer_engine.text.patterns import late_pattern
from refer_engine.troff.escapes import CASE_GUARD

# Such as "Computing Science Technical Report No. 69".
_NUMBERED_REPORT = late_pattern(r"(?P<genre>.*?),? (?:No\. ?|#)?(?P<number>[^\s\d]*\d\S*)")
_ENGLISH_WORDS = frozenset({"the", "of", "and", "for", "on", "to", "with", "from", "by"})
# Small words of German, French, Spanish and Italian. Those that occur in names count for less.
_FOREIGN_WORDS = frozenset({"für", "und", "über", "zur", "zum", "eine", "pour", "sur", "une", "sobre"})
_PARTICLES = frozenset(
    {"der", "die", "das", "des", "de", "du", "la", "le", "les", "et", "del", "della", "di"}
)


def keep_case_of_foreign_titles(item: Item) -> None:
    """With no language stated, English title case would give "Monatshefte Für Mathematik Und Physik"."""
    for variable in "title", "container-title":
        title = item.texts.get(variable, "")
        words = set(plain_of(title).lower().split())
        is_foreign = not words.isdisjoint(_FOREIGN_WORDS) or len(words & _PARTICLES) > 1
        if is_foreign and words.isdisjoint(_ENGLISH_WORDS) and CASE_GUARD not in title:
            item.texts[variable] = CASE_GUARD + title + CASE_GUARD


def separate_issuer(item: Item, fields: Fields) -> None:
    """Beside %A, a %Q is the body that the authors wrote for. refer too labels and sorts by %A alone."""
    bodies, authors = [name for name in fields.all("Q") if name], item.people.get("author", [])
    if bodies and len(authors) > len(bodies):
        del authors[-len(bodies) :]
        item.texts.setdefault("publisher", bodies[0])


def refine_type(item: Item, fields: Fields) -> None:
    """`item` has the type that the record's letters imply."""
    values = {field.name: field.value for field in fields if field.value}
    refined, texts = type_by_words(item.type, values), item.texts
    if item.type == "chapter" and "title" not in texts:
        item.type, texts["title"] = "book", texts.pop("container-title", "")
        return
    if not refined:
        return
    if item.type == "report" and "genre" not in texts and "number" in texts:
        line = texts.pop("number")
        parts = _NUMBERED_REPORT.fullmatch(line) if refined == "report" else None
        texts |= parts.groupdict() if parts else {"genre": line}
    elif refined == "thesis" and "genre" not in texts and is_thesis_note(texts.get("note", "")):
        texts["genre"] = texts.pop("note").rstrip(".")
    elif refined == "report" and (number := values.get("G") or values.get("M")):
        texts.setdefault("number", number)
    elif refined == "webpage" and "URL" not in texts and is_address(texts.get("note", "")):
        texts["URL"] = texts.pop("note")
    item.type = refined
