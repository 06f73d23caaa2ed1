"""GNU refer's way with references: fields by name, label expressions, its sort keys."""

from collections import Counter
from functools import lru_cache

from refer_engine.citing.authors import Shortening, authors_text, shorten
from refer_engine.citing.labels import evaluate, is_variable
from refer_engine.citing.reference import Reference, Standing, fields_to_print
from refer_engine.citing.sorting import sort_key
from refer_engine.database.fields import NAME_FIELDS, Fields
from refer_engine.database.names import Periods, abbreviate_name
from refer_engine.database.records import Record
from refer_engine.document.settings import Settings, counted_fields
from refer_engine.text.decoding import is_sealed

_WHITE = " \t\n\f\v"


@lru_cache(maxsize=4096)
def field_values(
    fields: Fields, discard: str, annotation: str, abbreviate: str, periods: Periods, escape: bool
) -> dict[str, tuple[str, ...]]:
    """The fields that count. The text of a macro field or annotation keeps its line feeds.

    With `escape`, other letters become `\\[uXXXX]`.
    """
    values: dict[str, tuple[str, ...]] = {}
    remaining = iter(fields)
    for field in remaining:
        # GNU refer takes the line feed after a lone % for the field's name.
        name, text = field.name or "\n", field.text
        is_verbatim = field.is_macro or (annotation != "" and field.name == annotation)
        if name in discard and (field.is_macro or not is_verbatim):
            continue
        # Looking for its first word, an empty field of these kinds runs on into the next field.
        runs_on = not text.strip(_WHITE) if is_verbatim else name == "\n" and not text
        if runs_on and (lost := next(remaining, None)):
            mark = "%%" if lost.is_macro else "%"
            text = mark + lost.name + lost.text
        elif name == "\n":
            text = text[1:]
        if escape and not text.isascii() and not is_sealed(text):
            from refer_engine.troff.escapes import to_ascii

            text = to_ascii(text)
        earlier = values.pop(name, ())
        if is_verbatim:
            values[name] = (*earlier[:-1], "".join(earlier[-1:]) + text.lstrip(_WHITE) + "\n")
            continue
        value = " ".join([line.rstrip(_WHITE) for line in text.removeprefix(" ").split("\n")])
        if value or (earlier and name in NAME_FIELDS):
            values[name] = (*earlier, value) if name in NAME_FIELDS else (value,)
    for name in values.keys() & set(abbreviate):
        values[name] = tuple(abbreviate_name(each, periods) for each in values[name])
    return values


class GnuLabeller:
    keeps_failures = True

    def __init__(self, *, merges_equal: bool = False) -> None:
        self.merges_equal = merges_equal
        # By tentative label, the references labelled so far. Only writing a list forgets them.
        self._labelled: Counter[str] = Counter()

    def reference(self, record: Record | None, added: Fields, settings: Settings) -> Reference:
        arguments = settings.discard, settings.annotation_field, settings.abbreviate, settings.periods
        fields = fields_to_print(record, settings)
        values = field_values(fields, *arguments, not settings.utf8)
        if added:
            overriding = field_values(added, *arguments, False)
            values = values | overriding
            replaced = {field.name for field in added if field.value}
            fields = Fields([*(field for field in fields if field.name not in replaced), *added])
        return Reference(record, fields, values)

    def label_now(self, reference: Reference, settings: Settings) -> None:
        if settings.label_in_text or settings.label_in_reference:
            # What is yet to be cited is unknown, so `*` must assume a rival.
            self._label(reference, settings, _tentative(reference, settings), Shortening(), is_shared=True)

    def order(self, references: list[Reference], settings: Settings) -> None:
        tentative = {reference: _tentative(reference, settings) for reference in references}
        totals = Counter(tentative.values())
        if keys := counted_fields(settings.sort, 1):
            for reference in references:
                reference.sort_key = sort_key(
                    reference.values, keys, settings.articles, tentative[reference] or ""
                )
            references.sort(key=lambda reference: reference.sort_key)
        if settings.sort.startswith("A+") and settings.label.expression.contains("@"):
            counts = [len(each.values.get("A") or each.values.get("Q", ())) for each in references]
            shortenings = shorten([each.sort_key for each in references], counts)
        else:
            shortenings = [Shortening()] * len(references)
        for number, (reference, shortening) in enumerate(zip(references, shortenings, strict=True)):
            reference.number, key = number, tentative[reference]
            is_shared = key is None or totals[key] > 1 or key in self._labelled
            self._label(reference, settings, key, shortening, is_shared=is_shared)
        if references:
            self._labelled.clear()

    def _label(
        self,
        reference: Reference,
        settings: Settings,
        tentative: str | None,
        shortening: Shortening,
        *,
        is_shared: bool,
    ) -> None:
        values, serial = reference.values, reference.number
        if tentative is not None:
            serial = self._labelled[tentative]
            self._labelled[tentative] += 1
        label, short, date = settings.label, settings.short_label, settings.date_as_label
        names_authors = any(each and "@" in each.text for each in (label, short, date))
        authors = authors_text(values, shortening, settings) if names_authors else ""
        standing = Standing(serial, is_shared, authors)
        reference.standing = standing
        reference.label = evaluate(label.expression, values, settings, standing)
        reference.short_label = (
            evaluate(short.expression, values, settings, standing) if short else reference.label
        )
        if date:
            new_date = evaluate(date.expression, values, settings, standing).text
            reference.values = {
                name: each for name, each in (values | {"D": (new_date,)}).items() if each != ("",)
            }


def _tentative(reference: Reference, settings: Settings) -> str | None:
    expression = settings.label.expression
    return evaluate(expression, reference.values, settings, None).text if is_variable(expression) else None
