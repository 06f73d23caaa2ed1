"""Hovers and hints in a book's CSL style. Each gives None where pandoc has not answered yet."""

from refer_engine.checks.searches import location
from refer_engine.citing.resolver import Cited, Listing
from refer_engine.editing.preview import Code, Preview, bold, item, paragraph
from refer_engine.output.readable import on_the_line
from refer_engine.styles.pandoc_output import StyledCitation, StyledEntry, StyledText
from refer_engine.styles.previews import StyledDocument
from refer_engine.text.wording import counted
from refer_engine.troff.escapes import Run, merged, to_runs

_MOST_LISTED = 100
_LONGEST_HINT = 60


def _runs(*texts: StyledText) -> list[Run]:
    """With a space between the texts."""
    runs: list[Run] = []
    for text in filter(None, texts):
        if runs:
            runs.append(Run(" "))
        runs += (each.run for each in text)
    shown = (run.with_text(run.text.upper()) if run.small_caps else run for run in merged(runs))
    return merged(map(on_the_line, shown))


def citation_text(citation: StyledCitation) -> str:
    """What it prints in the sentence, or else in its note."""
    if citation.note:
        return "Note: " + "".join(run.text for run in _runs(citation.note))
    return "".join(run.text for run in _runs(citation.author, citation.text))


def entry_text(entry: StyledEntry) -> str:
    return "".join(run.text for run in _runs(entry.label, entry.text)).replace("\n", " ")


def styled_hint(styled: StyledDocument, cited: Cited) -> str | None:
    """A group's text goes at its last citation, and the others get an empty one."""
    found = styled.citation(cited)
    if found is None:
        return None
    text = citation_text(found.group) if found.ends_group else ""
    return text if len(text) <= _LONGEST_HINT else text[: _LONGEST_HINT - 1].rstrip() + "…"


def styled_reference(styled: StyledDocument, cited: Cited) -> Preview | None:
    found, reference = styled.citation(cited), cited.reference
    if found is None or reference is None:
        return None
    group, preview = found.group, []
    if found.entry:
        preview.append(paragraph(*_runs(found.entry.label, found.entry.text)))
    if group.author or group.text:
        preview.append(paragraph(bold("In the text: "), *_runs(group.author, group.text)))
    if group.note:
        preview.append(paragraph(bold("Note: "), *_runs(group.note)))
    preview += (paragraph(*to_runs(annotation)) for annotation in reference.fields.all("X"))
    origin = Code(location(reference.record)) if reference.record else "written in the citation"
    return [*preview, paragraph(f"{styled.title} · ", origin)]


def styled_list(styled: StyledDocument, listing: Listing) -> Preview | None:
    entries = styled.entries(listing)
    if entries is None:
        return None
    if not entries:
        return [paragraph(f"{styled.title} writes no list here.")]
    preview = [paragraph(bold(counted(len(entries), "reference")), f" · {styled.title}")]
    preview += (item(*_runs(entry.label, entry.text)) for entry in entries[:_MOST_LISTED])
    if len(entries) > _MOST_LISTED:
        preview.append(paragraph(f"and {len(entries) - _MOST_LISTED} more"))
    return preview


def why_unstyled(styled: StyledDocument) -> Preview:
    if styled.problem:
        return [paragraph(bold("Not in the style: "), styled.problem)]
    return [paragraph(f"Not yet formatted in {styled.title}.")]
