"""A label expression explained part by part, with what it gives for the document's own references."""

import re
from collections.abc import Iterator

from refer_engine.citing.labels import evaluate
from refer_engine.citing.reference import Reference, Standing
from refer_engine.database.summary import FIELD_MEANINGS, summary
from refer_engine.document.label_syntax import Expression, Label
from refer_engine.document.settings import Settings
from refer_engine.editing.preview import Code, Piece, Preview, bold, item, paragraph
from refer_engine.troff.escapes import to_unicode

_MOST_PARTS, _MOST_EXAMPLES = 30, 8
_FUNCTIONS = {
    "l": "in lower case",
    "u": "in upper case",
    "c": "in capitals and small capitals",
    "r": "with the surname first",
    "a": "with given names as initials",
    "y": "only the year",
    "+y": "what comes before the year",
    "-y": "what comes after the year",
    "n": "only the surname",
    "+n": "what comes before the surname",
    "-n": "what comes after the surname",
}
_SERIALS = {"a": "a, b, c", "A": "A, B, C", "i": "i, ii, iii", "I": "I, II, III"}
_OPERATORS = {
    "literal": "this text",
    "@": "the authors; when sorting by A+, only the surnames that tell works apart",
    "*": "only if another reference would otherwise have the same label",
    "<>": "divides the label in two, so that adjacent labels can share their first part",
    "~": "the left side, with a final hyphen replaced by the right side",
    "|": "the left side, or the right side if that is empty",
    "&": "the right side, but only if the left side is not empty",
    "?": "the middle if the first part is not empty, and otherwise the last",
}


def _meaning(part: Expression) -> str:
    if part.operator == "field":
        meaning = re.split("[,:;]", FIELD_MEANINGS.get(part.text, ""))[0].lower()
        if not meaning:
            return f"the %{part.text} field"
        if part.number > 1:
            meaning += f", number {part.number}"
        elif part.text in "AE":
            meaning += ", the first"
        return f"the %{part.text} field ({meaning})"
    if part.operator == "%":
        sequence = _SERIALS.get(part.text) or f"{part.text} and up"
        return f"counts the references that are otherwise labelled alike: {sequence}"
    if part.operator == "cut":
        return f"only the {'first' if part.number >= 0 else 'last'} {abs(part.number)} letters or digits"
    return _FUNCTIONS[part.text] if part.operator == "." else _OPERATORS[part.operator]


def _parts(expression: Expression) -> Iterator[Expression]:
    """In the order in which they are worked out."""
    for operand in expression.operands:
        yield from _parts(operand)
    if expression.operator != "list":
        yield expression


def explain_label(label: Label, references: list[Reference], settings: Settings) -> Preview:
    def value(expression: Expression, reference: Reference) -> Piece:
        standing = reference.standing or Standing(reference.number, False, "")
        text = to_unicode(evaluate(expression, reference.values_labelled, settings, standing).text)
        if text.strip():
            return Code(text)
        return "a space" if text else "nothing"

    example = references[:1]
    heading = [f", shown for {summary(reference.fields, 40)}" for reference in example]
    preview = [paragraph(bold("Label expression"), *heading)]
    for part in list(_parts(label.expression))[:_MOST_PARTS]:
        result = [piece for reference in example for piece in (" → ", value(part, reference))]
        preview.append(item(Code(label.text[part.start : part.end]), f": {_meaning(part)}", *result))
    if references:
        preview.append(paragraph(bold("In this document")))
    for reference in references[:_MOST_EXAMPLES]:
        preview.append(item(value(label.expression, reference), f" for {summary(reference.fields, 40)}"))
    return preview
