"""What to show for the place under the cursor."""

from refer_engine.checks.searches import MOST_SHOWN, how_many, location, missing
from refer_engine.citing.parsed_input import Bibliography
from refer_engine.citing.resolver import Cited, Listing
from refer_engine.database.records import Record
from refer_engine.document.parser import Block, node_at
from refer_engine.editing.blocks import command_at, command_hover
from refer_engine.editing.field_help import field_meaning
from refer_engine.editing.labelled import label_hover
from refer_engine.editing.preview import Code, Hover, Piece, Preview, bold, item, paragraph, reference_preview
from refer_engine.editing.styled_previews import styled_list, styled_reference, why_unstyled
from refer_engine.output.readable import readable_reference
from refer_engine.project.book import Book
from refer_engine.search.queries import single_out
from refer_engine.search.scope import SearchScope
from refer_engine.styles.previews import StyledDocument
from refer_engine.text.source import Source
from refer_engine.text.wording import counted
from refer_engine.troff.escapes import Run, to_unicode

_MOST_LISTED = 100


def document_hover(
    book: Book, source: Source, offset: int, styled: StyledDocument | None = None
) -> Hover | None:
    if of_label := label_hover(book, source, offset):
        return of_label
    node = node_at(source, book.syntax, offset)
    if isinstance(node, Block):
        return _block_hover(book, node, offset, styled)
    if node is None:
        return None
    if node.is_list:
        listing = next(
            (each for each in book.resolution.listings if each.step and each.step.node == node), None
        )
        return Hover(node.span, _list_preview(listing, styled))
    cited = book.cited_at(source, offset)
    return (
        Hover(node.span, _citation_preview(cited, styled))
        if cited and (node.query or node.fields.text)
        else None
    )


def _block_hover(book: Book, block: Block, offset: int, styled: StyledDocument | None) -> Hover | None:
    command = command_at(block, offset)
    hover = command and command_hover(book, block, command, offset)
    for listing in book.resolution.listings:
        if (
            hover
            and listing.step
            and isinstance(node := listing.step.node, Bibliography)
            and node.command == command
        ):
            return Hover(hover.span, _list_preview(listing, styled))
    return hover


def _label(cited: Cited) -> list[Piece]:
    label = to_unicode(cited.label.text).strip()
    return ["Label ", bold(label), " · "] if label else []


def _reference_preview(cited: Cited, styled: StyledDocument | None) -> Preview:
    assert cited.reference
    fields, record = cited.reference.fields, cited.reference.record
    if styled is None:
        return reference_preview(fields, record, *_label(cited))
    return styled_reference(styled, cited) or [*reference_preview(fields, record), *why_unstyled(styled)]


def _citation_preview(cited: Cited, styled: StyledDocument | None) -> Preview:
    records = cited.matches.records
    if cited.citation.query and not records:
        has_databases = cited.scope and cited.scope.databases
        message = missing(cited).message if has_databases else "no database to search"
        return [paragraph(message[0].upper() + message[1:])]
    preview = _reference_preview(cited, styled)
    if len(records) < 2:
        return preview
    heading = paragraph(bold(f"Ambiguous: {how_many(records)} records match."), " refer takes the first:")
    others = (
        item(*readable_reference(each.fields), " ", Code(location(each))) for each in records[1:MOST_SHOWN]
    )
    return [heading, *preview, paragraph("It also matches:"), *others]


def _list_preview(listing: Listing | None, styled: StyledDocument | None) -> Preview:
    if listing is None:
        return [paragraph("No list is written here, because references are not being accumulated.")]
    if styled and listing.references:
        return styled_list(styled, listing) or why_unstyled(styled)
    references, count = listing.references, len(listing.references)
    preview = [paragraph(bold(counted(count, "reference")))]
    for reference in references[:_MOST_LISTED]:
        label = to_unicode(reference.label.text).strip()
        preview.append(
            item(bold(label and label + " "), *readable_reference(reference.fields) or [Run("(empty)")])
        )
    if count > _MOST_LISTED:
        preview.append(paragraph(f"and {count - _MOST_LISTED} more"))
    return preview


def record_hover(record: Record, scope: SearchScope, offset: int) -> Hover:
    """What a field means, if the cursor is on its letter; and the record as it will print."""
    query = single_out(scope, record)
    how: list[Piece] = (
        ["Cite as ", Code(query.text), " · "] if query.is_unique else ["No query singles it out · "]
    )
    preview = reference_preview(record.fields, record, *how)
    for field in record.fields:
        span = record.span_of(field)
        if span.holds(offset):
            meaning = field_meaning(field)
            return Hover(span, [paragraph(Code(f"%{field.name}"), f" {meaning}"), *preview])
    return Hover(record.span, preview)
