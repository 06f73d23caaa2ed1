"""What a record's fields say, without where they are written."""

from refer_engine.database.fields import Fields
from refer_engine.database.records import Record
from refer_engine.text.patterns import late_pattern

# The values that are not empty, by the name of their field. Both are in the order of the record.
FieldValues = dict[str, list[str]]

# One field to a line, with no tab or other control character.
_SIMPLE_LINES = late_pattern(r"(?:%[^\0- %] [^\0-\x1f]++(?<! )(?:\n|\Z))++")


def field_values(fields: Fields) -> FieldValues:
    values: FieldValues = {}
    for field in fields:
        if value := field.value:
            values.setdefault(field.name, []).append(value)
    return values


def record_values(record: Record) -> FieldValues:
    """As `field_values`, but several times faster for most records."""
    text = record.text
    if "  " in text or not _SIMPLE_LINES.fullmatch(text):
        return field_values(record.fields)
    values: FieldValues = {}
    for line in text.split("\n"):
        if line[1] in values:
            values[line[1]].append(line[3:])
        else:
            values[line[1]] = [line[3:]]
    return values
