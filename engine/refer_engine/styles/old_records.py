"""An item from a record that states no type, with its texts where a style will look for them."""

import re

from refer_engine.database.fields import Fields
from refer_engine.formats.model.item import Item
from refer_engine.formats.refer.type_words import is_address, is_thesis_note, type_by_words

# Such as "Computing Science Technical Report No. 69".
_NUMBERED_REPORT = re.compile(r"(?P<genre>.*?),? (?:No\. ?|#)?(?P<number>[^\s\d]*\d\S*)")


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
