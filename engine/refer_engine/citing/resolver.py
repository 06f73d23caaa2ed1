"""The second pass: search for each citation, then number, sort and label. Every view starts from this."""

from collections.abc import Callable
from typing import NamedTuple

from refer_engine.citing.parsed_input import Bibliography, ParsedInput, Step
from refer_engine.citing.reference import Content, Labeller, Mark, Reference
from refer_engine.database.fields import Fields, parse_fields
from refer_engine.database.records import Record
from refer_engine.document.parser import Block, Citation
from refer_engine.document.settings import Settings
from refer_engine.search.scope import Matches, SearchScope
from refer_engine.text.decoding import sealed


class Cited(NamedTuple):
    """What became of a citation. `drops_fields` says that its reference was cited before, without them."""

    citation: Citation
    settings: Settings
    scope: SearchScope | None
    matches: Matches
    reference: Reference | None
    drops_fields: bool = False

    @property
    def is_short(self) -> bool:
        return "#" in self.citation.flags

    @property
    def label(self) -> Mark:
        if self.reference is None:
            return Mark()
        return self.reference.short_label if self.is_short else self.reference.label


class Listing(NamedTuple):
    """References written together. `step` is what called for them, or None for the end of the input."""

    step: Step | None
    settings: Settings
    references: list[Reference]


class Resolution(NamedTuple):
    """`outcomes` has, for each step of the parsed input and then for the end of the input, what it gave."""

    parsed: ParsedInput
    outcomes: list[Cited | Listing | None]

    @property
    def cited(self) -> list[Cited]:
        return [each for each in self.outcomes if isinstance(each, Cited)]

    @property
    def listings(self) -> list[Listing]:
        return [each for each in self.outcomes if isinstance(each, Listing)]


def resolve(parsed: ParsedInput, labeller: Labeller, pause: Callable[[], None] = lambda: None) -> Resolution:
    """`pause` is called for each step, and may raise to abandon work that is out of date."""
    resolver = _Resolver(labeller, parsed.rules.syntax.dots)
    outcomes = []
    for step in parsed.steps:
        pause()
        outcomes.append(resolver.take(step))
    return Resolution(parsed, [*outcomes, resolver.listing(None, parsed.settings)])


class _Resolver:
    def __init__(self, labeller: Labeller, dots: bool) -> None:
        self.labeller, self.dots = labeller, dots
        self.waiting: dict[Record | Reference | Content, Reference] = {}
        self.count = 0

    def take(self, step: Step) -> Cited | Listing | None:
        node, settings = step.node, step.settings
        if isinstance(node, Citation):
            return self.listing(step, settings) if node.is_list else self.cite(node, settings, step.scope)
        if isinstance(node, Bibliography):
            return self.bibliography(step, node)
        if isinstance(node, Block) and not settings.style:
            self.count = 0
            return self.listing(step, settings)
        return None

    def cite(self, citation: Citation, settings: Settings, scope: SearchScope | None) -> Cited:
        query = citation.query
        matches = scope.search(query) if scope else Matches()
        if query and not matches.records and not self.labeller.keeps_failures:
            return Cited(citation, settings, scope, matches, None)
        has_fields = citation.fields_start < citation.body_end
        added = self.added_fields(citation, settings) if has_fields else Fields()
        made = self.labeller.reference(matches.records[0] if matches.records else None, added, settings)
        made.encoding = citation.source.encoding
        kept = self.add(made, settings, made.record)
        drops_fields = has_fields and kept.values != made.values
        return Cited(citation, settings, scope, matches, kept, drops_fields=drops_fields)

    def added_fields(self, citation: Citation, settings: Settings) -> Fields:
        text = citation.fields.text
        if settings.keeps_unknown_bytes and citation.source.is_encoding_unknown:
            text = sealed(text)
        return parse_fields(text, self.dots)

    def add(self, reference: Reference, settings: Settings, found: Record | None = None) -> Reference:
        """Citations that found the same record are one reference. Equal fields are enough only in some
        dialects, and never under a style, which prints the same in all."""
        if settings.gathers_references:
            if found is None and self.labeller.merges_equal and not settings.style:
                return self.waiting.setdefault(reference.content, reference)
            return self.waiting.setdefault(found or reference, reference)
        reference.number = self.count
        self.count += 1
        self.labeller.label_now(reference, settings)
        return reference

    def bibliography(self, step: Step, node: Bibliography) -> Listing | None:
        settings = step.settings
        references = [
            self.add(self.labeller.reference(record, Fields(), settings), settings)
            for indexed in node.databases
            for record in indexed.database
        ]
        return (
            self.listing(step, settings)
            if settings.gathers_references
            else Listing(step, settings, references)
        )

    def listing(self, step: Step | None, settings: Settings) -> Listing | None:
        if not settings.gathers_references:
            return None
        references = list(self.waiting.values())
        self.waiting, self.count = {}, 0
        self.labeller.order(references, settings)
        return Listing(step, settings, references)
