"""What each field of a record means, and the names and types that a %Y line can give."""

from refer_engine.database.fields import Field
from refer_engine.database.summary import FIELD_MEANINGS, MORE_FIELD_MEANINGS
from refer_engine.editing.suggestion import Suggestion
from refer_engine.formats.model.variables import OLDER_NAMES, TYPES
from refer_engine.formats.refer.details import DETAIL_MEANINGS, EXTRA_FORMATS, split_detail, split_extra_name
from refer_engine.text.source import Span

ALL_FIELD_MEANINGS = FIELD_MEANINGS | MORE_FIELD_MEANINGS


def field_meaning(field: Field) -> str:
    detail = split_detail(field.value) if field.name == "Y" else None
    if detail is None:
        return ALL_FIELD_MEANINGS.get(field.name, "Not a standard field; macros can use it as a string")
    name, value = detail
    if extra := split_extra_name(name):
        format, its_name = extra
        return f"The field {its_name} of the {EXTRA_FORMATS[format]} entry; kept, but not searched or printed"
    if len(value) == 2 and value[0] == "%":
        return f"In this record, {value} holds what other formats call {name}"
    return (
        f"{DETAIL_MEANINGS[name]}. For citation styles and other formats; refer does not search or print it"
    )


def complete_detail(typed: Span) -> list[Suggestion]:
    """`typed` is what follows `%Y `."""
    name, equals, value = typed.text.partition(" = ")
    if not equals:
        return [
            Suggestion("field", known, typed, f"{known} = ", meaning)
            for known, meaning in DETAIL_MEANINGS.items()
            if known.lower().startswith(name.lower()) and known not in OLDER_NAMES
        ]
    if name != "type":
        return []
    begun = typed._replace(start=typed.end - len(value))
    return [Suggestion("value", type, begun, type) for type in TYPES if type.startswith(value)]
